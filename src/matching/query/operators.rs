//! The kinds of node that the query language speaks of: rows, columns, enclosures and overlays.
//!
//! Each kind is a set of ideographic description characters. A row, for example, is ⿰ or ⿲.

use super::syntax::{Container, Relation};
use crate::model::eids::Text;
use crate::model::ids::{Axis, Layout, OPERATORS, Side, Walls};
use crate::model::index::OperatorId;

/// The binary functor that chains the characters of a word.
pub const WORD_LINK: Text<'static> = Text::Char(',');

#[inline(always)]
pub fn is_word_link(operator: OperatorId) -> bool {
    operator.character() == WORD_LINK.as_char() && operator.arity() == 2
}

pub const ROWS: FunctorSet = FunctorSet::like(Layout::Sequence(Axis::X));
pub const COLUMNS: FunctorSet = FunctorSet::like(Layout::Sequence(Axis::Y));
pub const ENCLOSURES: FunctorSet = FunctorSet::like(Layout::Enclosure(Walls::ALL_ROUND));
pub const OVERLAYS: FunctorSet = FunctorSet::like(Layout::Overlay);

/// The operator at place 0.
const FIRST_OPERATOR: OperatorId = OperatorId::of_char('⿰', 0);

/// A set of description characters, each with its proper arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctorSet {
    /// A bit at the place of each member, so that one AND tests a node.
    bits: u64,
}

impl FunctorSet {
    /// The sixteen functors from ⿰ to ⿿, with their four arities, have a *place* each.
    pub const PLACES: usize = u64::BITS as usize;

    /// The operators that have this layout, whatever their walls are. One with no place fails to compile.
    const fn like(layout: Layout) -> FunctorSet {
        let mut bits = 0;
        let mut operators = OPERATORS;
        // A `const fn` can't use `for` or `==`.
        while let [operator, rest @ ..] = operators {
            if let (Layout::Sequence(Axis::X), Layout::Sequence(Axis::X))
            | (Layout::Sequence(Axis::Y), Layout::Sequence(Axis::Y))
            | (Layout::Enclosure(_), Layout::Enclosure(_))
            | (Layout::Overlay, Layout::Overlay) = (operator.layout, layout)
            {
                bits |= 1 << FunctorSet::place_of(OperatorId::of_char(operator.character, operator.arity));
            }
            operators = rest;
        }
        FunctorSet { bits }
    }

    /// The operator's place, or a number past them all if it has none.
    #[inline(always)]
    pub const fn place_of(operator: OperatorId) -> usize {
        operator.bits.wrapping_sub(FIRST_OPERATOR.bits) as usize
    }

    pub const fn operator_at(place: usize) -> OperatorId {
        OperatorId { bits: FIRST_OPERATOR.bits + place as u32 }
    }

    #[inline(always)]
    pub const fn includes(self, operator: OperatorId) -> bool {
        self.bits.unbounded_shr(FunctorSet::place_of(operator) as u32) & 1 != 0
    }

    /// Returns each member's functor and arity.
    pub fn iter(self) -> impl Iterator<Item = (char, usize)> {
        let all = OPERATORS.iter().map(|operator| (operator.character, operator.arity));
        all.filter(move |&(functor, arity)| self.includes(OperatorId::of_char(functor, arity)))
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

/// Returns the operators whose children run towards or away from a side, so that only one child touches
/// it. For the left side these are the rows.
#[inline]
pub fn along(side: Side) -> FunctorSet {
    if side.axis() == Axis::X { ROWS } else { COLUMNS }
}

/// Returns the operators whose children all touch a side. For the left side these are the columns.
#[inline]
pub fn across(side: Side) -> FunctorSet {
    if side.axis() == Axis::X { COLUMNS } else { ROWS }
}

impl Relation {
    /// Returns the kind of node that must lie between two parts in this relation, if there is one.
    pub fn junction(self) -> Option<FunctorSet> {
        match self {
            Relation::Beside(side) | Relation::JustBeside(side) | Relation::AtEdge(side) => Some(along(side)),
            Relation::Surrounds | Relation::SurroundedBy => Some(ENCLOSURES),
            Relation::Overlaps => Some(OVERLAYS),
            _ => None,
        }
    }
}
