//! Tells an input's format from its start.

use std::str::FromStr;

use anyhow::{Result, bail};
use memchr::memmem;

use super::decode::{NotUtf8, valid_text};
use super::{json_lines, words};
use crate::eids::syntax::{BYTE_ORDER_MARK, Role, role};
use crate::eids::{Census, Dialect, Parser, numbered_lines};
use crate::table::{Likeness, NO_FORMS, is_comment, likeness, starts_with_form};

/// Comments and blank lines aside.
const DECIDING_LINES: usize = 20;
pub const SAMPLE_BYTES: usize = 256 << 10;
/// In the start of a stream, fewer invalid bytes than this may be strays.
pub const TELLING_INVALID_BYTES: u64 = 8;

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
        known
            .map(|place| formats[place])
            .ok_or_else(|| format!("use one of {}, or text in a search", Format::NAMES.join(", ")))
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

    /// Its whole lines, if they are sound EUC-JP and not sound UTF-8.
    fn as_euc_jp(self) -> Option<String> {
        let end = if self.is_everything { self.bytes.len() } else { memchr::memrchr(b'\n', self.bytes)? };
        words::decode_euc_jp(&self.bytes[..end])
    }

    fn is_mostly_invalid(self) -> bool {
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
    if let Some((_, _, what)) = SIGNATURES.iter().find(signed) {
        bail!("this is {what}");
    }
    if sample.is_unmarked_utf_16() {
        bail!("this isn't UTF-8, and looks like UTF-16; add --encoding=utf-16le or --encoding=utf-16be");
    }
    // EDICT is published in EUC-JP, much of which happens to be valid UTF-8.
    if let Some(text) = sample.as_euc_jp() {
        let format = given.map_or_else(|| by_lines(&text, sample), |format| Ok(Some(format)));
        if let Ok(format @ (Some(Format::Edict) | None)) = format {
            return Ok(format);
        }
    }
    if sample.is_mostly_invalid() && is_mostly_invalid() {
        return Err(NotUtf8.into());
    }
    match given {
        Some(format) => Ok(Some(format)),
        None => by_text(&valid_text(sample.bytes), sample),
    }
}

