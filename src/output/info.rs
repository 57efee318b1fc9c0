//! `--info`: a line for each head, that says what the character is.

use super::Printed;
use super::heads::{SeenHeads, push_in_column};
use super::listing::{Format, Item};
use super::out::Out;
use super::plain_ids::{Depth, push_ids};
use crate::dict::Region;
use crate::eids::Text;
use crate::han::{Counting, Gloss, Language};
use crate::search::Wants;

/// Whose facts to give.
#[derive(Clone, Copy, Debug)]
pub struct Locale {
    pub counting: Counting,
    /// The readings to show, in order.
    languages: &'static [Language],
}

impl Locale {
    pub fn of(region: Option<Region>) -> Locale {
        let languages: &[Language] = match region.map(Region::name) {
            Some("G" | "T") => &[Language::Mandarin],
            Some("H" | "M") => &[Language::Cantonese],
            Some("J") => &[Language::Japanese],
            Some("K" | "P") => &[Language::Korean],
            Some("V") => &[Language::Vietnamese],
            _ => &[Language::Mandarin, Language::Japanese],
        };
        Locale {
            counting: if languages == [Language::Japanese] { Counting::Japanese } else { Counting::Unihan },
            languages,
        }
    }
}

pub fn push_number(number: u64, out: &mut Vec<u8>) {
    if number >= 10 {
        push_number(number / 10, out);
    }
    out.push(b'0' + (number % 10) as u8);
}

/// As `U+660E`.
pub fn push_code_point(c: char, out: &mut Vec<u8>) {
    let digits = (c as u32).max(0x1000).ilog2() / 4 + 1;
    out.extend_from_slice(b"U+");
    out.extend((0..digits).rev().map(|digit| b"0123456789ABCDEF"[(c as usize >> (4 * digit)) % 16]));
}

/// With spaces between. A name such as CDP-8C4B is no characters to look up, and gets none.
pub fn push_code_points(head: Text<'_>, out: &mut Vec<u8>) {
    match head {
        Text::Char(c) => push_code_point(c, out),
        Text::Long(name) if name.is_ascii() => {}
        Text::Long(_) => head.to_str().char_indices().for_each(|(at, c)| {
            out.extend((at > 0).then_some(b' '));
            push_code_point(c, out);
        }),
    }
}

pub struct Info {
    locale: Locale,
    seen: SeenHeads,
}

impl Info {
    pub fn new(locale: Locale) -> Self {
        Info { locale, seen: SeenHeads::default() }
    }
}

impl Format for Info {
    fn wants(&self) -> Wants {
        Wants { head: true, structure: true, ..Wants::default() }
    }

    fn admits(&mut self, item: &Item<'_>) -> bool {
        item.head.is_some_and(|head| self.seen.insert(head))
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        let (Some(head), out) = (item.head, &mut out.buffer) else { return Ok(()) };
        let gloss = Gloss::of(head);
        push_in_column(head, out);
        out.push(b'\t');
        push_code_points(head, out);
        out.push(b'\t');
        push_ids(item.subtree(), Depth::TOP, out);
        out.push(b'\t');
        self.locale
            .counting
            .strokes_of_head(head)
            .into_iter()
            .for_each(|count| push_number(count.into(), out));
        out.push(b'\t');
        let readings = self.locale.languages.iter().map(|&language| gloss.readings(language));
        for (place, readings) in readings.filter(|readings| !readings.is_empty()).enumerate() {
            out.extend((place > 0).then_some(b' '));
            out.extend_from_slice(readings.as_bytes());
        }
        out.push(b'\t');
        out.extend_from_slice(gloss.meaning().as_bytes());
        if let Some(likeness) = item.hit.likeness {
            out.push(b'\t');
            out.extend_from_slice(likeness.differences.as_bytes());
        }
        out.push(b'\n');
        Ok(())
    }

    fn start_answer(&mut self, _: &str) {
        self.seen.clear();
    }
}
