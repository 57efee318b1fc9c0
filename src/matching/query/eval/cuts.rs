//! Matches a sequence against all the cuts of a row or column at once.
//!
//! A *cut* of a row lists its children, where a child that is itself a row may stay whole or be cut
//! in turn. So `⿰木⿰日月` has two cuts: `木, ⿰日月` and `木, 日, 月`. Columns are alike, and this
//! file says "row" for both.
//!
//! There can be exponentially many cuts, but none is ever listed. Derivatives distribute over
//! union, so the state after an inner row is the union of the states after each choice for it.

use anyhow::Result;

use super::automaton::{Automaton, State};
use super::budget::{WorkBudget, too_much_work};
use super::flags::{ROOT, reset};
use super::terms::Signature;
use crate::matching::query::operators::{FunctorSet, WORD_LINK};
use crate::matching::query::program::{Op, OpId, Query};
use crate::model::eids::{NodeId, Tree};
use crate::support::stack;

/// Once the automaton has taken this many steps to build, it is dropped before the next entry.
/// That bounds its memory, at the cost of building the common states again.
const MAX_KEPT_WORK: usize = 4_000_000;
/// The steps that the budget is charged for each child of a row, which takes a few look-ups.
const STEPS_PER_CHILD: usize = 4;

/// The remembered outcome of reading one row.
///
/// The default leads from the failed state to the failed state. That is true of every row, so a
/// memo needs no flag to say whether it has been set.
#[derive(Clone, Copy, Default)]
struct RowMemo {
    before: State,
    /// The state after any cut of the row.
    after: State,
}

/// Finds the parts that a query's `row( )`, `column( )` and `word( )` operations denote.
pub struct CutMatcher<'q> {
    query: &'q Query,
    automaton: Automaton<'q>,
    /// Two memos for each node. The first is for the sequence's start state, and the second for
    /// whichever other state was last asked about.
    memos: Vec<[RowMemo; 2]>,
}

impl<'q> CutMatcher<'q> {
    pub fn new(query: &'q Query) -> Self {
        CutMatcher { query, automaton: Automaton::new(query), memos: Vec::new() }
    }

    #[inline]
    pub fn start_entry(&mut self) {
        if self.automaton.work() > MAX_KEPT_WORK {
            *self = CutMatcher::new(self.query);
        }
    }

    /// Marks in `out` the parts that the operation `cut` denotes. `sets` has each operation's set,
    /// and those of the cut's items must be up to date.
    pub fn find(
        &mut self,
        tree: Tree<'_>,
        cut: OpId,
        sets: &[Vec<bool>],
        budget: &mut WorkBudget,
        out: &mut [bool],
    ) -> Result<()> {
        let Op::Cut(container, sequence) = self.query.ops[cut] else { unreachable!("it is called for cuts") };
        let work_before = self.automaton.work();
        let start = self.automaton.start(sequence);

        let mut run = CutRun { matcher: self, tree, cut, sets, start, budget };
        match container.operators() {
            Some(rows) => run.mark_matching_rows(rows, out)?,
            None => out[ROOT] = run.is_matching_word(),
        }

        if self.automaton.is_over_limit() {
            return Err(too_much_work());
        }
        budget.spend(self.automaton.work() - work_before)
    }
}

/// One run of one sequence over one tree.
struct CutRun<'a, 'q> {
    matcher: &'a mut CutMatcher<'q>,
    tree: Tree<'a>,
    cut: OpId,
    sets: &'a [Vec<bool>],
    /// The state before any of the sequence has been matched.
    start: State,
    budget: &'a mut WorkBudget,
}

impl CutRun<'_, '_> {
    fn mark_matching_rows(&mut self, rows: FunctorSet, out: &mut [bool]) -> Result<()> {
        let tree = self.tree;
        reset(&mut self.matcher.memos, tree.size());

        // Inner rows go first, so that the outer ones find their memos set.
        for row in (0..tree.size()).rev().filter(|&node| rows.include(tree, node)) {
            let state = self.after_any_cut(rows, row, self.start, 0)?;
            out[row] = self.matcher.automaton.accepts(state);
        }
        Ok(())
    }

    /// Returns the state that is reached from `before` by reading any cut of `row`.
    fn after_any_cut(&mut self, rows: FunctorSet, row: NodeId, before: State, depth: usize) -> Result<State> {
        let slot = usize::from(before != self.start);
        let memo = self.matcher.memos[row][slot];
        if memo.before == before {
            return Ok(memo.after);
        }
        self.budget.spend(STEPS_PER_CHILD * self.tree.arity(row))?;

        let mut state = before;
        for child in self.tree.children(row) {
            if state == Automaton::FAILED {
                break;
            }
            let if_cut = if rows.include(self.tree, child) {
                stack::descend(depth, || self.after_any_cut(rows, child, state, depth + 1))?
            } else {
                Automaton::FAILED
            };
            let if_whole = self.after_whole(child, state);
            state = self.matcher.automaton.either(if_whole, if_cut);
        }

        self.matcher.memos[row][slot] = RowMemo { before, after: state };
        Ok(state)
    }

    /// Returns the state that is reached from `before` by reading `node` as one part.
    #[inline]
    fn after_whole(&mut self, node: NodeId, before: State) -> State {
        let facts = &self.matcher.query.facts;
        let mut signature: Signature = 0;
        for &item in &facts[self.cut].items {
            let is_member = self.sets[item][node];
            signature |= Signature::from(is_member) << facts[item].item_bit.unwrap_or_default();
        }
        self.matcher.automaton.after(before, signature)
    }

    /// Whether the entry is a word whose characters match the sequence.
    ///
    /// A word is a chain of links, each with a character and then the rest of the chain. The
    /// chain's last node is the gloss, which is not matched.
    fn is_matching_word(&mut self) -> bool {
        let mut link = ROOT;
        let mut state = self.start;
        while self.tree.operator_is(link, WORD_LINK, 2) {
            let character = link + 1;
            state = self.after_whole(character, state);
            link = self.tree.end(character);
        }

        let is_word = link != ROOT;
        is_word && self.matcher.automaton.accepts(state)
    }
}