fn by_text(text: &str, sample: Sample<'_>) -> Result<Option<Format>> {
    let start = text.trim_start_matches(|c| c <= ' ' || c == BYTE_ORDER_MARK);
    if XML_STARTS.iter().any(|xml| start.starts_with(xml)) || opens_drawing(start) {
        if ["<kanjivg", "kvg:", "//kanjivg."]
            .iter()
            .any(|sign| memmem::find(sample.bytes, sign.as_bytes()).is_some())
        {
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
    if json_lines::is_json(start) {
        let line = start.split(['\n', '\r']).next().unwrap_or_default();
        return match json_lines::row(line) {
            Ok(_) => Ok(Some(Format::Table)),
            Err(_) if line == start && !sample.is_full() => Ok(None),
            Err(_) => bail!(
                "this is JSON, which can be read only with one object a line, each with a character and its decomposition"
            ),
        };
    }
    by_lines(text, sample)
}

/// Whether it starts with the root element of either kind of KanjiVG file, under any prefix.
fn opens_drawing(start: &str) -> bool {
    let Some((name, rest)) =
        start.strip_prefix('<').and_then(|tag| tag.split_once([' ', '\t', '\r', '\n', '>']))
    else {
        return false;
    };
    matches!(name.rsplit(':').next(), Some("svg" | "kanjivg"))
        && rest.trim_start().starts_with(|c: char| c == '<' || c.is_ascii_alphabetic())
}

/// Whether the line starts with a bracket or operator. A spreadsheet's empty first column starts it
/// with a separator, so a comma counts only if the line is one entry.
fn opens_as_eids(line: &str) -> bool {
    match line.chars().next() {
        None | Some(';') => false,
        Some(',') => is_one_entry(line),
        Some(first) => {
            matches!(role(first), Role::OpensHead { .. } | Role::OpensFunctor { .. } | Role::Sugar { .. })
        }
    }
}

fn is_one_entry(line: &str) -> bool {
    Parser::new(Dialect::DICTIONARY).parse(line.as_bytes(), true) == Ok(line.trim_end().len())
}

fn by_lines(text: &str, sample: Sample<'_>) -> Result<Option<Format>> {
    let is_blank = |line: &str| line.chars().all(|c| c.is_whitespace() || matches!(c, ',' | ';' | '"'));
    let lines: Vec<&str> = numbered_lines(text)
        .map(|(_, line)| line.trim_start_matches(|c| c <= ' ' || c == BYTE_ORDER_MARK))
        .filter(|line| !is_blank(line) && !is_comment(line))
        .take(DECIDING_LINES + 1)
        .collect();
    let lines_read = lines.len();
    let lines = &lines[..lines_read.min(DECIDING_LINES)];
    let count = |wanted: Likeness| lines.iter().filter(|line| likeness(line) == wanted).count();
    // A title may start with a bracket too, as `【漢字表】` does, but it is no entry, and rows follow it.
    let is_title = |first: &str| !is_one_entry(first) && count(Likeness::Row) * 2 >= lines.len();
    let has_forms_first = lines.iter().filter(|line| starts_with_form(line)).count() * 2 > lines.len();
    let first_is_eids = lines.first().is_some_and(|first| {
        opens_as_eids(first) && !has_forms_first && words::format_of(first).is_none() && !is_title(first)
    });
    if first_is_eids || (lines.iter().any(|line| line.starts_with('【')) && count(Likeness::Row) == 0) {
        return Ok(Some(Format::Eids));
    }
    if lines_read <= DECIDING_LINES && !sample.is_full() {
        return Ok(None);
    }
    let eids_lines = lines.iter().skip(1).filter(|line| opens_as_eids(line)).count();
    let word_lines = |format| lines.iter().filter(|line| words::format_of(line) == Some(format)).count();
    let is_usual = |count: usize| count > 0 && count * 2 >= lines.len();
    if count(Likeness::Row) > eids_lines
        || count(Likeness::Header) > 0
        || (has_forms_first && lines.len() > 1)
    {
        Ok(Some(Format::Table))
    } else if is_usual(word_lines(Format::Cedict)) {
        Ok(Some(Format::Cedict))
    } else if is_usual(word_lines(Format::Edict)) {
        Ok(Some(Format::Edict))
    } else if is_usual(lines.iter().filter(|line| is_component_list(line)).count())
        && count(Likeness::SpacedRow) == 0
    {
        bail!("this looks like KRADFILE, which lists components without their layout and can't be read")
    } else if eids_lines == 0 && is_usual(count(Likeness::SpacedRow)) {
        bail!("this could be a table or EIDS; put a tab or comma after each character, or add --format=eids")
    } else if eids_lines * 4 < lines.len()
        && (is_usual(count(Likeness::BrokenRow)) || has_columns(lines, &['\t', ',', ';']))
    {
        Ok(Some(Format::Table))
    } else if eids_lines == 0 && has_columns(lines, &[':', '|', '=']) {
        bail!(NO_FORMS)
    } else if is_usual(lines.iter().filter(|line| line.contains("] ") && line.contains(" /")).count())
        && eids_lines == 0
    {
        bail!("this looks like a word list, but its lines are not as EDICT or CC-CEDICT has them")
    } else {
        Ok(Some(Format::Eids))
    }
}

fn is_component_list(line: &str) -> bool {
    line.split_once(" : ")
        .is_some_and(|(character, _)| character.chars().count() == 1 && !character.is_ascii())
}

/// Whether most lines have the same number of one of these separators, and are neither prose nor a grid of characters.
fn has_columns(lines: &[&str], separators: &[char]) -> bool {
    let is_prose = |line: &str| {
        line.ends_with(['。', '！', '？', '」', '，', '.', '!', '?', ',']) && !line.contains('\t')
    };
    separators.iter().any(|&separator| {
        let is_row = |line: &&&str| {
            let first = line.split(separator).next().unwrap_or_default();
            !is_prose(line)
                && first.chars().count() <= 24
                && line.split(separator).any(|cell| {
                    cell.trim().chars().count() > 1 || cell.trim().starts_with(|c: char| c.is_ascii())
                })
        };
        let counts: Vec<usize> = lines
            .iter()
            .filter(is_row)
            .map(|line| line.matches(separator).count())
            .filter(|&count| count > 0)
            .collect();
        let usual = counts
            .iter()
            .map(|count| counts.iter().filter(|&other| other == count).count())
            .max()
            .unwrap_or(0);
        usual >= if separator == '\t' { 2 } else { 3 } && usual * 4 >= lines.len() * 3
    })
}
