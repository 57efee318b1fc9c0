//! Expands descriptions into stroke trees.
//!
//! One description may give several trees, because a step can often be taken in several ways. A character
//! may have several splits, a sign several meanings, and `[林-木]` may remove either 木. The likeliest few
//! trees are kept at each step.

use super::omissions::guess_omissions;
use super::sides::{SideDepth, take_side};
use super::subtract::{remainder, subtract};
use crate::like::costs;
use crate::like::description::{Arrangement, Component, Description, Word};
use crate::like::trees::{BuiltInFacts, PartRole, ROOT, Splits, StrokeNode, StrokeTree};
use crate::model::eids::Text;
use crate::model::ids::{ROUGHLY, SUBTRACTION, Side};
use crate::model::profile::{ASSUMED_STROKES, CharacterFacts, PartClass, class_of_name};
use crate::{han, input};

/// The most trees that are kept for a component. Each of them is aligned with every shortlisted entry.
const MAX_TREES: usize = 4;
/// The most ways to join the trees of some parts that are tried. Some turn out to be repeats.
const MAX_COMBINATIONS: usize = 2 * MAX_TREES;
/// The most trees of a removed part that are tried. Each is aligned with every tree of the whole.
const MAX_REMOVED_TREES: usize = 2;
/// The most other splits of the parts inside a whole that a subtraction tries.
const MAX_INNER_SPLITS: usize = 6;
/// Once this many nodes have been made, parts stay closed and each step is taken in only one way. Real
/// descriptions stay far below it.
const MAX_NODES: usize = 5000;

/// The arrangements that [`Arrangement::BESIDE_OR_AROUND`] stands for.
const ROW_OR_CORNERS: [Arrangement; 3] =
    [Arrangement::Row, Arrangement::Enclosure('⿺'), Arrangement::Enclosure('⿸')];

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
    let has_note = descriptions.iter().any(|description| description.is_note);
    let japanese_index = has_note.then(|| input::built_in_index("j".parse().ok()));
    let japanese_splits = japanese_index.as_ref().map(Splits::new);

    let mut expander = ComponentExpander {
        splits,
        japanese_splits: japanese_splits.as_ref(),
        is_note: false,
        split_choice,
        words: Vec::new(),
        nodes_made: 0,
    };
    let mut trees = Vec::new();
    for description in descriptions {
        expander.is_note = description.is_note;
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
    /// Japan's splits, which are opened only if some description is a note.
    japanese_splits: Option<&'a Splits<'a>>,
    /// Whether the description that is being expanded is a note.
    is_note: bool,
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

        // A radical's own code point, or a compatibility ideograph, is split as the ideograph with its shape.
        let is_listed = |&form: &char| self.splits.knows(Text::Char(form));
        let listed = [c, han::shape_of(c)].into_iter().find(is_listed).unwrap_or(BuiltInFacts.class(c));
        let has_other_splits = self.splits.roots_of(listed).nth(1).is_some();
        let wants_all = purpose == Purpose::Cut || self.split_choice == SplitChoice::All;
        let wanted = if wants_all { MAX_TREES } else { 1 };

        let mut trees: Vec<StrokeTree> =
            self.splits.roots_of(listed).take(wanted).map(|root| self.splits.tree_of(root)).collect();
        // The writer of a note saw Japan's form. The right of 碌 is 彔 there, and 录 in China.
        if purpose == Purpose::Cut
            && self.is_note
            && let Some(japanese) = self.japanese_splits
            && let Some(root) = japanese.roots_of(listed).next()
        {
            trees.insert(0, japanese.tree_of(root));
            trees = likeliest(trees);
        }

        for tree in &mut trees {
            let top = &mut tree.nodes[ROOT];
            top.role = role;
            top.has_other_splits = has_other_splits;
            if self.stands_for_every_form(role) {
                top.form = None;
            }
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
            if arrangement == Arrangement::BESIDE_OR_AROUND {
                trees.extend(ROW_OR_CORNERS.map(|each| join(each, &parts, combination)));
            } else {
                trees.push(join(arrangement, &parts, combination));
            }
        }

        // An entry may be written with these two operators, or with what they come to.
        match (arrangement, parts.as_slice()) {
            (Arrangement::Altered(SUBTRACTION), [wholes, removed]) => {
                trees.extend(self.subtractions(wholes, removed, None));
            }
            (Arrangement::Altered(ROUGHLY), [operand]) => {
                // A note's の旧字 means a part that entries have plainly, so the operator would waste trees.
                if self.is_note {
                    trees.clear();
                }
                // Two parts that are each roughly like a third need not be the same.
                for marked in &mut trees {
                    marked.doubt += costs::STAND_IN;
                }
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
            trees.extend(self.subtractions_from(whole, removed, replacements));
        }
        if self.is_over_budget() {
            return trees;
        }

        if self.split_choice == SplitChoice::All {
            for (class, whole) in self.with_other_inner_splits(&wholes[0]) {
                // The other split matters only if the cut goes through that part.
                let mut cut = self.subtractions_from(&whole, removed, replacements);
                cut.retain(|tree| tree.nodes.iter().all(|node| node.class != class));
                trees.extend(cut);
            }
        }
        if replacements.is_none() {
            trees.extend(guess_omissions(&wholes[0], &removed[0], self.splits));
        }
        trees
    }

    fn subtractions_from(
        &self,
        whole: &StrokeTree,
        removed: &[StrokeTree],
        replacements: Option<&[StrokeTree]>,
    ) -> Vec<StrokeTree> {
        let mut trees = Vec::new();
        for part in removed.iter().take(MAX_REMOVED_TREES) {
            let Some(replacements) = replacements else {
                trees.extend(subtract(whole, part, None, &self.words));
                continue;
            };
            for replacement in replacements {
                trees.extend(subtract(whole, part, Some(replacement), &self.words));
            }
        }
        trees
    }

    /// Copies of a tree, in each of which one inner part has another split than its usual one, with that
    /// part's class. What is to be removed from 深 may be a piece of only the second split of 罙.
    fn with_other_inner_splits(&self, whole: &StrokeTree) -> Vec<(PartClass, StrokeTree)> {
        let mut copies = Vec::new();
        for (id, node) in whole.nodes.iter().enumerate().skip(1) {
            let Some(form) = node.form else { continue };
            if node.is_tiny() {
                continue;
            }
            for root in self.splits.roots_of(form).skip(1) {
                if copies.len() == MAX_INNER_SPLITS {
                    return copies;
                }
                let mut copy = remainder(whole, &[id], Some(&self.splits.tree_of(root)));
                copy.doubt = whole.doubt;
                copies.push((node.class, copy));
            }
        }
        copies
    }

    fn side_of(&mut self, side: Side, whole: &Component) -> Vec<StrokeTree> {
        let mut wholes = self.expand(whole, Purpose::Cut);

        // If some splits have such a side, the person can't have meant the others.
        let has_side = |whole: &StrokeTree| whole.nodes[ROOT].arrangement == Arrangement::along(side.axis());
        if wholes.iter().any(has_side) {
            wholes.retain(has_side);
        }
        let depth =
            if self.split_choice == SplitChoice::All { SideDepth::Nested } else { SideDepth::Outermost };
        likeliest(wholes.iter().flat_map(|whole| take_side(whole, side, depth)).collect())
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
