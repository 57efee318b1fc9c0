//! The kinds of predicate, and what each says of a part.

use std::ops::RangeInclusive;

use foldhash::HashMap;

use super::descent::Descent;
use crate::font::Font;
use crate::han::Condition;
use crate::matching::pattern::{HeadTest, Regex};
use crate::matching::query::{OpId, Query, StrokeRange};
use crate::model::eids::{OwnedText, Text};
use crate::model::index::IdSet;

/// A predicate's number in its `Predicates`.
pub type PredicateId = usize;

/// The members of some predicates.
pub type SolvedSets = HashMap<PredicateId, IdSet>;

/// The most children that a part can have.
pub const MAX_ARITY: usize = 3;

/// A statement about one part, which doesn't depend on what that part is inside.
pub enum Predicate<'a> {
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
    /// A look-up of this head gives the part. That gives a few others too, so it serves only in a loose bound.
    NearHead(OwnedText),
    /// The part's functor passes this check. It has one child for each predicate, which holds of that child.
    Shape(FunctorCheck<'a>, Box<[PredicateId]>),
    Not(PredicateId),
    /// All of these hold. They are sorted with the cheapest first.
    All(Box<[PredicateId]>),
    /// At least one of these holds.
    Any(Box<[PredicateId]>),
    /// The predicate holds of the part itself, or of a part that this descent leads to.
    Within(PredicateId, Descent),
    /// The number of the predicate's members in the part is in this range, which starts above zero.
    /// A range that ends at 255 has no upper limit.
    Count(PredicateId, Counted, RangeInclusive<u8>),
    /// The part is a row, column or word that can be cut into the items of a query's sequence.
    Cut(CutPredicate<'a>),
    /// The part is in the least set that equals this predicate, which may refer back to this one.
    Recursive(PredicateId),
    /// The part equals the one that a variable stands for. Only a [`Sieve`] has this in it.
    Variable,
    /// The part is the root of an entry in which a query finds something.
    Query(QueryPredicate<'a>),
}

impl Predicate<'_> {
    /// The predicates that this one refers to directly.
    pub fn operands(&self) -> Vec<PredicateId> {
        match self {
            Predicate::Everything
            | Predicate::Nothing
            | Predicate::Root
            | Predicate::Headless
            | Predicate::BareLeaf
            | Predicate::Head(_)
            | Predicate::NearHead(_)
            | Predicate::Variable => Vec::new(),
            Predicate::Shape(_, operands) | Predicate::All(operands) | Predicate::Any(operands) => {
                operands.to_vec()
            }
            Predicate::Not(only)
            | Predicate::Within(only, _)
            | Predicate::Count(only, ..)
            | Predicate::Recursive(only) => vec![*only],
            Predicate::Cut(cut) => cut.items.to_vec(),
            Predicate::Query(whole) => {
                let primaries = whole.primaries.iter().map(|primary| primary.predicate);
                primaries.chain(whole.sieves.iter().map(|sieve| sieve.predicate)).collect()
            }
        }
    }

    /// Whether the predicate can lose members when an operand gains some.
    pub fn opposes_operands(&self) -> bool {
        match self {
            Predicate::Not(_) => true,
            Predicate::Count(_, _, wanted) => *wanted.end() < u8::MAX,
            Predicate::Cut(cut) => cut.query.facts(cut.op).has_negation,
            _ => false,
        }
    }
}

/// Which members of a set a count takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Counted {
    /// Those with no other member inside them, as `contains 3` does.
    Innermost,
    /// All of them, as `3rd` does.
    All,
}

/// A query's `row(…)`, `column(…)` or `word(…)`, with a predicate for each item of its sequence.
pub struct CutPredicate<'a> {
    pub query: &'a Query,
    /// The query's `Op::Cut`.
    pub op: OpId,
    /// The predicates of the items, in the order in which the query's facts list them.
    pub items: Box<[PredicateId]>,
}

/// A query that has variables or that no other predicate says exactly. It is run on the entries.
pub struct QueryPredicate<'a> {
    pub query: &'a Query,
    pub primaries: Box<[Primary]>,
    /// These decide most entries beforehand.
    pub sieves: Box<[Sieve]>,
}

/// A test that one of a query's operations makes of a single part, such as `木` or `strokes 9`.
#[derive(Clone, Copy)]
pub struct Primary {
    pub op: OpId,
    pub predicate: PredicateId,
}

/// A predicate with one variable in it. It holds of a root if it does so for some part of the entry.
#[derive(Clone, Copy)]
pub struct Sieve {
    pub predicate: PredicateId,
    /// The query matches only where the predicate holds.
    pub is_necessary: bool,
    /// The query matches wherever the predicate holds.
    pub is_sufficient: bool,
    /// The query matches every entry that has a part which it would match as an entry.
    pub is_inherited: bool,
    /// This is given if the predicate opposes its variable, as `Part not $x` does.
    pub occurrences: Option<Occurrences>,
}

/// The predicates that say how often the variable occurs in a part.
#[derive(Clone, Copy)]
pub struct Occurrences {
    pub at_least_once: PredicateId,
    pub at_least_twice: PredicateId,
}

/// A check on a part's head.
#[derive(Clone, Copy)]
pub enum HeadCheck<'a> {
    OneOf(&'a [HeadTest]),
    Matches(&'a Regex),
    InFont(&'a Font),
    /// The head's number of strokes, as this query counts them, is in the range.
    Strokes(&'a Query, StrokeRange),
    Meets(&'a Condition),
}

/// A check on a part's functor.
#[derive(Clone, Copy)]
pub enum FunctorCheck<'a> {
    Any,
    Is(Text<'a>),
    Matches(&'a Regex),
}
