//! Decides a pattern or query once for each distinct part of a dictionary, with no text.
//!
//! A [`Formula`] says something of one part that depends only on that part's own subtree, so it
//! stands for a set of the table's parts. `from_pattern` and `from_query` write tests as formulas,
//! through the constructors in `build`. What no formula can say is replaced by one that holds more
//! often, and the result is then only a [`Bound`]. `solve` works out the sets, each from the few
//! parts that it names where it can. `probe` tries parts one by one, for sequences and variables.

mod build;
mod from_pattern;
mod from_query;
mod heads;
mod probe;
mod solve;

pub use solve::GaveUp;

use crate::eids::Text;
use crate::han::Condition;
use crate::index::{IdSet, OperatorId, Parts};
use crate::pattern::{Font, HeadTest, Regex};
use crate::query::{OpId, Operators, Query, Side, StrokeRange, Variables};

/// A place in [`Formulas::list`].
pub type FormulaId = usize;

enum Formula<'a> {
    Everything,
    Nothing,
    /// The roots of the entries.
    Root,
    Headless,
    /// A `;` leaf with no head.
    BareLeaf,
    /// It has a head, which passes this check.
    Head(HeadCheck<'a>),
    /// Its functor passes this check, and it has one child for each formula, which holds of that child.
    Shape(FunctorCheck<'a>, Box<[FormulaId]>),
    Not(FormulaId),
    /// Cheapest first.
    All(Box<[FormulaId]>),
    Any(Box<[FormulaId]>),
    /// The formula holds of it, or of a part that this path leads down to.
    Within(FormulaId, Path),
    /// So many of the innermost parts that the formula holds of are in it. The least is above zero.
    Count(FormulaId, std::ops::RangeInclusive<u8>),
    /// It is a row, column or word with a cut that matches a query's sequence. Each of that
    /// sequence's items has a bit in a signature, and a formula.
    Cut {
        query: &'a Query,
        cut: OpId,
        items: Box<[(u32, FormulaId)]>,
    },
    /// The least set that equals this formula, which may refer back to it.
    Recursive(FormulaId),
    /// It equals the part that this variable stands for.
    Variable(usize),
    /// The formula holds of it for some choice of its variables among the parts in it.
    Bind(FormulaId, &'a Query),
}

#[derive(Clone, Copy)]
enum HeadCheck<'a> {
    OneOf(&'a [HeadTest]),
    Matches(&'a Regex),
    InFont(&'a Font),
    Strokes(&'a Query, StrokeRange),
    Meets(&'a Condition),
}

#[derive(Clone, Copy)]
enum FunctorCheck<'a> {
    Any,
    Is(Text<'a>),
    Matches(&'a Regex),
}

/// The steps that may be taken from a part down to one of its children.
#[derive(Clone, Copy)]
enum Path {
    Any,
    FirstChildren,
    LastChildren,
    /// To a child on this side of a row or column.
    Edge(Side),
    /// To any child of one of these operators.
    Through(Operators),
}

impl Path {
    #[inline]
    fn allows(self, operator: OperatorId, position: usize) -> bool {
        let is_among = |operators| is_among(operators, operator);
        let last = operator.arity() - 1;
        match self {
            Path::Any => true,
            Path::FirstChildren => position == 0,
            Path::LastChildren => position == last,
            Path::Edge(side) if is_among(side.along()) => {
                position == if side.comes_first() { 0 } else { last }
            }
            Path::Edge(side) => is_among(side.across()),
            Path::Through(operators) => is_among(operators),
        }
    }
}

#[inline(always)]
fn is_among(operators: Operators, operator: OperatorId) -> bool {
    operator.character().is_some_and(|functor| operators.has(functor, operator.arity()))
}

/// What it takes to find all the parts that a formula holds of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Cost {
    /// A few look-ups.
    LookUp,
    /// Following links upward from what was looked up.
    Spread,
    /// A quick pass over all the parts.
    Pass,
    /// A little work for each part.
    EachPart,
    /// Much work for each part.
    Heavy,
}

#[derive(Clone, Copy)]
struct Facts {
    cost: Cost,
    /// Those that are not yet bound.
    variables: Variables,
    /// It refers to a recursive formula, so its set may grow while that one is worked out.
    is_recursive: bool,
    /// How many formulas refer to it.
    uses: u32,
}

impl Facts {
    /// Whether its set is found from the parts that it names, in time that follows the set's size.
    fn is_anchored(self) -> bool {
        self.cost <= Cost::Spread
    }
}

/// A formula that holds of every part that some test matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    formula: FormulaId,
    /// And of no others.
    pub is_exact: bool,
}

/// Formulas that refer to each other.
pub struct Formulas<'a> {
    list: Vec<Formula<'a>>,
    /// By formula.
    facts: Vec<Facts>,
}

impl Formulas<'_> {
    /// The roots that the formula holds of.
    pub fn solve(&self, bound: Bound, table: &Parts<'_>) -> Result<IdSet, GaveUp> {
        solve::Solver::new(self, table).members(bound.formula, &table.roots())
    }

    /// Whether it holds of everything, so that solving it would turn no entry away.
    pub fn is_idle(&self, bound: Bound) -> bool {
        matches!(self.list[bound.formula], Formula::Everything | Formula::Root)
    }
}
