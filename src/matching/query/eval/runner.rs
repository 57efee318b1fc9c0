//! Runs a query's stages over one entry, for each block of bindings of its variables.
//!
//! A query with variables denotes the union of its results over all their bindings. Where a block is just
//! one binding, most are never tried. While a variable is unbound it stands for every part, which gives a
//! superset of the result. If even that is empty, no binding of the variable can find anything.

use std::{iter, mem};

use anyhow::Result;

use super::bindings::Bindings;
use super::budget::WorkBudget;
use super::passes::{Pass, passes_of, pick_member};
use super::sequences::{Cut, CutMatcher, Rows, Threaded};
use super::word::intersect;
use crate::matching::query::program::{Op, OpId, Query, QueryStage, VariableSet};
use crate::matching::query::syntax::{Operator, Ordinal};
use crate::model::eids::NodeId;
use crate::support::system::with_widest_vectors;

/// An entry as a tree, with the few things that depend on how its nodes are stored.
///
/// The root is node 0. A set has a word for each node, in the order of their numbers.
pub trait Entry {
    type Word: Threaded;

    /// The number of nodes.
    fn size(&self) -> usize;

    /// The steps that a query may take on this entry.
    fn step_limit(&self) -> usize;

    fn rows(&self) -> impl Rows;

    /// The nodes in the order in which they are written.
    fn reading_order(&mut self) -> impl DoubleEndedIterator<Item = NodeId>;

    /// Fills `values` with a number for each node, which only equal nodes share. The numbers run from 0
    /// with no gaps, and it returns how many there are.
    fn number_classes(&mut self, values: &mut Vec<u32>) -> usize;

    /// Puts in `out`, which has no words yet, the nodes that pass the test of an operation such as `木`.
    /// For `A strokes 9` they must be members of A too, which is in `sets`.
    fn test(&mut self, op: OpId, sets: &[Vec<Self::Word>], out: &mut Vec<Self::Word>) -> Result<()>;

    /// Replaces a set by the nodes that a pass leads to from it.
    fn follow(&self, pass: Pass, set: &mut [Self::Word]);

    /// Replaces a set by the nodes that contain `count` of its innermost members: `exactly` that many, or
    /// else at least. A member is innermost if it has no other member inside it.
    fn count(&mut self, count: u32, exactly: bool, set: &mut [Self::Word]);
}

/// What an operation has worked out beforehand.
enum Prepared {
    Nothing,
    Passes(Vec<Pass>),
    Cut(Cut),
}

/// The working memory of one query on one thread. Its buffers are reused from entry to entry.
pub struct Runner<'q, W: Threaded> {
    query: &'q Query,
    prepared: Vec<Prepared>,
    /// Each operation's set, as the lanes in which each node is a member.
    sets: Vec<Vec<W>>,
    /// The former value of the set that was computed last. Its buffer will hold the next set.
    previous: Vec<W>,
    /// For each operation of the current cycle, whether it must be computed again.
    is_stale: Vec<bool>,
    bindings: Bindings<W>,
    /// The variables that the result depends on.
    variables: VariableSet,
    unbound: VariableSet,
    /// The variables that have changed since the sets were computed, or `None` for a new entry.
    changed: Option<VariableSet>,
    cuts: CutMatcher<'q, W>,
    budget: WorkBudget,
}

impl<'q, W: Threaded> Runner<'q, W> {
    pub fn new(query: &'q Query) -> Self {
        let prepare = |(id, op): (OpId, &Op)| match *op {
            Op::Binary(Operator::Relation(relation), ..) => Prepared::Passes(passes_of(relation)),
            Op::Cut(..) => Prepared::Cut(Cut::new(query, id)),
            _ => Prepared::Nothing,
        };
        Runner {
            query,
            prepared: query.ops.iter().enumerate().map(prepare).collect(),
            sets: vec![Vec::new(); query.ops.len()],
            previous: Vec::new(),
            is_stale: vec![false; query.ops.len()],
            bindings: Bindings::new(query),
            variables: query.facts[query.result].variables,
            unbound: 0,
            changed: None,
            cuts: CutMatcher::new(query),
            budget: WorkBudget::default(),
        }
    }

    /// Whether the query denotes any part of the entry. The first block that finds one ends the search.
    #[inline]
    pub fn matches(&mut self, entry: &mut impl Entry<Word = W>) -> Result<bool> {
        self.run(entry, None)
    }

