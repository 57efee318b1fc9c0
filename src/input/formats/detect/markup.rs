//! Recognises XML and JSON, and the one format in each that can be read.

use anyhow::{Result, bail};
use memchr::memmem;

use super::sample::Sample;
use crate::input::format::Format;
use crate::input::formats::jsonl;

/// The ways that an XML or HTML document starts. A bare `<` won't do, since it opens a head in EIDS.
const XML_STARTS: [&str; 7] = ["<?xml", "<!--", "<!DOCTYPE", "<!doctype", "<svg ", "<kanjivg>", "<html"];
/// KanjiVG's root element, its namespace prefix and its address. Any of them marks a document as KanjiVG.
const KANJIVG_SIGNS: [&str; 3] = ["<kanjivg", "kvg:", "//kanjivg."];

/// A markup language that a text starts in.
pub enum Markup {
    /// XML or HTML.
    Xml,
    Json,
    /// The text so far may be the start of XML, and more is to come.
    TooShortToTell,
}

impl Markup {
    /// `start` is the text from its first visible character, and `is_full` says that no more can be had.
    pub fn of(start: &str, is_full: bool) -> Option<Markup> {
        if XML_STARTS.iter().any(|xml| start.starts_with(xml)) || starts_with_kanjivg_root(start) {
            Some(Markup::Xml)
        } else if !is_full && XML_STARTS.iter().any(|xml| xml.starts_with(start)) {
            Some(Markup::TooShortToTell)
        } else if jsonl::is_json(start) {
            Some(Markup::Json)
        } else {
            None
        }
    }
}

/// Accepts an XML document if it is KanjiVG. Returns `None` if a longer sample might show that it is.
pub fn detect_in_xml(sample: Sample<'_>) -> Result<Option<Format>> {
    if KANJIVG_SIGNS.iter().any(|sign| memmem::find(sample.bytes, sign.as_bytes()).is_some()) {
        return Ok(Some(Format::KanjiVg));
    }
    if !sample.is_full() {
        return Ok(None);
    }
    bail!("this is XML or HTML, and of those only KanjiVG can be read")
}

/// Accepts JSON if its first line is a row of a table. Returns `None` if that line has not all arrived.
pub fn detect_in_json(text: &str, is_full: bool) -> Result<Option<Format>> {
    let first_line = text.split(['\n', '\r']).next().unwrap_or_default();
    if jsonl::to_row(first_line).is_ok() {
        return Ok(Some(Format::Table));
    }
    if first_line == text && !is_full {
        return Ok(None);
    }
    bail!(
        "this is JSON, which can be read only with one object a line, each with a character and its decomposition"
    )
}

/// Whether the text starts with the root element of either kind of KanjiVG file, under any prefix.
fn starts_with_kanjivg_root(text: &str) -> bool {
    let Some(tag) = text.strip_prefix('<') else {
        return false;
    };
    let Some((name, rest)) = tag.split_once([' ', '\t', '\r', '\n', '>']) else {
        return false;
    };

    let local_name = name.rsplit(':').next();
    // An attribute or a child element must follow, since `<svg>` could be the head of an EIDS entry.
    let continues_as_xml = rest.trim_start().starts_with(|c: char| c == '<' || c.is_ascii_alphabetic());
    matches!(local_name, Some("svg" | "kanjivg")) && continues_as_xml
}
