//! Takes a text in blocks of whole lines, and finds the lines that have a member of the set.

use std::io::Read;
use std::ops::Range;

use anyhow::{Result, ensure};
use memchr::{memchr, memrchr};

use super::selection::{LineOptions, LineSink, Selection, Totals, Window};
use super::set::CharacterSet;
use crate::dict::{NotUtf8, Opened, TELLING_INVALID_BYTES, read_some};
use crate::eids::Census;
use crate::ordered::{self, Flow};

const CHUNK_BYTES: usize = if cfg!(test) { 64 } else { 512 << 10 };
/// As in grep, a zero byte this early makes all of a text binary, and a later one the rest.
const OPENING_BYTES: usize = 96 << 10;
/// A pipe must hold a line, and the context before it, in memory.
const MAX_HELD_BYTES: usize = 256 << 20;

/// With no `sink`, the lines are only counted.
pub fn search(
    text: Opened,
    set: &CharacterSet,
    options: LineOptions,
    sink: Option<&mut dyn LineSink>,
) -> Result<Totals> {
    let mut selection = Selection::new(options, sink.map(|sink| -> &mut dyn LineSink { sink }));
    match text {
        Opened::Whole { bytes, .. } => {
            search_whole(&bytes, set, options, &mut selection)?;
            bytes.verify()?;
        }
        other => search_stream(&mut other.into_stream()?, set, options, &mut selection)?,
    }
    Ok(selection.totals)
}

fn matching_lines<'a>(
    set: &'a CharacterSet,
    text: &'a [u8],
    range: Range<usize>,
) -> impl Iterator<Item = Range<usize>> + 'a {
    let (text, mut next) = (&text[..range.end], range.start);
    std::iter::from_fn(move || {
        let found = next + set.find(&text[next..])?;
        let start = memrchr(b'\n', &text[next..found]).map_or(next, |end| next + end + 1);
        next = memchr(b'\n', &text[found..]).map_or(text.len(), |end| found + end + 1);
        Some(start..next)
    })
}

fn examine_opening(window: Window<'_>, selection: &mut Selection<'_>) -> Result<()> {
    let opening = &window.bytes[..window.bytes.len().min(OPENING_BYTES)];
    selection.look_through(window, opening.len());
    // Nothing would be found in another encoding, and that would pass for an answer.
    let is_foreign =
        Census::is_other_encoding(opening) && Census::of(opening).invalid_bytes() >= TELLING_INVALID_BYTES;
    ensure!(!is_foreign || memchr(0, opening).is_some(), NotUtf8);
    Ok(())
}

fn search_whole(
    text: &[u8],
    set: &CharacterSet,
    options: LineOptions,
    selection: &mut Selection<'_>,
) -> Result<()> {
    let (window, chunks) = (Window { bytes: text, start: 0 }, text.len().div_ceil(CHUNK_BYTES));
    examine_opening(window, selection)?;
    let threads = if options.limit.is_some() { 1 } else { ordered::threads_for(chunks) };
    if threads == 1 {
        return selection.take(window, 0..text.len(), matching_lines(set, text, 0..text.len())).map(drop);
    }
    // A chunk has the lines that start in it, so inside a long line it has none.
    let lines_of = |chunk: usize| {
        let [from, to] = [chunk, chunk + 1].map(|chunk| text.len().min(chunk * CHUNK_BYTES));
        let first =
            if from == 0 { Some(0) } else { memchr(b'\n', &text[from - 1..to - 1]).map(|end| from + end) };
        first.map_or(0..0, |first| first..window.line_from(to - 1).end)
    };
    let find = |chunk| (lines_of(chunk), matching_lines(set, text, lines_of(chunk)).collect::<Vec<_>>());
    ordered::run(chunks, threads, || find, |_, (range, lines)| selection.take(window, range, lines)).map(drop)
}

fn search_stream(
    stream: &mut dyn Read,
    set: &CharacterSet,
    options: LineOptions,
    selection: &mut Selection<'_>,
) -> Result<()> {
    // The buffer starts with the lines that may yet be context, and `done` is where those end.
    let (mut buffer, mut start, mut done, mut held) = (Vec::new(), 0, 0, 0);
    loop {
        selection.flush()?;
        let count = read_some(stream, &mut buffer)?;
        let (new, whole) = (buffer.len() - count, Window { bytes: &buffer, start });
        if start == 0 && done == 0 && new < OPENING_BYTES {
            examine_opening(whole, selection)?;
        }
        let end = if count == 0 {
            Some(buffer.len())
        } else {
            memrchr(b'\n', &buffer[new..]).map(|end| new + end + 1)
        };
        ensure!(
            buffer.len() <= MAX_HELD_BYTES,
            "a line and its context are over the limit of {} MiB for a pipe",
            MAX_HELD_BYTES >> 20
        );
        let Some(end) = end else { continue };
        let window = Window { bytes: &buffer[..end], start };
        if selection.take(window, done..end, matching_lines(set, &buffer, done..end))? == Flow::Stop
            || count == 0
        {
            return Ok(());
        }
        selection.look_through(window, end);
        done = end;
        // With much context, finding where it starts is worth doing only once the buffer has doubled.
        if done >= 2 * held {
            let kept = window.back_from(end, options.before, 0);
            selection.count_to(window, kept);
            buffer.drain(..kept);
            (start, done, held) = (start + kept as u64, end - kept, end - kept);
        }
    }
}
