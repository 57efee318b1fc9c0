//! What a predicate is, and how one is made.
//!
//! `kinds`, `descent` and `bound` define the types. `build` has the constructors, which simplify as they go, and `cost` ranks
//! predicates by the work that they take. `limits` has the thresholds that tests can lower, and the error for too much work.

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
