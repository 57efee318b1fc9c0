//! Matthew Skala's two filters over 128-bit Bloom vectors. They turn away entries that surely
//! lack what a search needs, before those are parsed.

mod bdd;
mod lambda;
mod popcount;

use std::ops::Add;

use super::keys::Vector;
use crate::need::Need;
use bdd::Bdd;
use lambda::Lambda;
use popcount::{BATCH, Kernel};

/// Asking the CPU what it can do costs more than filtering this many vectors without it.
const FEW_VECTORS: usize = 1024;

/// Which filters are turned on.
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
    /// The entries that the posting lists or the parts let through.
    pub checks: u64,
    pub lambda_hits: u64,
    pub bdd_hits: u64,
    pub bdd_nodes: usize,
}

impl FilterCounts {
    /// For entries that had no need of the filters.
    pub fn unfiltered(entries: u64) -> FilterCounts {
        FilterCounts { checks: entries, lambda_hits: entries, bdd_hits: entries, bdd_nodes: 0 }
    }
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

pub struct Filters {
    lambda: Option<(Lambda, Kernel)>,
    bdd: Option<Bdd>,
}

impl Filters {
    pub const NONE: Filters = Filters { lambda: None, bdd: None };

    /// `expected` is about how many entries will be put to them.
    pub fn new(need: &Need, stages: Stages, expected: usize) -> Filters {
        // When nothing can match, the candidates are the faulty entries, and all must be visited.
        let is_useful = expected > 0 && *need != Need::Never && need.is_indexed();
        let kernel = (expected > FEW_VECTORS).then(|| popcount::kernels().pop()).flatten();
        Filters {
            lambda: (is_useful && stages.lambda)
                .then(|| (Lambda::new(need), kernel.unwrap_or(popcount::portable))),
            bdd: (is_useful && stages.bdd).then(|| Bdd::new(need)),
        }
    }

    /// Keeps the entries whose vectors pass.
    pub fn retain(&self, entries: &mut Vec<u32>, vector_of: impl Fn(u32) -> Vector) -> FilterCounts {
        let mut counts = FilterCounts::unfiltered(entries.len() as u64);
        if self.lambda.is_none() && self.bdd.is_none() {
            return counts;
        }
        (counts.lambda_hits, counts.bdd_nodes) = (0, self.bdd.as_ref().map_or(0, Bdd::size));
        for batch in std::mem::take(entries).chunks(BATCH) {
            let mut vectors: [Vector; BATCH] = [0; BATCH];
            vectors.iter_mut().zip(batch).for_each(|(vector, &entry)| *vector = vector_of(entry));
            let mut passed = u64::MAX >> (BATCH - batch.len());
            passed &= self.lambda.map_or(passed, |(lambda, kernel)| kernel(&vectors, lambda));
            counts.lambda_hits += u64::from(passed.count_ones());
            while passed != 0 {
                let place = passed.trailing_zeros() as usize;
                entries.extend(
                    self.bdd.as_ref().is_none_or(|bdd| bdd.passes(vectors[place])).then_some(batch[place]),
                );
                passed &= passed - 1;
            }
        }
        FilterCounts { bdd_hits: entries.len() as u64, ..counts }
    }
}

#[cfg(test)]
mod tests;
