//! What can be wrong with an entry, and where reading goes on after it.

use std::fmt;

use super::lines::next_line;

/// How deeply nodes may nest. This bounds the stack that recursion over a tree can take.
pub const MAX_DEPTH: usize = 20_000;

/// How long one entry may be. This bounds the memory that an unclosed bracket can take in a
/// stream, and lets offsets within an entry fit 32 bits.
pub const MAX_ENTRY_BYTES: usize = 32 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FaultKind {
    /// A head is followed by the start of another node, or by nothing.
    HeadWithoutFunctor,
    /// The text ends inside a bracketed string.
    Unclosed { open: char, close: char },
    /// The text ends while a node still lacks `count` children.
    MissingChildren { count: usize },
    /// An escape is malformed or cut off.
    BadEscape,
    /// The entry passes [`MAX_DEPTH`].
    TooDeep,
    /// The entry passes [`MAX_ENTRY_BYTES`].
    TooLong,
}

/// A syntax error in an entry. Its offsets count bytes from the start of that entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fault {
    pub kind: FaultKind,
    /// The place that a message should point to.
    pub offset: usize,
    /// Reading goes on at the line after this offset.
    pub resume_after: usize,
}

impl Fault {
    /// A fault after which reading goes on at the next line.
    pub fn at(kind: FaultKind, offset: usize) -> Fault {
        Fault { kind, offset, resume_after: offset }
    }

    /// Whether reading must stop. Past a limit, nothing shows where the next entry starts.
    pub fn is_fatal(&self) -> bool {
        matches!(self.kind, FaultKind::TooDeep | FaultKind::TooLong)
    }

    /// Where reading goes on in a whole text, if it does. The faulty entry is at `start`.
    pub fn resume_in(&self, text: &[u8], start: usize) -> Option<usize> {
        if self.is_fatal() {
            return None;
        }
        next_line(text, start + self.resume_after)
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
            FaultKind::TooLong => {
                let mebibytes = MAX_ENTRY_BYTES >> 20;
                write!(f, "this entry is over the limit of {mebibytes} MiB; is a bracket left open?")
            }
        }
    }
}
