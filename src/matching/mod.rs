//! Decides whether an entry matches.
//!
//! | module | what it decides |
//! |---|---|
//! | `pattern` | an EIDS pattern on one parsed tree, with the memoized matcher |
//! | `query` | a query in words or a parts list on one parsed tree |
//! | `solver` | either of those for a whole dictionary at once, from its table of parts |
//!
//! The first two are the definition of a match, and the solver is tested against them.

pub mod pattern;
pub mod query;
pub mod solver;
