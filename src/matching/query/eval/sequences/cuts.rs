//! Matches a sequence against all the cuts of a row or column at once.
//!
//! A *cut* of a row lists its children, where a child that is itself a row may stay whole or be cut
//! in turn. So `⿰木⿰日月` has two cuts: `木, ⿰日月` and `木, 日, 月`. Columns are alike, and this
//! file says "row" for both.
//!
//! There can be exponentially many cuts, but none is ever listed. Derivatives distribute over
//! union, so the states after an inner row are the union of the states after each choice for it.

use anyhow::Result;

use super::automaton::Automaton;
use super::terms::Signature;
use super::threads::{Machine, Threaded};
use crate::matching::query::eval::budget::{WorkBudget, too_much_work};
use crate::matching::query::operators::{FunctorSet, is_word_link};
use crate::matching::query::program::{Op, OpId, Query};
use crate::model::index::{OperatorId, Parts, Row};
use crate::support::stack;

/// Once the automaton has taken this many steps to build, it is dropped before the next entry.
/// That bounds its memory, at the cost of building the common states again.
const MAX_KEPT_WORK: usize = 4_000_000;
/// The steps that the budget is charged when one thread reads one part, which takes a few look-ups.
pub const STEPS_PER_PART: usize = 4;

/// The nodes that a sequence is run over.
pub trait Rows {
    fn row(&self, node: u32) -> Row;

    #[inline(always)]
    fn operator(&self, node: u32) -> OperatorId {
        self.row(node).operator
    }
}

impl Rows for Parts<'_> {
    #[inline(always)]
    fn row(&self, part: u32) -> Row {
        Parts::row(self, part)
    }
}

/// One `row( )`, `column( )` or `word( )` of a query.
pub struct Cut {
    sequence: OpId,
    /// The operators of the rows or columns, or `None` for a word.
    operators: Option<FunctorSet>,
    /// For each item, as the cut's facts list them, its bit in a signature.
    item_bits: Vec<Signature>,
}

impl Cut {
    pub fn new(query: &Query, cut: OpId) -> Self {
        let Op::Cut(container, sequence) = query.ops[cut] else { unreachable!("it is made for cuts") };
        // The schedule has given every item of a sequence its bit.
        let bit_of = |&item: &OpId| 1 << query.facts[item].item_bit.unwrap_or_default();
        let item_bits = query.facts[cut].items.iter().map(bit_of).collect();
        Cut { sequence, operators: container.operators(), item_bits }
    }

    /// Whether a node with this operator can be cut. Only a root can be a word, and that is for the
    /// caller to check.
    #[inline(always)]
    pub fn applies_to(&self, operator: OperatorId) -> bool {
        match self.operators {
            Some(operators) => operators.includes(operator),
            None => is_word_link(operator),
        }
    }
}

/// The remembered outcome of reading one row.
///
/// The default leads from no threads to no threads. That is true of every row, so a memo needs no flag
/// to say whether it has been set.
#[derive(Clone, Copy, Default)]
struct RowMemo<Threads> {
    before: Threads,
    /// The threads after any cut of the row.
    after: Threads,
}

/// Finds the lanes in which nodes match a query's cuts.
///
/// Its methods take the items as `in_item`, which gives the lanes in which a node is in an item.
pub struct CutMatcher<'q, W: Threaded> {
    query: &'q Query,
    machine: Machine<'q, W>,
    /// Two memos for each node of an entry, or none at all. The first is for the sequence's start state,
    /// and the second for whichever other state was last asked about.
    memos: Vec<RowMemo<W::Threads>>,
}

impl<'q, W: Threaded> CutMatcher<'q, W> {
    pub fn new(query: &'q Query) -> Self {
        let machine = Machine { automaton: Automaton::new(query), stack: Vec::new() };
        CutMatcher { query, machine, memos: Vec::new() }
    }

    #[inline]
    pub fn start_entry(&mut self) {
        if self.work() > MAX_KEPT_WORK {
            *self = CutMatcher::new(self.query);
        }
    }

    /// The steps that building the automaton has taken. All the lanes share them.
    #[inline]
    fn work(&self) -> usize {
        self.machine.automaton.work() / W::COUNT
    }