    /// Fills `found` with a flag for each node, which says whether the query denotes it.
    #[inline]
    pub fn find(&mut self, entry: &mut impl Entry<Word = W>, found: &mut Vec<bool>) -> Result<()> {
        found.clear();
        found.resize(entry.size(), false);
        self.run(entry, Some(found))?;
        Ok(())
    }

    /// The set that was last computed for an operation.
    pub fn set(&self, op: OpId) -> &[W] {
        &self.sets[op]
    }

    #[inline]
    fn run(&mut self, entry: &mut impl Entry<Word = W>, found: Option<&mut [bool]>) -> Result<bool> {
        // No steps carry over from one entry to the next. So the outcome can't depend on which entries
        // the index skipped, or on how threads shared them.
        self.budget.steps_left = entry.step_limit();
        self.cuts.start_entry();
        self.changed = None;
        self.try_bindings(entry, self.variables, found)
    }

    /// Returns whether any binding of the `free` variables finds a part, and flags all such parts in
    /// `found` if that is given.
    #[inline(always)]
    fn try_bindings(
        &mut self,
        entry: &mut impl Entry<Word = W>,
        free: VariableSet,
        found: Option<&mut [bool]>,
    ) -> Result<bool> {
        // With many lanes there are few blocks, so a superset would cost more than it saves.
        if free == 0 || W::COUNT == 1 {
            self.unbound = free;
            self.run_stages(entry)?;

            let result = &self.sets[self.query.result];
            let in_use = self.bindings.in_use();
            let is_member = |&lanes: &W| !(lanes & in_use).is_empty();
            if !result.iter().any(is_member) {
                return Ok(false);
            }
            if free == 0 {
                for (flag, lanes) in found.unwrap_or_default().iter_mut().zip(result) {
                    *flag |= is_member(lanes);
                }
                return Ok(true);
            }
        }

        self.try_blocks(entry, free, found)
    }

    /// Tries every block of values for the first of the `free` variables, and so on for the rest.
    #[inline(never)]
    fn try_blocks(
        &mut self,
        entry: &mut impl Entry<Word = W>,
        free: VariableSet,
        mut found: Option<&mut [bool]>,
    ) -> Result<bool> {
        if free == self.variables {
            self.bindings.value_count = entry.number_classes(&mut self.bindings.values);
        }
        let variable = free.trailing_zeros() as usize;
        let still_free = free & !(1 << variable);

        let mut is_found = false;
        let mut value = 0;
        while value < self.bindings.value_count {
            value = self.bindings.bind(variable, value);
            self.changed = self.changed.map(|changed| changed | free);
            is_found |= self.try_bindings(entry, still_free, found.as_deref_mut())?;
            if is_found && found.is_none() {
                break;
            }
        }
        Ok(is_found)
    }

    /// Computes the stages that are out of date.
    #[inline(always)]
    fn run_stages(&mut self, entry: &mut impl Entry<Word = W>) -> Result<()> {
        let changed = self.changed.replace(0);
        for stage in &self.query.stages {
            if changed.is_some_and(|changed| stage.variables & changed == 0) {
                continue;
            }
            if stage.is_recursive {
                self.run_to_fixed_point(entry, stage)?;
            } else {
                self.update_set(entry, stage.ops[0])?;
            }
        }
        Ok(())
    }

    /// Finds the least fixed point of a cycle. Its sets start empty, and can only grow.
    #[inline(never)]
    fn run_to_fixed_point(&mut self, entry: &mut impl Entry<Word = W>, stage: &QueryStage) -> Result<()> {
        for &op in &stage.ops {
            self.sets[op].clear();
            self.sets[op].resize(entry.size(), W::NONE);
            self.is_stale[op] = true;
        }

        // An operation runs once, and again whenever something that it reads has grown.
        while stage.ops.iter().any(|&op| self.is_stale[op]) {
            for &op in &stage.ops {
                if !mem::take(&mut self.is_stale[op]) {
                    continue;
                }
                self.update_set(entry, op)?;
                if self.sets[op] != self.previous {
                    for &reader in &self.query.facts[op].readers {
                        self.is_stale[reader] = true;
                    }
                }
            }
        }
        Ok(())
    }

