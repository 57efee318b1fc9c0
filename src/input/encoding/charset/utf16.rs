//! Recognises UTF-16 that has no byte-order mark.

use encoding_rs::{UTF_16BE, UTF_16LE};
use memchr::memchr;

use super::cost::{Bits, Decoding, LEGACY_ENCODINGS, cost_as_bytes, cost_as_utf8};
use super::evidence::is_utf8_so_far;
use crate::input::encoding::names::Charset;

/// So much of the start of a text is examined.
const SAMPLE_BYTES: usize = 1 << 10;
/// How much cheaper UTF-16 must be than every reading of single bytes. One line feed gives most of it.
const MIN_LEAD: Bits = 14;
/// How much cheaper one byte order must be than the other.
const MIN_LEAD_OF_ORDER: Bits = 8;

fn sample_of(start: &[u8]) -> &[u8] {
    &start[..start.len().min(SAMPLE_BYTES)]
}

/// Whether the text has a zero byte, as each line break in UTF-16 does, or is not UTF-8.
pub fn may_be_utf16(start: &[u8]) -> bool {
    let sample = sample_of(start);
    memchr(0, sample).is_some() || !is_utf8_so_far(sample)
}

/// The byte order of the text that starts so, if it is clearly UTF-16.
pub fn unmarked_utf16(start: &[u8]) -> Option<Charset> {
    let sample = sample_of(start);
    // Binary files and UTF-32 have whole units of zero, and text has none.
    if !may_be_utf16(sample) || sample.as_chunks().0.contains(&[0, 0]) {
        return None;
    }

    let mut orders = [UTF_16LE, UTF_16BE].map(|encoding| Decoding::of(sample, encoding));
    orders.sort_by_key(|order| order.cost);
    let [best, other] = orders;
    // Half a unit at the end has cost nothing so far, and counts against UTF-16.
    let lead = if sample.len().is_multiple_of(2) { MIN_LEAD } else { 3 * MIN_LEAD };
    let is_ahead_of = |rival: Bits| best.cost + lead <= rival;

    let is_clear = best.cost + MIN_LEAD_OF_ORDER <= other.cost
        && is_ahead_of(cost_as_bytes(sample))
        && is_ahead_of(cost_as_utf8(sample))
        && LEGACY_ENCODINGS.iter().all(|encoding| is_ahead_of(Decoding::of(sample, encoding).cost));
    is_clear.then_some(Charset::Standard(best.encoding))
}
