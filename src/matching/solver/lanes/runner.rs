//! Runs a query on one entry after another, straight from the table of parts.
//!
//! It computes the query's stages as the evaluator does, but for a whole block of bindings at once. It
//! parses nothing, and looks up the tests of single parts in the sets that the solver has made.

use std::mem;

use super::bindings::Bindings;
use super::classes::Classes;
use super::cuts::{CutNodes, CutRunner};
use super::passes::{Pass, keep_ordinal, passes_of};
use super::tally::Tally;
use super::unfolded::{Node, ReadingOrder, find_places, unfold};
use super::word::Lanes;
use crate::matching::query::{Container, Op, OpId, Operator, Ordinal, Query, QueryStage};
use crate::matching::solver::predicate::{Counted, GaveUp, QueryPredicate, SolvedSets};
use crate::model::eids::NodeId;
use crate::model::index::{IdSet, NodeNumber, PartId, Row};

/// The steps that an entry may take, where a step is one node's turn in one operation. This covers about
/// as many bindings as the evaluator's limit does, and the evaluator says what becomes of a larger entry.
const STEPS_PER_ENTRY: usize = 2_000_000;

/// What an operation needs besides the sets of its operands.
enum Helper<'s, const N: usize> {
    Nothing,
    /// The parts that pass its test.
    Members(&'s IdSet),
    Passes(Vec<Pass>),
    Tally(Tally<N>),
    Order(ReadingOrder),
    Runner(Box<CutRunner<'s, N>>),
}

/// The working memory of one query on one thread.
pub struct EntryRunner<'s, const N: usize> {
    query: &'s Query,
    classes: &'s Classes<'s>,
    helpers: Vec<Helper<'s, N>>,
    nodes: Vec<Node>,
    bindings: Bindings<N>,
    /// Each operation's set, as the lanes in which each node is a member.
    sets: Vec<Vec<Lanes<N>>>,
    /// The former value of the set that was computed last. Its buffer will hold the next set.
    previous: Vec<Lanes<N>>,
    /// For each operation of the current cycle, whether it must be computed again.
    is_stale: Vec<bool>,
    steps_left: usize,
    /// For each node, whether some binding has found it, and its place.
    is_found: Vec<bool>,
    places: Vec<NodeNumber>,
}

impl<'s, const N: usize> EntryRunner<'s, N> {
    pub fn new(whole: &QueryPredicate<'s>, classes: &'s Classes<'s>, sets: &'s SolvedSets) -> Self {
        let query = whole.query;
        let mut helpers: Vec<_> = (0..query.op_count()).map(|_| Helper::Nothing).collect();
        for primary in &whole.primaries {
            helpers[primary.op] = Helper::Members(&sets[&primary.predicate]);
        }
        for &op in query.stages().iter().flat_map(|stage| &stage.ops) {
            helpers[op] = match *query.op(op) {
                Op::Binary(Operator::Relation(relation), ..) => Helper::Passes(passes_of(relation)),
                Op::Binary(Operator::Count { exactly, count }, ..) => {
                    Helper::Tally(Tally::new(Counted::Innermost, count, exactly.then_some(count)))
                }
                Op::Ordinal(..) => Helper::Order(ReadingOrder::default()),
                Op::Cut(..) => Helper::Runner(Box::new(CutRunner::new(query, op))),
                _ => continue,
            };
        }

        EntryRunner {
            query,
            classes,
            helpers,
            nodes: Vec::new(),
            bindings: Bindings::new(query, classes),
            sets: vec![Vec::new(); query.op_count()],
            previous: Vec::new(),
            is_stale: vec![false; query.op_count()],
            steps_left: 0,
            is_found: Vec::new(),
            places: Vec::new(),
        }
    }

    /// Whether the query finds anything in the entry.
    pub fn matches(&mut self, root: PartId) -> Result<bool, GaveUp> {
        self.start_entry(root)?;
        loop {
            let result = &self.sets[self.query.result()];
            let with_member = result.iter().fold(Lanes::NONE, |any, &lanes| any | lanes);
            if !(with_member & self.bindings.in_use()).is_empty() {
                return Ok(true);
            }
            if !self.next_block()? {
                return Ok(false);
            }
        }
    }

    /// Appends the places of the nodes that the query finds in the entry, in order. An entry that is too
    /// deep to have places gets none, since it will be parsed.
    pub fn find_nodes(&mut self, root: PartId, found: &mut Vec<NodeId>) -> Result<(), GaveUp> {
        self.start_entry(root)?;
        self.is_found.clear();
        self.is_found.resize(self.nodes.len(), false);
        loop {
            let in_use = self.bindings.in_use();
            for (is_found, &lanes) in self.is_found.iter_mut().zip(&self.sets[self.query.result()]) {
                *is_found |= !(lanes & in_use).is_empty();
            }
            if !self.next_block()? {
                break;
            }
        }

        let start = found.len();
        find_places(&self.nodes, &mut self.places);
        for (place, &is_found) in self.places.iter().zip(&self.is_found) {
            if is_found {
                found.push(place.0);
            }
        }
        found[start..].sort_unstable();
        Ok(())
    }

    /// Unfolds an entry, and computes its sets for the first block of bindings.
    fn start_entry(&mut self, root: PartId) -> Result<(), GaveUp> {
        unfold(self.classes.table, root, &mut self.nodes)?;
        self.bindings.start_entry(&self.nodes, self.classes);
        self.steps_left = STEPS_PER_ENTRY;
        for stage in self.query.stages() {
            self.run_stage(stage)?;
        }
        Ok(())
    }

    /// Computes the sets for the next block of bindings, and returns whether there was one.
    fn next_block(&mut self) -> Result<bool, GaveUp> {
        if !self.bindings.advance() {
            return Ok(false);
        }
        for stage in self.query.stages() {
            if stage.variables != 0 {
                self.run_stage(stage)?;
            }
        }
        Ok(true)
    }

