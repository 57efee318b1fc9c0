//! Collects a locator's steps, and the predicates of the sets that they ask about.

use super::steps::{Inside, NOTHING, Nesting, SetId, TAKE, Walk, WalkId};
use super::walk::Locator;
use crate::matching::query::Query;
use crate::matching::solver::predicate::{
    Bound, Descent, Predicate, PredicateId, Predicates, QueryPredicate,
};
use crate::model::index::{IdSet, Parts};

/// Each set may take a pass over the table and a bitmap of it. With more than this, parsing the hits is
/// likely to cost less.
const MAX_SETS: usize = 64;
/// Each list takes a run of its query on every hit, whereas a parsed hit is given only the queries that
/// it may match.
const MAX_LISTS: usize = 4;
/// The most operators that are translated. This bounds both the recursion and the work at each hit.
const MAX_OPERATORS: usize = 256;

/// A locator in the making. Its methods return `None` for what no locator can find, or none cheaply.
pub struct LocatorBuilder<'a> {
    pub predicates: Predicates<'a>,
    steps: Vec<Walk>,
    sets: Vec<PredicateId>,
    /// The queries whose nodes are to be listed beforehand.
    listed: Vec<QueryPredicate<'a>>,
    operators_left: usize,
}

impl Default for LocatorBuilder<'_> {
    fn default() -> Self {
        LocatorBuilder {
            predicates: Predicates::default(),
            // `NOTHING` and `TAKE` rely on this order.
            steps: vec![Walk::Nothing, Walk::Take],
            sets: Vec::new(),
            listed: Vec::new(),
            operators_left: MAX_OPERATORS,
        }
    }
}

impl<'a> LocatorBuilder<'a> {
    /// Solves the sets, for a locator that takes each of these steps at any of these roots.
    pub fn finish(mut self, steps: &[WalkId], table: &Parts<'_>, roots: &IdSet) -> Option<Locator> {
        let top = self.each(steps);
        // This counts as a use of each predicate, so the solver keeps those that others are made from.
        self.predicates.add(Predicate::Any(self.sets.as_slice().into()));
        let sets = self.predicates.solve_inside(&self.sets, table, roots).ok()?;
        let sets = sets.into_iter().map(IdSet::for_lookups).collect();

        let mut lists = Vec::new();
        for query in &self.listed {
            lists.push(self.predicates.find_nodes(query, table, roots).ok()?);
        }
        Some(Locator { steps: self.steps, sets, lists, top })
    }

    /// Takes the nodes that a query finds, by running it on each entry.
    pub(super) fn listed(&mut self, query: &'a Query) -> Option<WalkId> {
        if self.listed.len() == MAX_LISTS {
            return None;
        }
        self.listed.push(self.predicates.query_without_sieves(query)?);
        Some(self.add(Walk::Listed(self.listed.len() - 1)))
    }

    /// Takes the step, and then the whole part if that has found nothing.
    pub fn or_whole(&mut self, step: WalkId) -> WalkId {
        if step == NOTHING || step == TAKE { TAKE } else { self.add(Walk::OrWhole(step)) }
    }

    /// Takes the step only at the roots that a test matches.
    pub fn if_matching(&mut self, test: Bound, step: WalkId) -> Option<WalkId> {
        let matching_roots = self.predicates.all(&[Bound::ROOT, test]);
        self.choose(matching_roots, step, NOTHING)
    }

    /// Counts one more operator against the limit.
    pub(super) fn spend(&mut self) -> Option<()> {
        self.operators_left = self.operators_left.checked_sub(1)?;
        Some(())
    }

    pub(super) fn add(&mut self, step: Walk) -> WalkId {
        self.steps.push(step);
        self.steps.len() - 1
    }

    fn set(&mut self, bound: Bound) -> Option<SetId> {
        if !bound.is_exact || self.sets.len() == MAX_SETS {
            return None;
        }
        if let Some(known) = self.sets.iter().position(|&predicate| predicate == bound.predicate) {
            return Some(known);
        }
        self.sets.push(bound.predicate);
        Some(self.sets.len() - 1)
    }

    pub(super) fn each(&mut self, steps: &[WalkId]) -> WalkId {
        let useful: Vec<WalkId> = steps.iter().copied().filter(|&step| step != NOTHING).collect();
        match useful[..] {
            [] => NOTHING,
            [only] => only,
            _ => self.add(Walk::Each(useful.into())),
        }
    }

    /// Takes `then` at a part that the condition holds of, and `otherwise` at any other.
    pub(super) fn choose(&mut self, condition: Bound, then: WalkId, otherwise: WalkId) -> Option<WalkId> {
        if then == otherwise {
            return Some(then);
        }
        let set = self.set(condition)?;
        Some(self.add(Walk::If { set, then, otherwise }))
    }

    pub(super) fn children(&mut self, steps: &[WalkId]) -> WalkId {
        if steps.iter().all(|&step| step == NOTHING) {
            NOTHING
        } else {
            self.add(Walk::Children(steps.into()))
        }
    }

    /// Takes `then` at the members that the descent leads to.
    pub(super) fn inside(
        &mut self,
        members: Bound,
        descent: Descent,
        nesting: Nesting,
        then: WalkId,
    ) -> Option<WalkId> {
        if then == NOTHING || members == Bound::NOTHING {
            return Some(NOTHING);
        }
        let holders = self.predicates.within(members, descent);
        let inside =
            Inside { members: self.set(members)?, holders: self.set(holders)?, descent, nesting, then };
        Some(self.add(Walk::Inside(inside)))
    }
}
