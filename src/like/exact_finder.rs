//! Finds the characters at distance 0 from a description, many times faster than a ranking would.
//!
//! Such a character nearly always has just the described leaves, so it can be looked up by their hash. One with
//! another form of a part may be missed, as 郡 is from ⿰君邑, since 阝 has other leaves than 邑.

use std::{iter, mem, slice};

use super::costs::Cost;
use super::described_tree::DescribedTree;
use super::description::Description;
use super::exact::{MAX_STROKE_DIFFERENCE, leaf_sums};
use super::expand::{SplitChoice, expand};
use super::pool::CandidatePool;
use super::score::{Score, Scorer};
use super::splits::{Splits, is_root};
use super::stroke_tree::{ROOT, StrokeTree};
use crate::eids::Text;
use crate::han;
use crate::profile::{LeafSums, Profile};
use crate::stack;

/// A character at distance 0.
#[derive(Clone, Copy, Debug)]
pub struct ExactMatch {
    pub character: char,
    /// Whether each part has the form that was written, and not just one that stands for it.
    pub has_very_forms: bool,
}

/// Looks up description after description, always in the same pool.
pub struct ExactFinder<'a> {
    splits: &'a Splits<'a>,
    scorer: Scorer,
    entry_tree: StrokeTree,
    /// This is made at the first look-up, since a text may have no description.
    by_leaves: Option<EntriesByLeaves>,
}

impl<'a> ExactFinder<'a> {
    pub fn new(splits: &'a Splits<'a>) -> Self {
        ExactFinder { splits, scorer: Scorer::default(), entry_tree: StrokeTree::default(), by_leaves: None }
    }

    /// The characters at distance 0 that have the described leaves. One may be listed several times.
    pub fn find(&mut self, description: &Description, pool: &CandidatePool<'_>) -> Vec<ExactMatch> {
        stack::with_room_for(description.text_length, || {
            let mut matches = Vec::new();
            let expansion = expand(slice::from_ref(description), self.splits, SplitChoice::All);
            for tree in expansion.trees.into_iter().filter(|tree| tree.doubt == 0) {
                let by_leaves = self.by_leaves.get_or_insert_with(|| EntriesByLeaves::of(pool.profile()));
                let entries = by_leaves.with(leaf_sums(&tree, ROOT), pool.profile());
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
        let table = pool.table();
        let head = Text::Char(han::unified_form(c));
        let roots = table.near_head(head).filter(|&id| is_root(table, id) && table.head(id) == Some(head));
        let entries: Vec<u32> = roots.map(|root| table.entry_of(root)).collect();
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

/// The entries of a pool, by each of the two hashes of their leaves.
struct EntriesByLeaves {
    by_leaf_hash: Chains,
    by_folded_hash: Chains,
}

impl EntriesByLeaves {
    fn of(profile: Profile<'_>) -> Self {
        let all_sums = || (0..profile.entry_count()).map(|entry| profile.sums_of(entry));
        EntriesByLeaves {
            by_leaf_hash: Chains::of(all_sums().map(|sums| sums.leaf_hash)),
            by_folded_hash: Chains::of(all_sums().map(|sums| sums.folded_hash)),
        }
    }

    fn with(&self, sums: LeafSums, profile: Profile<'_>) -> Vec<u32> {
        let mut entries: Vec<u32> = self.by_leaf_hash.with(sums.leaf_hash).collect();
        entries.extend(self.by_folded_hash.with(sums.folded_hash));
        entries.retain(|&entry| {
            profile.strokes[entry as usize].abs_diff(sums.strokes) <= MAX_STROKE_DIFFERENCE as u8
        });
        entries.sort_unstable();
        entries.dedup();
        entries
    }
}

/// Entries that are linked by a hash of 16 bits. One pass makes this, where a map would allocate for each hash.
struct Chains {
    /// For each hash, the last entry that has it.
    last: Vec<u32>,
    /// For each entry, the one before it with the same hash.
    previous: Vec<u32>,
}

impl Chains {
    const NO_ENTRY: u32 = u32::MAX;

    fn of(hashes: impl Iterator<Item = u16>) -> Self {
        let mut last = vec![Self::NO_ENTRY; 1 << u16::BITS];
        let link = |(entry, hash): (usize, u16)| mem::replace(&mut last[usize::from(hash)], entry as u32);
        let previous = hashes.enumerate().map(link).collect();
        Chains { last, previous }
    }

    fn with(&self, hash: u16) -> impl Iterator<Item = u32> {
        let if_any = |entry: u32| (entry != Self::NO_ENTRY).then_some(entry);
        iter::successors(if_any(self.last[usize::from(hash)]), move |&entry| {
            if_any(self.previous[entry as usize])
        })
    }
}
