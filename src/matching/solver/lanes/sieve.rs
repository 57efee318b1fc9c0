//! Decides most entries for a predicate with one variable, by one sweep up the table.
//!
//! A private lane says exactly what happens when the variable stands for its character. In a shared lane
//! the variable equals several different parts at once, so an entry that depends on one may be left undecided.

use super::jobs::share_roots;
use super::lane_map::{LaneMap, SieveLanes};
use super::sweep::{Batch, Sweep};
use crate::matching::query::{Query, Word};
use crate::matching::solver::predicate::{GaveUp, Predicates, Sieve, SolvedSets};
use crate::model::index::{IdSet, IdSetBuilder, Members, PartId, Parts};

/// What a sieve has found out about some roots. The predicate holds of none of the others.
pub struct Sifted {
    pub holds: IdSet,
    pub may_hold: IdSet,
    /// If the sieve is inherited, the lowest inner parts that it has left undecided.
    pub undecided_inner: IdSet,
}

/// The same, for the roots of one job.
#[derive(Default)]
struct SiftedJob {
    holds: Vec<PartId>,
    may_hold: Vec<PartId>,
}

/// Sifts these roots. `sets` has the members of the predicate's operands that have no variable.
pub fn sift(
    predicates: &Predicates<'_>,
    sieve: &Sieve,
    query: &Query,
    table: &Parts<'_>,
    sets: &SolvedSets,
    roots: &IdSet,
) -> Result<Sifted, GaveUp> {
    let limits = predicates.limits();
    let lane_map = &LaneMap::new(query, table, limits);
    let mut wanted = vec![sieve.predicate];
    if let Some(occurrences) = sieve.occurrences {
        wanted.extend([occurrences.at_least_once, occurrences.at_least_twice]);
    }
    let sweep = &Sweep::of_inner_parts(predicates, &wanted, table, lane_map, sets)?;

    let new_worker = || {
        let mut batch = Batch::default();
        move |mut job: Members<'_>| {
            let mut sifted = SiftedJob::default();
            while sweep.compute_roots(&mut job, &mut batch)? {
                sifted.add(&batch, sieve, lane_map);
            }
            Ok(sifted)
        }
    };

    let mut holds = IdSetBuilder::default();
    let mut may_hold = IdSetBuilder::default();
    share_roots(roots, limits.sifted_roots_per_job, new_worker, |sifted| {
        holds.extend(sifted.holds);
        may_hold.extend(sifted.may_hold);
        Ok(())
    })?;

    let undecided_inner = if sieve.is_inherited && sieve.occurrences.is_none() {
        lowest_undecided(sweep.inner_column(sieve.predicate), table, lane_map)
    } else {
        IdSet::EMPTY
    };
    Ok(Sifted { holds: holds.finish(), may_hold: may_hold.finish(), undecided_inner })
}

/// The inner parts that are undecided by their lanes in this column, though none of their children is.
fn lowest_undecided(column: &[SieveLanes], table: &Parts<'_>, lane_map: &LaneMap<'_>) -> IdSet {
    let is_undecided = |part: PartId| {
        let lanes = column[part as usize];
        (lanes & !lane_map.shared()).is_empty() & lane_map.has_both_halves(lanes)
    };
    let undecided = table.inner().filter(is_undecided);
    undecided.filter(|part| !table.row(part).children().iter().copied().any(is_undecided))
}

impl SiftedJob {
    /// Sorts a batch of roots by the lanes in which the sieve's predicate holds of them.
    fn add(&mut self, batch: &Batch<'_>, sieve: &Sieve, lane_map: &LaneMap<'_>) {
        let shared = lane_map.shared();
        let results = batch.column(sieve.predicate);
        let Some(occurrences) = sieve.occurrences else {
            // The predicate holds the more often, the more parts equal the variable. So a shared lane
            // errs only by holding. And if it holds for a character that the entry lacks, it holds for any.
            for (&root, &result) in batch.parts().iter().zip(results) {
                self.add_root(root, result & !shared, lane_map.has_both_halves(result));
            }
            return;
        };

        // Here only the lanes that the entry uses count. A shared one is exact if just one node uses it,
        // and otherwise says nothing.
        let used = batch.column(occurrences.at_least_once);
        let repeated = batch.column(occurrences.at_least_twice);
        for (index, &root) in batch.parts().iter().enumerate() {
            let doubtful = repeated[index] & shared;
            self.add_root(root, results[index] & used[index] & !doubtful, lane_map.has_both_halves(doubtful));
        }
    }

    #[inline(always)]
    fn add_root(&mut self, root: PartId, certain: SieveLanes, is_possible: bool) {
        if !certain.is_empty() {
            self.holds.push(root);
        } else if is_possible {
            self.may_hold.push(root);
        }
    }
}
