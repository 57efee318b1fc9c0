//! Counts the matching characters of running text.

use anyhow::Result;
use foldhash::HashMap;

use crate::search::{CharacterSet, Line, LineSink};

pub struct Vocabulary<'a> {
    set: &'a CharacterSet,
    /// Each character of the selected lines with its count, in order of first appearance.
    counts: Vec<(char, u64)>,
    /// Where each character is in `counts`.
    places: HashMap<char, usize>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(set: &'a CharacterSet) -> Self {
        Vocabulary { set, counts: Vec::new(), places: HashMap::default() }
    }

    /// The counts, with each stand-in's added to that of the character that it counts as.
    pub fn counts(&self) -> Vec<(char, u64)> {
        let mut merged = Vocabulary::new(self.set);
        for &(character, count) in &self.counts {
            merged.add(self.set.counted_as(character), count);
        }
        merged.counts
    }

    #[inline]
    fn add(&mut self, character: char, appearances: u64) {
        let place = *self.places.entry(character).or_insert_with(|| {
            self.counts.push((character, 0));
            self.counts.len() - 1
        });
        let (_, count) = &mut self.counts[place];
        *count += appearances;
    }
}

impl LineSink for Vocabulary<'_> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        if !line.is_selected {
            return Ok(());
        }
        for occurrence in self.set.occurrences(line.text) {
            self.add(occurrence.character, 1);
        }
        Ok(())
    }
}
