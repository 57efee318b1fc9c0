//! Chooses among UTF-8 and the legacy encodings of East Asia.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GB18030, GBK, ISO_2022_JP};
use memchr::memmem;

use super::cost::{Bits, Decoding, LEGACY_ENCODINGS, cost_as_bytes, cost_as_utf8};
use super::evidence::{EVIDENCE_BYTES, Evidence};
use crate::input::encoding::names::Charset;

/// Fewer invalid bytes than this may be strays. This many show another encoding.
pub const MIN_CONCLUSIVE_INVALID_BYTES: u64 = 8;
/// So much of the evidence is read in each encoding: a little at first, which is nearly always enough.
const SAMPLE_BYTES: [usize; 3] = [1 << 10, 8 << 10, EVIDENCE_BYTES];
/// ISO 2022's shifts to a set of Han characters. Terminals' escapes never start so.
const ISO_2022_SHIFTS: [&[u8]; 4] = [b"\x1B$B", b"\x1B$@", b"\x1B$(", b"\x1B$)"];

/// In a shorter text than this, a zero byte more likely shows UTF-16 or binary data than padding.
const MIN_PADDED_BYTES: usize = 256;

/// How far the cheapest reading must be ahead of the next.
struct Lead {
    /// The least lead over all the different characters. One that is repeated is no further evidence.
    bits: Bits,
    /// The least lead for each ten characters. The costs are rough, so over a long list of rare
    /// characters a wrong reading can build up a lead slowly.
    bits_per_ten_characters: Bits,
}

/// This is enough on its own.
const WIDE_LEAD: Lead = Lead { bits: 48, bits_per_ten_characters: 16 };
/// This is enough if chardetng, which knows other things about the languages, makes the same choice.
const NARROW_LEAD: Lead = Lead { bits: 14, bits_per_ten_characters: 8 };

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Guess {
    /// The text is UTF-8, perhaps with stray bytes, or it is binary data.
    Utf8,
    Legacy(Charset),
    /// The text may be in these encodings, of which the likeliest is first. None is likely enough.
    Unclear(Vec<&'static Encoding>),
    /// The text is not UTF-8, nor any one of the others.
    Unknown,
}

/// Which encodings there are to choose from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Method {
    AnyEncoding,
    Utf8Only,
    /// The text is in this encoding, unless it is plainly UTF-8.
    Utf8Or(Charset),
}

impl Method {
    pub fn guess(self, evidence: &Evidence) -> Guess {
        match self {
            Method::AnyEncoding => guess_any(evidence),
            Method::Utf8Only => utf8_or_unknown(evidence),
            Method::Utf8Or(_) if evidence.lines().is_empty() || evidence.is_plainly_utf8() => Guess::Utf8,
            Method::Utf8Or(encoding) => Guess::Legacy(encoding),
        }
    }
}

fn guess_any(evidence: &Evidence) -> Guess {
    let lines = evidence.lines();
    if evidence.is_ascii() && !evidence.has_zero() {
        let has_shift = ISO_2022_SHIFTS.iter().any(|shift| memmem::find(lines, shift).is_some());
        return if has_shift { Guess::Legacy(Charset::Standard(ISO_2022_JP)) } else { Guess::Utf8 };
    }
    if evidence.is_nearly_valid() || evidence.is_plainly_utf8() {
        return Guess::Utf8;
    }
    // Another encoding would turn the lines that are in UTF-8 into nonsense.
    if evidence.has_utf8_line() {
        return utf8_or_unknown(evidence);
    }

    let mut guess = Guess::Unknown;
    for length in SAMPLE_BYTES {
        guess = compare_readings(&lines[..lines.len().min(length)], evidence);
        if !matches!(guess, Guess::Unclear(_)) || lines.len() <= length {
            break;
        }
    }
    guess
}

fn utf8_or_unknown(evidence: &Evidence) -> Guess {
    let has_many_invalid = evidence.invalid_bytes() as u64 >= MIN_CONCLUSIVE_INVALID_BYTES;
    if has_many_invalid && evidence.is_mostly_invalid() && !evidence.has_zero() {
        Guess::Unknown
    } else {
        Guess::Utf8
    }
}

fn compare_readings(sample: &[u8], evidence: &Evidence) -> Guess {
    let mut readings = LEGACY_ENCODINGS.map(|encoding| Decoding::of(sample, encoding));
    readings.sort_by_key(|reading| reading.cost);
    let [best, second, ..] = &readings;
    let as_utf8 = cost_as_utf8(sample);
    let rival_cost = second.cost.min(as_utf8).min(cost_as_bytes(sample));

    // A binary file may have some text in it, but decoding the whole would fail.
    let is_binary = evidence.has_zero() && (best.malformed > 0 || sample.len() < MIN_PADDED_BYTES);
    let is_soundest = best.malformed == 0 || readings.iter().all(|reading| reading.malformed > 0);
    let is_clear = has_lead(best, rival_cost, &WIDE_LEAD)
        || has_lead(best, rival_cost, &NARROW_LEAD) && second_opinion(sample) == best.encoding;
    if is_clear && is_soundest && !is_binary {
        return Guess::Legacy(Charset::Standard(best.encoding));
    }

    let mut possible = Vec::new();
    for reading in &readings {
        let is_only_damaged = is_clear && reading.encoding == best.encoding;
        if is_only_damaged || reading.malformed == 0 && reading.cost < as_utf8 {
            possible.push(reading.encoding);
        }
    }
    if possible.is_empty() || evidence.has_zero() {
        return utf8_or_unknown(evidence);
    }
    Guess::Unclear(possible)
}

fn has_lead(reading: &Decoding, rival_cost: Bits, least: &Lead) -> bool {
    let lead = rival_cost.saturating_sub(reading.cost);
    let mut characters: Vec<char> = reading.text.chars().filter(|c| !c.is_ascii()).collect();
    let count = characters.len();
    characters.sort_unstable();
    characters.dedup();

    count > 0
        && lead * characters.len() >= least.bits * count
        && lead * 10 >= least.bits_per_ten_characters * count
}

fn second_opinion(sample: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, false);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    // The two are decoded alike.
    if encoding == GBK { GB18030 } else { encoding }
}
