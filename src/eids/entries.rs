//! Walks the entries of a text that is all in memory, past its faults.

use std::ops::Range;

use super::chars::{Census, entry_start};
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

    /// After the last entry: whether the text is in some other encoding.
    pub fn is_mostly_invalid(&self) -> bool {
        self.parser.skipped_invalid() && Census::of(self.text).is_mostly_invalid()
    }

    #[inline]
    pub fn next_entry(&mut self) -> Option<Entry<'_>> {
        let text = self.text;
        let start = entry_start(text, self.next, true);
        if start == text.len() {
            return None;
        }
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
        let gap = &text[self.next..entry_start(text, self.next, true)];
        let is_own_line =
            tree.is_ok() && matches!(gap, b"\n" | b"\r\n") && !has_line_break(&text[start..self.next]);
        Some(Entry { span: start..self.next, tree, is_own_line })
    }
}
