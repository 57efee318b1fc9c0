//! What goes between results, and around each answer of a batch.
//!
//! A *result* is the text for one item, such as an entry, a head or a count. Results pass along a
//! chain of [`Outlet`]s, the last of which is always a [`Frame`].

use crate::han::EntryKind;
use crate::model::eids::Text;
use crate::output::formats::Item;
use crate::output::write::{Out, WriteResult, push_string};

/// A stage that takes results. It may pass them on at once, or hold them until the answer ends.
pub trait Outlet {
    /// Starts a result, and returns where to write its text.
    fn start_result(&mut self) -> &mut Out;

    /// Ends the result. `head` and `kind` are what it is sorted by.
    fn end_result(&mut self, head: Option<Text<'_>>, kind: EntryKind) -> WriteResult;

    /// Says that the result with this head stands for a common word too, which was dropped as a repeat.
    fn promote(&mut self, _head: Text<'_>) {}

    /// Counts an item for `--sort=count`, whether or not it becomes a result.
    fn count(&mut self, _item: &Item<'_>) {}

    /// Takes a result whose text is ready, and that has no head to be sorted by.
    #[inline]
    fn push_result(&mut self, text: &[u8]) -> WriteResult {
        self.start_result().push(text)?;
        self.end_result(None, EntryKind::Plain)
    }

    /// The output, if all that this outlet would do is to end each result with a line break. Results may
    /// then be written straight to it, as lines.
    fn plain_lines(&mut self) -> Option<&mut Out> {
        None
    }

    /// Whether the outlet must be given no more results in this answer.
    fn is_full(&self) -> bool;

    /// Says that the results of this answer will come in the order that was asked for.
    fn expect_sorted(&mut self) {}

    /// Passes all the results that are held back down the chain, to the frame.
    fn release(&mut self) -> WriteResult;

    /// The frame at the end of the chain.
    fn frame(&mut self) -> &mut Frame;
}

/// How results and answers are set apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// Nothing is added.
    Bare,
    /// A line break follows each result.
    Lines,
    /// A zero byte follows each result.
    Zeros,
    /// An empty line ends each answer.
    Block,
    /// An answer is one line: the pattern, a tab, and the results joined by spaces.
    Words,
    /// An answer is one JSON object: `{"pattern":…,"matches":[…],"count":…}`.
    JsonArray,
}

/// The last outlet, which adds the framing and counts the results.
pub struct Frame {
    framing: Framing,
    pub out: Out,
    /// How many results this answer has had.
    result_count: u64,
    /// How many results an answer may have.
    result_limit: u64,
}

impl Frame {
    pub fn new(framing: Framing, result_limit: Option<u64>, out: Out) -> Frame {
        Frame { framing, out, result_count: 0, result_limit: result_limit.unwrap_or(u64::MAX) }
    }

    /// How many more results this answer may have.
    pub fn results_left(&self) -> u64 {
        self.result_limit - self.result_count
    }

    /// Writes what comes before the results for `pattern`.
    pub fn start_answer(&mut self, pattern: &str) -> WriteResult {
        self.result_count = 0;

        match self.framing {
            Framing::Bare | Framing::Lines | Framing::Zeros | Framing::Block => Ok(()),
            Framing::Words => {
                // The line's first tab must be the one that ends the pattern.
                self.out.push(pattern.replace('\t', " ").as_bytes())?;
                self.out.push(b"\t")
            }
            Framing::JsonArray => {
                self.out.push(b"{\"pattern\":")?;
                push_string(pattern.as_bytes(), &mut self.out.buffer);
                self.out.push(b",\"matches\":[")
            }
        }
    }

    /// Writes what comes after the results. Only JSON has a place for the error.
    pub fn end_answer(&mut self, error: Option<&str>) -> WriteResult {
        match self.framing {
            Framing::Bare | Framing::Lines | Framing::Zeros => Ok(()),
            Framing::Block | Framing::Words => self.out.push(b"\n"),
            Framing::JsonArray => {
                self.out.push(format!("],\"count\":{}", self.result_count).as_bytes())?;
                if let Some(error) = error {
                    self.out.push(b",\"error\":")?;
                    push_string(error.as_bytes(), &mut self.out.buffer);
                }
                self.out.push(b"}\n")
            }
        }
    }
}

impl Outlet for Frame {
    #[inline(always)]
    fn start_result(&mut self) -> &mut Out {
        let follows_another = self.result_count > 0;
        match self.framing {
            Framing::Words if follows_another => self.out.buffer.push(b' '),
            Framing::JsonArray if follows_another => self.out.buffer.push(b','),
            Framing::Words | Framing::JsonArray => {}
            Framing::Bare | Framing::Lines | Framing::Zeros | Framing::Block => {}
        }

        self.result_count += 1;
        &mut self.out
    }

    #[inline(always)]
    fn end_result(&mut self, _head: Option<Text<'_>>, _kind: EntryKind) -> WriteResult {
        match self.framing {
            Framing::Lines => self.out.buffer.push(b'\n'),
            Framing::Zeros => self.out.buffer.push(0),
            Framing::Bare | Framing::Block | Framing::Words | Framing::JsonArray => {}
        }
        self.out.flush_if_full()
    }

    fn plain_lines(&mut self) -> Option<&mut Out> {
        let is_plain = self.framing == Framing::Lines && self.result_limit == u64::MAX;
        is_plain.then_some(&mut self.out)
    }

    #[inline]
    fn is_full(&self) -> bool {
        self.result_count >= self.result_limit
    }

    fn release(&mut self) -> WriteResult {
        Ok(())
    }

    fn frame(&mut self) -> &mut Frame {
        self
    }
}
