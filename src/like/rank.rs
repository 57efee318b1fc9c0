//! Ranks the entries of some dictionaries by their distance from a description.
//!
//! There are up to two passes, each of which expands the description, shortlists entries and scores them.
//! The quick pass uses the usual split of each part and a short list. If it finds nothing at distance 0, the
//! thorough pass uses every split and a longer list.

use std::slice;

use foldhash::HashSet;

use super::choose::choose_readings;
use super::costs::{self, Cost};
use super::description::{Description, Likelihood, Question, Word};
use super::expand::{SplitChoice, expand};
use super::score::{Comparison, DistanceLowerBound, EntryLowerBound, Score, Scorer, is_equivalent};
use super::shortlist::{CandidatePool, Effort, EntityNames, ShortlistRequest, Votes, shortlist};
use super::trees::{DescribedTree, Splits, StrokeTree};
use crate::han::{self, Order, SortKey, StrokeCounting};
use crate::model::eids::Text;
use crate::support::stack;

/// The longest shortlist that a ranking for so many results may have.
pub fn longest_shortlist(most: usize) -> usize {
    let [_, thorough] = PASSES;
    thorough.shortlist_length.max(most.saturating_mul(SHORTLISTED_PER_RESULT))
}

/// The settings of one pass.
pub struct RankingPass {
    pub effort: Effort,
    pub split_choice: SplitChoice,
    /// A longer shortlist loses the nearest entry less often, but every entry on it has to be aligned.
    pub shortlist_length: usize,
}

pub const PASSES: [RankingPass; 2] = [
    RankingPass { effort: Effort::Quick, split_choice: SplitChoice::Usual, shortlist_length: 64 },
    RankingPass { effort: Effort::Thorough, split_choice: SplitChoice::All, shortlist_length: 400 },
];

/// If many results are wanted, the shortlist grows to this many entries for each. Votes are only a rough
/// guide, and several entries may have one head.
const SHORTLISTED_PER_RESULT: usize = 3;
/// A question's answer must not get worse for asking for fewer than the usual ten results.
const MIN_COMPOSED: usize = 10 * SHORTLISTED_PER_RESULT;

/// The order in which entries with equal scores are listed.
const COMMONEST_FIRST: Order = Order { key: SortKey::Common, counting: StrokeCounting::Unihan };

/// One result of a ranking.
#[derive(Debug, Default)]
pub struct RankedEntry {
    /// The index of the entry's dictionary among those that were searched.
    pub pool: usize,
    pub entry: u32,
    pub distance: Cost,
    /// How the entry differs from the description, in a few words.
    pub differences: String,
    /// The index of the description that the entry is nearest to.
    pub description: usize,
    pub is_doubtful: bool,
    /// The words of that description that were not used.
    pub set_aside: Vec<String>,
}

/// Answers description after description, and keeps its buffers between them.
#[derive(Clone)]
pub struct Ranker<'a> {
    splits: &'a Splits<'a>,
    votes: Votes,
    scorer: Scorer,
    /// The tree of the entry that is being scored.
    entry_tree: StrokeTree,
}

impl<'a> Ranker<'a> {
    pub fn new(splits: &'a Splits<'a>) -> Self {
        Ranker {
            splits,
            votes: Votes::default(),
            scorer: Scorer::default(),
            entry_tree: StrokeTree::default(),
        }
    }

