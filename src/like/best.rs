//! Keeps the best of the entries that have been scored.

use foldhash::HashSet;

use super::costs::Cost;
use crate::model::eids::Text;

/// The best candidates are pruned once there is a spare one for each so many results. Each pruning takes a
/// sort, but may lower the cutoff, which spares work on later entries.
const RESULTS_PER_SPARE_CANDIDATE: usize = 4;

/// An entry that has been scored.
pub struct Candidate<'a> {
    pub merit: Merit,
    pub head: Text<'a>,
}

/// What candidates are sorted by, field after field. The lowest is the best.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    pub distance: Cost,
    pub preference: u32,
    /// How many parts are in another form than was typed.
    pub other_forms: u32,
    /// The rank of the entry's head, which is lower for a commoner character.
    pub rarity: u32,
    pub pool: usize,
    pub entry: u32,
    /// The index of the described tree that gave the score.
    pub tree: usize,
}

/// The best candidates so far.
pub struct BestCandidates<'a> {
    /// Just after [`prune`](Self::prune), these are in order and have different heads.
    pub candidates: Vec<Candidate<'a>>,
    /// How many results are wanted.
    most: usize,
    /// An entry that is further than this can't be a result. It falls as nearer ones are found.
    pub cutoff: Cost,
}

impl<'a> BestCandidates<'a> {
    pub fn new(most: usize, limit: Cost) -> Self {
        BestCandidates { candidates: Vec::new(), most, cutoff: limit }
    }

    pub fn add(&mut self, candidate: Candidate<'a>) {
        self.candidates.push(candidate);
        // Waiting until there are a few too many spreads the cost of a sort over them.
        if self.candidates.len() >= self.most.saturating_add(self.most / RESULTS_PER_SPARE_CANDIDATE) {
            self.prune();
        }
    }

    /// Keeps only the best candidate of each of the best heads, in order.
    pub fn prune(&mut self) {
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
