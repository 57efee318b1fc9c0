//! Searches a text in Shift_JIS or the like where it lies, so that only the lines that may match are decoded.
//!
//! Each code of one or two bytes is decoded the first time that it is met, and a table keeps the places in a match that
//! its character may have. A line with any other bytes is left to the decoder, which reports them if they are invalid.

use memchr::memchr_iter;

use super::phrases::Phrases;
use crate::input::DoubleByte;

/// An entry of the table has a bit for each of so many places.
const MAX_PLACES: usize = 7;
/// The entry of bytes that are not just one character.
const IRREGULAR: u8 = 0x80;
/// The entry of a code that has not been met.
const UNKNOWN: u8 = 0xFF;

/// An entry for each ASCII byte, and for each pair of bytes whose first is not ASCII.
type Table = [u8; 1 << 16];

pub struct LineSieve<'p> {
    phrases: &'p Phrases,
    tables: Vec<(DoubleByte, Box<Table>)>,
}

impl<'p> LineSieve<'p> {
    pub fn new(phrases: &'p Phrases) -> Self {
        LineSieve { phrases, tables: Vec::new() }
    }

    /// The same text, in which each line that is sound and can't match is empty.
    pub fn sift(&mut self, text: &[u8], encoding: DoubleByte) -> Vec<u8> {
        let known = self.tables.iter().position(|&(known, _)| known == encoding);
        let index = known.unwrap_or_else(|| {
            self.tables.push((encoding, Box::new([UNKNOWN; _])));
            self.tables.len() - 1
        });
        let (_, table) = &mut self.tables[index];

        let mut kept = Vec::new();
        let mut start = 0;
        for line_feed in memchr_iter(b'\n', text) {
            let line = &text[start..line_feed];
            if may_match(line, table, self.phrases, encoding) {
                kept.extend_from_slice(line);
            }
            kept.push(b'\n');
            start = line_feed + 1;
        }
        kept.extend_from_slice(&text[start..]);
        kept
    }
}

/// Bit `n` of `matched` says that the last `n + 1` characters may start a match.
fn may_match(mut line: &[u8], table: &mut Table, phrases: &Phrases, encoding: DoubleByte) -> bool {
    let last_place = 1 << (phrases.sure_places.min(MAX_PLACES) - 1);
    let mut matched = 0;
    loop {
        let (code, rest) = match *line {
            [lead @ 0x80..=0xFF, trail, ref rest @ ..] => (u16::from_be_bytes([lead, trail]), rest),
            [byte, ref rest @ ..] => (u16::from(byte), rest),
            [] => return false,
        };
        let entry = &mut table[usize::from(code)];
        if *entry >= IRREGULAR {
            if *entry == UNKNOWN {
                let character = encoding.character_of(&line[..line.len() - rest.len()]);
                *entry = character.map_or(IRREGULAR, |c| phrases.places_of(c) as u8 & !IRREGULAR);
            }
            if *entry == IRREGULAR {
                return true;
            }
        }
        matched = (matched << 1 | 1) & *entry;
        if matched >= last_place {
            return true;
        }
        line = rest;
    }
}
