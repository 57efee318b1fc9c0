//! Finds what is wrong with the entries of an EIDS text.

use std::fmt::Display;

use crate::input::io::{Problem, Severity};
use crate::model::eids::{Entry, LineCounter, Position, Tree};

/// Takes the entries of one text, in order.
pub struct Inspector<'t> {
    /// What messages call the text.
    name: &'t str,
    text: &'t [u8],
    lines: LineCounter,
}

impl<'t> Inspector<'t> {
    pub fn new(name: &'t str, text: &'t [u8]) -> Self {
        Inspector { name, text, lines: LineCounter::default() }
    }

    /// An entry that doesn't parse is a fault. One that parses, but can't be what was meant, gets a remark.
    #[inline]
    pub fn inspect(&mut self, entry: &Entry<'_>) -> Option<Problem> {
        match entry.tree {
            Ok(_) if entry.is_own_line => None,
            Ok(tree) => self.inspect_long_entry(entry, tree),
            Err(fault) => {
                let severity = if fault.is_fatal() { Severity::Fatal } else { Severity::Fault };
                let position = self.position(entry.span.start + fault.offset);
                Some(self.problem(severity, position, fault.kind))
            }
        }
    }

    /// An entry that lacks an operand or a closing bracket takes in the entry on the next line.
    fn inspect_long_entry(&mut self, entry: &Entry<'_>, tree: Tree<'_>) -> Option<Problem> {
        let swallowed = swallowed_entry(&self.text[entry.span.clone()])?;
        let is_operand = (0..tree.size()).any(|node| tree.offset(node) == swallowed);
        let lack = if is_operand { "an operand" } else { "a closing bracket" };

        let position = self.position(entry.span.start);
        let line = self.position(entry.span.start + swallowed).line;
        let message = format!("this entry lacks {lack}, and so swallows the entry on line {line}");
        Some(self.problem(Severity::Remark, position, message))
    }

    /// Reports the first invalid byte of each line that has any.
    pub fn invalid_bytes(mut self) -> Vec<Problem> {
        let mut problems = Vec::new();
        let mut last_line = 0;
        let mut offset = 0;
        for run in self.text.utf8_chunks() {
            offset += run.valid().len();
            if let Some(byte) = run.invalid().first() {
                let position = self.position(offset);
                if position.line != last_line {
                    let message = format!("the byte {byte:#04X} is not UTF-8, and is skipped");
                    problems.push(self.problem(Severity::Fault, position, message));
                    last_line = position.line;
                }
            }
            offset += run.invalid().len();
        }
        problems
    }

    fn position(&mut self, offset: usize) -> Position {
        self.lines.position(self.text, offset)
    }

    fn problem(&self, severity: Severity, position: Position, cause: impl Display) -> Problem {
        Problem::new(severity, format!("{}:{position}: {cause}", self.name))
    }
}

/// The offset of a `【` that starts a line inside the entry, as a node or within a string left open.
#[inline]
fn swallowed_entry(written: &[u8]) -> Option<usize> {
    let mut line_starts = memchr::memchr2_iter(b'\n', b'\r', written).map(|line_break| line_break + 1);
    line_starts.find(|&start| written[start..].starts_with("【".as_bytes()))
}
