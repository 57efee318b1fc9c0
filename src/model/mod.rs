//! The code that both the program and its build script compile.
//!
//! The build script makes the built-in dictionary with the program's own table reader, parser and
//! indexer, so the two can't disagree about a format. Nothing here may use a module outside this
//! folder, tests apart, or a crate that is not also a build dependency.

pub mod eids;
pub mod han_tables;
pub mod ids_table;
pub mod index;
pub mod need;
pub mod profile;
