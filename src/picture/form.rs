//! The tree of parts that a picture is to show.

use std::sync::Arc;

use crate::model::eids::{OwnedText, Text};
use crate::model::ids::{Axis, Layout, Operator, UNKNOWN};
use crate::model::index::Subtree;

/// Parts below this depth would be specks. The deepest built-in forms reach their strokes well above it.
const MAX_DEPTH: usize = 16;
/// The most parts of one entry that are opened. 𰻞 has fewer than a hundred.
const MAX_OPENED_PARTS: usize = 400;
/// What tables write for a part that they can't name. Fonts have these signs, but they aren't the part.
const UNKNOWN_PARTS: [char; 4] = [UNKNOWN, '?', '〓', char::REPLACEMENT_CHARACTER];

/// A character or an entry to draw. It owns its tree, so it can be sent to another thread.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Form {
    /// A character, or the name of an unencoded part, such as `{50}`.
    pub head: Option<OwnedText>,
    /// The variation selector after an entry's own head.
    pub selector: Option<char>,
    /// How the parts go together. It is `None` just if there are none.
    pub layout: Option<Layout>,
    pub parts: Arc<[Form]>,
}

impl Form {
    /// A bare character. If no font has it, it is built from its form in the built-in dictionary.
    pub fn of_character(character: char) -> Form {
        Form { head: Some(OwnedText::Char(character)), ..Form::default() }
    }

    /// An entry. If its head is no character that a font has, it is built from this tree.
    pub fn of_tree(tree: Subtree<'_>) -> Form {
        let mut budget = MAX_OPENED_PARTS;
        let one_character = tree.head().filter(|head| head.base_character().is_some());
        let selector = one_character.and_then(|head| head.to_str().chars().nth(1));
        Form { selector, ..Form::read(tree, 0, &mut budget) }
    }

    fn read(tree: Subtree<'_>, depth: usize, budget: &mut usize) -> Form {
        let mut head = tree.head().map(|head| head.base_character().map_or(head, Text::Char));
        head.take_if(|head| depth > 0 && UNKNOWN_PARTS.map(Text::Char).contains(head));
        let head = head.map(OwnedText::from);
        let (functor, children) = tree.open();
        if children.len() == 0 || depth == MAX_DEPTH || *budget == 0 {
            return Form { head, ..Form::default() };
        }
        *budget -= 1;
        let layout = layout_of(functor.as_char(), children.len());
        let parts = children.map(|child| Form::read(child, depth + 1, budget)).collect();
        Form { head, selector: None, layout: Some(layout), parts }
    }

    /// A form with no head. A single part is itself.
    pub fn joining(layout: Layout, parts: &[Form]) -> Form {
        match parts {
            [only] => only.clone(),
            _ => Form { layout: Some(layout), parts: parts.into(), ..Form::default() },
        }
    }

    /// The parts before `position` as one form, and those after it as another.
    pub fn siblings(layout: Layout, parts: &[Form], position: usize) -> [Option<Form>; 2] {
        let sides = [&parts[..position], &parts[position + 1..]];
        sides.map(|side| (!side.is_empty()).then(|| Form::joining(layout, side)))
    }

    /// The same parts, for an entry whose head only names it.
    pub fn without_head(self) -> Form {
        Form { head: None, ..self }
    }

    /// The head, if it is one character.
    pub fn character(&self) -> Option<char> {
        self.head.as_ref()?.as_text().as_char()
    }
}

/// How the children of a functor lie. An entry may have any functor, with any number of children.
pub fn layout_of(functor: Option<char>, arity: usize) -> Layout {
    match functor.and_then(Operator::of) {
        Some(operator) if operator.arity == arity => operator.layout,
        _ if arity == 1 => Layout::Variation,
        Some(operator) if matches!(operator.layout, Layout::Sequence(_)) => operator.layout,
        _ => Layout::Sequence(Axis::X),
    }
}
