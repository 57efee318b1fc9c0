//! Tells an input's format from its start.

use std::str::FromStr;

use anyhow::{Result, bail};
use memchr::memmem;

use super::decode::{not_utf8, valid_text};
use super::table::{Likeness, is_comment, likeness};
use super::words;
use crate::eids::syntax::{BYTE_ORDER_MARK, Role, role};
use crate::eids::{Census, Dialect, Parser, numbered_lines};

/// Comments and blank lines aside.
const DECIDING_LINES: usize = 20;
pub const SAMPLE_BYTES: usize = 256 << 10;
/// In the start of a stream, fewer invalid bytes than this may be strays.
const TELLING_INVALID_BYTES: u64 = 8;

const XML_STARTS: [&str; 7] = ["<?xml", "<!--", "<!DOCTYPE", "<!doctype", "<svg ", "<kanjivg>", "<html"];

/// An offset, the bytes there, and what they mean.
const SIGNATURES: [(usize, &[u8], &str); 15] = [
    (0, b"PK\x03\x04", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
    (0, b"\xD0\xCF\x11\xE0", "an Office document; save it as CSV"),
    (257, b"ustar", "a tar archive; unpack it"),
    (0, b"\x1F\x8B", "gzipped twice; unpack it"),
    (0, b"\xFD7zXZ", "compressed with xz; unpack it"),
    (4, b"1AY&SY", "compressed with bzip2; unpack it"),
    (0, b"\x28\xB5\x2F\xFD", "compressed with zstd; unpack it"),
    (0, b"7z\xBC\xAF", "a 7z archive; unpack it"),
    (0, b"SQLite format", "an SQLite database; export a table of characters and their IDS"),
    (0, b"%PDF-", "a PDF"),
    (0, b"{\\rtf", "rich text; save it as plain text"),
    (0, b"\x89IDSbvec", "an index; name the .eids file beside it"),
    (0, b"\x7FELF", "a program"),
    (0, b"\xFF\xFE\0\0", "UTF-32; save it as UTF-8"),
    (0, b"\0\0\xFE\xFF", "UTF-32; save it as UTF-8"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Eids,
    Table,
    KanjiVg,
    Edict,
    Cedict,
}

impl Format {
    pub const NAMES: [&str; 5] = ["eids", "table", "kanjivg", "edict", "cedict"];
}

impl FromStr for Format {
    type Err = String;

    fn from_str(name: &str) -> Result<Format, String> {
        let formats = [Format::Eids, Format::Table, Format::KanjiVg, Format::Edict, Format::Cedict];
        let known = Format::NAMES.iter().position(|known| *known == name);
        known.map(|place| formats[place]).ok_or_else(|| format!("use one of {}", Format::NAMES.join(", ")))
    }
}

/// The first bytes of an input.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    pub bytes: &'a [u8],
    pub is_everything: bool,
}

impl Sample<'_> {
    fn is_full(self) -> bool {
        self.is_everything || self.bytes.len() >= SAMPLE_BYTES
    }

    pub fn is_mostly_invalid(self) -> bool {
        let census = Census::of(self.bytes);
        census.is_mostly_invalid() && (self.is_everything || census.invalid_bytes() >= TELLING_INVALID_BYTES)
    }

    /// UTF-16 with no byte-order mark shows by the zero byte beside each of its line breaks.
    fn is_unmarked_utf_16(self) -> bool {
        let units = || self.bytes.chunks_exact(2);
        let breaks = |unit: [u8; 2]| units().filter(|&found| found == unit).count();
        memchr::memchr(0, self.bytes).is_some()
            && breaks([b'\n', 0]).max(breaks([0, b'\n'])) * 2 > memchr::memchr_iter(b'\n', self.bytes).count()
            && Census::of(self.bytes).invalid_bytes() > 0
    }
}

/// `None` if more of the input is needed. `given` is a format that the user or the file's name has
/// settled. The error says why the input can't be read; `is_mostly_invalid` has the last word on
/// whether it is UTF-8.
pub fn detect(
    sample: Sample<'_>,
    given: Option<Format>,
    is_mostly_invalid: impl FnOnce() -> bool,
) -> Result<Option<Format>> {
    let signed = |&(at, bytes, _): &&(usize, &[u8], &str)| {
        sample.bytes.get(*at..).is_some_and(|rest| rest.starts_with(bytes))
    };
    if let Some((_, _, what)) = SIGNATURES.iter().find(|signature| signed(&signature)) {
        bail!("this is {what}");
    }
    if sample.is_unmarked_utf_16() {
        bail!("this isn't UTF-8, and looks like UTF-16; add --encoding=utf-16le or --encoding=utf-16be");
    }
    if sample.is_mostly_invalid() {
        // EDICT is published in EUC-JP.
        let text = encoding_rs::EUC_JP.decode_without_bom_handling(sample.bytes).0;
        match given.map_or_else(|| by_lines(&text, sample), |format| Ok(Some(format))) {
            Ok(format @ (Some(Format::Edict) | None)) => return Ok(format),
            _ if is_mostly_invalid() => return Err(not_utf8()),
            _ => {}
        }
    }
    match given {
        Some(format) => Ok(Some(format)),
        None => by_text(&valid_text(sample.bytes), sample),
    }
}

