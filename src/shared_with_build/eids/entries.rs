//! Walks the entries of a text that is all in memory, past its faults.

use std::ops::Range;

use super::chars::entry_start;
use super::fault::Fault;
use super::lines::has_line_break;
use super::parser::{Dialect, Parser, Stop};
use super::tree::Tree;

pub struct Entries<'t> {
    text: &'t [u8],
    parser: Parser,
    next: usize,
}

pub struct Entry<'a> {
    /// Where it is in the text. A faulty entry runs to where reading goes on.
    pub span: Range<usize>,
    pub tree: Result<Tree<'a>, Fault>,
    /// It is sound, and has no line break in it and just one between it and the next entry.
    pub is_own_line: bool,
}

impl<'t> Entries<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Entries { text, parser: Parser::new(Dialect::DICTIONARY), next: 0 }
    }

    pub fn text(&self) -> &'t [u8] {
        self.text
    }

    /// Where the next entry starts, if there is one.
    #[inline]
    pub fn next_start(&self) -> Option<usize> {
        Some(entry_start(self.text, self.next, true)).filter(|&start| start < self.text.len())
    }

    /// Passes over an entry that the caller has read by itself, up to its end.
    #[inline]
    pub fn skip_to(&mut self, end: usize) {
        self.next = end;
    }

    #[inline]
    pub fn next_entry(&mut self) -> Option<Entry<'_>> {
        let (text, start) = (self.text, self.next_start()?);
        let tree = match self.parser.parse(&text[start..], true) {
            Ok(length) => {
                self.next = start + length;
                Ok(self.parser.tree(&text[start..]))
            }
            Err(Stop::Fault(fault)) => {
                self.next = fault.resume_in(text, start).unwrap_or(text.len());
                Err(fault)
            }
            Err(Stop::NeedMore) => unreachable!("the text is whole"),
        };
        let is_own_line =
            tree.is_ok() && is_line_end(text, self.next) && !has_line_break(&text[start..self.next]);
        Some(Entry { span: start..self.next, tree, is_own_line })
    }
}

/// Whether just one line break lies between an entry that ends here and the next.
#[inline]
pub fn is_line_end(text: &[u8], end: usize) -> bool {
    matches!(&text[end..entry_start(text, end, true)], b"\n" | b"\r\n")
}
