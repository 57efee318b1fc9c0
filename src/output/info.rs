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

use super::escape::push_in_column;
use super::format::{Item, ResultFormat};
use super::ids::{Depth, push_ids};
use super::locale::Locale;
use super::numbers::{push_code_points, push_number};
use super::out::{Out, WriteResult};
use super::seen_heads::SeenHeads;
use crate::han::Gloss;
use crate::search::Wants;

pub struct Info {
    locale: Locale,
    seen: SeenHeads,
}

impl Info {
    pub fn new(locale: Locale) -> Self {
        Info { locale, seen: SeenHeads::default() }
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
}

impl ResultFormat for Info {
    fn wants(&self) -> Wants {
        Wants { head: true, structure: true, ..Wants::default() }
    }

    fn admits(&mut self, item: &Item<'_>) -> bool {
        item.head.is_some_and(|head| self.seen.insert(head))
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        let Some(head) = item.head else {
            return Ok(());
        };
        let gloss = Gloss::of(head);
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
        self.push_readings(&gloss, out);
        out.push(b'\t');
        out.extend_from_slice(gloss.meaning().as_bytes());

        if let Some(nearness) = item.hit.nearness {
            out.push(b'\t');
            out.extend_from_slice(nearness.differences.as_bytes());
        }
        out.push(b'\n');
        Ok(())
    }

    fn start_answer(&mut self, _pattern: &str) {
        self.seen.clear();
    }
}
