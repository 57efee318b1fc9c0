//! Turns the hits of a search into output.
//!
//! A [`Printer`] is a sink that also hears where each source, and each answer of a batch, starts and
//! ends. [`printer`] makes one of two kinds. The one in `summary` prints counts and the names of
//! sources. The one in `listing` prints something for each hit, through these stages:
//!
//! ```text
//! hit -> format -> [sort] -> [columns] -> frame -> Out
//! ```
//!
//! - A `format` writes the text of one result. The formats are `entries`, `heads`, `info`,
//!   `plain_ids`, `json`, `drawing` and `findings`.
//! - `sort` holds the results back for `--sort`, and `columns` does so to align `--info` on a terminal.
//! - The `frame` puts separators between the results, and counts them for `--top`.
//! - [`Out`] is the one buffer that all output goes through.
//!
//! Running text has lines in place of hits, so it has a printer of its own, in `lines`. So do
//! `--draw` and `--html`, in `pictures`, since a picture takes far longer to make than to print.
//!
//! Most searches spend nearly all their time printing. The stages are therefore type parameters, so
//! that the common case is inlined into one function, and they append straight to the buffer.

mod colour;
mod columns;
mod cooked;
mod cutting;
mod drawing;
mod entries;
mod escape;
mod findings;
mod format;
mod frame;
mod heads;
mod ids;
mod info;
mod json;
mod json_values;
mod lines;
mod listing;
mod locale;
mod marks;
mod medium;
mod numbers;
mod options;
mod out;
mod palette;
mod pictures;
mod pipeline;
mod plain_ids;
mod prefixes;
mod printer;
mod seen_heads;
mod seen_lines;
mod sort;
mod spans;
mod stdout;
mod summary;

pub use lines::{Groups, LinePrinter, LineStyle};
pub use locale::Locale;
pub use medium::Medium;
pub use options::{PictureOptions, PrintOptions, Shape, Summary};
pub use out::{Out, WriteError};
pub use palette::Palette;
pub use pipeline::{picture_printer, printer};
pub use printer::{Printer, SourceLabel};

#[cfg(test)]
mod tests;
