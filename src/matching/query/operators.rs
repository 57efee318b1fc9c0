//! The kinds of node that the query language speaks of: rows, columns, enclosures and overlays.
//!
//! Each kind is a set of ideographic description characters. A row, for example, is ⿰ or ⿲.

use std::ops::RangeInclusive;

use super::syntax::{Container, Relation, Side};
use crate::model::eids::{NodeId, NodeRef, Text, Tree};
use crate::model::ids::operator_arity;

/// The binary functor that chains the characters of a word.
pub const WORD_LINK: Text<'static> = Text::Char(',');

/// Unicode's block of Ideographic Description Characters.
const DESCRIPTION_CHARACTERS: RangeInclusive<char> = '⿰'..='⿿';

const ROWS: FunctorSet = FunctorSet::of(&['⿰', '⿲']);
const COLUMNS: FunctorSet = FunctorSet::of(&['⿱', '⿳']);
const ENCLOSURES: FunctorSet = FunctorSet::of(&['⿴', '⿵', '⿶', '⿷', '⿸', '⿹', '⿺', '⿼', '⿽']);
const OVERLAYS: FunctorSet = FunctorSet::of(&['⿻']);

/// A set of description characters, each with its proper arity.
#[derive(Clone, Copy, Debug)]
pub struct FunctorSet {
    /// The union of the members' [`NodeRef::description_bit`]s, so that one AND tests a node.
    bits: u64,
}

impl FunctorSet {
    const fn of(mut functors: &[char]) -> FunctorSet {
        let mut bits = 0;
        // A `const fn` can't use `for`.
        while let [functor, rest @ ..] = functors {
            let arity = operator_arity(*functor).unwrap();
            bits |= NodeRef::description_bit_of(*functor, arity);
            functors = rest;
        }
        FunctorSet { bits }
    }

    /// Whether the set includes the operator of the node `id`.
    #[inline]
    pub fn include(self, tree: Tree<'_>, id: NodeId) -> bool {
        self.bits & tree.node(id).description_bit() != 0
    }

    /// Whether the set includes this functor with this arity.
    #[inline]
    pub fn has(self, functor: char, arity: usize) -> bool {
        DESCRIPTION_CHARACTERS.contains(&functor)
            && self.bits & NodeRef::description_bit_of(functor, arity) != 0
    }

    /// Returns each member's functor and arity.
    pub fn iter(self) -> impl Iterator<Item = (char, usize)> {
        DESCRIPTION_CHARACTERS.filter_map(move |functor| {
            let arity = operator_arity(functor)?;
            self.has(functor, arity).then_some((functor, arity))
        })
    }
}

impl Container {
    /// Returns the operators of a row or a column. A word has none: it is a chain of
    /// [`WORD_LINK`]s, and is not cut.
    pub fn operators(self) -> Option<FunctorSet> {
        match self {
            Container::Row => Some(ROWS),
            Container::Column => Some(COLUMNS),
            Container::Word => None,
        }
    }
}

impl Side {
    /// Returns the operators whose children run towards or away from this side, so that only one
    /// child touches it. For the left side these are the rows.
    pub fn along(self) -> FunctorSet {
        match self {
            Side::Left | Side::Right => ROWS,
            Side::Top | Side::Bottom => COLUMNS,
        }
    }

    /// Returns the operators whose children all touch this side. For the left side these are the
    /// columns.
    pub fn across(self) -> FunctorSet {
        match self {
            Side::Left | Side::Right => COLUMNS,
            Side::Top | Side::Bottom => ROWS,
        }
    }

    /// Whether the child on this side is the first child, and not the last.
    pub fn comes_first(self) -> bool {
        matches!(self, Side::Left | Side::Top)
    }

    pub fn opposite(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
            Side::Top => Side::Bottom,
            Side::Bottom => Side::Top,
        }
    }
}

impl Relation {
    /// Returns the kind of node that must lie between two parts in this relation, if there is one.
    pub fn junction(self) -> Option<FunctorSet> {
        match self {
            Relation::Beside(side) | Relation::JustBeside(side) | Relation::AtEdge(side) => {
                Some(side.along())
            }
            Relation::Surrounds | Relation::SurroundedBy => Some(ENCLOSURES),
            Relation::Overlaps => Some(OVERLAYS),
            _ => None,
        }
    }
}
