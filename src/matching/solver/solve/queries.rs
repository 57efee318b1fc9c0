//! Solves the queries that no operation on sets can, by handing `lanes` the sets that it needs.

use foldhash::HashSet;

use super::sets::Solver;
use crate::matching::solver::lanes::{EntrySearch, FoundNodes, sift};
use crate::matching::solver::predicate::{GaveUp, PredicateId, Predicates, QueryPredicate, SolvedSets};
use crate::model::index::{IdSet, Parts};

impl<'a> Predicates<'a> {
    /// The nodes that a query finds in the entries with these roots.
    pub fn find_nodes(
        &self,
        whole: &QueryPredicate<'a>,
        table: &Parts<'_>,
        roots: &IdSet,
    ) -> Result<FoundNodes, GaveUp> {
        let sets = Solver::new(self, table).solve_primaries(whole, roots)?;
        EntrySearch { whole, table, sets: &sets, limits: self.limits() }.found_nodes(roots)
    }
}

impl<'a> Solver<'_, 'a> {
    /// Solves a `Predicate::Query`. The sieves decide what they can, and the query is run on the rest.
    pub fn query(&mut self, whole: &QueryPredicate<'a>, roots: &IdSet) -> Result<IdSet, GaveUp> {
        let table = self.table;
        let limits = self.predicates.limits();

        let mut found = IdSet::EMPTY;
        let mut undecided = roots.clone();
        for sieve in &whole.sieves {
            // A sieve works on every inner part, however few the roots are.
            if undecided.len() <= limits.few_parts.max(table.inner().len() / limits.inner_parts_per_entry) {
                break;
            }
            let sets = self.solve_without_variable(vec![sieve.predicate], &undecided)?;
            let sifted = sift(self.predicates, sieve, whole.query, table, &sets, &undecided)?;
            if sieve.is_necessary {
                undecided = sifted.holds.or(&sifted.may_hold);
            }
            if sieve.is_sufficient {
                undecided = undecided.without(&sifted.holds);
                found = found.or(&sifted.holds);
            }
            // One run on 羽 decides `$x left of $x` for the hundreds of entries that have it.
            if !sifted.undecided_inner.is_empty() {
                let heirs = table.ancestors(&self.run_on(whole, &sifted.undecided_inner)?).and(&undecided);
                undecided = undecided.without(&heirs);
                found = found.or(&heirs);
            }
        }
        Ok(found.or(&self.run_on(whole, &undecided)?))
    }

    /// Those of the parts in which the query finds something, if each is taken as a whole entry.
    fn run_on(&mut self, whole: &QueryPredicate<'a>, parts: &IdSet) -> Result<IdSet, GaveUp> {
        let sets = self.solve_primaries(whole, parts)?;
        EntrySearch { whole, table: self.table, sets: &sets, limits: self.predicates.limits() }
            .matching_roots(parts)
    }

    fn solve_primaries(&mut self, whole: &QueryPredicate<'a>, roots: &IdSet) -> Result<SolvedSets, GaveUp> {
        let primaries = whole.primaries.iter().map(|primary| primary.predicate).collect();
        self.solve_without_variable(primaries, roots)
    }

    /// Solves the outermost predicates in these that have no variable, for `among` and all inside it.
    fn solve_without_variable(
        &mut self,
        mut pending: Vec<PredicateId>,
        among: &IdSet,
    ) -> Result<SolvedSets, GaveUp> {
        let mut sets = SolvedSets::default();
        let mut seen = HashSet::default();
        while let Some(predicate) = pending.pop() {
            if !seen.insert(predicate) {
                continue;
            }
            if self.predicates.has_variable(predicate) {
                pending.extend(self.predicates.get(predicate).operands());
            } else {
                sets.insert(predicate, self.members_inside(predicate, among)?.for_lookups());
            }
        }
        Ok(sets)
    }
}
