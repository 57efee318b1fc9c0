//! Searches entries as they arrive, keeping only the one that is unfinished.

use std::io::Read;

use anyhow::Result;

use super::scan::{Halt, Scanner};
use super::sink::Sink;
use crate::dict::{not_utf8, read_some};
use crate::eids::{Census, gap_end, next_line};

/// The longest character. Less than this at the end of a read may be the start of one.
const CHAR_BYTES: usize = 4;

/// What the start of the buffer is in the middle of.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Nothing,
    Entry,
    /// The gap after a selected entry.
    Gap,
    /// The rest of a line that had a fault.
    FaultyLine,
}

pub fn search(scanner: &mut Scanner<'_>, stream: &mut dyn Read, sink: &mut impl Sink) -> Result<()> {
    let (mut buffer, mut within, mut census) = (Vec::new(), Within::Nothing, Census::default());
    loop {
        sink.idle()?;
        let is_last = read_some(stream, &mut buffer)? == 0;
        let Some((used, next)) = read_entries(scanner, &buffer, within, is_last, sink)? else {
            return Ok(());
        };
        census.add(&buffer[..used]);
        if is_last {
            return if census.is_mostly_invalid() { Err(not_utf8()) } else { Ok(()) };
        }
        scanner.lines.discard(&buffer, used);
        buffer.drain(..used);
        within = next;
    }
}

/// Returns how much of the text is done with and what the rest is within, or `None` to stop.
fn read_entries(
    scanner: &mut Scanner<'_>,
    text: &[u8],
    within: Within,
    is_last: bool,
    sink: &mut impl Sink,
) -> Result<Option<(usize, Within)>> {
    let may_go_on = |gap_end: usize| !is_last && gap_end >= whole_characters(text, is_last);
    scanner.last_hit = None;
    let mut halt = match within {
        Within::Nothing => Halt::At(0),
        Within::Entry => {
            let parsed = scanner.parser.resume(text, is_last);
            scanner.take(text, 0, parsed, is_last, false, sink)?
        }
        Within::Gap => {
            let end = gap_end(text, 0, is_last);
            sink.gap(&text[..end])?;
            scanner.last_hit = Some((0, end));
            if scanner.has_enough() { Halt::Enough } else { Halt::At(end) }
        }
        Within::FaultyLine => match next_line(text, 0) {
            Some(next) => Halt::At(next),
            None => return Ok(Some((whole_characters(text, is_last), Within::FaultyLine))),
        },
    };
    loop {
        if let Halt::At(at) = halt {
            halt = scanner.scan(text, at, text.len(), is_last, sink)?;
        }
        let open_gap = scanner.last_hit.filter(|&(_, end)| sink.wants().gap && may_go_on(end));
        match (halt, open_gap) {
            // The last entry's line must be finished, but no more is waited for.
            (Halt::Enough, Some((start, end)))
                if next_line(&text[..end], start).is_none() || text[..end].ends_with(b"\r") =>
            {
                return Ok(Some((end, Within::Gap)));
            }
            (Halt::Enough, _) => return Ok(None),
            (Halt::Fault(start, fault), _) => {
                scanner.report(text, start, fault, sink)?;
                match next_line(text, start + fault.resume_after) {
                    _ if fault.is_fatal() => return Ok(None),
                    Some(next) => halt = Halt::At(next),
                    None => return Ok(Some((whole_characters(text, is_last), Within::FaultyLine))),
                }
            }
            (_, Some((_, end))) => return Ok(Some((end, Within::Gap))),
            // So short a start may yet turn out to be a byte-order mark, or invalid.
            (Halt::Inside(start), _) if text.len() - start >= CHAR_BYTES => {
                return Ok(Some((start, Within::Entry)));
            }
            (Halt::At(at) | Halt::Inside(at), _) => return Ok(Some((at, Within::Nothing))),
        }
    }
}

/// The length without a character that is cut off at the end.
fn whole_characters(text: &[u8], is_last: bool) -> usize {
    let tail = text.len().saturating_sub(CHAR_BYTES - 1);
    let is_cut = |&start: &usize| {
        str::from_utf8(&text[start..])
            .is_err_and(|error| error.valid_up_to() == 0 && error.error_len().is_none())
    };
    (tail..text.len()).find(is_cut).filter(|_| !is_last).unwrap_or(text.len())
}
