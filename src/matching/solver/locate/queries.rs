//! Translates the parts that a query finds into steps.
//!
//! Where a predicate says exactly which parts are in the query's result, they are simply looked for. None can
//! for `日 left of 月`, since that depends on what is around the 日. But the predicate of the relation's
//! witness describes every way down to such a 日, so the steps follow that predicate. Any other query, such as
//! one with variables, is run on the entries to list its nodes.

use super::builder::LocatorBuilder;
use super::steps::{NOTHING, Nesting, TAKE, Walk, WalkId};
use crate::matching::query::{Op, OpId, Operator, Query, Relation};
use crate::matching::solver::predicate::{Bound, Descent, HeadCheck, Predicate, PredicateId};

/// The left side of a relation, whose members are to be found.
#[derive(Clone, Copy)]
struct Sought {
    members: Bound,
    /// Stands for `members` in the witness. It tells the left side from the right, and is never simplified away.
    marker: PredicateId,
    nesting: Nesting,
}

/// What becomes of one predicate of a witness.
struct WayDown {
    /// The same predicate without the marker, which is quicker to solve.
    holds: Bound,
    /// From a part that the predicate holds of, this finds the sought parts that make it hold.
    step: WalkId,
}

impl<'a> LocatorBuilder<'a> {
    /// Finds what `Evaluator::parts` does, at a root that the query matches.
    pub fn query_parts(&mut self, query: &'a Query) -> Option<WalkId> {
        if query.finds_only_roots(query.result()) {
            return Some(TAKE);
        }
        self.result(query, Nesting::All)
    }

    /// Finds what `Evaluator::marks` does, but perhaps not the marks that lie inside others.
    pub fn query_marks(&mut self, query: &'a Query) -> Option<WalkId> {
        let named_parts = self.parts_with_named_heads(query)?;
        if query.finds_only_roots(query.result()) {
            return Some(named_parts);
        }
        let found = self.result(query, Nesting::Outermost)?;
        Some(self.add(Walk::UnlessWhole { first: found, instead: named_parts }))
    }

    fn result(&mut self, query: &'a Query, nesting: Nesting) -> Option<WalkId> {
        self.members(query, query.result(), nesting).or_else(|| self.listed(query))
    }

    fn parts_with_named_heads(&mut self, query: &'a Query) -> Option<WalkId> {
        let mut named = Vec::new();
        for &op in query.stages().iter().flat_map(|stage| &stage.ops) {
            if let Op::Heads(heads) = query.op(op) {
                named.push(self.predicates.head(HeadCheck::OneOf(&heads.tests)));
            }
        }
        let any_named = self.predicates.any(&named);
        self.inside(any_named, Descent::Any, Nesting::Outermost, TAKE)
    }

    /// Finds the members of an operation's set, from the root. With [`Nesting::Outermost`] it may leave
    /// out those inside others.
    fn members(&mut self, query: &'a Query, op: OpId, nesting: Nesting) -> Option<WalkId> {
        self.spend()?;
        if query.facts(op).variables != 0 {
            return None;
        }
        let members = self.predicates.members_of(query, op);
        if members.is_exact {
            return self.inside(members, Descent::Any, nesting, TAKE);
        }
        if query.facts(op).is_recursive {
            return None;
        }

        match *query.op(op) {
            Op::Defined(body) => self.members(query, body, nesting),
            Op::Ordinal(ordinal, inner) => {
                let candidates = self.members(query, inner, Nesting::All)?;
                Some(self.add(Walk::Pick(ordinal, candidates)))
            }
            Op::Binary(Operator::Or, left, right) => {
                let both = [self.members(query, left, nesting)?, self.members(query, right, nesting)?];
                Some(self.each(&both))
            }
            Op::Binary(Operator::Relation(relation), left, right) => {
                let left = self.predicates.members_of(query, left);
                let right = self.predicates.members_of(query, right);
                self.related(relation, left, right, nesting)
            }
            _ => None,
        }
    }

    /// Finds the members of `left` that stand in the relation to some member of `right`.
    fn related(&mut self, relation: Relation, left: Bound, right: Bound, nesting: Nesting) -> Option<WalkId> {
        if !left.is_exact || !right.is_exact {
            return None;
        }
        let marker = self.predicates.add(Predicate::Any(Box::new([left.predicate])));
        let witness = self.predicates.witness(relation, marker, right);
        let way =
            self.way_down(witness.predicate, Sought { members: left, marker: marker.predicate, nesting })?;
        self.inside(way.holds, Descent::Any, Nesting::All, way.step)
    }

    fn way_down(&mut self, predicate: PredicateId, sought: Sought) -> Option<WayDown> {
        if predicate == sought.marker {
            return Some(WayDown { holds: sought.members, step: TAKE });
        }
        // A predicate is made after its operands, so an earlier one can't have the marker in it.
        if predicate < sought.marker {
            return Some(WayDown { holds: Bound::exact(predicate), step: NOTHING });
        }

        let mut operands = Vec::new();
        let mut steps = Vec::new();
        for operand in self.predicates.get(predicate).operands() {
            let way = self.way_down(operand, sought)?;
            operands.push(way.holds);
            steps.push(way.step);
        }
        if steps.iter().all(|&step| step == NOTHING) {
            return Some(WayDown { holds: Bound::exact(predicate), step: NOTHING });
        }

        Some(match *self.predicates.get(predicate) {
            Predicate::Within(_, descent) => {
                let nesting = if steps[0] == TAKE { sought.nesting } else { Nesting::All };
                let step = self.inside(operands[0], descent, nesting, steps[0])?;
                WayDown { holds: self.predicates.within(operands[0], descent), step }
            }
            Predicate::Shape(check, _) => {
                WayDown { holds: self.predicates.shape(check, &operands), step: self.children(&steps) }
            }
            Predicate::All(_) => WayDown { holds: self.predicates.all(&operands), step: self.each(&steps) },
            Predicate::Any(_) => {
                for (step, &operand) in steps.iter_mut().zip(&operands) {
                    *step = self.choose(operand, *step, NOTHING)?;
                }
                WayDown { holds: self.predicates.any(&operands), step: self.each(&steps) }
            }
            _ => return None,
        })
    }
}
