//! What a search of running text is asked for, and what it gives.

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
    /// Select the lines that have no character of the set.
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
}

pub trait LineSink {
    fn line(&mut self, line: &Line<'_>) -> Result<()>;

    fn wants_numbers(&self) -> bool {
        false
    }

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
    /// Where the last selected line ends.
    pub end: u64,
}
