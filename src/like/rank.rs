//! Ranks the entries of some dictionaries by their distance from a description.
//!
//! There are up to two passes, each of which expands the description, shortlists entries and scores them.
//! The quick pass uses the usual split of each part and a short list. If it finds nothing at distance 0, the
//! thorough pass uses every split and a longer list.

use foldhash::HashSet;

use super::costs::Cost;
use super::described_tree::DescribedTree;
use super::description::Description;
use super::differences::Comparison;
use super::expand::{SplitChoice, expand};
use super::part_key::EntityNames;
use super::pool::CandidatePool;
use super::score::{Score, Scorer};
use super::shortlist::{ShortlistRequest, shortlist};
use super::splits::Splits;
use super::stroke_tree::StrokeTree;
use super::vote_terms::Effort;
use super::votes::Votes;
use crate::eids::Text;
use crate::han::{Order, SortKey, StrokeCounting};
use crate::stack;

/// The settings of one pass.
struct RankingPass {
    effort: Effort,
    split_choice: SplitChoice,
    /// A longer shortlist loses the nearest entry less often, but every entry on it has to be aligned.
    shortlist_length: usize,
}

const PASSES: [RankingPass; 2] = [
    RankingPass { effort: Effort::Quick, split_choice: SplitChoice::Usual, shortlist_length: 64 },
    RankingPass { effort: Effort::Thorough, split_choice: SplitChoice::All, shortlist_length: 400 },
];

/// If many results are wanted, the shortlist grows to this many entries for each. Votes are only a rough
/// guide, and several entries may have one head.
const SHORTLISTED_PER_RESULT: usize = 3;

/// The order in which entries with equal scores are listed.
const COMMONEST_FIRST: Order = Order { key: SortKey::Common, counting: StrokeCounting::Unihan };

/// One result of a ranking.
#[derive(Debug)]
pub struct RankedEntry {
    /// The index of the entry's dictionary among those that were searched.
    pub pool: usize,
    pub entry: u32,
    pub distance: Cost,
    /// How the entry differs from the description, in a few words.
    pub differences: String,
}

/// Answers description after description, and keeps its buffers between them.
pub struct Ranker<'a> {
    splits: &'a Splits<'a>,
    votes: Votes,
    scorer: Scorer,
    /// The tree of the entry that is being scored.
    entry_tree: StrokeTree,
    /// Entries to score in place of every shortlist. The tests check the shortlist against these.
    pub(super) fixed_shortlist: Option<Vec<u32>>,
}

impl<'a> Ranker<'a> {
    pub fn new(splits: &'a Splits<'a>) -> Self {
        Ranker {
            splits,
            votes: Votes::default(),
            scorer: Scorer::default(),
            entry_tree: StrokeTree::default(),
            fixed_shortlist: None,
        }
    }

