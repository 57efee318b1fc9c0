//! Takes a need through the three stages, and yields the entries that pass.

use std::ops::Add;

use super::bdd::Bdd;
use super::entry_set::Entries;
use super::format::{Section, VECTOR_BYTES};
use super::keys::Vector;
use super::lambda::Lambda;
use super::popcount::{self, BATCH, Kernel};
use super::postings;
use super::reader::{Damaged, Index, Items, Offsets};
use crate::need::Need;

/// Asking the CPU what it can do costs more than filtering this many vectors without it.
const FEW_VECTORS: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub struct Stages {
    pub lambda: bool,
    pub bdd: bool,
}

impl Stages {
    pub const ALL: Stages = Stages { lambda: true, bdd: true };
}

#[derive(Clone, Copy, Debug, Default)]
pub struct FilterCounts {
    /// What the posting lists let through.
    pub checks: u64,
    pub lambda_hits: u64,
    pub bdd_hits: u64,
    pub bdd_nodes: usize,
}

impl Add for FilterCounts {
    type Output = FilterCounts;

    fn add(self, other: FilterCounts) -> FilterCounts {
        FilterCounts {
            checks: self.checks + other.checks,
            lambda_hits: self.lambda_hits + other.lambda_hits,
            bdd_hits: self.bdd_hits + other.bdd_hits,
            bdd_nodes: self.bdd_nodes.max(other.bdd_nodes),
        }
    }
}

struct Filters {
    lambda: Lambda,
    kernel: Kernel,
    bdd: Bdd,
}

pub struct Candidates<'a> {
    entries: Entries,
    filters: Option<Filters>,
    stages: Stages,
    vectors: Items<'a, VECTOR_BYTES>,
    offsets: Offsets<'a>,
    pub counts: FilterCounts,
}

impl<'a> Candidates<'a> {
    pub fn new(index: &'a Index, need: &Need, stages: Stages) -> Result<Self, Damaged> {
        let postings::Narrowed { entries, need } = postings::narrow(index, need)?;
        // When nothing can match, the candidates are the faulty entries, and all must be visited.
        let wanted = need != Need::Never;
        let count = if wanted { entries.count() } else { 0 };
        let filters = (count > 0).then(|| Filters {
            lambda: Lambda::new(&need),
            kernel: (count > FEW_VECTORS)
                .then(|| popcount::kernels().pop())
                .flatten()
                .unwrap_or(popcount::portable),
            bdd: Bdd::new(&need),
        });
        let bdd_nodes = filters.as_ref().map_or(0, |filters| filters.bdd.size());
        let counts = FilterCounts { bdd_nodes, ..FilterCounts::default() };
        Ok(Candidates {
            entries: entries.into_entries(),
            filters,
            stages,
            vectors: index.items(Section::Vectors),
            offsets: index.offsets(),
            counts,
        })
    }

    /// Adds the next candidates, in order, until there are at least `wanted`. Returns whether more
    /// may follow. Those added before an error stand.
    pub fn take(&mut self, wanted: usize, taken: &mut Vec<usize>) -> Result<bool, Damaged> {
        while taken.len() < wanted {
            let mut entries = [0; BATCH];
            let count = entries.iter_mut().zip(&mut self.entries).map(|(slot, entry)| *slot = entry).count();
            if count == 0 {
                return Ok(false);
            }
            let mut passed = self.filter(&entries[..count])?;
            while passed != 0 {
                let entry = entries[passed.trailing_zeros() as usize];
                taken.push(self.offsets.get(entry)?.0);
                passed &= passed - 1;
            }
        }
        Ok(true)
    }

    /// A bit for each entry that passes both filters.
    fn filter(&mut self, entries: &[u32]) -> Result<u64, Damaged> {
        let mut after_lambda = u64::MAX >> (BATCH - entries.len());
        let mut after_bdd = after_lambda;
        if let Some(Filters { lambda, kernel, bdd }) = &self.filters {
            let mut vectors: [Vector; BATCH] = [0; BATCH];
            for (vector, &entry) in vectors.iter_mut().zip(entries) {
                *vector = Vector::from_le_bytes(self.vectors.get(entry as usize)?);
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
}
