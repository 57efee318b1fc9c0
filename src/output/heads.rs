//! `--heads`: each head once.

use foldhash::HashSet;

use super::Printed;
use super::listing::{Format, Item};
use super::out::Out;
use crate::eids::{Text, push_char};
use crate::search::Wants;

/// The heads that have been seen. Single characters take a bit each, since hashing them would cost
/// more than finding them did.
#[derive(Default)]
pub struct SeenHeads {
    /// By code point, as far as the highest seen.
    characters: Vec<u64>,
    /// The words of `characters` that are not zero, so that a batch can clear them quickly.
    used_words: Vec<u16>,
    longer: HashSet<Box<[u8]>>,
}

impl SeenHeads {
    /// Returns whether the head is new.
    #[inline(always)]
    pub fn insert(&mut self, head: Text<'_>) -> bool {
        let code = match head {
            Text::Char(c) => c as usize,
            Text::Long(bytes) => return self.insert_longer(bytes),
        };
        if code / 64 >= self.characters.len() {
            self.characters.resize((code / 64 + 1).next_multiple_of(64), 0);
        }
        let (word, bit) = (&mut self.characters[code / 64], 1 << (code % 64));
        if *word == 0 {
            self.used_words.push((code / 64) as u16);
        }
        std::mem::replace(word, *word | bit) & bit == 0
    }

    #[inline(never)]
    fn insert_longer(&mut self, head: &[u8]) -> bool {
        !self.longer.contains(head) && self.longer.insert(head.into())
    }

    pub fn clear(&mut self) {
        self.used_words.drain(..).for_each(|word| self.characters[usize::from(word)] = 0);
        self.longer.clear();
    }
}

#[derive(Default)]
pub struct Heads {
    seen: SeenHeads,
}

impl Format for Heads {
    fn wants(&self) -> Wants {
        Wants { head: true, ..Wants::default() }
    }

    #[inline(always)]
    fn admits(&mut self, item: &Item<'_>) -> bool {
        matches!(item.head, Some(head) if self.seen.insert(head))
    }

    #[inline(always)]
    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        match item.head {
            Some(Text::Char(c @ ' '..)) => _ = push_char(c, &mut out.buffer),
            Some(head) => push_on_one_line(head, &mut out.buffer),
            None => {}
        }
        Ok(())
    }

    fn start_answer(&mut self, _: &str) {
        self.seen.clear();
    }
}

#[inline(never)]
fn push_on_one_line(head: Text<'_>, out: &mut Vec<u8>) {
    for &byte in head.bytes(&mut [0; 4]) {
        match byte {
            b'\n' => out.extend(b"\\n"),
            b'\r' => out.extend(b"\\r"),
            _ => out.push(byte),
        }
    }
}

/// With its control characters escaped, so that it stays in its column.
pub fn push_in_column(text: Text<'_>, out: &mut Vec<u8>) {
    match text {
        // Some programs take these two as line breaks.
        Text::Char(c) if c.is_control() || matches!(c, '\u{2028}' | '\u{2029}') => {
            out.extend(c.escape_default().map(|c| c as u8))
        }
        Text::Char(c) => _ = push_char(c, out),
        Text::Long(_) => text.to_str().chars().for_each(|c| push_in_column(Text::Char(c), out)),
    }
}
