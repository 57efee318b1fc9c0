//! The kinds of formula, and what each says of a part.

use std::ops::RangeInclusive;

use super::descent::Descent;
use crate::eids::Text;
use crate::han::Condition;
use crate::pattern::{Font, HeadTest, Regex};
use crate::query::{OpId, Query, StrokeRange};

/// A formula's number in its `Formulas`.
pub(super) type FormulaId = usize;

/// The most children that a part can have.
pub(super) const MAX_ARITY: usize = 3;

/// A statement about one part, which doesn't depend on what that part is inside.
pub(super) enum Formula<'a> {
    Everything,
    Nothing,
    /// The part is the root of an entry.
    Root,
    /// The part has no head.
    Headless,
    /// The part is a `;` leaf with no head.
    BareLeaf,
    /// The part has a head, which passes this check.
    Head(HeadCheck<'a>),
    /// The part's functor passes this check. It has one child for each formula, which holds of that child.
    Shape(FunctorCheck<'a>, Box<[FormulaId]>),
    Not(FormulaId),
    /// All of these hold. They are sorted with the cheapest first.
    All(Box<[FormulaId]>),
    /// At least one of these holds.
    Any(Box<[FormulaId]>),
    /// The formula holds of the part itself, or of a part that this descent leads to.
    Within(FormulaId, Descent),
    /// The number of the formula's members in the part is in this range, which starts above zero.
    /// Only the innermost members count, which are those with no other member inside them.
    Count(FormulaId, RangeInclusive<u8>),
    /// The part is a row, column or word that can be cut into the items of a query's sequence.
    Cut(CutFormula<'a>),
    /// The part is in the least set that equals this formula, which may refer back to this one.
    Recursive(FormulaId),
    /// The part equals the one that the variable with this number stands for.
    Variable(usize),
    /// The formula holds of the part, for some choice of its variables among the parts inside.
    Bind(FormulaId, &'a Query),
}

impl Formula<'_> {
    /// The formulas that this one refers to directly.
    pub fn operands(&self) -> Vec<FormulaId> {
        match self {
            Formula::Everything
            | Formula::Nothing
            | Formula::Root
            | Formula::Headless
            | Formula::BareLeaf
            | Formula::Head(_)
            | Formula::Variable(_) => Vec::new(),
            Formula::Shape(_, operands) | Formula::All(operands) | Formula::Any(operands) => {
                operands.to_vec()
            }
            Formula::Not(only)
            | Formula::Within(only, _)
            | Formula::Count(only, _)
            | Formula::Recursive(only)
            | Formula::Bind(only, _) => vec![*only],
            Formula::Cut(cut) => cut.items.iter().map(|item| item.formula).collect(),
        }
    }
}

/// A query's `row(…)`, `column(…)` or `word(…)`, with a formula for each item of its sequence.
pub(super) struct CutFormula<'a> {
    pub query: &'a Query,
    /// The query's `Op::Cut`.
    pub op: OpId,
    pub items: Box<[CutItem]>,
}

/// A set that a sequence has as an item, such as 木 in `row(木 then Part+)`.
#[derive(Clone, Copy)]
pub(super) struct CutItem {
    /// The item's bit in a signature, which tells the sequence's automaton what items a part can be.
    pub bit: u32,
    pub formula: FormulaId,
}

/// A check on a part's head.
#[derive(Clone, Copy)]
pub(super) enum HeadCheck<'a> {
    OneOf(&'a [HeadTest]),
    Matches(&'a Regex),
    InFont(&'a Font),
    /// The head's number of strokes, as this query counts them, is in the range.
    Strokes(&'a Query, StrokeRange),
    Meets(&'a Condition),
}

/// A check on a part's functor.
#[derive(Clone, Copy)]
pub(super) enum FunctorCheck<'a> {
    Any,
    Is(Text<'a>),
    Matches(&'a Regex),
}

/// The members of some formulas.
pub(super) type SolvedSets = foldhash::HashMap<FormulaId, crate::index::IdSet>;

/// Which members of a set a count takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counted {
    /// Those with no other member inside them, as `contains 3` does.
    Innermost,
    /// All of them, as `3rd` does.
    All,
}

/// A query that has variables or that no other formula says exactly. It is run on the entries.
pub(super) struct QueryFormula<'a> {
    pub query: &'a Query,
    pub primaries: Box<[Primary]>,
}

/// A test that one of a query's operations makes of a single part, such as `木` or `strokes 9`.
#[derive(Clone, Copy)]
pub(super) struct Primary {
    pub op: OpId,
    pub formula: FormulaId,
}
