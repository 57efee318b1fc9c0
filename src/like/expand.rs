//! Expands descriptions into stroke trees.
//!
//! One description may give several trees, because a step can often be taken in several ways. A character
//! may have several splits, a sign several meanings, and `[林-木]` may remove either 木. The likeliest few
//! trees are kept at each step.

use super::costs;
use super::description::{Arrangement, CharacterSide, Component, Description, ROUGHLY, SUBTRACTION, Word};
use super::facts::BuiltInFacts;
use super::splits::Splits;
use super::stroke_tree::{PartRole, ROOT, StrokeNode, StrokeTree};
use super::subtract::{subtract, take_side};
use crate::eids::Text;
use crate::profile::{ASSUMED_STROKES, CharacterFacts, class_of_name};

/// The most trees that are kept for a component. Each of them is aligned with every shortlisted entry.
const MAX_TREES: usize = 4;
/// The most ways to join the trees of some parts that are tried. Some turn out to be repeats.
const MAX_COMBINATIONS: usize = 2 * MAX_TREES;
/// The most trees of a removed part that are tried. Each is aligned with every tree of the whole.
const MAX_REMOVED_TREES: usize = 2;
/// Once this many nodes have been made, parts stay closed and each step is taken in only one way. Real
/// descriptions stay far below it.
const MAX_NODES: usize = 5000;

/// Which splits of a character get a tree.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SplitChoice {
    Usual,
    All,
}

/// The trees of some descriptions.
pub struct Expansion {
    /// The trees of each description in turn, the likeliest first.
    pub trees: Vec<StrokeTree>,
    /// The words that the trees' [`PartRole::Word`] nodes refer to.
    pub words: Vec<Word>,
}

pub fn expand(descriptions: &[Description], splits: &Splits<'_>, split_choice: SplitChoice) -> Expansion {
    let mut expander = ComponentExpander { splits, split_choice, words: Vec::new(), nodes_made: 0 };
    let mut trees = Vec::new();
    for description in descriptions {
        for mut tree in expander.expand(&description.shape, Purpose::Match) {
            if description.is_partial {
                tree.doubt += costs::GUESS;
            }
            trees.push(tree);
        }
    }
    Expansion { trees, words: expander.words }
}

/// What the trees of a component are wanted for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    /// They are to be compared with entries.
    Match,
    /// They take part in a subtraction, or lose a side. That always needs every split, since only one of
    /// them may have the piece.
    Cut,
}

struct ComponentExpander<'a> {
    splits: &'a Splits<'a>,
    split_choice: SplitChoice,
    /// The words that have been met so far.
    words: Vec<Word>,
    nodes_made: usize,
}