    /// The readings of a question that are worth giving to [`Ranker::nearest`], the likeliest first.
    pub fn choose_readings(&self, question: Question, pools: &[CandidatePool<'_>]) -> Vec<Description> {
        choose_readings(question, self.splits, pools)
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
        let mut forest = Forest { descriptions, trees: Vec::new(), sources: Vec::new(), words: Vec::new() };
        let is_question = descriptions.iter().any(|description| description.likelihood.is_some());

        for pass in PASSES {
            let first_tree = forest.trees.len();
            forest.grow(self.splits, pass.split_choice);
            let request = ShortlistRequest {
                trees: &forest.trees[first_tree..],
                entities: &entities,
                effort: pass.effort,
                length: pass.shortlist_length.max(most.saturating_mul(SHORTLISTED_PER_RESULT)),
                enough_composed: is_question
                    .then(|| most.saturating_mul(SHORTLISTED_PER_RESULT).max(MIN_COMPOSED)),
            };
            let mut lower_bound = DistanceLowerBound::of(request.trees);
            if descriptions.iter().any(Description::is_selected) {
                lower_bound = lower_bound.map(DistanceLowerBound::without_rarity);
            }
            for (pool_index, pool) in pools.iter_mut().enumerate() {
                let entries = shortlist(&request, pool, &mut self.votes);
                for (entry, lower_bound) in
                    with_lower_bounds(entries, lower_bound.as_ref(), pool, best.cutoff)
                {
                    let may_be_near = lower_bound.distance <= best.cutoff
                        || (lower_bound.may_be_equivalent && self.is_equivalent(request.trees, pool, entry));
                    if may_be_near
                        && let Some(candidate) =
                            self.score_entry(&forest, first_tree, pool, pool_index, entry, best.cutoff)
                    {
                        best.add(candidate);
                    }
                }
                best.prune();
            }

            // Most descriptions are exact, and what follows an exact answer matters little.
            if best.candidates.first().is_some_and(|first| forest.is_full_fit(first.merit)) {
                break;
            }
        }

        let mut results = Vec::with_capacity(best.candidates.len());
        for Candidate { merit, .. } in best.candidates {
            let Merit { distance, pool, entry, tree, .. } = merit;
            let description = forest.sources[tree];
            pools[pool].load_tree(entry, &mut self.entry_tree);
            let comparison = Comparison {
                described: &forest.trees[tree],
                words: &forest.words[description],
                entry: &self.entry_tree,
                distance,
            };
            let differences = comparison.differences(&mut self.scorer);
            let is_doubtful = descriptions[description].is_doubtful_at(distance);
            let set_aside =
                descriptions[description].asides.iter().map(|aside| aside.words.clone()).collect();
            results.push(RankedEntry {
                pool,
                entry,
                distance,
                differences,
                description,
                is_doubtful,
                set_aside,
            });
        }
        results
    }

    fn is_equivalent(&mut self, trees: &[DescribedTree], pool: &CandidatePool<'_>, entry: u32) -> bool {
        pool.load_tree(entry, &mut self.entry_tree);
        trees.iter().any(|described| is_equivalent(&described.tree, &self.entry_tree))
    }

    /// Scores an entry against the trees from `first_tree` on, and keeps the first that fits it best. Returns
    /// `None` if the distance is over `cutoff`.
    fn score_entry<'p>(
        &mut self,
        forest: &Forest<'_>,
        first_tree: usize,
        pool: &CandidatePool<'p>,
        pool_index: usize,
        entry: u32,
        cutoff: Cost,
    ) -> Option<Candidate<'p>> {
        let head = pool.head(entry)?;
        pool.load_tree(entry, &mut self.entry_tree);
        let commonness = pool.profile().commonness[entry as usize];

        let mut best: Option<Merit> = None;
        for (tree, described) in forest.trees.iter().enumerate().skip(first_tree) {
            let description = forest.description_of(tree);
            if described.tree.doubt > cutoff || description.rules_out(head) {
                continue;
            }
            let commonness = commonness_to_asker(description, head, commonness);
            let score = self.scorer.score(described, &self.entry_tree, commonness, cutoff);
            let Some(score) = score.filter(|score| score.distance <= cutoff) else { continue };

            let merit = Merit {
                distance: score.distance,
                preference: preference(description, head, score),
                other_forms: score.other_forms,
                rarity: 0,
                pool: pool_index,
                entry,
                tree,
            };
            best = Some(best.map_or(merit, |known| known.min(merit)));
        }

        let mut merit = best?;
        merit.rarity = COMMONEST_FIRST.rank(Some(head));
        // The first tree has the usual splits, so it wins a tie.
        merit.other_forms += u32::from(merit.tree > first_tree);
        Some(Candidate { merit, head })
    }
}

/// Gives each entry its lower bound, and puts the lowest first. Those are the likeliest to lower the cutoff for the rest.
fn with_lower_bounds(
    entries: Vec<u32>,
    lower_bound: Option<&DistanceLowerBound<'_>>,
    pool: &CandidatePool<'_>,
    cutoff: Cost,
) -> Vec<(u32, EntryLowerBound)> {
    let lower_bounds = match lower_bound {
        Some(lower_bound) => lower_bound.of_entries(pool, &entries, cutoff),
        None => vec![EntryLowerBound::NONE; entries.len()],
    };
    let mut with_lower_bounds: Vec<_> = entries.into_iter().zip(lower_bounds).collect();
    with_lower_bounds
        .retain(|(_, lower_bound)| lower_bound.distance <= cutoff || lower_bound.may_be_equivalent);
    with_lower_bounds.sort_by_key(|(_, lower_bound)| lower_bound.distance);
    with_lower_bounds
}

