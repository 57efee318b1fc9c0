//! From a description to the nearest entries of some dictionaries.

use super::align::Sought;
use super::costs::Cost;
use super::description::{Description, Shape};
use super::differences::describe;
use super::draw::draw;
use super::figure::Figure;
use super::pool::CandidatePool;
use super::score::{Score, Scorer};
use super::shortlist::{Effort, shortlist};
use super::splits::Splits;
use super::votes::Votes;
use crate::eids::Text;
use crate::han::{Counting, Order, SortKey};
use crate::profile::{Class, class_of_name};
use crate::stack;

#[derive(Debug)]
pub struct RankedEntry {
    /// The place of its dictionary among those searched.
    pub pool: usize,
    pub entry: u32,
    pub distance: Cost,
    pub differences: String,
}

/// In order of merit.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    score: Score,
    rarity: u32,
    pool: usize,
    entry: u32,
    figure: usize,
}

pub struct Ranker<'a> {
    splits: &'a Splits<'a>,
    votes: Votes,
    scorer: Scorer,
    entry: Figure,
    /// Score every entry, as the tests do to check the shortlist.
    pub(super) is_exhaustive: bool,
}

fn entities<'s>(shape: &'s Shape, names: &mut Vec<(Class, &'s str)>) {
    match shape {
        Shape::Entity(name) => names.push((class_of_name(name.as_bytes()), name)),
        Shape::Joined(_, parts) => parts.iter().for_each(|part| entities(part, names)),
        Shape::Without(whole, _, other) => {
            [whole].into_iter().chain(other).for_each(|part| entities(part, names))
        }
        Shape::SideOf(_, whole) => entities(whole, names),
        Shape::Character(_) | Shape::Called(..) | Shape::Unknown => {}
    }
}

impl<'a> Ranker<'a> {
    pub fn new(splits: &'a Splits<'a>) -> Self {
        let (votes, scorer, entry) = Default::default();
        Ranker { splits, votes, scorer, entry, is_exhaustive: false }
    }

    /// At most `most` entries with different heads, the nearest first, and none further than `limit`.
    pub fn nearest(
        &mut self,
        descriptions: &[Description],
        pools: &mut [CandidatePool<'_>],
        most: usize,
        limit: Cost,
    ) -> Vec<RankedEntry> {
        let longest = descriptions.iter().map(|description| description.bytes).max().unwrap_or(0);
        stack::with_room_for(longest, || self.rank(descriptions, pools, most, limit))
    }

    fn rank(
        &mut self,
        descriptions: &[Description],
        pools: &mut [CandidatePool<'_>],
        most: usize,
        limit: Cost,
    ) -> Vec<RankedEntry> {
        let mut names = Vec::new();
        descriptions.iter().for_each(|description| entities(&description.shape, &mut names));
        let (mut figures, mut words, mut kept) = (Vec::new(), Vec::new(), Vec::new());
        for effort in [Effort::Quick, Effort::Thorough] {
            let (drawing, first) =
                (draw(descriptions, self.splits, effort == Effort::Thorough), figures.len());
            words = drawing.words;
            figures.extend(drawing.figures.into_iter().map(|figure| Sought::new(figure, &words)));
            let length = most.saturating_mul(3).max(effort.shortlist_length());
            for (place, pool) in pools.iter_mut().enumerate() {
                let entries = match self.is_exhaustive {
                    true => (0..pool.profile().inks.len() as u32).collect(),
                    false => shortlist((&figures[first..], &names), pool, effort, length, &mut self.votes),
                };
                self.score_all((place, pool), &entries, (first, &figures[first..]), (most, limit), &mut kept);
            }
            // Most descriptions are exact, and what follows an exact answer matters little.
            if kept.first().is_some_and(|best| best.0.score.distance == 0) {
                break;
            }
        }
        let finding = |(candidate, _): (Candidate, _)| {
            let Candidate { score: Score { distance, .. }, pool, entry, figure, .. } = candidate;
            pools[pool].draw_entry(entry, &mut self.entry);
            let differences = describe(&figures[figure], &words, &self.entry, distance, &mut self.scorer);
            RankedEntry { pool, entry, distance, differences }
        };
        kept.into_iter().map(finding).collect()
    }

    /// The pool and the figures come with their places among all.
    fn score_all<'f>(
        &mut self,
        (place, pool): (usize, &CandidatePool<'f>),
        entries: &[u32],
        (first, figures): (usize, &[Sought]),
        (most, limit): (usize, Cost),
        kept: &mut Vec<(Candidate, Text<'f>)>,
    ) {
        let worst_of = |kept: &[(Candidate, _)]| {
            most.checked_sub(1).and_then(|last| kept.get(last)).map_or(limit, |last| last.0.score.distance)
        };
        let mut worst = worst_of(kept);
        for &entry in entries {
            let Some(head) = pool.head(entry) else { continue };
            pool.draw_entry(entry, &mut self.entry);
            let commonness = pool.profile().commonness[entry as usize];
            let scores = figures.iter().enumerate().filter_map(|(figure, sought)| {
                Some((self.scorer.score(sought, &self.entry, commonness, worst)?, figure))
            });
            let Some((mut score, figure)) = scores.min().filter(|best| best.0.distance <= worst) else {
                continue;
            };
            // The first figure is drawn from the usual splits.
            score.other_forms += u32::from(figure > 0);
            let rarity = Order { key: SortKey::Common, counting: Counting::Unihan }.rank(Some(head));
            kept.push((Candidate { score, rarity, pool: place, entry, figure: first + figure }, head));
            if kept.len() >= most.saturating_mul(2) {
                keep_best(kept, most);
                worst = worst_of(kept);
            }
        }
        keep_best(kept, most);
    }
}

/// Leaves the best candidate of each of the `most` best heads, in order.
fn keep_best(candidates: &mut Vec<(Candidate, Text<'_>)>, most: usize) {
    candidates.sort_unstable_by_key(|pair| pair.0);
    let mut seen = foldhash::HashSet::default();
    candidates.retain(|pair| seen.len() < most && seen.insert(pair.1));
}