    #[inline]
    fn run_stage(&mut self, stage: &QueryStage) -> Result<(), GaveUp> {
        if stage.is_recursive { self.run_to_fixed_point(stage) } else { self.update_set(stage.ops[0]) }
    }

    /// Finds the least fixed point of a cycle. Its sets start empty, and can only grow.
    fn run_to_fixed_point(&mut self, stage: &QueryStage) -> Result<(), GaveUp> {
        for &op in &stage.ops {
            self.sets[op].clear();
            self.sets[op].resize(self.nodes.len(), Lanes::NONE);
            self.is_stale[op] = true;
        }

        // An operation runs once, and again whenever something that it reads has grown.
        while stage.ops.iter().any(|&op| self.is_stale[op]) {
            for &op in &stage.ops {
                if !mem::take(&mut self.is_stale[op]) {
                    continue;
                }
                self.update_set(op)?;
                if self.sets[op] != self.previous {
                    for &reader in &self.query.facts(op).readers {
                        self.is_stale[reader] = true;
                    }
                }
            }
        }
        Ok(())
    }

    /// Computes one operation's set, and leaves its former value in `previous`.
    #[inline]
    fn update_set(&mut self, op: OpId) -> Result<(), GaveUp> {
        let passes = match *self.query.op(op) {
            Op::Ordinal(Ordinal::Nth(number), _) => self.nodes.len().min(number as usize),
            _ => 1,
        };
        self.steps_left =
            self.steps_left.checked_sub(self.nodes.len().saturating_mul(passes)).ok_or(GaveUp)?;

        let mut set = mem::take(&mut self.previous);
        set.clear();
        self.compute_set(op, &mut set)?;
        self.previous = mem::replace(&mut self.sets[op], set);
        Ok(())
    }

    /// Puts an operation's set in `out`, which starts with no nodes.
    #[inline]
    fn compute_set(&mut self, op: OpId, out: &mut Vec<Lanes<N>>) -> Result<(), GaveUp> {
        let nodes = self.nodes.as_slice();
        let sets = self.sets.as_slice();
        let pairs = |left: OpId, right: OpId| sets[left].iter().zip(&sets[right]);

        match (self.query.op(op), &mut self.helpers[op]) {
            (Op::Character, _) => out.extend((0..nodes.len()).map(|node| Lanes::all_if(node == 0))),
            (Op::Part, _) => out.resize(nodes.len(), Lanes::ALL),
            (&Op::Variable(number), _) => out.extend(self.bindings.equal_to(number)),
            (&Op::Defined(body), _) => out.extend(&sets[body]),
            (&Op::Binary(Operator::Or, left, right), _) => {
                out.extend(pairs(left, right).map(|(&a, &b)| a | b))
            }
            (&Op::Binary(Operator::Equals, left, right), _) => {
                out.extend(pairs(left, right).map(|(&a, &b)| a & b))
            }
            (&Op::Binary(Operator::Not, left, right), _) => {
                out.extend(pairs(left, right).map(|(&a, &b)| a & !b))
            }
            (&Op::Ordinal(ordinal, operand), Helper::Order(order)) => {
                out.extend(&sets[operand]);
                keep_ordinal(ordinal, order.of(nodes), out);
            }
            (primary, Helper::Members(members)) => {
                out.extend(nodes.iter().map(|node| Lanes::all_if(members.contains(node.part))));
                if let Op::Strokes(operand, _) = *primary {
                    intersect(out, &sets[operand]);
                }
            }
            // The other operators only keep parts of their left side.
            (&Op::Binary(_, left, _), _) if sets[left].iter().all(|lanes| lanes.is_empty()) => {
                out.resize(nodes.len(), Lanes::NONE);
            }
            (&Op::Binary(_, left, right), Helper::Passes(passes)) => {
                out.extend(&sets[right]);
                for pass in passes {
                    pass.run(nodes, out);
                }
                intersect(out, &sets[left]);
            }
            (&Op::Binary(_, left, right), Helper::Tally(tally)) => {
                // The tally wants children first, so it numbers the nodes backwards.
                let last = nodes.len() - 1;
                tally.clear();
                for (node, &is_member) in nodes.iter().zip(&sets[right]).rev() {
                    out.push(tally.push(node.children().map(|child| last - child), is_member));
                }
                out.reverse();
                intersect(out, &sets[left]);
            }
            (&Op::Cut(container, _), Helper::Runner(runner)) => {
                let entry = NodesInSets { nodes, sets, items: &self.query.facts(op).items };
                let candidates = if matches!(container, Container::Word) { &nodes[..1] } else { nodes };
                for node in candidates {
                    out.push(runner.matches(&entry, node.row())?);
                }
                out.resize(nodes.len(), Lanes::NONE);
            }
            _ => unreachable!("each operation of a stage has its helper"),
        }
        Ok(())
    }
}

#[inline]
fn intersect<const N: usize>(set: &mut [Lanes<N>], other: &[Lanes<N>]) {
    for (lanes, &other) in set.iter_mut().zip(other) {
        *lanes &= other;
    }
}

struct NodesInSets<'s, const N: usize> {
    nodes: &'s [Node],
    sets: &'s [Vec<Lanes<N>>],
    items: &'s [OpId],
}

impl<const N: usize> CutNodes<N> for NodesInSets<'_, N> {
    #[inline(always)]
    fn row(&self, node: u32) -> Row {
        self.nodes[node as usize].row()
    }

    #[inline(always)]
    fn in_item(&self, item: usize, node: u32) -> Lanes<N> {
        self.sets[self.items[item]][node as usize]
    }
}
