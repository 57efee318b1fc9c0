//! Counts the results of an answer, for `--sort=count`.

use foldhash::{HashMap, HashSet};

use crate::model::eids::{OwnedText, Text};
use crate::output::formats::Item;

/// A match in running text comes with its count. A part counts once for each character that has it, in however
/// many forms and places.
#[derive(Default)]
pub struct Tally {
    counts: HashMap<OwnedText, u64>,
    /// The parts that have been counted, each with the head of its entry.
    counted: HashSet<(OwnedText, OwnedText)>,
}

impl Tally {
    pub fn note(&mut self, item: &Item<'_>) {
        let Some(head) = item.head else { return };
        let added = match (item.hit.occurrences, item.hit.head) {
            (Some(occurrences), _) => occurrences,
            (None, Some(whole)) => self.counted.insert((head.into(), whole.into())).into(),
            (None, None) => 1,
        };
        *self.counts.entry(head.into()).or_default() += added;
    }

    /// A rank that is lower for a more frequent head. A result with no head comes last.
    pub fn rank(&self, head: Text<'_>) -> u32 {
        let count = self.counts.get(&head.into()).copied().unwrap_or(0);
        u32::MAX - count.try_into().unwrap_or(u32::MAX)
    }
}
