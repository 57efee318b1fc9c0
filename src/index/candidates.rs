//! Takes a need through the three stages, and yields the offsets of the entries that pass.

use super::bdd::Bdd;
use super::entry_set::Entries;
use super::keys::Vector;
use super::lambda::Lambda;
use super::popcount::{self, BATCH, Kernel};
use super::postings;
use super::reader::{Damaged, Index};
use crate::need::Need;

/// Asking the CPU what it can do costs more than filtering this many vectors without it.
const FEW_VECTORS: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub struct Stages {
    pub lambda: bool,
    pub bdd: bool,
    /// Run the filters even where the lists leave them nothing to turn away, to report on them.
    pub observed: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct FilterCounts {
    /// What the posting lists let through.
    pub checks: u64,
    pub lambda_hits: u64,
    pub bdd_hits: u64,
    pub bdd_nodes: usize,
}

struct Filters {
    lambda: Lambda,
    kernel: Kernel,
    bdd: Bdd,
}

pub struct Candidates<'a> {
    index: &'a Index,
    entries: Entries,
    filters: Option<Filters>,
    stages: Stages,
    need: Need,
    offsets: [usize; BATCH],
    pub counts: FilterCounts,
}

impl<'a> Candidates<'a> {
    pub fn new(index: &'a Index, need: &Need, stages: Stages) -> Result<Self, Damaged> {
        let postings::Narrowed { entries, need, settled } = postings::narrow(index, need)?;
        // When nothing can match, the candidates are the faulty entries, and all must be visited.
        let wanted = need != Need::Never && (stages.observed || !settled);
        let count = if wanted { entries.count() } else { 0 };
        let filters = (count > 0).then(|| Filters {
            lambda: Lambda::new(&need),
            kernel: (count > FEW_VECTORS)
                .then(|| popcount::kernels().pop())
                .flatten()
                .unwrap_or(popcount::portable),
            bdd: Bdd::new(&need),
        });
        let bdd_nodes = filters.as_ref().filter(|_| stages.observed).map_or(0, |filters| filters.bdd.size());
        let counts = FilterCounts { bdd_nodes, ..FilterCounts::default() };
        Ok(Candidates {
            index,
            entries: entries.into_entries(),
            filters,
            stages,
            need,
            offsets: [0; BATCH],
            counts,
        })
    }

    /// The next few offsets, in order, or `None` at the end. Those given before an error stand.
    pub fn next_batch(&mut self) -> Result<Option<&[usize]>, Damaged> {
        let mut entries = [0; BATCH];
        let count = entries.iter_mut().zip(&mut self.entries).map(|(slot, entry)| *slot = entry).count();
        if count == 0 {
            return Ok(None);
        }
        let mut passed = self.filter(&entries[..count])?;
        let offsets = &mut self.offsets[..passed.count_ones() as usize];
        for offset in offsets.iter_mut() {
            *offset = self.index.offset(entries[passed.trailing_zeros() as usize])?;
            passed &= passed - 1;
        }
        Ok(Some(offsets))
    }

    /// A bit for each entry that passes both filters.
    fn filter(&mut self, entries: &[u32]) -> Result<u64, Damaged> {
        let mut after_lambda = u64::MAX >> (BATCH - entries.len());
        let mut after_bdd = after_lambda;
        if let Some(Filters { lambda, kernel, bdd }) = &self.filters {
            let mut vectors: [Vector; BATCH] = [0; BATCH];
            for (vector, &entry) in vectors.iter_mut().zip(entries) {
                *vector = self.index.vector(entry)?;
            }
            if self.stages.lambda {
                after_lambda &= kernel(&vectors, *lambda);
            }
            after_bdd = after_lambda;
            let mut untested = if self.stages.bdd { after_lambda } else { 0 };
            while untested != 0 {
                let place = untested.trailing_zeros();
                after_bdd ^= u64::from(!bdd.passes(vectors[place as usize])) << place;
                untested &= untested - 1;
            }
        }
        self.counts.checks += entries.len() as u64;
        self.counts.lambda_hits += u64::from(after_lambda.count_ones());
        self.counts.bdd_hits += u64::from(after_bdd.count_ones());
        Ok(after_bdd)
    }

    /// For `--bitvec-debug`.
    pub fn describe(&self) -> String {
        let filters = self.filters.as_ref().map(|filters| format!("\n  lambda: {}", filters.lambda));
        let FilterCounts { checks, lambda_hits, bdd_hits, bdd_nodes } = self.counts;
        format!(
            "need: {}{}\n  BDD: {bdd_nodes} nodes\n  {} entries, {checks} after the lists, {lambda_hits} after lambda, {bdd_hits} after the BDD",
            self.need,
            filters.unwrap_or_default(),
            self.index.entries(),
        )
    }
}
