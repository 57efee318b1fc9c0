//! TODO

mod bound;
mod build;
mod cost;
mod descent;
mod kinds;
mod limits;

pub use bound::Bound;
pub use build::Formulas;
pub use cost::SolvingCost;
pub use descent::{Descent, is_among, outermost_position};
pub use kinds::{
    Counted, CutFormula, Formula, FormulaId, FunctorCheck, HeadCheck, MAX_ARITY, Occurrences, Primary,
    QueryFormula, Sieve, SolvedSets,
};
pub use limits::{FormulaLimits, GaveUp};
