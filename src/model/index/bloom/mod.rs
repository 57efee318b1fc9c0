//! Matthew Skala's two filters over 128-bit Bloom vectors, in which each node of an entry sets some `bits`.
//!
//! They turn away entries that surely lack what a search needs, before those are parsed. The
//! `lambda` filter only counts bits, and so is quick but rough. The `bdd` filter is sharper. `Filters` runs the
//! one and then the other.

mod bdd;
mod bits;
mod filters;
mod lambda;

pub use bits::{BloomVector, node_bits, vector_from_words};
pub use filters::{FilterCounts, FilterStages, Filters};

#[cfg(test)]
mod tests;
