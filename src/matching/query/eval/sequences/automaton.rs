//! A query's sequences as one automaton, which is built only as far as the entries need.
//!
//! Its input is a list of parts, each given by its [`Signature`]. A caller gets a state from
//! [`Automaton::start`], calls [`Automaton::after`] for each part, and then asks whether the
//! automaton [`accepts`](Automaton::accepts) the state that it has reached.

use super::derivatives::Derivatives;
use super::terms::{EMPTY, Signature, Term, TermId, VOID};
use crate::matching::query::program::{Op, OpId, Query};
use crate::matching::query::syntax::{Operator, Repeat};
use crate::support::stack;

/// A state is the term for what is left to match.
pub type State = TermId;

pub struct Automaton<'q> {
    query: &'q Query,
    derivatives: Derivatives,
    /// The term for each operation, once it has been made.
    term_of_op: Vec<Option<TermId>>,
}

impl<'q> Automaton<'q> {
    /// The state from which nothing matches.
    pub const FAILED: State = VOID;

    pub fn new(query: &'q Query) -> Self {
        Automaton { query, derivatives: Derivatives::default(), term_of_op: vec![None; query.ops.len()] }
    }

    /// Returns the state in which all of `sequence` is left to match.
    #[inline]
    pub fn start(&mut self, sequence: OpId) -> State {
        self.term(sequence, 0)
    }

    /// Returns the state after one more part.
    #[inline]
    pub fn after(&mut self, state: State, part: Signature) -> State {
        self.derivatives.derive(state, part)
    }

    /// Returns the state that matches whatever `a` or `b` does.
    #[inline]
    pub fn either(&mut self, a: State, b: State) -> State {
        self.derivatives.terms.or(a, b)
    }

    /// Whether the list of parts may end in this state.
    #[inline]
    pub fn accepts(&mut self, state: State) -> bool {
        self.derivatives.terms.is_nullable(state)
    }

    /// Returns the only bits of the next part's signature that can matter. A caller need not test
    /// the part for the other items.
    #[inline]
    pub fn awaited_items(&mut self, state: State) -> Signature {
        self.derivatives.terms.awaited_items(state)
    }

    /// Returns the work of building the automaton so far, in the budget's steps.
    pub fn work(&self) -> usize {
        self.derivatives.terms.work()
    }

    /// Whether building has hit its limit of work. If so, the answers can't be trusted.
    pub fn is_over_limit(&self) -> bool {
        self.derivatives.terms.is_over_limit()
    }

    /// Returns the term for an operation, making it the first time.
    #[inline]
    fn term(&mut self, op: OpId, depth: usize) -> TermId {
        if let Some(term) = self.term_of_op[op] {
            return term;
        }
        let term = stack::descend(depth, || self.new_term(op, depth + 1));
        self.term_of_op[op] = Some(term);
        term
    }

    fn new_term(&mut self, op: OpId, depth: usize) -> TermId {
        let facts = &self.query.facts[op];
        if let Some(bit) = facts.item_bit {
            return self.derivatives.terms.make(Term::Item(bit));
        }
        match self.query.ops[op] {
            Op::Defined(body) if facts.is_recursive => self.recursive_term(op, body, depth),
            Op::Defined(body) => self.term(body, depth),
            Op::Repeat(repeat, operand) => self.repeat_term(repeat, operand, depth),
            Op::Binary(operator, left, right) => self.binary_term(operator, left, right, depth),
            _ => unreachable!("a set in a sequence is an item"),
        }
    }

    fn recursive_term(&mut self, name: OpId, body: OpId, depth: usize) -> TermId {
        // The body refers to the name, so the name's term is recorded first.
        let named = self.derivatives.terms.declare();
        self.term_of_op[name] = Some(named);

        let body = self.term(body, depth);
        self.derivatives.terms.define(named, body);
        named
    }

    fn repeat_term(&mut self, repeat: Repeat, operand: OpId, depth: usize) -> TermId {
        let once = self.term(operand, depth);
        let terms = &mut self.derivatives.terms;
        match repeat {
            Repeat::AnyNumber => terms.make(Term::Star(once)),
            Repeat::AtLeastOnce => {
                let more = terms.make(Term::Star(once));
                terms.make(Term::Then(once, more))
            }
            Repeat::Optional => terms.or(EMPTY, once),
        }
    }

    fn binary_term(&mut self, operator: Operator, left: OpId, right: OpId, depth: usize) -> TermId {
        let left = self.term(left, depth);
        let right = self.term(right, depth);
        let terms = &mut self.derivatives.terms;
        match operator {
            Operator::Or => terms.or(left, right),
            Operator::Then => terms.make(Term::Then(left, right)),
            Operator::With => terms.make(Term::With(left, right)),
            Operator::Equals => terms.make(Term::And(left, right)),
            Operator::Not => terms.make(Term::Not(left, right)),
            Operator::Relation(_) | Operator::Count { .. } => unreachable!("a set in a sequence is an item"),
        }
    }
}
