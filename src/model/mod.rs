//! The data and its formats: everything that both the program and its build script compile.
//!
//! | module | what it is |
//! |---|---|
//! | `ids` | what the operators of an IDS mean, and how one is cut into parts |
//! | `eids` | the notation of dictionaries and patterns, and the tree that it is parsed into |
//! | `ids_table` | tables of IDSes, as CJKVI, CHISE and spreadsheets write them |
//! | `index` | the .bvec file: the table of parts, and the Bloom vectors with their filters |
//! | `requirement` | what an entry must have if it is to match, for those filters |
//! | `bitmap` | sets of numbers as slices of words, for the loops in which bitvec is too slow |
//! | `profile`, `han_tables` | how the built-in tables of `like` and `han` are laid out |
//!
//! The build script makes the built-in dictionary with the program's own table reader, parser and
//! indexer, so the two can't disagree about a format. Nothing here may use a module outside this
//! folder, tests apart, or a crate that is not also a build dependency.

pub mod bitmap;
pub mod eids;
pub mod han_tables;
pub mod ids;
pub mod ids_table;
pub mod index;
pub mod profile;
pub mod requirement;
