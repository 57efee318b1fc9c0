//! Opens the parts of a dictionary into stroke trees.
//!
//! What a dictionary leaves whole is split as the built-in one splits it. If an entry says only that 想 is
//! ⿱相心, its tree still has 木 and 目, and their strokes.

use foldhash::HashMap;

use super::facts::BuiltInFacts;
use super::stroke_tree::{PartRole, StrokeNode, StrokeTree};
use crate::like::description::Arrangement;
use crate::model::eids::Text;
use crate::model::ids::SUBTRACTION;
use crate::model::index::{Index, PartId, Parts};
use crate::model::profile::{ASSUMED_STROKES, CharacterFacts, PartName, Profile};

// Past these limits, parts are left closed. Real characters stay well within them.
const MAX_NODES: usize = 400;
const MAX_DEPTH: usize = 40;

/// The built-in dictionary with all its forms, which tells how each character is split.
pub struct Splits<'a> {
    pub table: Parts<'a>,
}

impl<'a> Splits<'a> {
    /// The bytes of the built-in dictionary's [`Profile`], which the build script has made.
    pub const PROFILE: &'static [u8] = include_bytes!(concat!(env!("OUT_DIR"), "/han.profile"));

    /// `index` must be that of the built-in dictionary for no one region.
    pub fn new(index: &'a Index) -> Self {
        Splits { table: index.parts(&[]).expect("the build script made it") }
    }

    pub fn profile(&self) -> Profile<'static> {
        Profile::from_bytes(Splits::PROFILE)
    }

    /// The roots of the entries that split a character, the usual one first. A subtraction is no split.
    pub fn roots_of(&self, c: char) -> impl Iterator<Item = PartId> {
        let head = Text::Char(c);
        self.table.near_head(head).filter(move |&id| {
            is_root(&self.table, id)
                && self.table.head(id) == Some(head)
                && self.table.operator(id).character() != Some(SUBTRACTION)
        })
    }

    /// The characters that are the largest pieces of a character, in any of its splits.
    pub fn pieces_of(&self, c: char) -> Vec<char> {
        let children = self.roots_of(c).flat_map(|root| self.table.row(root).children().to_vec());
        children.filter_map(|child| self.table.head(child)?.as_char()).collect()
    }

    /// The root of the split with which to open a leaf of another dictionary. A part that this dictionary
    /// leaves whole in any entry has none, so that a copy of this dictionary is opened just as it is itself.
    pub fn root_for_leaf(&self, head: Text<'_>) -> Option<PartId> {
        let root = self.roots_of(head.base_character()?).next()?;
        let is_same_leaf =
            |id: PartId| self.table.head(id) == Some(head) && self.table.row(id).children().is_empty();
        if self.table.near_head(head).any(is_same_leaf) { None } else { Some(root) }
    }

    /// Whether the dictionary has an entry or a part of this name.
    pub fn knows(&self, name: Text<'_>) -> bool {
        self.table.near_head(name).any(|id| self.table.head(id) == Some(name))
    }

    /// The stroke tree of one of the dictionary's entries.
    pub fn tree_of(&self, root: PartId) -> StrokeTree {
        let mut tree = StrokeTree::default();
        PartOpener { table: &self.table, fallback: None }.add_part(root, 0, &mut tree);
        tree
    }
}

/// Whether a part is a whole entry. A table numbers those after all its other parts.
#[inline]
pub fn is_root(table: &Parts<'_>, id: PartId) -> bool {
    id >= table.root_of(0)
}

/// The arrangement that a dictionary's functor stands for.
#[inline]
pub fn arrangement_of(functor: Option<char>) -> Arrangement {
    functor.map_or(Arrangement::Unspecified, Arrangement::of_operator)
}

/// The leaves of a dictionary that the built-in one splits, each with the root of its usual split there.
pub type SplitLeaves = HashMap<PartId, PartId>;

/// The splits with which to open the leaves of a table.
#[derive(Clone, Copy)]
pub struct Fallback<'a> {
    pub splits: &'a Splits<'a>,
    pub leaves: &'a SplitLeaves,
}

/// Copies the parts of a table into stroke trees.
#[derive(Clone, Copy)]
pub struct PartOpener<'a> {
    pub table: &'a Parts<'a>,
    /// The built-in dictionary of all forms needs none.
    pub fallback: Option<Fallback<'a>>,
}

impl<'a> PartOpener<'a> {
    /// If the fallback splits a leaf, returns the root of that split, and an opener for the table that it is in.
    #[inline]
    pub fn split_of_leaf(&self, leaf: PartId) -> Option<(PartOpener<'a>, PartId)> {
        let Fallback { splits, leaves } = self.fallback?;
        Some((PartOpener { table: &splits.table, fallback: None }, *leaves.get(&leaf)?))
    }

    /// Adds a part with all its descendants. If the strokes of some leaf of it are still only assumed,
    /// returns the last such leaf, so that an ancestor whose strokes are known can correct it.
    pub fn add_part(&self, id: PartId, depth: usize, tree: &mut StrokeTree) -> Option<usize> {
        let head = self.table.head(id);
        let row = self.table.row(id);
        let name = BuiltInFacts.identify(head);

        if row.children().is_empty() {
            if head.is_none() {
                // A leaf with no head, such as a word's gloss, has no strokes.
                tree.add_leaf(StrokeNode::leaf(PartRole::Implied, 0));
                return None;
            }
            return self.add_leaf(id, name, depth, tree);
        }
        if depth > MAX_DEPTH || tree.nodes.len() > MAX_NODES {
            return add_closed(name, tree);
        }

        let arrangement = arrangement_of(row.operator.character());
        tree.open(StrokeNode::group(arrangement).named(name.class, name.form));
        tree.add_operator_marker(arrangement);

        let mut assumed_leaf = None;
        for &child in row.children() {
            assumed_leaf = self.add_part(child, depth + 1, tree).or(assumed_leaf);
        }
        if let Some(leaf) = assumed_leaf
            && let Some(total) = BuiltInFacts.strokes_of(name)
        {
            tree.infer_leaf_strokes(leaf, total);
            assumed_leaf = None;
        }

        tree.close();
        assumed_leaf
    }

    /// Adds a leaf of the table, opened further if the fallback splits it. Returns what `add_part` does.
    #[inline]
    fn add_leaf(&self, id: PartId, name: PartName, depth: usize, tree: &mut StrokeTree) -> Option<usize> {
        if tree.nodes.len() <= MAX_NODES
            && let Some((built_in, root)) = self.split_of_leaf(id)
        {
            return built_in.add_part(root, depth, tree);
        }
        add_closed(name, tree)
    }
}

/// Adds a part as one leaf. Returns that leaf if its strokes are only assumed.
#[inline]
fn add_closed(name: PartName, tree: &mut StrokeTree) -> Option<usize> {
    let id = tree.nodes.len();
    let strokes = BuiltInFacts.strokes_of(name);
    let leaf = StrokeNode::leaf(PartRole::Implied, strokes.unwrap_or(ASSUMED_STROKES));
    tree.add_leaf(leaf.named(name.class, name.form));
    if strokes.is_none() { Some(id) } else { None }
}