impl ComponentExpander<'_> {
    /// Returns from one to [`MAX_TREES`] trees, the likeliest first.
    fn expand(&mut self, component: &Component, purpose: Purpose) -> Vec<StrokeTree> {
        let mut trees = match component {
            Component::Character(c) => self.character(*c, PartRole::Typed, purpose),
            Component::Word(word) => self.word(word, purpose),
            Component::Entity(name) => vec![self.entity(name)],
            Component::Unknown => {
                vec![StrokeTree::of_leaf(StrokeNode::leaf(PartRole::Unknown, ASSUMED_STROKES))]
            }
            Component::Joined(arrangement, parts) => self.joined(*arrangement, parts, purpose),
            Component::Subtraction { whole, removed, replacement } => {
                let wholes = self.expand(whole, Purpose::Cut);
                let removed = self.expand(removed, Purpose::Cut);
                let replacements = replacement.as_ref().map(|replacement| self.expand(replacement, purpose));
                likeliest(self.subtractions(&wholes, &removed, replacements.as_deref()))
            }
            Component::SideOf(side, whole) => self.side_of(*side, whole),
        };

        self.nodes_made += trees.iter().map(|tree| tree.nodes.len()).sum::<usize>();
        trees.truncate(if self.is_over_budget() { 1 } else { MAX_TREES });
        trees
    }

    fn is_over_budget(&self) -> bool {
        self.nodes_made > MAX_NODES
    }

    /// Makes a tree for each split of a character that is wanted, or one leaf if it has no split.
    fn character(&self, c: char, role: PartRole, purpose: Purpose) -> Vec<StrokeTree> {
        if self.is_over_budget() {
            return vec![self.closed_character(c, role)];
        }

        // A radical's own code point, or a compatibility ideograph, is split as its unified ideograph.
        let listed = if self.splits.knows(Text::Char(c)) { c } else { BuiltInFacts.class(c) };
        let has_other_splits = self.splits.roots_of(listed).nth(1).is_some();
        let wants_all = purpose == Purpose::Cut || self.split_choice == SplitChoice::All;
        let wanted = if wants_all { MAX_TREES } else { 1 };

        let mut trees = Vec::new();
        for root in self.splits.roots_of(listed).take(wanted) {
            let mut tree = self.splits.tree_of(root);
            let top = &mut tree.nodes[ROOT];
            top.role = role;
            top.has_other_splits = has_other_splits;
            if self.stands_for_every_form(role) {
                top.form = None;
            }
            trees.push(tree);
        }

        if trees.is_empty() {
            trees.push(self.closed_character(c, role));
        }
        trees
    }

    /// A name such as `water` stands for every form of a part alike. A sign such as イ shows one form.
    fn stands_for_every_form(&self, role: PartRole) -> bool {
        let PartRole::Word(index) = role else { return false };
        self.words[index as usize].text.chars().count() > 1
    }

    /// Makes a character one leaf. If nothing at all is known of it, it is an unknown part.
    fn closed_character(&self, c: char, role: PartRole) -> StrokeTree {
        let is_known = BuiltInFacts.strokes(c).is_some() || self.splits.knows(Text::Char(c));
        let role = if is_known { role } else { PartRole::Unknown };
        let name = BuiltInFacts.identify(Some(Text::Char(c)));
        let strokes = BuiltInFacts.strokes_of(name).unwrap_or(ASSUMED_STROKES);
        StrokeTree::of_leaf(StrokeNode::leaf(role, strokes).named(name.class, name.form))
    }

    fn word(&mut self, word: &Word, purpose: Purpose) -> Vec<StrokeTree> {
        let role = PartRole::Word(self.words.len() as u32);
        self.words.push(word.clone());

        let first = word.meanings[0];
        let is_guess = first.cost >= costs::GUESS;
        let is_ambiguous = first.cost > 0 && !is_guess;

        if is_ambiguous && self.split_choice == SplitChoice::All && purpose == Purpose::Match {
            // The few trees are better spent on the word's meanings than on the splits of the first.
            let mut trees = Vec::new();
            for meaning in word.meanings.iter().filter(|meaning| meaning.cost < costs::GUESS) {
                let usual_split = self.character(meaning.part, role, purpose).swap_remove(0);
                trees.push(usual_split);
            }
            return trees;
        }

        if is_guess && word.meanings.len() > 1 && purpose == Purpose::Match {
            // No one guess deserves to be opened. The leaf will have them all as its alternatives.
            let strokes = BuiltInFacts.strokes(first.part).unwrap_or(ASSUMED_STROKES);
            return vec![StrokeTree::of_leaf(StrokeNode::leaf(role, strokes))];
        }

        self.character(first.part, role, purpose)
    }

    fn entity(&self, name: &str) -> StrokeTree {
        let role = if self.splits.knows(Text::new(name)) { PartRole::Typed } else { PartRole::Unknown };
        let class = class_of_name(name.as_bytes());
        StrokeTree::of_leaf(StrokeNode::leaf(role, ASSUMED_STROKES).named(class, None))
    }

    fn joined(&mut self, arrangement: Arrangement, parts: &[Component], purpose: Purpose) -> Vec<StrokeTree> {
        let parts: Vec<Vec<StrokeTree>> = parts.iter().map(|part| self.expand(part, purpose)).collect();

        let mut trees = Vec::new();
        for combination in combinations(&parts) {
            trees.push(join(arrangement, &parts, combination));
        }

        // An entry may be written with these two operators, or with what they come to.
        match (arrangement, parts.as_slice()) {
            (Arrangement::Altered(SUBTRACTION), [wholes, removed]) => {
                trees.extend(self.subtractions(wholes, removed, None));
            }
            (Arrangement::Altered(ROUGHLY), [operand]) => {
                for tree in operand {
                    let mut plain = tree.clone();
                    plain.doubt += costs::GUESS;
                    trees.push(plain);
                }
            }
            _ => {}
        }
        likeliest(trees)
    }

    /// Subtracts with each combination of the trees of the whole, the removed part and its replacement.
    fn subtractions(
        &self,
        wholes: &[StrokeTree],
        removed: &[StrokeTree],
        replacements: Option<&[StrokeTree]>,
    ) -> Vec<StrokeTree> {
        let mut trees = Vec::new();
        for whole in wholes {
            for part in removed.iter().take(MAX_REMOVED_TREES) {
                let Some(replacements) = replacements else {
                    trees.extend(subtract(whole, part, None, &self.words));
                    continue;
                };
                for replacement in replacements {
                    trees.extend(subtract(whole, part, Some(replacement), &self.words));
                }
            }
        }
        trees
    }

    fn side_of(&mut self, side: CharacterSide, whole: &Component) -> Vec<StrokeTree> {
        let mut wholes = self.expand(whole, Purpose::Cut);

        // If some splits have such a side, the person can't have meant the others.
        let has_side = |whole: &StrokeTree| whole.nodes[ROOT].arrangement == side.arrangement();
        if wholes.iter().any(has_side) {
            wholes.retain(has_side);
        }
        likeliest(wholes.iter().flat_map(|whole| take_side(whole, side)).collect())
    }
}

