//! Finds the characters at distance 0 from a description, many times faster than a ranking would.
//!
//! Such a character nearly always has just the described leaves, so it can be looked up by their hash. One with
//! another form of a part may be missed, as 郡 is from ⿰君邑, since 阝 has other leaves than 邑.

use std::slice;

use super::costs::Cost;
use super::description::Description;
use super::expand::{SplitChoice, expand};
use super::score::{Score, Scorer};
use super::shortlist::{CandidatePool, MAX_STROKE_DIFFERENCE, leaf_sums};
use super::trees::{DescribedTree, ROOT, Splits, StrokeTree};
use crate::model::profile::LeafSums;
use crate::support::stack;

/// A character at distance 0.
#[derive(Clone, Copy, Debug)]
pub struct ExactMatch {
    pub character: char,
    /// Whether each part has the form that was written, and not just one that stands for it.
    pub has_very_forms: bool,
}

/// Looks up description after description, and keeps its buffers between them.
#[derive(Clone)]
pub struct ExactFinder<'a> {
    splits: &'a Splits<'a>,
    scorer: Scorer,
    entry_tree: StrokeTree,
}

impl<'a> ExactFinder<'a> {
    pub fn new(splits: &'a Splits<'a>) -> Self {
        ExactFinder { splits, scorer: Scorer::default(), entry_tree: StrokeTree::default() }
    }

    /// The characters at distance 0 that have the described leaves. One may be listed several times.
    pub fn find(&mut self, description: &Description, pool: &CandidatePool<'_>) -> Vec<ExactMatch> {
        stack::with_room_for(description.text_length, || {
            let mut matches = Vec::new();
            let expansion = expand(slice::from_ref(description), self.splits, SplitChoice::All);
            for tree in expansion.trees.into_iter().filter(|tree| tree.doubt == 0) {
                let entries = entries_with_leaves(&leaf_sums(&tree, ROOT), pool);
                if !entries.is_empty() {
                    self.add_matches(
                        &DescribedTree::new(tree, &expansion.words),
                        &entries,
                        pool,
                        &mut matches,
                    );
                }
            }
            matches
        })
    }

    /// The characters of those of some entries that are at distance 0.
    pub fn find_among(
        &mut self,
        description: &Description,
        entries: &[u32],
        pool: &CandidatePool<'_>,
    ) -> Vec<ExactMatch> {
        let mut matches = Vec::new();
        if !entries.is_empty() {
            self.for_each_tree(description, |finder, described| {
                finder.add_matches(described, entries, pool, &mut matches);
            });
        }
        matches
    }

    /// The distance to the nearest form of a character, which is [`Cost::MAX`] if they have too little in
    /// common. Returns `None` if the pool lacks the character.
    pub fn distance_to(
        &mut self,
        description: &Description,
        c: char,
        pool: &CandidatePool<'_>,
    ) -> Option<Cost> {
        let entries = pool.entries_of(c);
        if entries.is_empty() {
            return None;
        }

        let mut least = Cost::MAX;
        self.for_each_tree(description, |finder, described| {
            for &entry in &entries {
                if let Some(score) = finder.score(described, entry, pool, least) {
                    least = least.min(score.distance);
                }
            }
        });
        Some(least)
    }

    /// Visits the trees that the two passes of a ranking have.
    fn for_each_tree(&mut self, description: &Description, mut visit: impl FnMut(&mut Self, &DescribedTree)) {
        stack::with_room_for(description.text_length, || {
            for choice in [SplitChoice::Usual, SplitChoice::All] {
                let expansion = expand(slice::from_ref(description), self.splits, choice);
                for tree in expansion.trees {
                    visit(self, &DescribedTree::new(tree, &expansion.words));
                }
            }
        });
    }

    fn add_matches(
        &mut self,
        described: &DescribedTree,
        entries: &[u32],
        pool: &CandidatePool<'_>,
        matches: &mut Vec<ExactMatch>,
    ) {
        for &entry in entries {
            if let Some(Score { distance: 0, other_forms }) = self.score(described, entry, pool, 0)
                && let Some(character) = pool.character(entry)
            {
                matches.push(ExactMatch { character, has_very_forms: other_forms == 0 });
            }
        }
    }

    fn score(
        &mut self,
        described: &DescribedTree,
        entry: u32,
        pool: &CandidatePool<'_>,
        cutoff: Cost,
    ) -> Option<Score> {
        pool.load_tree(entry, &mut self.entry_tree);
        self.scorer.score(described, &self.entry_tree, pool.profile().commonness[entry as usize], cutoff)
    }
}

/// The entries that have either hash of some leaves, and about as many strokes.
fn entries_with_leaves(sums: &LeafSums, pool: &CandidatePool<'_>) -> Vec<u32> {
    let strokes = pool.profile().strokes;
    let mut entries = pool.entries_with_same_leaves(sums);
    entries.retain(|&entry| u32::from(strokes[entry].abs_diff(sums.strokes)) <= MAX_STROKE_DIFFERENCE);
    entries.sort_unstable();
    entries.dedup();
    entries.into_iter().map(|entry| entry as u32).collect()
}
