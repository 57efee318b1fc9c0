//! Finds what is wrong with the entries of an EIDS text.

use std::fmt;

use crate::eids::{Entry, LineCounter, Position};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// It reads without error, but can't be what was meant.
    Slip,
    Fault,
    /// Past a limit: nothing after it can be read.
    Fatal,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub position: Position,
    pub severity: Severity,
    pub message: String,
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.position, self.message)
    }
}

/// Takes the entries of one text, in order.
pub struct Inspector<'t> {
    text: &'t [u8],
    lines: LineCounter,
}

impl<'t> Inspector<'t> {
    pub fn new(text: &'t [u8]) -> Self {
        Inspector { text, lines: LineCounter::default() }
    }

    #[inline]
    pub fn inspect(&mut self, entry: &Entry<'_>) -> Option<Finding> {
        let start = entry.span.start;
        let (offset, severity, message) = match entry.tree {
            Ok(_) if entry.is_own_line => return None,
            Ok(tree) => {
                let swallowed = swallowed_entry(&self.text[entry.span.clone()])?;
                let is_node = (0..tree.size()).any(|id| tree.offset(id) == swallowed);
                let lack = if is_node { "an operand" } else { "a closing bracket" };
                let position = self.lines.position(self.text, start);
                let line = self.lines.position(self.text, start + swallowed).line;
                let message = format!("this entry lacks {lack}, and so swallows the entry on line {line}");
                return Some(Finding { position, severity: Severity::Slip, message });
            }
            Err(fault) if fault.is_fatal() => (fault.offset, Severity::Fatal, fault.kind.to_string()),
            Err(fault) => (fault.offset, Severity::Fault, fault.kind.to_string()),
        };
        Some(Finding { position: self.lines.position(self.text, start + offset), severity, message })
    }

    /// The first invalid byte of each line that has any.
    pub fn invalid_bytes(text: &[u8]) -> Vec<Finding> {
        let (mut findings, mut lines, mut offset) = (Vec::<Finding>::new(), LineCounter::default(), 0);
        for run in text.utf8_chunks() {
            offset += run.valid().len();
            if let Some(byte) = run.invalid().first() {
                let position = lines.position(text, offset);
                if findings.last().is_none_or(|last| last.position.line != position.line) {
                    let message = format!("the byte {byte:#04X} is not UTF-8, and is skipped");
                    findings.push(Finding { position, severity: Severity::Slip, message });
                }
            }
            offset += run.invalid().len();
        }
        findings
    }
}

/// The offset of a `【` that starts a line inside the entry, as a node or within a string left open.
#[inline]
fn swallowed_entry(written: &[u8]) -> Option<usize> {
    let opens_entry = |at: usize| written[at..].starts_with("【".as_bytes());
    memchr::memchr2_iter(b'\n', b'\r', written).map(|at| at + 1).find(|&at| opens_entry(at))
}