    /// Puts in `out`, which starts empty, the nodes of an entry that match the cut.
    pub fn find_in_entry(
        &mut self,
        cut: &Cut,
        rows: &impl Rows,
        in_item: impl Fn(usize, u32) -> W,
        budget: &mut WorkBudget,
        out: &mut [W],
    ) -> Result<()> {
        let work_before = self.work();
        // Only with one lane do the threads mean the same from one row to the next.
        if W::COUNT == 1 {
            self.memos.clear();
            self.memos.resize(2 * out.len(), RowMemo::default());
        }

        // Inner rows go first, so that the outer ones find their memos set.
        let candidates = if cut.operators.is_some() { out } else { &mut out[..1] };
        for (node, lanes) in candidates.iter_mut().enumerate().rev() {
            let node = node as u32;
            if cut.applies_to(rows.operator(node)) {
                *lanes = self.matches(cut, rows, &in_item, node, budget)?;
            }
        }
        budget.spend(self.work() - work_before)
    }

    /// The lanes in which a node matches a cut that applies to it.
    #[inline]
    pub fn matches(
        &mut self,
        cut: &Cut,
        rows: &impl Rows,
        in_item: &impl Fn(usize, u32) -> W,
        node: u32,
        budget: &mut WorkBudget,
    ) -> Result<W> {
        let state = self.machine.automaton.start(cut.sequence);
        let start = W::start(&mut self.machine, state);
        let mut run = CutRun { matcher: self, cut, rows, in_item, start, budget };
        let end = match cut.operators {
            Some(operators) => run.after_any_cut(operators, node, start, 0)?,
            None => run.after_word(node)?,
        };

        let matching = W::accepted(&mut self.machine, end);
        if self.machine.automaton.is_over_limit() { Err(too_much_work()) } else { Ok(matching) }
    }
}

/// One run of one sequence over one row or word.
struct CutRun<'a, 'q, W: Threaded, R, I> {
    matcher: &'a mut CutMatcher<'q, W>,
    cut: &'a Cut,
    rows: &'a R,
    in_item: &'a I,
    /// The threads before any of the sequence has been matched.
    start: W::Threads,
    budget: &'a mut WorkBudget,
}

impl<W: Threaded, R: Rows, I: Fn(usize, u32) -> W> CutRun<'_, '_, W, R, I> {
    /// Returns the threads that are reached from `before` by reading any cut of `row`.
    fn after_any_cut(
        &mut self,
        operators: FunctorSet,
        row: u32,
        before: W::Threads,
        depth: usize,
    ) -> Result<W::Threads> {
        if let Some(memo) = self.memo(row, before)
            && memo.before == before
        {
            return Ok(memo.after);
        }

        let mut threads = before;
        for &child in self.rows.row(row).children() {
            if W::thread_count(threads) == 0 {
                break;
            }
            let mut if_cut = W::Threads::default();
            if operators.includes(self.rows.operator(child)) {
                let copy = W::fork(&mut self.matcher.machine, threads);
                if_cut = stack::descend(depth, || self.after_any_cut(operators, child, copy, depth + 1))?;
            }
            threads = self.after_whole(child, threads, if_cut)?;
        }

        if let Some(memo) = self.memo(row, before) {
            *memo = RowMemo { before, after: threads };
        }
        Ok(threads)
    }

    #[inline(always)]
    fn memo(&mut self, row: u32, before: W::Threads) -> Option<&mut RowMemo<W::Threads>> {
        let index = 2 * row as usize + usize::from(before != self.start);
        if W::COUNT == 1 { self.matcher.memos.get_mut(index) } else { None }
    }

    /// Returns the threads that are reached by reading the characters of a word.
    ///
    /// A word is a chain of links, each with a character and then the rest of the chain. The
    /// chain's last node is the gloss, which is not matched.
    fn after_word(&mut self, word: u32) -> Result<W::Threads> {
        let mut threads = self.start;
        let mut link = self.rows.row(word);
        while is_word_link(link.operator) && W::thread_count(threads) > 0 {
            threads = self.after_whole(link.children[0], threads, W::Threads::default())?;
            link = self.rows.row(link.children[1]);
        }
        Ok(threads)
    }

    /// Returns the threads that are reached from `before` by reading `node` as one part, with those of
    /// `forked`.
    #[inline(always)]
    fn after_whole(&mut self, node: u32, before: W::Threads, forked: W::Threads) -> Result<W::Threads> {
        self.budget.spend(STEPS_PER_PART * W::thread_count(before))?;
        let in_item = self.in_item;
        let part = |item: usize| in_item(item, node);
        Ok(W::read(&mut self.matcher.machine, &self.cut.item_bits, part, before, forked))
    }
}
