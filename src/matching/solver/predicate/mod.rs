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
pub use build::Predicates;
pub use cost::SolvingCost;
pub use descent::{Descent, outermost_position};
pub use kinds::{
    Counted, CutPredicate, FunctorCheck, HeadCheck, MAX_ARITY, Occurrences, Predicate, PredicateId, Primary,
    QueryPredicate, Sieve, SolvedSets,
};
pub use limits::{GaveUp, PredicateLimits};
