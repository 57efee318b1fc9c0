//! `--sort`: holds the results back, and gives them in order of their heads.

use std::cmp::Ordering;
use std::ops::Range;
use std::str::FromStr;

use foldhash::HashMap;

use super::frame::{Frame, Outlet};
use super::out::Out;
use super::{Printed, WriteError};
use crate::eids::{Text, base_characters, is_variation_selector};
use crate::han;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortKey {
    Strokes,
    CodePoint,
}

impl SortKey {
    pub const NAMES: [&str; 2] = ["strokes", "codepoint"];
}

impl FromStr for SortKey {
    type Err = String;

    fn from_str(name: &str) -> Result<SortKey, String> {
        let known = SortKey::NAMES.iter().position(|known| *known == name);
        known
            .map(|place| [SortKey::Strokes, SortKey::CodePoint][place])
            .ok_or_else(|| format!("use {}", SortKey::NAMES.join(" or ")))
    }
}

/// What has no known count comes after what has, and what has no head last of all.
const UNCOUNTED: u32 = u32::MAX - 1;
const HEADLESS: u32 = u32::MAX;

/// A result that is held back.
#[derive(Clone, Copy)]
struct Held {
    rank: u32,
    /// The first character of its head.
    initial: char,
    /// Its place among the results.
    number: usize,
}

pub struct Sorted {
    key: SortKey,
    frame: Frame,
    /// The text of all the results, and where each one's ends.
    text: Out,
    ends: Vec<usize>,
    results: Vec<Held>,
    /// By number, the heads that have more than one character.
    long_heads: HashMap<usize, Box<[u8]>>,
}

impl Sorted {
    pub fn new(key: SortKey, frame: Frame) -> Sorted {
        let (text, ends, results, long_heads) = Default::default();
        Sorted { key, frame, text, ends, results, long_heads }
    }

    fn rank(&self, head: Text<'_>) -> u32 {
        let strokes = match (self.key, head) {
            (SortKey::CodePoint, _) => None,
            (SortKey::Strokes, Text::Char(c)) if !is_variation_selector(c) => han::strokes(c),
            (SortKey::Strokes, _) => base_characters(&head.to_str()).map(han::strokes).sum(),
        };
        strokes.unwrap_or(UNCOUNTED)
    }

    fn span(&self, number: usize) -> Range<usize> {
        number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]
    }

    /// Equal results keep their order.
    fn sort(&mut self) {
        let by_long_head = |a: &Held, b: &Held| match self.long_heads.is_empty() {
            true => Ordering::Equal,
            false => self.long_heads.get(&a.number).cmp(&self.long_heads.get(&b.number)),
        };
        // Dictionaries are mostly in order of their heads, and few different ranks sort much faster.
        if self.long_heads.is_empty() && self.results.is_sorted_by_key(|held| held.initial) {
            self.results.sort_by_key(|held| held.rank);
        } else {
            self.results.sort_by(|a, b| {
                (a.rank, a.initial).cmp(&(b.rank, b.initial)).then_with(|| by_long_head(a, b))
            });
        }
    }
}

impl Outlet for Sorted {
    #[inline]
    fn start_result(&mut self) -> &mut Out {
        &mut self.text
    }

    #[inline]
    fn end_result(&mut self, head: Option<Text<'_>>) -> Printed {
        let number = self.results.len();
        let initial = match head {
            Some(Text::Char(c)) => Some(c),
            Some(head @ Text::Long(bytes)) => {
                self.long_heads.insert(number, bytes.into());
                head.to_str().chars().next()
            }
            None => None,
        };
        let rank = head.map_or(HEADLESS, |head| self.rank(head));
        self.results.push(Held { rank, initial: initial.unwrap_or_default(), number });
        self.ends.push(self.text.buffer.len());
        Ok(())
    }

    fn release(&mut self) -> Result<&mut Frame, WriteError> {
        self.sort();
        for place in 0..self.results.len() {
            let text = &self.text.buffer[self.span(self.results[place].number)];
            self.frame.result(text)?;
        }
        self.text.buffer.clear();
        self.ends.clear();
        self.results.clear();
        self.long_heads.clear();
        Ok(&mut self.frame)
    }

    fn frame(&mut self) -> &mut Frame {
        &mut self.frame
    }
}
