//! Turns the hits of a search into output.
//!
//! A [`Printer`] is a sink that also hears where each source, and each answer of a batch, starts and
//! ends. `pipeline` puts together the one that the options ask for. Most print something for each hit:
//!
//! ```text
//! hit -> format -> [sort] -> [columns] -> frame -> Out
//! ```
//!
//! | folder | what it has |
//! |---|---|
//! | `formats` | the text of one result: EIDS, a head, JSON and so on |
//! | `sinks` | the printers, and the stages after a format |
//! | `gallery` | the printer of `--draw` and `--html`, since a picture takes far longer to make than to print |
//! | `terminal`, `html` | how those two show a picture |
//! | `write` | [`Out`], the one buffer that all output goes through, and the small things that are written to it |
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
pub use write::{JsonObject, Out, Palette, WriteError, push_array, push_code_point_list};

#[cfg(test)]
mod tests;
