//! Runs candidates through the lambda filter and then the BDD filter, and counts what passes.

use std::ops::Add;

use super::bdd::Bdd;
use super::bits::BloomVector;
use super::lambda::Lambda;
use crate::model::requirement::Requirement;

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
    /// The entries that were put to the filters.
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
    bdd: Option<Bdd>,
}

impl Filters {
    /// Filters that let every entry through.
    pub const NONE: Filters = Filters { lambda: None, bdd: None };

    /// Makes the filters for a requirement. `expected` is about how many entries will be put to them.
    pub fn new(requirement: &Requirement, stages: FilterStages, expected: usize) -> Filters {
        let mut filters = Filters::NONE;

        // When nothing can match, the candidates are the faulty entries, and all must be visited.
        if expected == 0 || *requirement == Requirement::Never || !requirement.is_indexed() {
            return filters;
        }

        if stages.lambda {
            filters.lambda = Some(Lambda::new(requirement));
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

        let mut lambda_hits = 0;
        entries.retain(|&entry| {
            let vector = vector_of(entry);
            if self.lambda.is_some_and(|lambda| !lambda.passes(vector)) {
                return false;
            }
            lambda_hits += 1;
            self.bdd.as_ref().is_none_or(|bdd| bdd.passes(vector))
        });

        let bdd_nodes = self.bdd.as_ref().map_or(0, Bdd::size);
        FilterCounts { checks, lambda_hits, bdd_hits: entries.len() as u64, bdd_nodes }
    }
}
