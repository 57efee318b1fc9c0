//! Runs a query's sequence over the children of a row, column or word, in every lane at once.
//!
//! The automaton follows one list of parts, but lanes differ in which items a part can be, and a row can
//! be cut in many ways. So the runner keeps several *threads*, each a state with the lanes that reach it.

use super::word::Lanes;
use crate::matching::query::{Automaton, FunctorSet, Op, OpId, Query, Signature, State, WORD_LINK};
use crate::matching::solver::predicate::{GaveUp, is_among};
use crate::model::index::{IdSet, Parts, Row};
use crate::support::stack;

/// The steps that each run adds to the budget. Real rows take a few dozen at most.
const STEPS_PER_RUN: usize = 2000;
/// The further steps that are allowed, so that a few long rows don't use up the budget.
const SPARE_STEPS: usize = 2_000_000;

/// The nodes that a sequence is run over.
pub trait CutNodes<const N: usize> {
    fn row(&self, node: u32) -> Row;

    /// The lanes in which the node is in an item. Items are numbered as the cut's facts list them.
    fn in_item(&self, item: usize, node: u32) -> Lanes<N>;
}

#[derive(Clone, Copy)]
struct Thread<const N: usize> {
    state: State,
    lanes: Lanes<N>,
}

/// Matches the sequence of one `row(…)`, `column(…)` or `word(…)`.
pub struct CutRunner<'a, const N: usize> {
    automaton: Automaton<'a>,
    start: State,
    /// The operators of the rows or columns, or `None` for a word.
    operators: Option<FunctorSet>,
    /// For each item, its bit in a signature.
    item_bits: Vec<Signature>,
    /// A stack, with a stretch of threads for each row that is being read.
    threads: Vec<Thread<N>>,
    /// The budget. A step is one thread's reading of one part.
    steps_left: usize,
}

impl<'a, const N: usize> CutRunner<'a, N> {
    pub fn new(query: &'a Query, cut: OpId) -> Self {
        let Op::Cut(container, sequence) = *query.op(cut) else { unreachable!("it is made for cuts") };
        let mut automaton = Automaton::new(query);
        // The schedule has given every item of a sequence its bit.
        let bit_of = |&item: &OpId| 1 << query.facts(item).item_bit.unwrap_or_default();
        CutRunner {
            start: automaton.start(sequence),
            automaton,
            operators: container.operators(),
            item_bits: query.facts(cut).items.iter().map(bit_of).collect(),
            threads: Vec::new(),
            steps_left: SPARE_STEPS,
        }
    }

    /// The lanes in which a node with this row can be cut into items that match the sequence. Only a root
    /// can be a word, and that is for the caller to check.
    #[inline]
    pub fn matches(&mut self, nodes: &impl CutNodes<N>, row: Row) -> Result<Lanes<N>, GaveUp> {
        let is_container = match self.operators {
            Some(operators) => is_among(operators, row.operator),
            None => is_word_link(row),
        };
        if is_container { self.run(nodes, row) } else { Ok(Lanes::NONE) }
    }

    fn run(&mut self, nodes: &impl CutNodes<N>, mut row: Row) -> Result<Lanes<N>, GaveUp> {
        self.steps_left += STEPS_PER_RUN;
        self.threads.clear();
        self.threads.push(Thread { state: self.start, lanes: Lanes::ALL });

        match self.operators {
            Some(operators) => self.read_children(nodes, operators, row, 0, 0)?,
            // A word is a linked list, whose last node is the gloss.
            None => {
                while is_word_link(row) && !self.threads.is_empty() {
                    self.read_whole(nodes, row.children()[0], 0, self.threads.len())?;
                    row = nodes.row(row.children()[1]);
                }
            }
        }

        let mut matching = Lanes::NONE;
        for thread in &self.threads {
            matching |= thread.lanes & Lanes::all_if(self.automaton.accepts(thread.state));
        }
        if self.automaton.is_over_limit() { Err(GaveUp) } else { Ok(matching) }
    }

