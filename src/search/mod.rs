//! Finds the selected entries of a dictionary, and gives them to a sink in order.
//!
//! A [`Selector`] holds the patterns and queries. [`search`] asks `plan` for the [`Route`] through
//! one [`Source`], and then hands the work to one of these files:
//!
//! | file | what it reads |
//! |---|---|
//! | `from_table` | the entries that the table of parts has selected, without parsing them |
//! | `candidates` | the entries that an index lets through |
//! | `early_hits` | the start of a text, if only a few hits are wanted |
//! | `whole_text` | all of a text that is in memory |
//! | `stream` | a text that is still arriving |
//! | `code_points` | the entries that `-U` makes up |
//!
//! All but the first parse and test each entry with a `scanner`. They all pass what they select to the
//! `feed`, which makes each entry a [`Hit`] for the [`Sink`]. `chosen` uses the same feed for entries
//! that were picked without a search. `locating` lets `from_table` say where in each entry the match is.
//!
//! docs/architecture.md has a table of what each stage takes and proves.

mod chosen;
mod plan;
mod route;
mod routes;
pub mod run;
mod select;
mod sink;
mod source;
mod statistics;
pub mod text;

pub use chosen::{give_characters, give_ranked, report_faults};
pub use route::Route;
pub use routes::CodePoints;
pub use run::Outcome;
pub use select::{SearchOptions, Selector, Test};
pub use sink::{Hit, HitBlock, Locate, Nearness, RowLabel, Sink, Wants};
pub use source::Source;
pub use statistics::Statistics;
pub use text::{BinaryFiles, CharacterSet, Line, LineOptions, LineSink, Totals};

#[cfg(test)]
mod tests;