fn by_text(text: &str, sample: Sample<'_>) -> Result<Option<Format>> {
    let start = text.trim_start_matches(|c| c <= ' ' || c == BYTE_ORDER_MARK);
    if XML_STARTS.iter().any(|xml| start.starts_with(xml)) {
        if ["<kanjivg", "kvg:"].iter().any(|sign| memmem::find(sample.bytes, sign.as_bytes()).is_some()) {
            return Ok(Some(Format::KanjiVg));
        }
        return if sample.is_full() {
            bail!("this is XML or HTML, and of those only KanjiVG can be read")
        } else {
            Ok(None)
        };
    }
    if !sample.is_full() && XML_STARTS.iter().any(|xml| xml.starts_with(start)) {
        return Ok(None);
    }
    if is_json(start) {
        bail!("this is JSON, which can't be read; export a table of characters and their IDS");
    }
    by_lines(text, sample)
}

fn is_json(start: &str) -> bool {
    let object = start.strip_prefix('[').unwrap_or(start).trim_start().strip_prefix('{');
    let key = object.and_then(|inside| inside.trim_start().strip_prefix('"')?.split_once('"'));
    key.is_some_and(|(_, after)| after.trim_start().starts_with(':'))
}

/// Whether the line starts with a bracket or operator. A spreadsheet's empty first column starts it
/// with a separator, so a comma counts only if the line is one entry.
fn opens_as_eids(line: &str) -> bool {
    match line.chars().next() {
        None | Some(';') => false,
        Some(',') => {
            Parser::new(Dialect::DICTIONARY).parse(line.as_bytes(), true) == Ok(line.trim_end().len())
        }
        Some(first) => {
            matches!(role(first), Role::OpensHead { .. } | Role::OpensFunctor { .. } | Role::Sugar { .. })
        }
    }
}

/// A bracket that nothing closes is no sign of EIDS. One of CHISE's tables starts with one.
fn opens_stray_bracket(line: &str, text: &str) -> bool {
    match line.chars().next().map(role) {
        Some(Role::OpensHead { close } | Role::OpensFunctor { close, .. }) => !text.contains(close),
        _ => false,
    }
}

fn by_lines(text: &str, sample: Sample<'_>) -> Result<Option<Format>> {
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"'));
    let lines: Vec<&str> = numbered_lines(text)
        .map(|(_, line)| line.trim_start_matches(|c| c <= ' ' || c == BYTE_ORDER_MARK))
        .filter(|line| !is_blank(line) && !is_comment(line))
        .take(DECIDING_LINES + 1)
        .collect();
    let first_is_eids = lines.first().is_some_and(|first| {
        opens_as_eids(first) && words::format_of(first).is_none() && !opens_stray_bracket(first, text)
    });
    let has_heads = lines.iter().any(|line| line.starts_with('【'));
    let lines_read = lines.len();
    let lines = &lines[..lines_read.min(DECIDING_LINES)];
    let count = |wanted: Likeness| lines.iter().filter(|line| likeness(line) == wanted).count();
    if first_is_eids || (has_heads && count(Likeness::Row) == 0) {
        return Ok(Some(Format::Eids));
    }
    if lines_read <= DECIDING_LINES && !sample.is_full() {
        return Ok(None);
    }
    let eids_lines = lines.iter().filter(|line| opens_as_eids(line)).count();
    let word_lines = |format| lines.iter().filter(|line| words::format_of(line) == Some(format)).count();
    let is_usual = |count: usize| count > 0 && count * 2 >= lines.len();
    if count(Likeness::Row) > eids_lines {
        Ok(Some(Format::Table))
    } else if is_usual(word_lines(Format::Cedict)) {
        Ok(Some(Format::Cedict))
    } else if is_usual(word_lines(Format::Edict)) {
        Ok(Some(Format::Edict))
    } else if eids_lines == 0 && is_usual(count(Likeness::SpacedRow)) {
        bail!("this could be a table or EIDS; put a tab or comma after each character, or add --format=eids")
    } else if eids_lines == 0 && is_usual(count(Likeness::BrokenRow)) {
        bail!("this looks like a table, but its rows are not a character and then its IDS")
    } else if is_usual(lines.iter().filter(|line| is_component_list(line)).count()) {
        bail!("this looks like KRADFILE, which lists components without their layout and can't be read")
    } else {
        Ok(Some(Format::Eids))
    }
}

fn is_component_list(line: &str) -> bool {
    line.split_once(" : ")
        .is_some_and(|(character, _)| character.chars().count() == 1 && !character.is_ascii())
}