    /// Moves the threads from `start` on past the children of a row or column. A child that has one of
    /// `operators` too may be taken whole, or be cut further.
    fn read_children(
        &mut self,
        nodes: &impl CutNodes<N>,
        operators: FunctorSet,
        row: Row,
        start: usize,
        depth: usize,
    ) -> Result<(), GaveUp> {
        for &child in row.children() {
            let end = self.threads.len();
            if start == end {
                break;
            }
            let child_row = nodes.row(child);
            if is_among(operators, child_row.operator) {
                self.threads.extend_from_within(start..end);
                stack::descend(depth, || self.read_children(nodes, operators, child_row, end, depth + 1))?;
            }
            self.read_whole(nodes, child, start, end)?;
        }
        Ok(())
    }

    /// Moves the threads in `start..end` past one node, and merges them with any that follow `end`.
    #[inline(always)]
    fn read_whole(
        &mut self,
        nodes: &impl CutNodes<N>,
        node: u32,
        start: usize,
        end: usize,
    ) -> Result<(), GaveUp> {
        self.steps_left = self.steps_left.checked_sub(end - start).ok_or(GaveUp)?;
        for index in start..end {
            self.split(nodes, node, self.threads[index], ItemsTried::NONE, end);
        }

        // There are so few threads that this loop beats the call that `drain` would make.
        let moved = self.threads.len() - end;
        for index in 0..moved {
            self.threads[start + index] = self.threads[end + index];
        }
        self.threads.truncate(start + moved);
        Ok(())
    }

    /// Splits a thread by the items that the node is in, and adds the next state of each piece to the
    /// threads from `target` on.
    fn split(
        &mut self,
        nodes: &impl CutNodes<N>,
        node: u32,
        thread: Thread<N>,
        tried: ItemsTried,
        target: usize,
    ) {
        let Thread { state, mut lanes } = thread;
        let mut signature = tried.signature;
        // Only the items that can come next are tried.
        let awaited = self.automaton.awaited_items(state);

        for item in tried.next_item..self.item_bits.len() {
            let bit = self.item_bits[item];
            if awaited & bit == 0 {
                continue;
            }
            let in_item = lanes & nodes.in_item(item, node);
            if in_item == lanes {
                signature |= bit;
            } else if !in_item.is_empty() {
                let tried = ItemsTried { signature: signature | bit, next_item: item + 1 };
                self.split(nodes, node, Thread { state, lanes: in_item }, tried, target);
                lanes &= !in_item;
            }
        }

        let state = self.automaton.after(state, signature);
        if state == Automaton::FAILED {
            return;
        }
        match self.threads[target..].iter_mut().find(|other| other.state == state) {
            Some(other) => other.lanes |= lanes,
            None => self.threads.push(Thread { state, lanes }),
        }
    }
}

/// How far a node has been tried against the items.
#[derive(Clone, Copy)]
struct ItemsTried {
    /// Those of the earlier items that the node is in.
    signature: Signature,
    next_item: usize,
}

impl ItemsTried {
    const NONE: ItemsTried = ItemsTried { signature: 0, next_item: 0 };
}

#[inline]
fn is_word_link(row: Row) -> bool {
    row.operator.character() == WORD_LINK.as_char() && row.operator.arity() == 2
}

impl CutRunner<'_, 1> {
    /// The parts of `among` that match a sequence with no variable, whose items are these sets.
    pub fn members(&mut self, table: &Parts<'_>, items: &[IdSet], among: &IdSet) -> Result<IdSet, GaveUp> {
        let nodes = PartsInSets { table, items };
        among.try_filter(|part| Ok(!self.matches(&nodes, table.row(part))?.is_empty()))
    }
}

struct PartsInSets<'s> {
    table: &'s Parts<'s>,
    items: &'s [IdSet],
}

impl CutNodes<1> for PartsInSets<'_> {
    #[inline(always)]
    fn row(&self, part: u32) -> Row {
        self.table.row(part)
    }

    #[inline(always)]
    fn in_item(&self, item: usize, part: u32) -> Lanes<1> {
        Lanes::all_if(self.items[item].contains(part))
    }
}
