//! Works out what an entry must have if a query is to match it, so that other entries can be skipped.
//!
//! For example, `日 left of 月` needs a 日 and a 月 below the root, and a row somewhere. A need may
//! let through an entry that doesn't match, but it must never turn away one that does.

use super::operators::{FunctorSet, WORD_LINK};
use super::program::{Op, OpId, Query};
use super::syntax::{Container, Operator, Relation, Repeat};
use crate::model::eids::Text;
use crate::model::need::{Need, Places};

/// The most operations that the walk visits, since names can make a small query stand for a huge
/// tree. Whatever is left needs nothing, so a lower limit would be quicker but skip fewer entries.
const MAX_VISITS: usize = 4000;
/// The deepest that the walk goes, which bounds its use of the stack. The need itself is often
/// shallower, since a run of one operator doesn't deepen it.
const MAX_DEPTH: usize = 96;

impl Query {
    /// Returns what every entry that matches the query has.
    pub fn need(&self) -> Need {
        let mut finder = QueryNeedFinder { query: self, path: Vec::new(), visits: 0 };
        finder.need(self.result, Places::ALL)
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
    fn need(&mut self, id: OpId, mut places: Places) -> Need {
        let is_recursive_name =
            matches!(self.query.ops[id], Op::Defined(_)) && self.query.facts[id].is_recursive;
        if is_recursive_name {
            // If a least fixed point has any member, it has one that was found without recursion.
            // So the recursive uses can be ignored, but that member may be at any other place.
            if self.path.contains(&id) {
                return Need::Never;
            }
            places = Places::ALL;
        }

        self.visits += 1;
        if self.visits > MAX_VISITS || self.path.len() > MAX_DEPTH {
            return Need::Always;
        }
        // A sequence may match with no parts at all, but a set's member has to be somewhere.
        if places == Places::NONE && !self.query.facts[id].is_sequence {
            return Need::Never;
        }

        self.path.push(id);
        let need = self.need_by_op(id, places);
        self.path.pop();
        need
    }

    fn need_by_op(&mut self, id: OpId, places: Places) -> Need {
        match self.query.ops[id] {
            Op::Character if !places.has_root() => Need::Never,
            Op::Character | Op::Part | Op::Variable(_) => Need::Always,
            Op::Repeat(Repeat::AnyNumber | Repeat::Optional, _) => Need::Always,
            Op::Heads(ref heads) => Need::any(heads.tests.iter().map(|test| test.need(places))),
            Op::Pattern(ref pattern) => pattern.need(true, places),
            Op::Regex(ref regex) => regex.need(places),
            Op::Font(ref font) => font.need(places),
            Op::Defined(inner)
            | Op::Strokes(inner, _)
            | Op::Repeat(Repeat::AtLeastOnce, inner)
            | Op::Ordinal(_, inner) => self.need(inner, places),
            Op::Cut(container, sequence) => self.cut_need(container, sequence, places),
            Op::Binary(operator, left, right) => self.binary_need(operator, left, right, places),
        }
    }

    fn cut_need(&mut self, container: Container, sequence: OpId, places: Places) -> Need {
        let container_need = match container.operators() {
            Some(operators) => any_operator_at(operators, places),
            None => Need::operator(WORD_LINK, 2, places & Places::ROOT),
        };
        let items_need = self.need(sequence, places.below());
        Need::all([container_need, items_need])
    }

    fn binary_need(&mut self, operator: Operator, left: OpId, right: OpId, places: Places) -> Need {
        let mut left_places = places & self.possible_places(left);
        let right_places;
        match operator {
            Operator::Or => return Need::any([self.need(left, places), self.need(right, places)]),
            // These can hold with no member of the right side.
            Operator::Not | Operator::Count { count: 0, .. } => return self.need(left, places),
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
                right_places = Places::ALL;
            }
            // The left part is strictly inside the right one, so it is not the root.
            Operator::Relation(Relation::AtEdge(_)) => {
                left_places = left_places & Places::INNER;
                right_places = Places::ALL;
            }
            // Neither part is inside the other, so neither is the root.
            Operator::Relation(_) => {
                left_places = left_places & Places::INNER;
                right_places = Places::INNER;
            }
        }

        let left_need = self.need(left, left_places);
        let right_need = self.need(right, right_places);
        Need::all([left_need, right_need, junction_need(operator)])
    }

    /// Returns where a set's members can be, in any entry.
    fn possible_places(&self, id: OpId) -> Places {
        if self.query.finds_only_roots(id) { Places::ROOT } else { Places::ALL }
    }
}

/// Returns the need for the node that must join an operator's two parts, such as a row for `left of`.
fn junction_need(operator: Operator) -> Need {
    if let Operator::Relation(relation) = operator
        && let Some(operators) = relation.junction()
    {
        return any_operator_at(operators, Places::ALL);
    }
    Need::Always
}

fn any_operator_at(operators: FunctorSet, places: Places) -> Need {
    Need::any(operators.iter().map(|(functor, arity)| Need::operator(Text::Char(functor), arity, places)))
}
