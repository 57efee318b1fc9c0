//! Spells a description as a form, so that `--duplicates` can compare later rows with it.
//!
//! `[泳-永+胡]` becomes `⿰氵胡`. A form that rests on a guess gets a `〾` before it, so that nothing is
//! found to be the same as a guess.

use super::expansion::{Expansion, SplitChoice, expand};
use crate::input;
use crate::like::description::{Arrangement, Component, Description, Word};
use crate::like::trees::{PartRole, ROOT, Splits};
use crate::model::ids::{ROUGHLY, UNKNOWN};
use crate::model::ids_table::SpeltToken;
use crate::support::stack;

/// No operator of an IDS leaves the layout open, but EIDS's comma does.
const LIST_OPERATOR: char = ',';
/// An enclosure of no stated kind is written as a full one.
const ANY_ENCLOSURE_OPERATOR: char = '⿴';

/// The likeliest form that a description stands for, in prefix order.
pub fn spell(description: &Description) -> Vec<SpeltToken> {
    let mut speller = FormSpeller { description, tokens: Vec::new(), has_guessed: description.is_partial };
    stack::with_room_for(description.text_length, || speller.component(&description.shape));

    if speller.has_guessed {
        speller.tokens.insert(0, SpeltToken::Operator(ROUGHLY));
    }
    speller.tokens
}

struct FormSpeller<'a> {
    description: &'a Description,
    tokens: Vec<SpeltToken>,
    has_guessed: bool,
}

impl FormSpeller<'_> {
    fn component(&mut self, component: &Component) {
        match component {
            Component::Character(c) => self.push_name(c),
            Component::Word(word) => self.word(word),
            Component::Entity(name) if name != "?" => self.push_name(name),
            Component::Entity(_) | Component::Unknown => self.push_name(UNKNOWN),
            Component::Joined(arrangement, parts) => {
                self.push_operators(*arrangement, parts.len());
                for part in parts {
                    self.component(part);
                }
            }
            _ => self.cut(component),
        }
    }

    fn word(&mut self, word: &Word) {
        let likeliest = word.meanings[0];
        self.has_guessed |= likeliest.cost > 0;
        self.push_name(likeliest.part);
    }

    /// Spells what is left of a character when a piece is taken out of it, which only its splits can say.
    fn cut(&mut self, component: &Component) {
        let built_in = input::built_in_index(None);
        let piece = Description { shape: component.clone(), ..self.description.clone() };
        let expansion = expand(&[piece], &Splits::new(&built_in), SplitChoice::Usual);

        self.has_guessed |= expansion.trees[0].doubt > 0;
        self.node(&expansion, ROOT);
    }

    /// Spells a node of the likeliest tree, opened no further than to its named parts.
    fn node(&mut self, expansion: &Expansion, id: usize) {
        let tree = &expansion.trees[0];
        let node = &tree.nodes[id];

        if let PartRole::Word(index) = node.role {
            self.word(&expansion.words[index as usize]);
        } else if let Some(form) = node.form {
            self.push_name(form);
        } else if tree.is_leaf(id) {
            self.push_name(UNKNOWN);
        } else if let Arrangement::Altered(_) = node.arrangement {
            // The cut may have taken an operand, or the operator's own marker. What is left can't be said.
            self.push_name(UNKNOWN);
        } else {
            self.push_operators(node.arrangement, tree.children(id).count());
            for child in tree.children(id) {
                self.node(expansion, child);
            }
        }
    }

    /// Adds the operators that join so many parts, grouped from the left.
    fn push_operators(&mut self, arrangement: Arrangement, parts: usize) {
        self.has_guessed |= arrangement == Arrangement::BESIDE_OR_AROUND;
        let joints = parts.saturating_sub(1);
        let (operator, count) = match arrangement {
            Arrangement::Altered(operator) => (operator, 1),
            Arrangement::Row | Arrangement::BESIDE_OR_AROUND => ('⿰', joints),
            Arrangement::Column => ('⿱', joints),
            Arrangement::Overlay => ('⿻', joints),
            Arrangement::ANY_ENCLOSURE => (ANY_ENCLOSURE_OPERATOR, joints),
            Arrangement::Enclosure(operator) => (operator, joints),
            Arrangement::Unspecified => (LIST_OPERATOR, joints),
        };
        self.tokens.extend(std::iter::repeat_n(SpeltToken::Operator(operator), count));
    }

    fn push_name(&mut self, name: impl ToString) {
        self.tokens.push(SpeltToken::Component(name.to_string()));
    }
}
