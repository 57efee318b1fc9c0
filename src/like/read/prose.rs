//! Hands the words between a formula's operators to the grammar of sentences.
//!
//! In `「木＋（「孝」の「子」に代えて「丁」）」`, the formal grammar reads ＋ and the brackets. What is left is a
//! sentence with three parts already read: ▢の▢に代えて▢.

use super::cursor::{Rival, TextCursor};
use super::kana::is_hiragana;
use super::sentence::{Inset, Mention, ProseReading, read_prose};
use super::{atoms, words};
use crate::han;
use crate::like::description::Component;

/// A sentence may copy its parts, and copies of copies would double at each level of brackets. So it is
/// given no part with more components than this, which is far more than any character has.
const MAX_INSET_SIZE: usize = 40;

/// The text between two operators, which ends at the cursor.
pub struct Stretch {
    pub start: usize,
    /// The parts in it that have a notation of their own, such as brackets.
    pub insets: Vec<Inset>,
    pub has_remark: bool,
}

/// Returns `None` if the stretch is no prose, but only lists parts.
pub fn read(cursor: &mut TextCursor<'_>, stretch: &Stretch) -> Option<Mention> {
    let text = &cursor.consumed()[stretch.start..];
    let words = stretch.words(cursor);
    let is_one_part = stretch.insets.is_empty() && (text.chars().count() == 1 || is_name(text));
    // Quoted parts with only commas between them are a list.
    let has_words = words.contains(|c| !cursor.is_separator(c) && c != '、');
    if !has_words || is_one_part {
        return None;
    }

    let has_kana = words.contains(|c| is_hiragana(c) && !atoms::HIRAGANA_SIGNS.contains(&c));
    let must_be_prose = cursor.is_note && (has_kana || stretch.has_remark);
    let is_small = stretch.insets.iter().all(|inset| inset.mention.component.size() <= MAX_INSET_SIZE);
    let mut readings =
        if is_small { read_prose(cursor.consumed(), stretch.start, &stretch.insets) } else { Vec::new() };
    if !must_be_prose {
        // Han characters alone are parts, unless all of them make sense as a sentence.
        readings.truncate(1);
        readings.retain(|reading| reading.has_grammar && reading.asides.is_empty());
    }
    if readings.is_empty() {
        return must_be_prose.then(|| first_part_alone(cursor, stretch));
    }

    let reading = choose(cursor, stretch, readings);
    cursor.is_partial |= !reading.asides.is_empty() || (cursor.is_note && reading.is_loose);
    cursor.asides.extend(reading.asides);
    Some(reading.mention)
}

fn is_name(text: &str) -> bool {
    text.starts_with(is_hiragana) && !han::parts_called(text.trim_end()).is_empty()
}

/// Takes the likeliest reading and notes its rivals, unless the cursor is to follow one of those.
fn choose(cursor: &mut TextCursor<'_>, stretch: &Stretch, mut readings: Vec<ProseReading>) -> ProseReading {
    if let Some(rival) = cursor.followed_rival.filter(|rival| rival.stretch_start == stretch.start) {
        return readings.swap_remove(rival.rank);
    }
    for (rank, reading) in readings.iter().enumerate().skip(1) {
        let ProseReading { excess, is_as_plain, .. } = *reading;
        cursor.rivals.push(Rival { stretch_start: stretch.start, rank, excess, is_as_plain });
    }
    readings.swap_remove(0)
}

/// Prose that makes no sense is mostly about the part that it starts with. The rest is set aside.
fn first_part_alone(cursor: &mut TextCursor<'_>, stretch: &Stretch) -> Mention {
    let end = cursor.offset();
    let text = &cursor.consumed()[stretch.start..];
    let (length, component) = match (stretch.insets.first(), text.chars().next()) {
        (Some(inset), _) if inset.range.start == stretch.start => {
            (inset.range.len(), inset.mention.component.clone())
        }
        (_, Some(c)) if han::is_han(c) => (c.len_utf8(), Component::Character(c)),
        _ => words::meaning_of_word(text).map_or((0, Component::Unknown), |word| (text.len(), word)),
    };
    if length < text.len() {
        cursor.move_to(stretch.start + length);
        cursor.set_aside(end - cursor.offset());
    }
    Mention::of(component)
}

impl Stretch {
    /// The text without its insets.
    fn words(&self, cursor: &TextCursor<'_>) -> String {
        let mut words = String::new();
        let mut start = self.start;
        for inset in &self.insets {
            words.push_str(&cursor.text[start..inset.range.start]);
            start = inset.range.end;
        }
        words + &cursor.consumed()[start..]
    }
}
