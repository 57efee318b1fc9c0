//! What goes between results, and around each answer of a batch.

use super::out::Out;
use super::{Printed, WriteError, json};
use crate::eids::Text;

/// Where a listing puts its results.
pub trait Outlet {
    /// Where to write the next result.
    fn start_result(&mut self) -> &mut Out;

    fn end_result(&mut self, head: Option<Text<'_>>) -> Printed;

    #[inline]
    fn result(&mut self, text: &[u8]) -> Printed {
        self.start_result().push(text)?;
        self.end_result(None)
    }

    /// Whether it must be given no more results in this answer.
    fn is_full(&self) -> bool;

    /// The results of this answer will come in the order that was asked for.
    fn expect_sorted(&mut self) {}

    /// Passes on any results that it has held back, and gives the frame at the end of the line.
    fn release(&mut self) -> Result<&mut Frame, WriteError>;

    fn frame(&mut self) -> &mut Frame;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// Nothing is added.
    Bare,
    /// A line break follows each result.
    Lines,
    /// A zero byte does.
    Zeros,
    /// An empty line ends each answer.
    Block,
    /// An answer is one line: the pattern, a tab, and the results joined by spaces.
    Words,
    /// An answer is one JSON object.
    JsonArray,
}

pub struct Frame {
    framing: Framing,
    pub out: Out,
    /// How many results this answer has had.
    results: u64,
    most: u64,
}

impl Frame {
    pub fn new(framing: Framing, most: Option<u64>, out: Out) -> Frame {
        Frame { framing, out, results: 0, most: most.unwrap_or(u64::MAX) }
    }

    /// How many more results this answer may have.
    pub fn room(&self) -> u64 {
        self.most - self.results
    }

    pub fn start_answer(&mut self, pattern: &str) -> Printed {
        self.results = 0;
        match self.framing {
            Framing::Bare | Framing::Lines | Framing::Zeros | Framing::Block => Ok(()),
            Framing::Words => self.out.push(format!("{}\t", pattern.replace('\t', " ")).as_bytes()),
            Framing::JsonArray => {
                self.out.push(b"{\"pattern\":")?;
                json::push_string(pattern.as_bytes(), &mut self.out.buffer);
                self.out.push(b",\"matches\":[")
            }
        }
    }

    pub fn end_answer(&mut self, error: Option<&str>) -> Printed {
        match self.framing {
            Framing::Bare | Framing::Lines | Framing::Zeros => Ok(()),
            Framing::Block | Framing::Words => self.out.push(b"\n"),
            Framing::JsonArray => {
                self.out.push(format!("],\"count\":{}", self.results).as_bytes())?;
                if let Some(error) = error {
                    self.out.push(b",\"error\":")?;
                    json::push_string(error.as_bytes(), &mut self.out.buffer);
                }
                self.out.push(b"}\n")
            }
        }
    }
}

impl Outlet for Frame {
    #[inline(always)]
    fn start_result(&mut self) -> &mut Out {
        match self.framing {
            Framing::Words if self.results > 0 => self.out.buffer.push(b' '),
            Framing::JsonArray if self.results > 0 => self.out.buffer.push(b','),
            Framing::Bare
            | Framing::Lines
            | Framing::Zeros
            | Framing::Block
            | Framing::Words
            | Framing::JsonArray => {}
        }
        self.results += 1;
        &mut self.out
    }

    #[inline(always)]
    fn end_result(&mut self, _: Option<Text<'_>>) -> Printed {
        match self.framing {
            Framing::Lines => self.out.buffer.push(b'\n'),
            Framing::Zeros => self.out.buffer.push(0),
            Framing::Bare | Framing::Block | Framing::Words | Framing::JsonArray => {}
        }
        self.out.spill()
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.results >= self.most
    }

    fn release(&mut self) -> Result<&mut Frame, WriteError> {
        Ok(self)
    }

    fn frame(&mut self) -> &mut Frame {
        self
    }
}
