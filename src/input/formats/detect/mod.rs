//! Tells an input's [`Format`] from its start.
//!
//! The evidence is weighed from the surest to the vaguest. `sample` looks at the raw bytes, for files
//! that are not text or not UTF-8. `markup` knows XML and JSON by their first characters. `lines` tells
//! EIDS, tables and word lists apart by what most of the first lines look like.
//!
//! Each step may answer `Ok(None)`, which asks for a longer sample. That lets a pipe be searched as soon
//! as enough of it has arrived.

mod lines;
mod markup;
mod sample;

pub use lines::is_table_of_descriptions;
pub use sample::{SAMPLE_BYTES, Sample};

use anyhow::{Result, bail};

use crate::input::encoding::{NotUtf8, valid_text};
use crate::input::format::Format;
use crate::input::io::{FileKind, file_kind};
use markup::Markup;

/// Returns the input's format, or `None` if more of the input is needed. The error says why the input
/// can't be read.
///
/// `given` is a format that the user or the file's name has settled. `is_mostly_invalid` is asked about
/// the whole input if the sample doesn't look like UTF-8, and has the last word on that.
pub fn detect(
    sample: Sample<'_>,
    given: Option<Format>,
    is_mostly_invalid: impl FnOnce() -> bool,
) -> Result<Option<Format>> {
    if let Some(FileKind { description, .. }) = file_kind(sample.bytes) {
        bail!("this is {description}");
    }
    if sample.is_unmarked_utf_16() {
        bail!("this isn't UTF-8, and looks like UTF-16; add --encoding=utf-16le or --encoding=utf-16be");
    }

    // EDICT is published in EUC-JP, much of which happens to be valid UTF-8. No other format may use it.
    if let Some(text) = sample.decode_euc_jp() {
        let verdict = match given {
            Some(format) => Ok(Some(format)),
            None => lines::detect(&text, sample.is_full()),
        };
        if matches!(verdict, Ok(Some(Format::Edict) | None)) {
            return verdict;
        }
    }

    if sample.is_mostly_invalid() && is_mostly_invalid() {
        return Err(NotUtf8.into());
    }
    if given.is_some() {
        return Ok(given);
    }

    let text = valid_text(sample.bytes);
    let start = lines::trim_line_start(&text);
    match Markup::of(start, sample.is_full()) {
        Some(Markup::Xml) => markup::detect_in_xml(sample),
        Some(Markup::Json) => markup::detect_in_json(start, sample.is_full()),
        Some(Markup::TooShortToTell) => Ok(None),
        None => lines::detect(&text, sample.is_full()),
    }
}
