//! What each operation requires of a candidate.

use super::operators::{Operators, WORD_LINK};
use super::program::{Op, OpId, Query};
use super::syntax::{Operator, Relation, Repeat};
use crate::eids::Text;
use crate::need::{Need, Places};

/// Names can make a small query stand for a huge tree. Past this much of it, anything goes.
const MAX_VISITS: usize = 4000;
/// Bounds the recursion here; runs of one operator don't deepen the need itself.
const MAX_PATH: usize = 96;

impl Query {
    pub fn need(&self) -> Need {
        Walk { query: self, path: Vec::new(), visits: 0 }.need(self.result, Places::ALL)
    }
}

struct Walk<'a> {
    query: &'a Query,
    path: Vec<OpId>,
    visits: usize,
}

fn operator_at(operators: Operators, places: Places) -> Need {
    Need::any(operators.iter().map(|(functor, arity)| Need::operator(Text::Char(functor), arity, places)))
}

impl Walk<'_> {
    /// For a set, what an entry has if the set has a part at one of `places`. For a sequence, what
    /// it has if some parts at those places match.
    fn need(&mut self, id: OpId, mut places: Places) -> Need {
        if matches!(self.query.ops[id], Op::Defined(_)) && self.query.facts[id].is_recursive {
            // A least fixed point with any member has one that was found without itself, though
            // perhaps at another place.
            if self.path.contains(&id) {
                return Need::Never;
            }
            places = Places::ALL;
        }
        self.visits += 1;
        if self.visits > MAX_VISITS || self.path.len() > MAX_PATH {
            return Need::Always;
        }
        self.path.push(id);
        let need = self.by_op(id, places);
        self.path.pop();
        need
    }

    fn by_op(&mut self, id: OpId, places: Places) -> Need {
        match self.query.ops[id] {
            _ if places == Places::NONE && !self.query.facts[id].is_sequence => Need::Never,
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
            Op::Cut(container, inside) => {
                let own = match container.operators() {
                    Some(operators) => operator_at(operators, places),
                    None => Need::operator(WORD_LINK, 2, places & Places::ROOT),
                };
                Need::all([own, self.need(inside, places.below())])
            }
            Op::Binary(operator, left, right) => self.binary(operator, left, right, places),
        }
    }

    fn binary(&mut self, operator: Operator, left: OpId, right: OpId, places: Places) -> Need {
        let own = places & self.places_of(left);
        let (left_places, right_places, junction) = match operator {
            Operator::Or => return Need::any([self.need(left, places), self.need(right, places)]),
            Operator::Not | Operator::Count { count: 0, .. } => return self.need(left, places),
            Operator::Then | Operator::With => (places, places, None),
            Operator::Equals => (own & self.places_of(right), own & self.places_of(right), None),
            Operator::Count { .. } | Operator::Relation(Relation::Contains) => (own, own.and_below(), None),
            Operator::Relation(Relation::In | Relation::Starts | Relation::Ends) => (own, Places::ALL, None),
            Operator::Relation(relation @ Relation::AtEdge(_)) => {
                (own & Places::INNER, Places::ALL, relation.junction())
            }
            // Neither part is inside the other, so neither is the root.
            Operator::Relation(relation) => (own & Places::INNER, Places::INNER, relation.junction()),
        };
        let junction = junction.map_or(Need::Always, |operators| operator_at(operators, Places::ALL));
        Need::all([self.need(left, left_places), self.need(right, right_places), junction])
    }

    /// Where its parts can be, in any entry.
    fn places_of(&self, id: OpId) -> Places {
        if self.query.finds_only_roots(id) { Places::ROOT } else { Places::ALL }
    }
}
