//! Works out what an entry must have if a query is to match it, so that other entries can be skipped.
//!
//! For example, `日 left of 月` needs a 日 and a 月 below the root, and a row somewhere. A requirement may
//! let through an entry that doesn't match, but it must never turn away one that does.

use super::operators::{FunctorSet, WORD_LINK};
use super::program::{Op, OpId, Query};
use super::syntax::{Container, Operator, Relation, Repeat};
use crate::model::eids::Text;
use crate::model::requirement::{Positions, Requirement};

/// The most operations that the walk visits, since names can make a small query stand for a huge
/// tree. Whatever is left needs nothing, so a lower limit would be quicker but skip fewer entries.
const MAX_VISITS: usize = 4000;
/// The deepest that the walk goes, which bounds its use of the stack. The requirement itself is often
/// shallower, since a run of one operator doesn't deepen it.
const MAX_DEPTH: usize = 96;

impl Query {
    /// Returns what every entry that matches the query has.
    pub fn requirement(&self) -> Requirement {
        let mut finder = QueryNeedFinder { query: self, path: Vec::new(), visits: 0 };
        finder.requirement(self.result, Positions::ALL)
    }
}

struct QueryNeedFinder<'a> {
    query: &'a Query,
    /// The operations from the query's result down to the one being visited.
    path: Vec<OpId>,
    visits: usize,
}

impl QueryNeedFinder<'_> {
    /// For a set, returns what an entry has if the set has a member at one of `places`. For a
    /// sequence, returns what an entry has if some parts at those places match the sequence.
    fn requirement(&mut self, id: OpId, mut places: Positions) -> Requirement {
        let is_recursive_name =
            matches!(self.query.ops[id], Op::Defined(_)) && self.query.facts[id].is_recursive;
        if is_recursive_name {
            // If a least fixed point has any member, it has one that was found without recursion.
            // So the recursive uses can be ignored, but that member may be at any other place.
            if self.path.contains(&id) {
                return Requirement::Never;
            }
            places = Positions::ALL;
        }

        self.visits += 1;
        if self.visits > MAX_VISITS || self.path.len() > MAX_DEPTH {
            return Requirement::Always;
        }
        // A sequence may match with no parts at all, but a set's member has to be somewhere.
        if places == Positions::NONE && !self.query.facts[id].is_sequence {
            return Requirement::Never;
        }

        self.path.push(id);
        let requirement = self.requirement_by_op(id, places);
        self.path.pop();
        requirement
    }

    fn requirement_by_op(&mut self, id: OpId, places: Positions) -> Requirement {
        match self.query.ops[id] {
            Op::Character if !places.has_root() => Requirement::Never,
            Op::Character | Op::Part | Op::Variable(_) => Requirement::Always,
            Op::Repeat(Repeat::AnyNumber | Repeat::Optional, _) => Requirement::Always,
            Op::Heads(ref heads) => Requirement::any(heads.tests.iter().map(|test| test.requirement(places))),
            Op::Pattern(ref pattern) => pattern.requirement(true, places),
            Op::Regex(ref regex) => regex.requirement(places),
            Op::Font(ref font) => font.requirement(places),
            Op::Defined(inner)
            | Op::Strokes(inner, _)
            | Op::Repeat(Repeat::AtLeastOnce, inner)
            | Op::Ordinal(_, inner) => self.requirement(inner, places),
            Op::Cut(container, sequence) => self.cut_requirement(container, sequence, places),
            Op::Binary(operator, left, right) => self.binary_requirement(operator, left, right, places),
        }
    }

    fn cut_requirement(&mut self, container: Container, sequence: OpId, places: Positions) -> Requirement {
        let container_requirement = match container.operators() {
            Some(operators) => any_operator_at(operators, places),
            None => Requirement::operator(WORD_LINK, 2, places & Positions::ROOT),
        };
        let items_requirement = self.requirement(sequence, places.below());
        Requirement::all([container_requirement, items_requirement])
    }

    fn binary_requirement(
        &mut self,
        operator: Operator,
        left: OpId,
        right: OpId,
        places: Positions,
    ) -> Requirement {
        let mut left_places = places & self.possible_places(left);
        let right_places;
        match operator {
            Operator::Or => {
                return Requirement::any([self.requirement(left, places), self.requirement(right, places)]);
            }
            // These can hold with no member of the right side.
            Operator::Not | Operator::Count { count: 0, .. } => return self.requirement(left, places),
            Operator::Then | Operator::With => {
                left_places = places;
                right_places = places;
            }
            Operator::Equals => {
                left_places = left_places & self.possible_places(right);
                right_places = left_places;
            }
            Operator::Count { .. } | Operator::Relation(Relation::Contains) => {
                right_places = left_places.and_below();
            }
            Operator::Relation(Relation::In | Relation::Starts | Relation::Ends) => {
                right_places = Positions::ALL;
            }
            // The left part is strictly inside the right one, so it is not the root.
            Operator::Relation(Relation::AtEdge(_)) => {
                left_places = left_places & Positions::INNER;
                right_places = Positions::ALL;
            }
            // Neither part is inside the other, so neither is the root.
            Operator::Relation(_) => {
                left_places = left_places & Positions::INNER;
                right_places = Positions::INNER;
            }
        }

        let left_requirement = self.requirement(left, left_places);
        let right_requirement = self.requirement(right, right_places);
        Requirement::all([left_requirement, right_requirement, junction_requirement(operator)])
    }

    /// Returns where a set's members can be, in any entry.
    fn possible_places(&self, id: OpId) -> Positions {
        if self.query.finds_only_roots(id) { Positions::ROOT } else { Positions::ALL }
    }
}

/// Returns the requirement for the node that must join an operator's two parts, such as a row for `left of`.
fn junction_requirement(operator: Operator) -> Requirement {
    if let Operator::Relation(relation) = operator
        && let Some(operators) = relation.junction()
    {
        return any_operator_at(operators, Positions::ALL);
    }
    Requirement::Always
}

fn any_operator_at(operators: FunctorSet, places: Positions) -> Requirement {
    Requirement::any(
        operators.iter().map(|(functor, arity)| Requirement::operator(Text::Char(functor), arity, places)),
    )
}
