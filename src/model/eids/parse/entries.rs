//! Walks the entries of a text that is all in memory, and goes on past its faults.

use std::ops::Range;

use super::dialect::Dialect;
use super::gaps::entry_start;
use super::parser::{Parser, Stop};
use crate::model::eids::fault::Fault;
use crate::model::eids::lines::has_line_break;
use crate::model::eids::tree::Tree;

/// The entries of a dictionary. This is not an `Iterator`, because each entry borrows the parser.
pub struct Entries<'t> {
    text: &'t [u8],
    parser: Parser,
    /// Where the last entry ended.
    at: usize,
}

/// An entry of a dictionary, sound or faulty.
pub struct Entry<'a> {
    /// Where the entry is in the text. A faulty entry runs to where reading goes on.
    pub span: Range<usize>,
    pub tree: Result<Tree<'a>, Fault>,
    /// Whether the entry is sound, has no line break in it, and has just one before the next entry.
    pub is_own_line: bool,
}

impl<'t> Entries<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Entries { text, parser: Parser::new(Dialect::DICTIONARY), at: 0 }
    }

    pub fn text(&self) -> &'t [u8] {
        self.text
    }

    /// Where the next entry starts, if there is one.
    #[inline]
    pub fn next_start(&self) -> Option<usize> {
        let start = entry_start(self.text, self.at, true);
        (start < self.text.len()).then_some(start)
    }

    /// Passes over an entry that the caller has read by itself, up to its end.
    #[inline]
    pub fn skip_to(&mut self, end: usize) {
        self.at = end;
    }

    #[inline]
    pub fn next_entry(&mut self) -> Option<Entry<'_>> {
        let text = self.text;
        let start = self.next_start()?;

        match self.parser.parse(&text[start..], true) {
            Ok(length) => {
                let end = start + length;
                self.at = end;
                let tree = self.parser.tree(&text[start..]);
                let is_own_line = is_line_end(text, end) && !has_line_break(&text[start..end]);
                Some(Entry { span: start..end, tree: Ok(tree), is_own_line })
            }
            Err(Stop::Fault(fault)) => {
                let end = fault.resume_in(text, start).unwrap_or(text.len());
                self.at = end;
                Some(Entry { span: start..end, tree: Err(fault), is_own_line: false })
            }
            Err(Stop::NeedMore) => unreachable!("the text is whole"),
        }
    }
}

/// Whether just one line break lies between an entry that ends at `end` and the next.
#[inline]
pub fn is_line_end(text: &[u8], end: usize) -> bool {
    let gap = &text[end..entry_start(text, end, true)];
    matches!(gap, b"\n" | b"\r\n")
}
