//! Runs a query on a set of entries, to select among them or to list the nodes that it finds.

use super::classes::Classes;
use super::jobs::share_roots;
use super::unfolded::Unfolded;
use crate::matching::query::Runner;
use crate::matching::solver::predicate::{GaveUp, PredicateLimits, QueryPredicate, SolvedSets};
use crate::model::eids::NodeId;
use crate::model::index::{IdSet, IdSetBuilder, Members, PartId, Parts};

/// The words of lanes for several variables. Two variables then have 16 values each, which is enough for
/// most entries. One variable has 64 values in a single word.
const WIDE_WORDS: usize = 4;

/// A query, with all that it needs to run on some entries.
pub struct EntrySearch<'s> {
    pub whole: &'s QueryPredicate<'s>,
    pub table: &'s Parts<'s>,
    /// The members of the query's primaries.
    pub sets: &'s SolvedSets,
    pub limits: PredicateLimits,
}

impl EntrySearch<'_> {
    /// The `roots` of the entries in which the query finds something.
    pub fn matching_roots(&self, roots: &IdSet) -> Result<IdSet, GaveUp> {
        if self.is_wide() { self.select::<WIDE_WORDS>(roots) } else { self.select::<1>(roots) }
    }

    /// The nodes that the query finds in the entries with these roots.
    pub fn found_nodes(&self, roots: &IdSet) -> Result<FoundNodes, GaveUp> {
        if self.is_wide() { self.list::<WIDE_WORDS>(roots) } else { self.list::<1>(roots) }
    }

    fn is_wide(&self) -> bool {
        self.whole.query.variables().len() > 1
    }

    fn select<const N: usize>(&self, roots: &IdSet) -> Result<IdSet, GaveUp> {
        let classes = Classes::new(self.whole.query, self.table, roots);
        let new_worker = || {
            let mut runner = Runner::new(self.whole.query);
            let mut entry = Unfolded::<N>::new(self.whole, &classes, self.sets);
            move |job: Members<'_>| {
                let mut matching = Vec::new();
                for root in job {
                    entry.open(root)?;
                    if runner.matches(&mut entry)? {
                        matching.push(root);
                    }
                }
                Ok(matching)
            }
        };

        let mut found = IdSetBuilder::default();
        share_roots(roots, self.limits.entries_per_job, new_worker, |matching| {
            found.extend(matching);
            Ok(())
        })?;
        Ok(found.finish())
    }

    fn list<const N: usize>(&self, roots: &IdSet) -> Result<FoundNodes, GaveUp> {
        let classes = Classes::new(self.whole.query, self.table, roots);
        let new_worker = || {
            let mut runner = Runner::new(self.whole.query);
            let mut entry = Unfolded::<N>::new(self.whole, &classes, self.sets);
            let mut is_found = Vec::new();
            move |job: Members<'_>| {
                let mut run = RunOfEntries { roots: job.collect(), starts: vec![0], places: Vec::new() };
                for &root in &run.roots {
                    entry.open(root)?;
                    runner.find(&mut entry, &mut is_found)?;
                    entry.add_places(&is_found, &mut run.places);
                    run.starts.push(run.places.len());
                }
                Ok(run)
            }
        };

        let mut runs = Vec::new();
        let mut nodes_left = self.limits.max_listed_nodes;
        share_roots(roots, self.limits.entries_per_job, new_worker, |run| {
            nodes_left = nodes_left.checked_sub(run.places.len()).ok_or(GaveUp)?;
            if !run.roots.is_empty() {
                runs.push(run);
            }
            Ok(())
        })?;
        Ok(FoundNodes { runs })
    }
}

/// The places of the nodes that a query has found in some entries.
pub struct FoundNodes {
    /// These are in order, and none is empty.
    runs: Vec<RunOfEntries>,
}

/// What was found in the entries of one job.
struct RunOfEntries {
    roots: Vec<PartId>,
    /// Where each entry's nodes start in `places`, and last where they all end.
    starts: Vec<usize>,
    places: Vec<NodeId>,
}

impl FoundNodes {
    /// The nodes that were found in one entry, in order.
    pub fn in_entry(&self, root: PartId) -> &[NodeId] {
        let earlier_runs = self.runs.partition_point(|run| run.roots.last() < Some(&root));
        let Some(run) = self.runs.get(earlier_runs) else {
            return &[];
        };
        match run.roots.binary_search(&root) {
            Ok(index) => &run.places[run.starts[index]..run.starts[index + 1]],
            Err(_) => &[],
        }
    }
}
