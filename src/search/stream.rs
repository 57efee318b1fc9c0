//! The route that searches entries as they arrive, keeping only the one that is unfinished.

use std::io::Read;
use std::ops::Range;

use anyhow::Result;

use super::Searcher;
use super::feed::Feed;
use super::parsed::Passage;
use super::scanner::{Halt, Obstacle, Scanner, Verdict};
use crate::dict::{NotUtf8, read_some};
use crate::eids::{Census, gap_end, next_line, whole_characters};
use crate::ordered::Flow;

/// The longest character. Less than this at the end of a read may be the start of one.
const CHAR_BYTES: usize = 4;

/// What the start of the buffer is in the middle of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Nothing,
    Entry,
    /// The gap after a selected entry, and whether the search goes on after that.
    Gap(Flow),
    /// The rest of a line that had a fault.
    FaultyLine,
}

impl Searcher<'_> {
    pub(super) fn read_stream(&mut self, stream: &mut dyn Read, feed: &mut Feed<'_>) -> Result<()> {
        let (mut buffer, mut within, mut census) = (Vec::new(), Within::Nothing, Census::default());
        let mut discarded = 0;
        loop {
            feed.flush()?;
            let is_whole = read_some(stream, &mut buffer)? == 0;
            let mut reading = Reading { text: Passage { bytes: &buffer, is_whole }, feed, last_gap: None };
            let read = reading.entries(&mut self.scanner, within)?;
            if let Some(gap) = reading.last_gap.filter(|_| feed.has_stopped()) {
                self.stopped_at.get_or_insert(discarded + gap.start as u64);
            }
            let Some((used, next)) = read else { return Ok(()) };
            discarded += used as u64;
            census.add(&buffer[..used]);
            if is_whole {
                return if census.is_mostly_invalid() && !feed.has_stopped() {
                    Err(NotUtf8.into())
                } else {
                    Ok(())
                };
            }
            feed.discard(&buffer, used);
            buffer.drain(..used);
            within = next;
        }
    }
}

/// The reading of what one read has left in the buffer.
struct Reading<'a, 'f> {
    text: Passage<'a>,
    feed: &'a mut Feed<'f>,
    /// The gap after the last selected entry.
    last_gap: Option<Range<usize>>,
}

impl Reading<'_, '_> {
    fn give(&mut self, scanner: &mut Scanner<'_>, span: Range<usize>) -> Result<Flow> {
        self.last_gap = Some(span.end..gap_end(self.text.bytes, span.end, self.text.is_whole));
        self.feed.give_parsed(scanner, self.text, span)
    }

    /// Returns how much of the text is done with and what the rest is within, or `None` to stop.
    fn entries(&mut self, scanner: &mut Scanner<'_>, within: Within) -> Result<Option<(usize, Within)>> {
        let text = self.text.bytes;
        let mut halt = match within {
            Within::Nothing => Halt::At(0),
            Within::Entry => match scanner.resume(self.text) {
                Verdict::Selected(end) if self.give(scanner, 0..end)? == Flow::Stop => Halt::Stopped,
                Verdict::Selected(end) | Verdict::Rejected(end) => Halt::At(end),
                Verdict::Undecided(obstacle) => Halt::Before(0, obstacle),
            },
            Within::Gap(flow) => {
                let end = gap_end(text, 0, self.text.is_whole);
                self.feed.give_gap(&text[..end])?;
                self.last_gap = Some(0..end);
                if flow == Flow::Stop { Halt::Stopped } else { Halt::At(end) }
            }
            Within::FaultyLine => match next_line(text, 0) {
                Some(next) => Halt::At(next),
                None => return Ok(Some((self.whole_characters(), Within::FaultyLine))),
            },
        };
        loop {
            if let Halt::At(at) = halt {
                halt = scanner.scan(self.text, at..text.len(), |scanner, span| self.give(scanner, span))?;
            }
            match (halt, self.open_gap()) {
                // The last entry's line must be finished, but no more is waited for.
                (Halt::Stopped, Some(gap))
                    if next_line(&text[..gap.end], gap.start).is_none()
                        || text[..gap.end].ends_with(b"\r") =>
                {
                    return Ok(Some((gap.end, Within::Gap(Flow::Stop))));
                }
                (Halt::Stopped, _) => return Ok(None),
                (Halt::Before(start, Obstacle::Failure(error)), _) => {
                    return Err(self.feed.place(error, text, start));
                }
                (Halt::Before(start, Obstacle::Fault(fault)), _) => {
                    self.feed.report(text, start, fault)?;
                    match next_line(text, start + fault.resume_after) {
                        _ if fault.is_fatal() => return Ok(None),
                        Some(next) => halt = Halt::At(next),
                        None => return Ok(Some((self.whole_characters(), Within::FaultyLine))),
                    }
                }
                (_, Some(gap)) => return Ok(Some((gap.end, Within::Gap(Flow::Continue)))),
                // A shorter start may yet turn out to be a byte-order mark, or invalid.
                (Halt::Before(start, Obstacle::Unfinished), None) if text.len() - start >= CHAR_BYTES => {
                    return Ok(Some((start, Within::Entry)));
                }
                (Halt::At(at) | Halt::Before(at, Obstacle::Unfinished), None) => {
                    return Ok(Some((at, Within::Nothing)));
                }
            }
        }
    }

    /// The last gap, if the sink prints it and the next read may add to it.
    fn open_gap(&self) -> Option<Range<usize>> {
        let may_go_on = |gap: &Range<usize>| !self.text.is_whole && gap.end >= self.whole_characters();
        self.last_gap.clone().filter(|gap| self.feed.wants().gap && may_go_on(gap))
    }

    /// The length without a character that is cut off at the end.
    fn whole_characters(&self) -> usize {
        if self.text.is_whole { self.text.bytes.len() } else { whole_characters(self.text.bytes) }
    }
}
