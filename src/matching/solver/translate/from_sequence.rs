//! Translates a query's `row(…)`, `column(…)` and `word(…)`.
//!
//! A short list of items, such as `row(日 then 月)`, is written out as the shapes that it allows. Any
//! other sequence is left to the query's automaton.

use foldhash::HashMap;

use super::from_query::{QueryTranslator, Question};
use crate::matching::query::{FunctorSet, Op, OpId, Operator, Repeat, WORD_LINK};
use crate::matching::solver::predicate::{Bound, CutPredicate, Descent, Predicate, SolvingCost};
use crate::model::eids::Text;
use crate::support::stack;

/// The most items of a row or column whose bracketings are written out. Five items take 35 shapes, which
/// are slower than the automaton.
const MAX_LISTED_ITEMS: usize = 4;

impl QueryTranslator<'_, '_> {
    /// The members of a `row(…)` or `column(…)`, or of a `word(…)` if `operators` is `None`.
    pub fn cut(&mut self, op: OpId, operators: Option<FunctorSet>, sequence: OpId) -> Bound {
        // In `S is 木 then row(S)`, the row is among its own items. A predicate can recur through the name
        // of a set of parts, but not through that of a sequence.
        if self.open_cuts.contains(&op) {
            self.has_unsolvable_cycle = true;
            return Bound::UNKNOWN;
        }

        self.open_cuts.push(op);
        let members = match (operators, self.short_list_of_items(sequence)) {
            (Some(operators), Some(items)) => self.cut_by_shapes(operators, &items),
            _ => self.cut_by_automaton(op, operators, sequence),
        };
        self.open_cuts.pop();
        members
    }

    /// The items of a sequence that is just a few sets, one after another.
    fn short_list_of_items(&self, sequence: OpId) -> Option<Vec<OpId>> {
        let mut items = Vec::new();
        let mut pending = vec![sequence];
        while let Some(op) = pending.pop() {
            let facts = self.query.facts(op);
            match *self.query.op(op) {
                _ if !facts.is_sequence => items.push(op),
                Op::Defined(body) if !facts.is_recursive => pending.push(body),
                Op::Binary(Operator::Then, first, second) => pending.extend([second, first]),
                _ => return None,
            }
            if items.len() + pending.len() > MAX_LISTED_ITEMS {
                return None;
            }
        }
        Some(items)
    }

    fn cut_by_shapes(&mut self, operators: FunctorSet, items: &[OpId]) -> Bound {
        // Every row has two children or more.
        if items.len() < 2 {
            return Bound::NOTHING;
        }
        let operators: Vec<_> =
            operators.iter().map(|(functor, arity)| (Text::Char(functor), arity)).collect();
        let items: Vec<Bound> = items.iter().map(|&item| self.ask(Question::Member, item)).collect();
        self.predicates.bracketings(&operators, &items)
    }

    fn cut_by_automaton(&mut self, op: OpId, operators: Option<FunctorSet>, sequence: OpId) -> Bound {
        // Running the sequence is slow, so two cheap conditions go with it to rule parts out first.
        let is_container = match operators {
            Some(operators) => self.predicates.one_of_operators(operators),
            None => {
                let is_link = self.predicates.operator(WORD_LINK, 2);
                self.predicates.all(&[Bound::ROOT, is_link])
            }
        };
        let to_items = operators.map_or(Descent::Any, Descent::Through);
        let has_items = self.has_required_items(sequence, to_items, &mut HashMap::default());
        let matches_sequence = self.matches_sequence(op);
        self.predicates.all(&[is_container, has_items, matches_sequence])
    }

    /// The predicate that runs the sequence of the cut `op`.
    fn matches_sequence(&mut self, op: OpId) -> Bound {
        let query = self.query;
        let facts = query.facts(op);
        let items: Vec<Bound> = facts.items.iter().map(|&item| self.ask(Question::Member, item)).collect();

        // Under a `not`, an item that has too many parts would turn away rows that match.
        if facts.has_negation && items.iter().any(|item| !item.is_exact) {
            return Bound::UNKNOWN;
        }
        let cut = CutPredicate { query, op, items: items.iter().map(|item| item.predicate).collect() };
        self.predicates.add(Predicate::Cut(cut)).loosened_by(&items)
    }

    /// The parts from which the descent leads to each item that the sequence `op` can't do without.
    /// For `木 then (日 or 月) then 心*`, those are 木 and one of 日 and 月.
    ///
    /// `seen` has the result for each piece of the sequence that has been visited.
    fn has_required_items(&mut self, op: OpId, descent: Descent, seen: &mut HashMap<OpId, Bound>) -> Bound {
        if let Some(&bound) = seen.get(&op) {
            return bound;
        }
        // Where a sequence recurs, the inner use finds this and requires nothing.
        seen.insert(op, Bound::EVERYTHING);

        let bound = if self.query.facts(op).is_sequence {
            self.has_items_of_operands(op, descent, seen)
        } else {
            self.has_item(op, descent)
        };
        seen.insert(op, bound);
        bound
    }

    /// The recursive case of [`QueryTranslator::has_required_items`].
    fn has_items_of_operands(
        &mut self,
        op: OpId,
        descent: Descent,
        seen: &mut HashMap<OpId, Bound>,
    ) -> Bound {
        let query = self.query;
        // Each level of the recursion adds to `seen`, so its size is at least the depth.
        let depth = seen.len();
        let mut required_by =
            |operand| stack::descend(depth, || self.has_required_items(operand, descent, seen));
        match *query.op(op) {
            Op::Defined(inner)
            | Op::Repeat(Repeat::AtLeastOnce, inner)
            | Op::Binary(Operator::Not, inner, _) => required_by(inner),
            Op::Binary(Operator::Or, left, right) => {
                let operands = [required_by(left), required_by(right)];
                self.predicates.any(&operands)
            }
            Op::Binary(_, left, right) => {
                let operands = [required_by(left), required_by(right)];
                self.predicates.all(&operands)
            }
            _ => Bound::EVERYTHING,
        }
    }

    /// The parts from which the descent leads to the item, or all parts if the item is slow to find.
    fn has_item(&mut self, item: OpId, descent: Descent) -> Bound {
        let item = self.ask(Question::Member, item);
        let item = self.predicates.without_variable(item);
        let properties = self.predicates.properties(item.predicate);
        if properties.has_only_roots {
            return Bound::NOTHING;
        }
        if properties.cost > SolvingCost::Pass {
            return Bound::EVERYTHING;
        }
        self.predicates.within(item, descent)
    }
}
