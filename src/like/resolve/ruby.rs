//! Keeps each of Aozora Bunko's rubies on its word.
//!
//! A ruby belongs to the run of kanji before it, in which a note counts as a kanji. If the note becomes something else,
//! as 〻 is, a ｜ must mark where that run starts: 屡※［＃二の字点］《しばしば》 becomes ｜屡〻《しばしば》.

use std::ops::Range;

use super::finding::found::Notation;
use super::finding::notes::REACH_BYTES;
use super::resolver::{Decision, Step, line_around};
use crate::han::is_han;
use crate::model::eids::first_char;
use crate::model::ids::is_variation_selector;

pub const BAR: &str = "｜";
/// No word with a ruby has more characters.
const MAX_BASE_CHARACTERS: usize = 40;

/// The places that need a bar before them, in order.
pub fn bars(steps: &[Step], text: &[u8]) -> Vec<usize> {
    let decisions: Vec<&Decision> = steps.iter().filter_map(Step::decision).collect();
    let mut bars = Vec::new();
    for (index, decision) in decisions.iter().enumerate() {
        let is_no_kanji =
            decision.replacement.as_ref().is_some_and(|text| !text.chars().all(counts_as_kanji));
        let is_note = decision.found.notation == Notation::Aozora && decision.resolution.verdict.is_ok();
        let place = decision.found.place_of_character();
        if is_note && is_no_kanji && has_ruby(text, place.end, &decisions[index + 1..]) {
            let start = start_of_base(text, place.start, &decisions[..index]);
            bars.extend((!has_bar(text, &(start..place.end))).then_some(start));
        }
    }
    bars.dedup();
    bars
}

fn counts_as_kanji(c: char) -> bool {
    is_han(c) || is_variation_selector(c) || "々〆〇ヶ※".contains(c)
}

/// Whether only kanji and notes come between this offset and a ruby.
fn has_ruby(text: &[u8], mut offset: usize, mut later: &[&Decision]) -> bool {
    for _ in 0..MAX_BASE_CHARACTERS {
        match (later, first_char(&text[offset..])) {
            ([next, rest @ ..], _) if next.found.whole.start == offset => {
                offset = next.found.place_of_character().end;
                later = rest;
            }
            (_, Some(c)) if counts_as_kanji(c) => offset += c.len_utf8(),
            (_, next) => return next == Some('《'),
        }
    }
    false
}

fn start_of_base(text: &[u8], mut offset: usize, mut earlier: &[&Decision]) -> usize {
    for _ in 0..MAX_BASE_CHARACTERS {
        let nearby = &text[offset.saturating_sub(char::MAX.len_utf8())..offset];
        let last = nearby
            .utf8_chunks()
            .last()
            .filter(|run| run.invalid().is_empty())
            .and_then(|run| run.valid().chars().next_back());
        match (earlier, last) {
            ([rest @ .., previous], _)
                if previous.found.whole.end == offset && previous.found.kept.is_empty() =>
            {
                offset = previous.found.whole.start;
                earlier = rest;
            }
            (_, Some(c)) if counts_as_kanji(c) => offset -= c.len_utf8(),
            _ => break,
        }
    }
    offset
}

/// Whether a bar before a base is still waiting for its ruby.
fn has_bar(text: &[u8], base: &Range<usize>) -> bool {
    let (before, _) = line_around(text, base, REACH_BYTES);
    let before = String::from_utf8_lossy(before);
    before.rfind(BAR) > before.rfind('》')
}
