//! `--like`: finds the entries that are nearest to what a person saw.
//!
//! A description such as `⿱土心` goes through five steps.
//!
//! 1. **Read.** `read` turns every notation into one [`Description`]. A sentence has several readings, and
//!    `choose` keeps those that fit some character best.
//! 2. **Expand.** `expand` opens the description's parts down to strokes, as the built-in [`Splits`]
//!    split them. The result is a few `StrokeTree`s, since a step can often be taken in several ways.
//! 3. **Shortlist.** A dictionary is searched as a [`CandidatePool`]. Every entry of it gets votes for the
//!    described parts that it has, and the `shortlist` is those with the most. 志 gets votes for 心.
//! 4. **Align.** Each entry on the shortlist is opened into a stroke tree too, and its parts are paired
//!    with the described ones: 心 with 心, and 士 with its look-alike 土. An entry is spared that if its lower bound
//!    shows that it is too far to be a result.
//! 5. **Score.** `score` prices the inexact pairs, the parts left over and the placement of the pairs, by
//!    the table in `costs`. The sum is the entry's distance.
//!
//! The [`Ranker`] runs steps 2 to 5, and puts each result into words: "has 士 for 土". `duplicates` does that for each
//! row of a proposal. `resolve` finds the descriptions in a text, and replaces those that are sure.
//!
//! Three terms are used throughout. A *form* is one character, such as 氵. A *class* is all the positional
//! forms of one part, such as 水, 氵 and 氺. A *split* is one way to divide a character into parts.

mod chains;
mod choose;
pub mod comparer;
mod costs;
mod description;
mod duplicates;
mod exact_finder;
mod expand;
mod rank;
mod read;
mod resolve;
mod score;
mod shortlist;
mod trees;
mod wholes;

pub use comparer::{Comparer, DEFAULT_RESULTS, RankedAnswer};
pub use description::Question;
pub use duplicates::{CellReader, DescribedRows, Readings, Row, RowComparer};
#[cfg(fuzzing)]
pub use rank::Ranker;
pub use rank::{RankedEntry, longest_shortlist};
pub use read::read_question;
pub use resolve::{
    CandidatesFor, Case, Described, Notations, Occurrence, Replacements, Resolution, Resolver, SolverOptions,
    Solvers, TextSink, filter, note_length, reference_at, with_code_point,
};
pub use shortlist::CandidatePool;
pub use trees::Splits;

#[cfg(test)]
mod tests;
