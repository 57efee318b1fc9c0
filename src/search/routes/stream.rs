//! The route that searches entries as they arrive, and keeps only the one that is unfinished.
//!
//! A read may end anywhere: inside an entry, inside the spaces after one, or inside a character. So
//! each read is added to a buffer, the buffer is searched as far as it can be, and a [`Leftover`] says
//! what to keep of it and how to go on.

use std::io::Read;
use std::ops::Range;

use anyhow::Result;

use super::emitter::Emitter;
use super::parsed::Passage;
use super::scanner::{Halt, Obstacle, Scanner, Verdict};
use super::searcher::Searcher;
use crate::input::{NotUtf8, read_some};
use crate::model::eids::{Utf8Counts, gap_end, next_line, whole_characters};
use crate::support::ordered::Flow;

/// The longest character in UTF-8. Fewer bytes than this at the end of a read may be the start of one.
const MAX_CHAR_BYTES: usize = 4;

/// What a read ended in the middle of.
#[derive(Clone, Copy)]
enum Within {
    Nothing,
    Entry,
    /// The gap after a selected entry. `then` says whether the search goes on after the gap.
    Gap {
        then: Flow,
    },
    /// A line that had a fault, the rest of which is skipped.
    FaultyLine,
}

/// The end of the buffer, which must wait for the next read.
struct Leftover {
    /// The bytes before this offset are done with.
    start: usize,
    within: Within,
}

/// Parses and tests each entry of the stream as soon as it has arrived.
pub fn read_stream(
    searcher: &mut Searcher<'_>,
    stream: &mut dyn Read,
    emitter: &mut Emitter<'_>,
) -> Result<()> {
    let mut buffer = Vec::new();
    let mut buffer_offset = 0;
    let mut within = Within::Nothing;
    let mut counts = Utf8Counts::default();

    loop {
        // The read may block, so the hits so far are shown first.
        emitter.flush()?;
        let is_whole = read_some(stream, &mut buffer)? == 0;

        let mut scan = BufferScan { text: Passage { bytes: &buffer, is_whole }, emitter, last_gap: None };
        let leftover = scan.run(&mut searcher.scanner, within)?;
        if let Some(gap) = scan.last_gap
            && emitter.has_stopped()
            && searcher.stopped_at.is_none()
        {
            searcher.stopped_at = Some(buffer_offset + gap.start as u64);
        }
        let Some(leftover) = leftover else { return Ok(()) };

        counts.add(&buffer[..leftover.start]);
        if is_whole {
            break;
        }

        emitter.discard(&buffer, leftover.start);
        buffer.drain(..leftover.start);
        buffer_offset += leftover.start as u64;
        within = leftover.within;
    }

    if counts.is_mostly_invalid() && !emitter.has_stopped() {
        return Err(NotUtf8.into());
    }
    Ok(())
}

/// The search of what is in the buffer after one read.
struct BufferScan<'a, 'f> {
    text: Passage<'a>,
    emitter: &'a mut Emitter<'f>,
    /// The gap after the last selected entry, if it is in this buffer.
    last_gap: Option<Range<usize>>,
}

impl BufferScan<'_, '_> {
    /// Searches the buffer, which starts `within` something. Returns `None` if no more is to be read.
    fn run(&mut self, scanner: &mut Scanner<'_>, within: Within) -> Result<Option<Leftover>> {
        let text = self.text.bytes;
        let mut halt = match within {
            Within::Nothing => Halt::Finished { next: 0 },
            Within::Entry => self.finish_entry(scanner)?,
            Within::Gap { then } => self.finish_gap(then)?,
            Within::FaultyLine => {
                let Some(next) = next_line(text, 0) else { return Ok(Some(self.wait_in_faulty_line())) };
                Halt::Finished { next }
            }
        };

        loop {
            if let Halt::Finished { next } = halt {
                halt = scanner.scan(self.text, next..text.len(), |scanner, span| self.give(scanner, span))?;
            }

            match halt {
                Halt::Finished { next } => return Ok(Some(self.wait_at(next, Within::Nothing))),
                Halt::Stopped => return Ok(self.wait_for_end_of_line()),
                Halt::Blocked { start, obstacle: Obstacle::Unfinished } => {
                    return Ok(Some(self.wait_in_entry(start)));
                }
                Halt::Blocked { start, obstacle: Obstacle::Failure(error) } => {
                    return Err(self.emitter.add_line_number(error, text, start));
                }
                Halt::Blocked { start, obstacle: Obstacle::Fault(fault) } => {
                    self.emitter.report_fault(text, start, fault)?;
                    if fault.is_fatal() {
                        return Ok(None);
                    }
                    let Some(next) = next_line(text, start + fault.resume_after) else {
                        return Ok(Some(self.wait_in_faulty_line()));
                    };
                    halt = Halt::Finished { next };
                }
            }
        }
    }

