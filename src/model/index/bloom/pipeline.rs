//! Runs candidates through the lambda filter and then the BDD filter, and counts what passes.

use std::ops::Add;

use super::bdd::Bdd;
use super::bits::BloomVector;
use super::lambda::Lambda;
use super::popcount::{self, BATCH_SIZE, LambdaKernel, VectorBatch};
use crate::model::requirement::Requirement;

/// Asking the CPU what it can do costs more than filtering this many vectors portably.
const FEW_VECTORS: usize = 1024;

/// Which filters are turned on.
#[derive(Clone, Copy, Debug)]
pub struct FilterStages {
    pub lambda: bool,
    pub bdd: bool,
}

impl FilterStages {
    pub const ALL: FilterStages = FilterStages { lambda: true, bdd: true };
}

/// How many entries came through each stage. A filter that is off lets all of them through.
#[derive(Clone, Copy, Debug, Default)]
pub struct FilterCounts {
    /// The entries that the posting lists or the table of parts let through.
    pub checks: u64,
    /// The entries that then passed the lambda filter.
    pub lambda_hits: u64,
    /// The entries that passed both filters.
    pub bdd_hits: u64,
    /// The size of the largest diagram that was used.
    pub bdd_nodes: usize,
}

impl FilterCounts {
    /// The counts for entries that had no need of the filters.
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

/// The filters for one requirement. Each is `None` if it is turned off or would be of no use.
pub struct Filters {
    lambda: Option<Lambda>,
    /// The code that runs the lambda filter.
    kernel: LambdaKernel,
    bdd: Option<Bdd>,
}

impl Filters {
    /// Filters that let every entry through.
    pub const NONE: Filters = Filters { lambda: None, kernel: popcount::portable, bdd: None };

    /// Makes the filters for a requirement. `expected` is about how many entries will be put to them.
    pub fn new(requirement: &Requirement, stages: FilterStages, expected: usize) -> Filters {
        let mut filters = Filters::NONE;

        // When nothing can match, the candidates are the faulty entries, and all must be visited.
        if expected == 0 || *requirement == Requirement::Never || !requirement.is_indexed() {
            return filters;
        }

        if stages.lambda {
            filters.lambda = Some(Lambda::new(requirement));
            if expected > FEW_VECTORS {
                filters.kernel = popcount::fastest_kernel();
            }
        }
        if stages.bdd {
            filters.bdd = Some(Bdd::new(requirement));
        }
        filters
    }

    /// Keeps the entries whose vectors pass.
    pub fn retain(&self, entries: &mut Vec<u32>, vector_of: impl Fn(u32) -> BloomVector) -> FilterCounts {
        let checks = entries.len() as u64;
        if self.lambda.is_none() && self.bdd.is_none() {
            return FilterCounts::unfiltered(checks);
        }

        let candidates = std::mem::take(entries);
        let mut lambda_hits = 0;
        for batch in candidates.chunks(BATCH_SIZE) {
            let mut vectors: VectorBatch = [0; BATCH_SIZE];
            for (vector, &entry) in vectors.iter_mut().zip(batch) {
                *vector = vector_of(entry);
            }

            let mut passed = self.run_lambda(&vectors, batch.len());
            lambda_hits += u64::from(passed.count_ones());

            while passed != 0 {
                let index = passed.trailing_zeros() as usize;
                if self.bdd.as_ref().is_none_or(|bdd| bdd.passes(vectors[index])) {
                    entries.push(batch[index]);
                }
                passed &= passed - 1;
            }
        }

        let bdd_nodes = self.bdd.as_ref().map_or(0, Bdd::size);
        FilterCounts { checks, lambda_hits, bdd_hits: entries.len() as u64, bdd_nodes }
    }

    /// A bit for each of the first `count` vectors that passes the lambda filter.
    #[inline]
    fn run_lambda(&self, vectors: &VectorBatch, count: usize) -> u64 {
        let in_use = u64::MAX >> (BATCH_SIZE - count);
        match self.lambda {
            Some(lambda) => in_use & (self.kernel)(vectors, lambda),
            None => in_use,
        }
    }
}
