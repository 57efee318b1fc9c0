//! Finds what is selected in a dictionary or a text, and gives it to a sink in order.
//!
//! | step | where |
//! |---|---|
//! | say which entries are wanted | `select` |
//! | choose the [`Route`] through one [`Source`] | `plan` |
//! | follow it | `run`, by one of the `routes` |
//! | hand each [`Hit`] to the output | `sink` |
//!
//! `chosen` gives a sink entries that were picked without a search. `text` is `-t`, which searches running text for
//! phrases, whose characters a search of a dictionary has selected.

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

pub use chosen::{
    give_characters, give_counted, give_ranked, give_ranked_characters, has_character, report_faults,
};
pub use route::Route;
pub use routes::CodePoints;
pub use run::Outcome;
pub use select::{SearchOptions, Selector, Test};
pub use sink::{Doubts, Hit, HitBlock, HitFields, Locate, Nearness, RowLabel, SelectedCharacters, Sink};
pub use source::Source;
pub use statistics::Statistics;
pub use text::{BinaryFiles, Line, LineFields, LineOptions, LineSink, Totals};

#[cfg(test)]
mod tests;
