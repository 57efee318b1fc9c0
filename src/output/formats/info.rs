//! `--info`: prints a line for each head, which says what the character is.
//!
//! The columns have tabs between them. They are the head, its code points, its IDS, its strokes, its
//! readings and its meaning:
//!
//! ```text
//! 海    U+6D77    ⿰氵毎    9    カイ うみ    sea, ocean; maritime
//! ```
//!
//! With `--like`, a seventh column says how the character differs from the description.
//!
//! An entry of a word list gives its own reading and meaning, so a word gets a line for each of its entries.

use foldhash::HashSet;

use super::format::{Item, ResultFormat};
use super::seen_heads::SeenHeads;
use crate::han::{Gloss, WordGloss};
use crate::model::eids::Text;
use crate::model::han_tables::layout::Language;
use crate::output::locale::Locale;
use crate::output::write::{
    Depth, Out, WriteResult, push_code_points, push_ids, push_in_column, push_number,
};
use crate::search::HitFields;

pub struct Info {
    locale: Locale,
    seen: SeenHeads,
    /// The head, readings and meaning of each word that this answer has.
    seen_words: HashSet<Vec<u8>>,
}

impl Info {
    pub fn new(locale: Locale) -> Self {
        Info { locale, seen: SeenHeads::default(), seen_words: HashSet::default() }
    }

    /// Appends the readings in each of the locale's languages, with spaces between them.
    fn push_readings(&self, gloss: &Gloss, out: &mut Vec<u8>) {
        let start = out.len();
        for &language in self.locale.languages {
            let readings = gloss.readings(language);
            if readings.is_empty() {
                continue;
            }
            if out.len() > start {
                out.push(b' ');
            }
            out.extend_from_slice(readings.as_bytes());
        }
    }

    /// Appends the columns of a word's readings and meaning.
    fn push_word_columns(&self, word: &WordGloss<'_>, out: &mut Vec<u8>) {
        self.push_word_readings(word, out);
        out.push(b'\t');
        push_in_column(Text::new(&word.meaning()), out);
    }

    /// Appends a word's readings in one language. That is one of the locale's, if the word's list has it.
    fn push_word_readings(&self, word: &WordGloss<'_>, out: &mut Vec<u8>) {
        let mut languages = self.locale.languages.iter().copied().chain(Language::ALL);
        let Some(language) = languages.find(|&language| word.readings(language).next().is_some()) else {
            return;
        };
        let readings: Vec<&str> = word.readings(language).collect();
        // A Chinese word's reading has spaces of its own.
        let separator = if language == Language::Japanese { " " } else { " / " };
        push_in_column(Text::new(&readings.join(separator)), out);
    }
}

impl ResultFormat for Info {
    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, structure: true, ..HitFields::default() }
    }

    fn admits(&mut self, item: &Item<'_>) -> bool {
        let Some(head) = item.head else {
            return false;
        };
        let Some(word) = WordGloss::of(item.subtree()) else {
            return self.seen.insert(head);
        };

        // Entries that differ only in what is not shown would look like repeats.
        let mut columns = Vec::new();
        push_in_column(head, &mut columns);
        columns.push(b'\t');
        self.push_word_columns(&word, &mut columns);
        self.seen_words.insert(columns)
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        let Some(head) = item.head else {
            return Ok(());
        };
        let out = &mut out.buffer;

        push_in_column(head, out);
        out.push(b'\t');
        push_code_points(head, out);
        out.push(b'\t');
        push_ids(item.subtree(), Depth::TOP, out);
        out.push(b'\t');
        if let Some(strokes) = self.locale.counting.strokes_of_head(head) {
            push_number(strokes.into(), out);
        }
        out.push(b'\t');
        if let Some(word) = WordGloss::of(item.subtree()) {
            self.push_word_columns(&word, out);
        } else {
            let gloss = Gloss::of(head);
            self.push_readings(&gloss, out);
            out.push(b'\t');
            out.extend_from_slice(gloss.meaning().as_bytes());
        }

        if let Some(nearness) = item.hit.nearness {
            out.push(b'\t');
            out.extend_from_slice(nearness.differences.as_bytes());
        }
        out.push(b'\n');
        Ok(())
    }

    fn start_answer(&mut self, _pattern: &str) {
        self.seen.clear();
        self.seen_words.clear();
    }
}
