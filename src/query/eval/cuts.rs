//! Runs a sequence over all the cuts of a row or column at once.
//!
//! An inner row may stay whole or be cut. Derivatives distribute over union, so the state after it
//! is the union of the states after each choice, and no cut is ever listed.

use anyhow::Result;

use super::automaton::{Automaton, State};
use super::budget::{Budget, exhausted};
use super::derivatives::{Signature, VOID};
use crate::eids::{NodeId, Tree};
use crate::query::operators::{Operators, WORD_LINK};
use crate::query::program::{Op, OpId, Query};
use crate::stack;

/// Past this much work the terms are dropped between entries, to bound their memory.
const KEPT_WORK: usize = 4_000_000;
const STEPS_PER_ITEM: usize = 4;

pub struct Cutter<'q> {
    query: &'q Query,
    automaton: Automaton<'q>,
    /// By node, two pairs of a state before it and the state after any cut of it. The first pair is
    /// for the sequence's start, and the second for whichever other state was last asked about.
    known: Vec<[(State, State); 2]>,
}

impl<'q> Cutter<'q> {
    pub fn new(query: &'q Query) -> Self {
        Cutter { query, automaton: Automaton::new(query), known: Vec::new() }
    }

    #[inline]
    pub fn start_entry(&mut self) {
        if self.automaton.work() > KEPT_WORK {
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
        let work_before = self.automaton.work();
        let start = self.automaton.start(sequence);
        let mut cutting = Cutting { cutter: self, tree, cut, sets, start, budget };
        match container.operators() {
            Some(rows) => cutting.rows(rows, out)?,
            None => out[0] = cutting.word(),
        }
        if self.automaton.is_spent() {
            Err(exhausted())
        } else {
            budget.spend(self.automaton.work() - work_before)
        }
    }
}

/// One sequence over one tree.
struct Cutting<'a, 'q> {
    cutter: &'a mut Cutter<'q>,
    tree: Tree<'a>,
    cut: OpId,
    sets: &'a [Vec<bool>],
    start: State,
    budget: &'a mut Budget,
}

impl Cutting<'_, '_> {
    /// The state after the node, taken whole.
    #[inline]
    fn after(&mut self, node: NodeId, state: State) -> State {
        let facts = &self.cutter.query.facts;
        let bit =
            |&item: &OpId| Signature::from(self.sets[item][node]) << facts[item].item_bit.unwrap_or_default();
        let signature = facts[self.cut].items.iter().map(bit).fold(0, |all, bit| all | bit);
        self.cutter.automaton.after(state, signature)
    }

    fn rows(&mut self, rows: Operators, out: &mut [bool]) -> Result<()> {
        let tree = self.tree;
        super::reset(&mut self.cutter.known, tree.size());
        // Inner rows first, so that the outer ones find their answers known.
        for row in (0..tree.size()).rev().filter(|&node| rows.include(tree, node)) {
            let state = self.through(rows, row, self.start, 0)?;
            out[row] = self.cutter.automaton.accepts(state);
        }
        Ok(())
    }

    /// The state after any cut of the row.
    fn through(&mut self, rows: Operators, row: NodeId, before: State, depth: usize) -> Result<State> {
        // A pair that was never set reads as "from the failed state to the failed state". That is a
        // right answer too, so the pairs need no flag to say whether they are set.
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
            state = self.cutter.automaton.either(whole, cut);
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
        link > 0 && self.cutter.automaton.accepts(state)
    }
}