    /// Computes one operation's set, and leaves its former value in `previous`.
    fn update_set(&mut self, entry: &mut impl Entry<Word = W>, op: OpId) -> Result<()> {
        self.budget.spend(entry.size())?;

        let mut set = mem::take(&mut self.previous);
        set.clear();
        if W::COUNT > u64::BITS as usize {
            with_widest_vectors(
                #[inline(always)]
                || self.compute_set(entry, op, &mut set),
            )?;
        } else {
            self.compute_set(entry, op, &mut set)?;
        }
        self.previous = mem::replace(&mut self.sets[op], set);
        Ok(())
    }

    /// Puts an operation's set in `out`, which starts with no words.
    #[inline(always)]
    fn compute_set(&mut self, entry: &mut impl Entry<Word = W>, op: OpId, out: &mut Vec<W>) -> Result<()> {
        let size = entry.size();
        let sets = self.sets.as_slice();
        let pairs = |left: OpId, right: OpId| sets[left].iter().zip(&sets[right]);

        // In `A not $x`, taking the unbound `$x` as every part would leave nothing. So the opposed
        // operand is ignored, and all of A is kept.
        if self.unbound != 0 && self.query.facts[op].opposed_variables & self.unbound != 0 {
            match self.query.ops[op] {
                Op::Binary(_, superset, _) | Op::Ordinal(_, superset) => out.extend(&sets[superset]),
                _ => fill(out, size, W::ALL),
            }
            return Ok(());
        }

        match self.query.ops[op] {
            Op::Character => {
                fill(out, size, W::NONE);
                out[0] = W::ALL;
            }
            Op::Part => fill(out, size, W::ALL),
            Op::Variable(number) if self.unbound & (1 << number) != 0 => fill(out, size, W::ALL),
            Op::Variable(number) => out.extend(self.bindings.equal_to(number)),
            Op::Defined(body) => out.extend(&sets[body]),
            Op::Heads(_) | Op::Pattern(_) | Op::Regex(_) | Op::Font(_) | Op::Strokes(..) => {
                entry.test(op, sets, out)?;
            }
            Op::Ordinal(ordinal, operand) => {
                fill(out, size, W::NONE);
                let order = entry.reading_order();
                match ordinal {
                    Ordinal::Nth(number) => pick_member(&sets[operand], order, number - 1, out),
                    Ordinal::Last => pick_member(&sets[operand], order.rev(), 0, out),
                }
            }
            Op::Binary(Operator::Or, left, right) => out.extend(pairs(left, right).map(|(&a, &b)| a | b)),
            Op::Binary(Operator::Equals, left, right) => out.extend(pairs(left, right).map(|(&a, &b)| a & b)),
            Op::Binary(Operator::Not, left, right) => out.extend(pairs(left, right).map(|(&a, &b)| a & !b)),
            // The other operators only keep parts of their left side, and a relation needs both sides.
            Op::Binary(_, left, _) if is_empty(&sets[left]) => fill(out, size, W::NONE),
            // With many lanes the right side is seldom empty in all, so the test would not pay.
            Op::Binary(Operator::Relation(_), _, right) if W::COUNT == 1 && is_empty(&sets[right]) => {
                fill(out, size, W::NONE);
            }
            Op::Binary(Operator::Count { exactly, count }, left, right) => {
                out.extend(&sets[right]);
                entry.count(count, exactly, out);
                intersect(out, &sets[left]);
            }
            Op::Binary(_, left, right) => {
                let Prepared::Passes(passes) = &self.prepared[op] else { unreachable!("it is a relation") };
                out.extend(&sets[right]);
                for &pass in passes {
                    entry.follow(pass, out);
                }
                intersect(out, &sets[left]);
            }
            Op::Cut(..) => {
                let Prepared::Cut(cut) = &self.prepared[op] else { unreachable!("it is a cut") };
                let items = &self.query.facts[op].items;
                let in_item = |item: usize, node: u32| sets[items[item]][node as usize];
                fill(out, size, W::NONE);
                self.cuts.find_in_entry(cut, &entry.rows(), in_item, &mut self.budget, out)?;
            }
            Op::Repeat(..) => unreachable!("sequences are in no stage"),
        }
        Ok(())
    }
}

#[inline(always)]
fn is_empty<W: Threaded>(set: &[W]) -> bool {
    set.iter().all(|lanes| lanes.is_empty())
}

/// Gives each of `size` nodes the same lanes. This is quicker than `Vec::resize`.
#[inline(always)]
fn fill<W: Copy>(out: &mut Vec<W>, size: usize, lanes: W) {
    out.extend(iter::repeat_n(lanes, size));
}