/// A choice of one tree for each of the parts that are joined.
#[derive(Clone, Copy)]
enum TreeChoice {
    /// Every part takes its tree with this index, or its last if it has fewer.
    AllAt(usize),
    /// One part takes its tree with this index, and the others take their first.
    OneAt { part: usize, index: usize },
}

/// Lists the combinations that are worth trying, since all of them would be too many: the first tree of each
/// part, then the second of each, and then each further tree of one part with the firsts of the rest.
fn combinations(parts: &[Vec<StrokeTree>]) -> Vec<TreeChoice> {
    let mut combinations = vec![TreeChoice::AllAt(0)];

    let parts_with_choice = parts.iter().filter(|trees| trees.len() > 1).count();
    if parts_with_choice > 1 {
        combinations.push(TreeChoice::AllAt(1));
    }
    for (part, trees) in parts.iter().enumerate() {
        for index in 1..trees.len() {
            combinations.push(TreeChoice::OneAt { part, index });
        }
    }

    combinations.truncate(MAX_COMBINATIONS);
    combinations
}

/// Puts one tree of each part under a new root.
fn join(arrangement: Arrangement, parts: &[Vec<StrokeTree>], combination: TreeChoice) -> StrokeTree {
    let mut joined = StrokeTree::default();
    joined.open(StrokeNode::group(arrangement));
    joined.add_operator_marker(arrangement);

    for (this_part, trees) in parts.iter().enumerate() {
        let index = match combination {
            TreeChoice::AllAt(index) => index.min(trees.len() - 1),
            TreeChoice::OneAt { part, index } if part == this_part => index,
            TreeChoice::OneAt { .. } => 0,
        };
        joined.add_copy(&trees[index], ROOT);
        joined.doubt += trees[index].doubt;
    }

    joined.close();
    joined
}

/// Keeps the [`MAX_TREES`] different trees that have the least doubt.
fn likeliest(mut trees: Vec<StrokeTree>) -> Vec<StrokeTree> {
    trees.sort_by_key(|tree| tree.doubt);

    let mut kept: Vec<StrokeTree> = Vec::new();
    for tree in trees {
        if kept.len() < MAX_TREES && !kept.iter().any(|other| have_same_structure(other, &tree)) {
            kept.push(tree);
        }
    }
    kept
}

fn have_same_structure(a: &StrokeTree, b: &StrokeTree) -> bool {
    let structure = |node: &StrokeNode| (node.class, node.arrangement, node.end());
    a.nodes.iter().map(structure).eq(b.nodes.iter().map(structure))
}