    /// Goes on with the entry that the last read ended in.
    fn finish_entry(&mut self, scanner: &mut Scanner<'_>) -> Result<Halt> {
        Ok(match scanner.resume(self.text) {
            Verdict::Selected { end } => match self.give(scanner, 0..end)? {
                Flow::Continue => Halt::Finished { next: end },
                Flow::Stop => Halt::Stopped,
            },
            Verdict::Rejected { end } => Halt::Finished { next: end },
            Verdict::Undecided(obstacle) => Halt::Blocked { start: 0, obstacle },
        })
    }

    /// Gives the sink more of the gap that the last read ended in.
    fn finish_gap(&mut self, then: Flow) -> Result<Halt> {
        let end = gap_end(self.text.bytes, 0, self.text.is_whole);
        self.emitter.give_gap(&self.text.bytes[..end])?;
        self.last_gap = Some(0..end);

        Ok(match then {
            Flow::Continue => Halt::Finished { next: end },
            Flow::Stop => Halt::Stopped,
        })
    }

    fn give(&mut self, scanner: &mut Scanner<'_>, span: Range<usize>) -> Result<Flow> {
        self.last_gap = Some(span.end..gap_end(self.text.bytes, span.end, self.text.is_whole));
        self.emitter.give_parsed(scanner, self.text, span)
    }

    /// Keeps the buffer from `start`, unless the gap after the last hit is still to be finished.
    fn wait_at(&self, start: usize, within: Within) -> Leftover {
        match self.open_gap() {
            Some(gap) => Leftover { start: gap.end, within: Within::Gap { then: Flow::Continue } },
            None => Leftover { start, within },
        }
    }

    /// Keeps the unfinished entry at `start`.
    fn wait_in_entry(&self, start: usize) -> Leftover {
        // A shorter start may yet turn out to be a byte-order mark, or invalid, so it is parsed afresh.
        let is_surely_entry = self.text.bytes.len() - start >= MAX_CHAR_BYTES;
        self.wait_at(start, if is_surely_entry { Within::Entry } else { Within::Nothing })
    }

    fn wait_in_faulty_line(&self) -> Leftover {
        Leftover { start: self.end_of_whole_characters(), within: Within::FaultyLine }
    }

    /// A search that has enough entries waits only to finish the line of the last one.
    fn wait_for_end_of_line(&self) -> Option<Leftover> {
        let gap = self.open_gap()?;
        let text = &self.text.bytes[..gap.end];

        // A CR at the very end may be the first half of CRLF.
        let has_ended_line = next_line(text, gap.start).is_some() && !text.ends_with(b"\r");
        if has_ended_line {
            return None;
        }
        Some(Leftover { start: gap.end, within: Within::Gap { then: Flow::Stop } })
    }

    /// The last gap, if the sink prints it and the next read may add to it.
    fn open_gap(&self) -> Option<Range<usize>> {
        let gap = self.last_gap.clone()?;
        let may_go_on = !self.text.is_whole && gap.end >= self.end_of_whole_characters();
        if self.emitter.wanted_fields().gap && may_go_on { Some(gap) } else { None }
    }

    /// The length of the buffer, without any character that is cut off at its end.
    fn end_of_whole_characters(&self) -> usize {
        if self.text.is_whole { self.text.bytes.len() } else { whole_characters(self.text.bytes) }
    }
}
