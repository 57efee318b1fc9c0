//! Takes a text in blocks of whole lines, and finds the lines that have a member of the set.

use std::io::{self, Read};
use std::ops::Range;

use anyhow::{Result, ensure};
use memchr::{memchr, memchr2, memrchr};

use super::line::{LineOptions, LineSink, Totals};
use super::selection::Selection;
use super::set::CharacterSet;
use super::window::Window;
use crate::input::{Bytes, Opened, RunningText, read_some};
use crate::support::ordered::{self, Flow};

/// One thread's job in a large file. It stays in the cache until its lines are printed.
const CHUNK_BYTES: usize = 512 << 10;
/// As in grep, a zero byte this early makes all of a text binary, and a later one only the rest.
const OPENING_BYTES: usize = 96 << 10;
/// The limit on a line and the context before it, which a pipe must hold in memory.
const MAX_HELD_BYTES: usize = 256 << 20;

/// Searches one text. With no `sink`, the lines are only counted.
pub fn search<'s>(
    text: RunningText,
    set: &CharacterSet,
    options: LineOptions,
    sink: Option<&'s mut (dyn LineSink + 's)>,
) -> Result<Totals> {
    let mut selection = Selection::new(options, sink);
    match text.opened {
        Opened::Whole { bytes, .. } if has_only_returns(&bytes) => {
            search_stream(&mut ReturnsAsLineFeeds(bytes.into_reader()), set, options.before, &mut selection)?;
        }
        Opened::Whole { bytes, .. } => {
            // A search that may stop early would waste the work of other threads.
            let chunks = bytes.len().div_ceil(CHUNK_BYTES);
            let threads = if options.limit.is_some() { 1 } else { ordered::threads_for(chunks) };
            let sharing = Sharing { chunk_bytes: CHUNK_BYTES, threads };
            search_whole(&bytes, text.ascii_bytes, set, sharing, &mut selection)?;
            bytes.verify()?;
        }
        other => search_stream(&mut other.into_stream()?, set, options.before, &mut selection)?,
    }
    Ok(selection.totals())
}

/// How a text in memory is shared among threads.
#[derive(Clone, Copy)]
pub struct Sharing {
    pub chunk_bytes: usize,
    pub threads: usize,
}

/// The lines in a range that have a member of the set, each with its line feed.
fn matching_lines<'a>(
    set: &'a CharacterSet,
    text: &'a [u8],
    range: Range<usize>,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let text = &text[..range.end];
    let mut next = range.start;
    std::iter::from_fn(move || {
        let member = next + set.find(&text[next..])?;
        let start = memrchr(b'\n', &text[next..member]).map_or(next, |place| next + place + 1);
        next = memchr(b'\n', &text[member..]).map_or(text.len(), |place| member + place + 1);
        Some(start..next)
    })
}

/// The first `ascii_bytes` of the text are known to have no member.
pub fn search_whole(
    text: &Bytes,
    ascii_bytes: usize,
    set: &CharacterSet,
    sharing: Sharing,
    selection: &mut Selection<'_>,
) -> Result<()> {
    let window = Window { bytes: text, start: 0 };
    selection.check_for_binary(window, text.len().min(OPENING_BYTES));
    let first_candidate = memrchr(b'\n', &text[..ascii_bytes]).map_or(0, |line_feed| line_feed + 1);
    let matching_in = |range: &Range<usize>| {
        matching_lines(set, window.bytes, first_candidate.clamp(range.start, range.end)..range.end)
    };

    // The text is checked before each chunk, so that a search of a rewritten file stops at once.
    let chunks = text.len().div_ceil(sharing.chunk_bytes);
    if sharing.threads == 1 {
        for chunk in 0..chunks {
            text.check_ends()?;
            let range = lines_of_chunk(window, chunk, sharing.chunk_bytes);
            if selection.take(window, range.clone(), matching_in(&range))? == Flow::Stop {
                break;
            }
        }
    } else {
        let find = |chunk| {
            let range = lines_of_chunk(window, chunk, sharing.chunk_bytes);
            let matching: Vec<_> = matching_in(&range).collect();
            (range, matching)
        };
        let take = |_chunk, (range, matching)| {
            text.check_ends()?;
            selection.take(window, range, matching)
        };
        ordered::run(chunks, sharing.threads, || find, take)?;
    }
    Ok(())
}

/// A chunk has the lines that start in it, so inside a very long line it has none.
fn lines_of_chunk(window: Window<'_>, chunk: usize, chunk_bytes: usize) -> Range<usize> {
    let start = chunk * chunk_bytes;
    let end = window.bytes.len().min(start + chunk_bytes);
    let mut first_line = 0;
    if start > 0 {
        let Some(line_feed) = memchr(b'\n', &window.bytes[start - 1..end - 1]) else { return 0..0 };
        first_line = start + line_feed;
    }
    first_line..window.line_from(end - 1).end
}

/// Searches lines as they arrive, keeping only the last `context_lines` of those that are done.
fn search_stream(
    stream: &mut dyn Read,
    set: &CharacterSet,
    context_lines: u64,
    selection: &mut Selection<'_>,
) -> Result<()> {
    let mut buffer = Vec::new();
    let mut buffer_offset = 0;
    // The buffer starts with lines that have been searched, but may yet be context. They end here.
    let mut searched = 0;
    let mut kept_last_time = 0;
    loop {
        selection.flush()?;
        let old_length = buffer.len();
        let has_ended = read_some(stream, &mut buffer)? == 0;
        let is_first_line = buffer_offset == 0 && searched == 0;
        if is_first_line && old_length < OPENING_BYTES {
            selection.check_for_binary(Window { bytes: &buffer, start: 0 }, buffer.len().min(OPENING_BYTES));
        }
        ensure!(
            buffer.len() <= MAX_HELD_BYTES,
            "a line and its context are over the limit of {} MiB for a pipe",
            MAX_HELD_BYTES >> 20
        );

        // Only the end of a stream shows that it has no line feed.
        if has_ended && is_first_line {
            replace_returns(&mut buffer);
        }
        let end = match memrchr(b'\n', &buffer[old_length..]) {
            Some(line_feed) => old_length + line_feed + 1,
            None if has_ended => buffer.len(),
            None => continue,
        };
        let window = Window { bytes: &buffer[..end], start: buffer_offset };
        let flow = selection.take(window, searched..end, matching_lines(set, &buffer, searched..end))?;
        if flow == Flow::Stop || has_ended {
            return Ok(());
        }
        selection.check_for_binary(window, end);
        searched = end;

        // With much context, finding where it starts is worth doing only once the buffer has doubled.
        if searched >= 2 * kept_last_time {
            let dropped = window.back_from(end, context_lines, 0);
            selection.count_lines(window, dropped);
            buffer.drain(..dropped);
            buffer_offset += dropped as u64;
            searched -= dropped;
            kept_last_time = searched;
        }
    }
}

// Texts whose lines end in CR, as on the old Macintosh. Each CR becomes an LF, which moves no offset.

/// Whether the text has a CR and no LF. In any other text, a CR is part of its line, as it is for grep.
fn has_only_returns(text: &[u8]) -> bool {
    memchr2(b'\n', b'\r', text).is_some_and(|first_break| memchr(b'\n', &text[first_break..]).is_none())
}

fn replace_returns(text: &mut [u8]) {
    for byte in text {
        *byte = if *byte == b'\r' { b'\n' } else { *byte };
    }
}

struct ReturnsAsLineFeeds<R>(pub R);

impl<R: Read> Read for ReturnsAsLineFeeds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        replace_returns(&mut buffer[..count]);
        Ok(count)
    }
}
