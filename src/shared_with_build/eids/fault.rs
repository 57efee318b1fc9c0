//! What can be wrong with an entry.

use std::fmt;

use super::lines::next_line;

pub const MAX_DEPTH: usize = 20_000;
pub const MAX_ENTRY_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    HeadWithoutFunctor,
    Unclosed { open: char, close: char },
    MissingChildren { count: usize },
    BadEscape,
    TooDeep,
    TooLong,
}

/// Offsets count bytes from the start of the entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    pub offset: usize,
    /// Reading goes on at the line after this offset.
    pub resume_after: usize,
}

impl Fault {
    /// Past a limit nothing shows where the next entry starts, so reading stops.
    pub fn is_fatal(&self) -> bool {
        matches!(self.kind, FaultKind::TooDeep | FaultKind::TooLong)
    }

    /// Where reading goes on in a whole text, if it does. The faulty entry is at `start`.
    pub fn resume_in(&self, text: &[u8], start: usize) -> Option<usize> {
        next_line(text, start + self.resume_after).filter(|_| !self.is_fatal())
    }
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            FaultKind::HeadWithoutFunctor => {
                write!(f, "this head has no functor; put ; or an operator after it")
            }
            FaultKind::Unclosed { open, close } => {
                write!(f, "{open} is never closed; add {close}, or write \\{open} for the character")
            }
            FaultKind::MissingChildren { count: 1 } => {
                write!(f, "this operator lacks 1 operand; add it, or ? if it is unknown")
            }
            FaultKind::MissingChildren { count } => {
                write!(f, "this operator lacks {count} operands; add them, or ? for each unknown")
            }
            FaultKind::BadEscape => {
                write!(f, "bad escape; write \\xHH, \\XHHHH, \\x{{H…}}, \\cX, or \\\\ for a backslash")
            }
            FaultKind::TooDeep => write!(f, "nested more than {MAX_DEPTH} deep, which is the limit"),
            FaultKind::TooLong => write!(
                f,
                "this entry is over the limit of {} MiB; is a bracket left open?",
                MAX_ENTRY_BYTES >> 20
            ),
        }
    }
}
