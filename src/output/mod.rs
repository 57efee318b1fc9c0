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

mod formats;
mod gallery;
mod html;
mod locale;
mod medium;
mod options;
mod pipeline;
mod printer;
mod sinks;
mod terminal;
mod write;

pub use locale::Locale;
pub use medium::Medium;
pub use options::{PictureOptions, PrintOptions, Shape, Summary};
pub use pipeline::{picture_printer, printer};
pub use printer::{Printer, SourceLabel};
pub use sinks::{Groups, LinePrinter, LineStyle};
pub use write::{Out, Palette, WriteError};

#[cfg(test)]
mod tests;
