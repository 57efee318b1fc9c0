//! Counts the matching characters of running text.

use anyhow::Result;
use foldhash::HashMap;

use crate::text::{CharacterSet, Line, LineSink};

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

    pub fn counts(&self) -> &[(char, u64)] {
        &self.counts
    }
}

impl LineSink for Vocabulary<'_> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        if !line.is_selected {
            return Ok(());
        }
        for occurrence in self.set.occurrences(line.text) {
            let place = *self.places.entry(occurrence.character).or_insert_with(|| {
                self.counts.push((occurrence.character, 0));
                self.counts.len() - 1
            });
            let (_, count) = &mut self.counts[place];
            *count += 1;
        }
        Ok(())
    }
}
