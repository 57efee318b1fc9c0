//! Takes a text in blocks of whole lines, and finds the lines that match.

use std::io::{self, Read};
use std::ops::Range;

use anyhow::{Result, ensure};
use memchr::{memchr, memchr2, memrchr};

use super::line::{LineOptions, LineSink, Totals};
use super::matcher::Matcher;
use super::selection::Selection;
use super::strict::StrictMatcher;
use super::window::Window;
use crate::input::{Bytes, EncodedText, RunningText, read_some};
use crate::support::ordered::{self, Flow};

/// One thread's job in a large file. It stays in the cache until its lines are printed.
const CHUNK_BYTES: usize = 512 << 10;
/// As in grep, a zero byte this early makes all of a text binary, and a later one only the rest.
const OPENING_BYTES: usize = 96 << 10;
/// The limit on a line and the context before it, which a pipe must hold in memory.
const MAX_HELD_BYTES: usize = 256 << 20;

/// A text that is still to be decoded is sifted whole, so a larger one is just read as a stream.
const MAX_SIFTED_BYTES: usize = 32 << 20;

/// Whether a search may start threads of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Threads {
    AsUseful,
    /// The other cores are busy with other texts.
    One,
}

/// Searches one text. With no `sink`, the lines are only counted.
pub fn search<'s>(
    text: RunningText,
    matcher: &'s mut Matcher<'_>,
    options: LineOptions,
    threads: Threads,
    sink: Option<&'s mut (dyn LineSink + 's)>,
) -> Result<Totals> {
    let mut selection = Selection::new(options, matcher, sink);
    match text {
        RunningText::Plain { bytes, .. } if has_only_returns(&bytes) => {
            search_stream(&mut ReturnsAsLineFeeds(bytes.into_reader()), &mut selection)?;
        }
        RunningText::Plain { bytes, ascii_bytes } => {
            // A search that may stop early would waste the work of other threads.
            let is_shared = threads == Threads::AsUseful && options.limit.is_none();
            let threads = if is_shared { ordered::threads_for(bytes.len().div_ceil(CHUNK_BYTES)) } else { 1 };
            search_whole(&bytes, ascii_bytes, Sharing { chunk_bytes: CHUNK_BYTES, threads }, &mut selection)?;
            bytes.verify()?;
        }
        RunningText::Encoded(mut encoded) => {
            sift(&mut encoded, &mut selection)?;
            search_stream(&mut encoded.into_stream(), &mut selection)?;
        }
        RunningText::Stream(mut stream) => search_stream(&mut stream, &mut selection)?,
    }
    Ok(selection.totals())
}

/// Empties the lines that can't match, if nothing that is printed would show it.
fn sift(text: &mut EncodedText, selection: &mut Selection<'_, '_>) -> Result<()> {
    let needs_every_line = selection.gives_other_lines() || selection.wanted_fields.offset;
    if let Matcher::Strict(strict, sieve) = selection.matcher
        && let Some(encoding) = text.double_byte()
        && !needs_every_line
        && !strict.phrases.has_empty_phrase
        && text.bytes.len() <= MAX_SIFTED_BYTES
        && memchr(0, &text.bytes).is_none()
    {
        let sifted = sieve.sift(&text.bytes, encoding);
        text.bytes.verify()?;
        text.bytes = Bytes::Owned(sifted);
    }
    Ok(())
}

/// How a text in memory is shared among threads.
#[derive(Clone, Copy)]
pub struct Sharing {
    pub chunk_bytes: usize,
    pub threads: usize,
}

/// The first `ascii_bytes` of the text are known to be ASCII.
pub fn search_whole(
    text: &Bytes,
    ascii_bytes: usize,
    sharing: Sharing,
    selection: &mut Selection<'_, '_>,
) -> Result<()> {
    let window = Window { bytes: text, start: 0 };
    selection.check_for_binary(window, text.len().min(OPENING_BYTES));
    let Matcher::Strict(StrictMatcher { phrases, .. }, _) = *selection.matcher else {
        return search_in_turn(text, 0, sharing.chunk_bytes, selection);
    };

    let skipped_bytes = if phrases.needs_non_ascii { ascii_bytes } else { 0 };
    let first_candidate = memrchr(b'\n', &text[..skipped_bytes]).map_or(0, |line_feed| line_feed + 1);
    if sharing.threads == 1 {
        return search_in_turn(text, first_candidate, sharing.chunk_bytes, selection);
    }

    let new_worker = || {
        let mut matcher = StrictMatcher::new(phrases);
        move |chunk| {
            let range = lines_of_chunk(window, chunk, sharing.chunk_bytes);
            let candidates = first_candidate.clamp(range.start, range.end)..range.end;
            (range, matcher.matching_lines(window.bytes, candidates, usize::MAX))
        }
    };
    let take = |_chunk, (range, matching)| {
        text.check_ends()?;
        selection.take(window, range, matching)
    };
    ordered::run(text.len().div_ceil(sharing.chunk_bytes), sharing.threads, new_worker, take)?;
    Ok(())
}

/// Searches one chunk after another, on this thread. No line before `first_candidate` can match.
fn search_in_turn(
    text: &Bytes,
    first_candidate: usize,
    chunk_bytes: usize,
    selection: &mut Selection<'_, '_>,
) -> Result<()> {
    let window = Window { bytes: text, start: 0 };
    let mut flow = selection.take(window, 0..first_candidate, [])?;
    let mut settled = first_candidate;
    let mut end = first_candidate;
    while flow == Flow::Continue && end < text.len() {
        // The text is checked before each chunk, so that a search of a rewritten file stops at once.
        text.check_ends()?;
        if !selection.gives_other_lines() && !selection.matcher.can_share_text() {
            selection.forget_before(window, settled);
        }
        end = window.line_from(text.len().min(end + chunk_bytes) - 1).end;
        (settled, flow) = selection.search(window, settled..end, end == text.len())?;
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

/// Searches lines as they arrive, and keeps only those that are unsettled or may yet be context.
fn search_stream(stream: &mut dyn Read, selection: &mut Selection<'_, '_>) -> Result<()> {
    let mut buffer = Vec::new();
    let mut buffer_offset = 0;
    // The buffer starts with lines that have been searched, but may yet be context. They end here.
    let mut searched = 0;
    let mut kept_last_time = 0;
    let mut is_first_line = true;
    loop {
        selection.flush()?;
        let old_length = buffer.len();
        let has_ended = read_some(stream, &mut buffer)? == 0;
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
        let (settled, flow) = selection.search(window, searched..end, has_ended)?;
        if flow == Flow::Stop || has_ended {
            return Ok(());
        }
        selection.check_for_binary(window, settled);
        searched = settled;
        is_first_line = false;

        // With much context, finding where it starts is worth doing only once the buffer has doubled.
        if searched >= 2 * kept_last_time {
            let dropped = window.back_from(searched, selection.options.before, 0);
            selection.forget_before(window, dropped);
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