/// The trees of some descriptions. Those of both passes are kept, since a result may come from either.
struct Forest<'d> {
    descriptions: &'d [Description],
    trees: Vec<DescribedTree>,
    /// For each tree, the index of its description.
    sources: Vec<usize>,
    /// For each description, the words that its trees refer to. Each pass meets the same words in the same order.
    words: Vec<Vec<Word>>,
}

impl Forest<'_> {
    /// Adds the trees of one pass.
    fn grow(&mut self, splits: &Splits<'_>, split_choice: SplitChoice) {
        self.words.clear();
        for (index, description) in self.descriptions.iter().enumerate() {
            let expansion = expand(slice::from_ref(description), splits, split_choice);
            for mut tree in expansion.trees {
                tree.doubt += description.doubt();
                self.trees.push(DescribedTree::new(tree, &expansion.words));
                self.sources.push(index);
            }
            self.words.push(expansion.words);
        }
    }

    fn description_of(&self, tree: usize) -> &Description {
        &self.descriptions[self.sources[tree]]
    }

    /// Whether an entry is as near as its description lets any be. A question with a guessed word, or with
    /// words set aside, is never at distance 0, however well it fits.
    fn is_full_fit(&self, merit: Merit) -> bool {
        if self.description_of(merit.tree).likelihood.is_none() {
            return merit.distance == 0;
        }
        let words = &self.words[self.sources[merit.tree]];
        let guesses: Cost = words.iter().map(|word| word.meanings[0].cost).sum();
        let least = self.trees[merit.tree].tree.doubt + guesses;
        merit.distance <= least + least.min(costs::RARE_CHARACTER_AFTER_LIST)
    }
}

// Settles which of the characters that fit a question equally well was likelier meant.

// These are on the scale of commonness, which runs to 255.

/// For each unit by which the character's reading of the question is less likely than the likeliest.
const PER_EXCESS: u32 = 24;
/// For each part in another form than the one that was typed. 上面老下面日 is 耆 before it is 者.
const PER_OTHER_FORM: u32 = 256;
/// For a character that no standard has, which nobody is likely to mean even if it has just the forms that were typed.
const UNKNOWN_CHARACTER: u32 = 256;
/// The least commonness of a character that is in some standard.
const KNOWN: u8 = 16;
/// For a character that is not in the asker's own standard.
const FOREIGN_CHARACTER: u32 = 128;
/// Such a character is also so many times less common to the asker than to readers at large.
const FOREIGN_DIVISOR: u8 = 16;

/// How common a character is to the person who asked, given how common it is to everyone.
fn commonness_to_asker(description: &Description, head: Text<'_>, commonness: u8) -> u8 {
    match (&description.likelihood, head.base_character()) {
        // Such a reading has paid for its character's rarity already.
        (Some(likelihood), _) if likelihood.is_selected => u8::MAX,
        (Some(likelihood), Some(c)) if is_foreign(likelihood, c) => commonness / FOREIGN_DIVISOR,
        _ => commonness,
    }
}

fn is_foreign(likelihood: &Likelihood, c: char) -> bool {
    likelihood.readership.is_some_and(|readership| !readership.meets(c))
}

/// A number that is lower for a likelier answer. It is 0 for a formal description, which means just what it says.
fn preference(description: &Description, head: Text<'_>, score: Score) -> u32 {
    let Some(likelihood) = &description.likelihood else { return 0 };
    let mut preference = 1 + PER_EXCESS * likelihood.excess + PER_OTHER_FORM * score.other_forms;

    let Some(c) = head.base_character() else { return preference + u32::from(u8::MAX) };
    preference += u32::from(u8::MAX - han::commonness(c));
    if han::commonness(c) < KNOWN {
        preference += UNKNOWN_CHARACTER;
    }
    if is_foreign(likelihood, c) {
        preference += FOREIGN_CHARACTER;
    }
    preference
}

// Keeps the best of the entries that have been scored.

/// The best candidates are pruned once there is a spare one for each so many results. Each pruning takes a
/// sort, but may lower the cutoff, which spares work on later entries.
const RESULTS_PER_SPARE_CANDIDATE: usize = 4;

/// An entry that has been scored.
struct Candidate<'a> {
    merit: Merit,
    head: Text<'a>,
}

/// What candidates are sorted by, field after field. The lowest is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    distance: Cost,
    preference: u32,
    /// How many parts are in another form than was typed.
    other_forms: u32,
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
        // Waiting until there are a few too many spreads the cost of a sort over them.
        if self.candidates.len() >= self.most.saturating_add(self.most / RESULTS_PER_SPARE_CANDIDATE) {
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
            self.cutoff = last.merit.distance;
        }
    }
}
