//! Runs a sequence over all the cuts of a row or column at once.
//!
//! An inner row may stay whole or be cut. Derivatives distribute over union, so the state after it
//! is the union of the states after each choice, and no cut is ever listed.

use anyhow::Result;

use super::budget::{Budget, exhausted};
use super::derivatives::{EMPTY, Signature, Term, TermId, Terms, VOID};
use crate::eids::{NodeId, Tree};
use crate::query::operators::{Operators, WORD_LINK};
use crate::query::program::{Op, OpId, Query};
use crate::query::syntax::{Operator, Repeat};
use crate::stack;

/// Past this much work the terms are dropped between entries, to bound their memory.
const KEPT_WORK: usize = 4_000_000;
const STEPS_PER_ITEM: usize = 4;

pub struct Cutter<'q> {
    query: &'q Query,
    terms: Terms,
    /// By operation, once made.
    term_of: Vec<Option<TermId>>,
    /// By node: the state after cutting it from the sequence's start, and from one other state.
    known: Vec<[(TermId, TermId); 2]>,
}

impl<'q> Cutter<'q> {
    pub fn new(query: &'q Query) -> Self {
        Cutter { query, terms: Terms::default(), term_of: vec![None; query.ops.len()], known: Vec::new() }
    }

    #[inline]
    pub fn start_entry(&mut self) {
        if self.terms.work > KEPT_WORK {
            *self = Cutter::new(self.query);
        }
    }

    /// Marks the parts that the operation `cut` denotes.
    pub fn fill(
        &mut self,
        tree: Tree<'_>,
        cut: OpId,
        sets: &[Vec<bool>],
        budget: &mut Budget,
        out: &mut [bool],
    ) -> Result<()> {
        let Op::Cut(container, sequence) = self.query.ops[cut] else { unreachable!("it is called for cuts") };
        let work_before = self.terms.work;
        let start = self.term(sequence, 0);
        let mut run = Run { cutter: self, tree, cut, sets, start, budget };
        match container.operators() {
            Some(rows) => run.rows(rows, out)?,
            None => out[0] = run.word(),
        }
        if self.terms.is_spent() { Err(exhausted()) } else { budget.spend(self.terms.work - work_before) }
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

/// One sequence over one tree.
struct Run<'a, 'q> {
    cutter: &'a mut Cutter<'q>,
    tree: Tree<'a>,
    cut: OpId,
    sets: &'a [Vec<bool>],
    start: TermId,
    budget: &'a mut Budget,
}

impl Run<'_, '_> {
    /// The state after the node, taken whole.
    #[inline]
    fn after(&mut self, node: NodeId, state: TermId) -> TermId {
        let facts = &self.cutter.query.facts;
        let bit =
            |&item: &OpId| Signature::from(self.sets[item][node]) << facts[item].item_bit.unwrap_or_default();
        let signature = facts[self.cut].items.iter().map(bit).fold(0, |all, bit| all | bit);
        self.cutter.terms.derive(state, signature)
    }

    fn rows(&mut self, rows: Operators, out: &mut [bool]) -> Result<()> {
        let tree = self.tree;
        super::reset(&mut self.cutter.known, tree.size());
        // Inner rows first, so that the outer ones find their answers known.
        for row in (0..tree.size()).rev().filter(|&node| rows.include(tree, node)) {
            let state = self.through(rows, row, self.start, 0)?;
            out[row] = self.cutter.terms.is_nullable(state);
        }
        Ok(())
    }

    /// The state after any cut of the row.
    fn through(&mut self, rows: Operators, row: NodeId, before: TermId, depth: usize) -> Result<TermId> {
        // An unset slot holds (VOID, VOID), which is true.
        let slot = usize::from(before != self.start);
        if let (from, to) = self.cutter.known[row][slot]
            && from == before
        {
            return Ok(to);
        }
        self.budget.spend(STEPS_PER_ITEM * self.tree.arity(row))?;
        let mut state = before;
        for child in self.tree.children(row) {
            if state == VOID {
                break;
            }
            let cut = match rows.include(self.tree, child) {
                true => stack::descend(depth, || self.through(rows, child, state, depth + 1))?,
                false => VOID,
            };
            let whole = self.after(child, state);
            state = self.cutter.terms.or(whole, cut);
        }
        self.cutter.known[row][slot] = (before, state);
        Ok(state)
    }

    /// Whether the entry is a word whose characters match. The list's last node is the gloss.
    fn word(&mut self) -> bool {
        let (mut link, mut state) = (0, self.start);
        while self.tree.operator_is(link, WORD_LINK, 2) {
            state = self.after(link + 1, state);
            link = self.tree.end(link + 1);
        }
        link > 0 && self.cutter.terms.is_nullable(state)
    }
}
