//! Chooses among the readings of a question, by how well each fits some character.
//!
//! A full ranking for each of a dozen readings would take too long. But the right reading mostly fits
//! a character exactly, and such characters can be looked up. So each reading is first scored against
//! those alone, and only the most promising few go on to the ranking.

use std::slice;

use super::costs::Cost;
use super::description::{Description, Question};
use super::expand::{SplitChoice, expand};
use super::score::Scorer;
use super::shortlist::{CandidatePool, MAX_STROKE_DIFFERENCE, composed_entries, leaf_sums};
use super::trees::{DescribedTree, ROOT, Splits, StrokeTree};
use crate::model::profile::LeafSums;
use crate::support::stack;

/// The most readings that are ranked in full.
const MAX_CHOSEN: usize = 4;
/// The distance to expect of a reading of two parts that fits nothing exactly. It is that of a slip in one part.
const EXPECTED_MISS: Cost = 12;
/// A reading whose promise is this much worse than the best one's is not ranked.
const MAX_LAG: Cost = 8;
/// How many of the entries made of a reading's parts are scored. The commonest few tell how well it fits.
const MAX_PROBED: usize = 12;

/// Returns the readings that are worth ranking, the likeliest first. There is at least one.
pub fn choose_readings(
    question: Question,
    splits: &Splits<'_>,
    pools: &[CandidatePool<'_>],
) -> Vec<Description> {
    if question.has_one_reading() {
        return question.readings;
    }
    let depth = question.readings[0].text_length;
    let mut prober = Prober {
        splits,
        pools,
        scorer: Scorer::default(),
        entry_tree: StrokeTree::default(),
        known: Vec::new(),
    };
    stack::with_room_for(depth, || prober.choose(question))
}

/// A sentence with many parts that fits nothing has most likely taken some remark for parts. A plain list
/// may have any number.
fn expected_miss(reading: &Description) -> Cost {
    if reading.likelihood.is_none() {
        return EXPECTED_MISS;
    }
    EXPECTED_MISS * reading.shape.count_parts().saturating_sub(1).max(1)
}

struct Prober<'a> {
    splits: &'a Splits<'a>,
    pools: &'a [CandidatePool<'a>],
    scorer: Scorer,
    entry_tree: StrokeTree,
    /// Many readings differ only in their layout, and so have the same leaves.
    known: Vec<SameLeaves>,
}

/// The entries of one pool that may have some leaves.
struct SameLeaves {
    pool: usize,
    sums: LeafSums,
    entries: Vec<u32>,
}

impl Prober<'_> {
    fn choose(&mut self, question: Question) -> Vec<Description> {
        // Each reading with the distance that it promises.
        let mut promising = Vec::new();
        if let Some(literal) = question.literal
            && self.best_fit(&literal) == Some(0)
        {
            promising.push((0, literal));
        }
        let mut best = Cost::MAX - MAX_LAG;
        let mut best_that_fits: Option<(Cost, usize)> = None;
        for reading in question.readings {
            // No character can make up for a reading's doubt.
            let is_last_hope = best_that_fits.is_none() && reading.is_selected();
            if reading.doubt() > best + MAX_LAG && !is_last_hope {
                continue;
            }
            let fit = self.best_fit(&reading);
            let promise = fit.unwrap_or_else(|| expected_miss(&reading)) + reading.doubt();
            if fit.is_some()
                && reading.is_selected()
                && best_that_fits.is_none_or(|(known, _)| promise < known)
            {
                best_that_fits = Some((promise, promising.len()));
            }
            best = best.min(promise);
            promising.push((promise, reading));
        }

        // The readings that fit nothing may miss by far more than is expected, so one that fits is always ranked.
        let fallback = best_that_fits.map(|(_, place)| promising.remove(place).1);
        promising.sort_by_key(|&(promise, _)| promise);
        let limit = best.min(promising.first().map_or(best, |&(promise, _)| promise)) + MAX_LAG;
        promising.retain(|&(promise, _)| promise <= limit);
        promising.into_iter().take(MAX_CHOSEN).map(|(_, reading)| reading).chain(fallback).collect()
    }

    /// The least distance, without the reading's doubt, of an entry that has just the reading's parts.
    fn best_fit(&mut self, reading: &Description) -> Option<Cost> {
        let expansion = expand(slice::from_ref(reading), self.splits, SplitChoice::Usual);
        let mut best = None;
        for tree in expansion.trees {
            let described = DescribedTree::new(tree, &expansion.words);
            for (index, pool) in self.pools.iter().enumerate() {
                let mut entries = composed_entries(&described, pool);
                entries.truncate(MAX_PROBED);
                entries.extend(self.entries_with_same_leaves(&described.tree, index));
                for entry in entries {
                    let cutoff = best.unwrap_or(EXPECTED_MISS);
                    if let Some(distance) = self.distance(reading, &described, pool, entry, cutoff) {
                        best = Some(distance.min(cutoff));
                    }
                }
            }
        }
        best
    }

    fn distance(
        &mut self,
        reading: &Description,
        described: &DescribedTree,
        pool: &CandidatePool<'_>,
        entry: u32,
        cutoff: Cost,
    ) -> Option<Cost> {
        if reading.rules_out(pool.head(entry)?) {
            return None;
        }
        pool.load_tree(entry, &mut self.entry_tree);
        // Every character counts as the commonest, since this is about the reading alone.
        Some(self.scorer.score(described, &self.entry_tree, u8::MAX, cutoff)?.distance)
    }

    fn entries_with_same_leaves(&mut self, tree: &StrokeTree, pool_index: usize) -> Vec<u32> {
        let sums = leaf_sums(tree, ROOT);
        if let Some(known) = self.known.iter().find(|known| known.pool == pool_index && known.sums == sums) {
            return known.entries.clone();
        }
        let pool = &self.pools[pool_index];
        let profile = pool.profile();
        let mut entries = Vec::new();
        for entry in pool.entries_with_same_leaves(&sums) {
            let is_near = u32::from(profile.strokes[entry]).abs_diff(tree.strokes()) <= MAX_STROKE_DIFFERENCE;
            if is_near && pool.is_eligible(entry as u32) && !entries.contains(&(entry as u32)) {
                entries.push(entry as u32);
            }
        }
        self.known.push(SameLeaves { pool: pool_index, sums, entries: entries.clone() });
        entries
    }
}
