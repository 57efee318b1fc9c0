//! What a search of running text is asked for, and what it gives.

use std::ops::Range;

use anyhow::Result;

/// What to do about a text with a zero byte in it. These are the values of grep's `--binary-files`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryFiles {
    /// Give none of its lines, and only say whether one matched.
    Report,
    /// Search it like any other text.
    AsText,
    /// Take it to have no match.
    Skip,
}

#[derive(Clone, Copy, Debug)]
pub struct LineOptions {
    /// Select the lines that have no match.
    pub invert: bool,
    /// Stop after so many selected lines.
    pub limit: Option<u64>,
    /// How many lines of context to give before each selected line.
    pub before: u64,
    /// How many lines of context to give after it.
    pub after: u64,
    pub binary_files: BinaryFiles,
}

pub struct Line<'a> {
    /// The line without its line feed.
    pub text: &'a [u8],
    /// The line's number, from 1. Lines are counted only for a sink that wants numbers.
    pub number: u64,
    /// Where the line starts, in bytes from the start of the text.
    pub offset: u64,
    /// A line that is not selected is context.
    pub is_selected: bool,
    /// The line doesn't directly follow the last one that was given.
    pub starts_group: bool,
    /// The matches in the line, in order, if the sink wants them.
    pub matches: &'a [Match],
}

/// A match, or as much of one as is in a line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    pub place: Range<usize>,
    pub reading: Reading,
}

/// What the characters of a match are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reading {
    AsWritten,
    /// Other text may come between these. They are given only to a sink that wants them.
    Spelt(String),
    /// The match started in an earlier line, which had its characters.
    Continued,
}

/// What a sink needs of each line besides its text.
#[derive(Clone, Copy, Default)]
pub struct LineFields {
    pub number: bool,
    pub offset: bool,
    pub matches: bool,
    /// The characters of each match too.
    pub readings: bool,
}

pub trait LineSink {
    fn line(&mut self, line: &Line<'_>) -> Result<()>;

    fn wanted_fields(&self) -> LineFields;

    /// The search is about to wait for more text.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

/// What the search of one text found.
#[derive(Clone, Copy, Debug, Default)]
pub struct Totals {
    pub selected: u64,
    /// A selected line was held back because the text is binary.
    pub has_binary_match: bool,
    /// The text is binary, and so is taken to have no match. The sink may have had lines from before its first zero byte.
    pub is_skipped: bool,
    /// Where the last selected line ends.
    pub end: u64,
}