    /// Returns at most `most` entries with different heads, the nearest first, and none further than `limit`.
    /// An entry's distance is that from the nearest of the descriptions.
    pub fn nearest(
        &mut self,
        descriptions: &[Description],
        pools: &mut [CandidatePool<'_>],
        most: usize,
        limit: Cost,
    ) -> Vec<RankedEntry> {
        let longest = descriptions.iter().map(|description| description.text_length).max().unwrap_or(0);
        stack::with_room_for(longest, || self.rank(descriptions, pools, most, limit))
    }

    fn rank(
        &mut self,
        descriptions: &[Description],
        pools: &mut [CandidatePool<'_>],
        most: usize,
        limit: Cost,
    ) -> Vec<RankedEntry> {
        let entities = EntityNames::of(descriptions);
        let mut best = BestCandidates::new(most, limit);
        // The trees of both passes are kept, since a result may come from either.
        let mut trees = Vec::new();
        let mut words = Vec::new();

        for pass in PASSES {
            let expansion = expand(descriptions, self.splits, pass.split_choice);
            // Each pass meets the same words in the same order, so these serve the earlier trees too.
            words = expansion.words;
            let first_tree = trees.len();
            trees.extend(expansion.trees.into_iter().map(|tree| DescribedTree::new(tree, &words)));

            let request = ShortlistRequest {
                trees: &trees[first_tree..],
                entities: &entities,
                effort: pass.effort,
                length: pass.shortlist_length.max(most.saturating_mul(SHORTLISTED_PER_RESULT)),
            };
            for (pool_index, pool) in pools.iter_mut().enumerate() {
                self.search_pool(&request, first_tree, pool, pool_index, &mut best);
            }

            // Most descriptions are exact, and what follows an exact answer matters little.
            if best.has_exact_match() {
                break;
            }
        }

        let mut results = Vec::with_capacity(best.candidates.len());
        for Candidate { merit, .. } in best.candidates {
            let distance = merit.score.distance;
            pools[merit.pool].load_tree(merit.entry, &mut self.entry_tree);
            let comparison = Comparison {
                described: &trees[merit.tree],
                words: &words,
                entry: &self.entry_tree,
                distance,
            };
            let differences = comparison.differences(&mut self.scorer);
            results.push(RankedEntry { pool: merit.pool, entry: merit.entry, distance, differences });
        }
        results
    }

    /// Shortlists the entries of one pool, scores them, and adds those that are near enough to `best`.
    /// `first_tree` is the index of the request's first tree among those of all passes.
    fn search_pool<'p>(
        &mut self,
        request: &ShortlistRequest<'_>,
        first_tree: usize,
        pool: &mut CandidatePool<'p>,
        pool_index: usize,
        best: &mut BestCandidates<'p>,
    ) {
        let entries = match &self.fixed_shortlist {
            Some(entries) => entries.clone(),
            None => shortlist(request, pool, &mut self.votes),
        };

        for entry in entries {
            let Some(head) = pool.head(entry) else { continue };
            let Some((mut score, tree)) = self.score_entry(request.trees, pool, entry, best.cutoff) else {
                continue;
            };

            // The first tree has the usual splits, so it wins a tie.
            if tree > 0 {
                score.other_forms += 1;
            }
            let rarity = COMMONEST_FIRST.rank(Some(head));
            let merit = Merit { score, rarity, pool: pool_index, entry, tree: first_tree + tree };
            best.add(Candidate { merit, head });
        }
        best.prune();
    }

    /// Returns an entry's best score, and the index of the first tree that gives it, unless the distance is
    /// over `cutoff`.
    fn score_entry(
        &mut self,
        trees: &[DescribedTree],
        pool: &CandidatePool<'_>,
        entry: u32,
        cutoff: Cost,
    ) -> Option<(Score, usize)> {
        pool.load_tree(entry, &mut self.entry_tree);
        let commonness = pool.profile().commonness[entry as usize];

        let mut best = None;
        for (index, described) in trees.iter().enumerate() {
            let Some(score) = self.scorer.score(described, &self.entry_tree, commonness, cutoff) else {
                continue;
            };
            if score.distance <= cutoff && best.is_none_or(|(best_score, _)| score < best_score) {
                best = Some((score, index));
            }
        }
        best
    }
}

/// An entry that has been scored.
struct Candidate<'a> {
    merit: Merit,
    head: Text<'a>,
}

/// What candidates are sorted by, field after field. The lowest is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    score: Score,
    /// The rank of the entry's head, which is lower for a commoner character.
    rarity: u32,
    pool: usize,
    entry: u32,
    /// The index of the described tree that gave the score.
    tree: usize,
}

/// The best candidates so far.
struct BestCandidates<'a> {
    /// Just after [`prune`](Self::prune), these are in order and have different heads.
    candidates: Vec<Candidate<'a>>,
    /// How many results are wanted.
    most: usize,
    /// An entry that is further than this can't be a result. It falls as nearer ones are found.
    cutoff: Cost,
}

impl<'a> BestCandidates<'a> {
    fn new(most: usize, limit: Cost) -> Self {
        BestCandidates { candidates: Vec::new(), most, cutoff: limit }
    }

    fn add(&mut self, candidate: Candidate<'a>) {
        self.candidates.push(candidate);
        // Waiting until there are twice too many spreads the cost of a sort over them.
        if self.candidates.len() >= self.most.saturating_mul(2) {
            self.prune();
        }
    }

    /// Keeps only the best candidate of each of the best heads, in order.
    fn prune(&mut self) {
        self.candidates.sort_unstable_by_key(|candidate| candidate.merit);
        let mut heads = HashSet::default();
        self.candidates.retain(|candidate| heads.len() < self.most && heads.insert(candidate.head));

        if self.candidates.len() == self.most
            && let Some(last) = self.candidates.last()
        {
            self.cutoff = last.merit.score.distance;
        }
    }

    fn has_exact_match(&self) -> bool {
        self.candidates.first().is_some_and(|best| best.merit.score.distance == 0)
    }
}
