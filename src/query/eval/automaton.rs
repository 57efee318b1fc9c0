//! A query's sequences as one automaton, which is built only as far as the entries need.

use super::derivatives::{EMPTY, Signature, Term, TermId, Terms, VOID};
use crate::query::program::{Op, OpId, Query};
use crate::query::syntax::{Operator, Repeat};
use crate::stack;

/// What is left to match.
pub type State = TermId;

pub struct Automaton<'q> {
    query: &'q Query,
    terms: Terms,
    /// By operation, once made.
    term_of: Vec<Option<TermId>>,
}

impl<'q> Automaton<'q> {
    /// The state from which nothing matches.
    pub const FAILED: State = VOID;

    pub fn new(query: &'q Query) -> Self {
        Automaton { query, terms: Terms::default(), term_of: vec![None; query.ops.len()] }
    }

    #[inline]
    pub fn start(&mut self, sequence: OpId) -> State {
        self.term(sequence, 0)
    }

    #[inline]
    pub fn after(&mut self, state: State, item: Signature) -> State {
        self.terms.derive(state, item)
    }

    /// The state that matches what either does.
    #[inline]
    pub fn either(&mut self, a: State, b: State) -> State {
        self.terms.or(a, b)
    }

    #[inline]
    pub fn accepts(&mut self, state: State) -> bool {
        self.terms.is_nullable(state)
    }

    /// The only bits of the next item's signature that can matter.
    #[inline]
    pub fn awaited_items(&mut self, state: State) -> Signature {
        self.terms.awaited(state)
    }

    /// In the budget's steps.
    pub fn work(&self) -> usize {
        self.terms.work
    }

    /// Once true, answers are no longer to be trusted.
    pub fn is_spent(&self) -> bool {
        self.terms.is_spent()
    }

    #[inline]
    fn term(&mut self, op: OpId, depth: usize) -> TermId {
        self.term_of[op].unwrap_or_else(|| {
            let term = stack::descend(depth, || self.new_term(op, depth + 1));
            *self.term_of[op].insert(term)
        })
    }

    fn new_term(&mut self, op: OpId, depth: usize) -> TermId {
        let term = match (&self.query.ops[op], self.query.facts[op].item_bit) {
            (_, Some(bit)) => Term::Item(bit),
            (&Op::Defined(body), _) if self.query.facts[op].is_recursive => {
                let name = *self.term_of[op].insert(self.terms.declare());
                let body = self.term(body, depth);
                self.terms.define(name, body);
                return name;
            }
            (&Op::Defined(body), _) => return self.term(body, depth),
            (&Op::Repeat(repeat, inner), _) => {
                let inner = self.term(inner, depth);
                match repeat {
                    Repeat::AnyNumber => Term::Star(inner),
                    Repeat::AtLeastOnce => Term::Then(inner, self.terms.make(Term::Star(inner))),
                    Repeat::Optional => return self.terms.or(EMPTY, inner),
                }
            }
            (&Op::Binary(operator, left, right), _) => {
                match (operator, self.term(left, depth), self.term(right, depth)) {
                    (Operator::Or, a, b) => return self.terms.or(a, b),
                    (Operator::Then, a, b) => Term::Then(a, b),
                    (Operator::With, a, b) => Term::With(a, b),
                    (Operator::Equals, a, b) => Term::And(a, b),
                    (Operator::Not, a, b) => Term::Not(a, b),
                    (Operator::Relation(_) | Operator::Count { .. }, ..) => {
                        unreachable!("a set in a sequence is an item")
                    }
                }
            }
            _ => unreachable!("a set in a sequence is an item"),
        };
        self.terms.make(term)
    }
}
