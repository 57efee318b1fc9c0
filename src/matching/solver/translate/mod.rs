//! Translates patterns and queries into predicates.
//!
//! `from_pattern` and `whole_query` are the ways in. The second has the help of `from_query`, `from_sequence`,
//! `relations` and `bracketings`.

mod bracketings;
mod from_pattern;
mod from_query;
mod from_sequence;
mod relations;
mod whole_query;
