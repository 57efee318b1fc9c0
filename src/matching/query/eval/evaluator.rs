//! Runs a query's stages over one entry, for each binding of its variables.
//!
//! A query with variables denotes the union of its results over all their bindings. Most bindings
//! are never tried. While a variable is unbound it stands for every part, which gives a superset
//! of the result. If even that is empty, no binding of the variable can find anything.

use std::mem;

use anyhow::{Result, ensure};

use super::budget::WorkBudget;
use super::classes::EqualityClasses;
use super::cuts::CutMatcher;
use super::flags::{ROOT, combine, intersect_with, members, reset, select, union_with};
use super::relations::RelationFinder;
use crate::matching::pattern::Matcher;
use crate::matching::query::program::{MAX_VARIABLES, Op, OpId, Query, QueryStage, VariableSet};
use crate::matching::query::syntax::{Operator, Ordinal};
use crate::model::eids::{NodeId, Tree};

/// The most flags in all the sets for one entry. A flag is a byte, so this caps them at 512 MiB.
const MAX_FLAGS: usize = 512 << 20;

/// How much of a query's result the caller wants.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ResultExtent {
    /// Only whether there is any part. The first binding that finds one ends the search.
    AnyPart,
    /// All the parts, which are left in [`Evaluator::found`].
    AllParts,
}

/// The working memory of one query on one thread. Its buffers are reused from entry to entry.
pub struct Evaluator<'q> {
    query: &'q Query,
    /// Each operation's set of parts, as a flag for each node.
    sets: Vec<Vec<bool>>,
    /// The union of the results of all the bindings tried so far.
    found: Vec<bool>,
    /// The class of parts that each variable stands for, unless it is in `unbound`.
    bindings: [NodeId; MAX_VARIABLES],
    unbound: VariableSet,
    /// The former value of the set that was computed last. Its buffer will hold the next set.
    previous: Vec<bool>,
    /// For each operation of the current cycle, whether it must be computed again.
    is_stale: Vec<bool>,
    relations: RelationFinder,
    classes: EqualityClasses,
    cuts: CutMatcher<'q>,
    patterns: Matcher,
    budget: WorkBudget,
}

impl<'q> Evaluator<'q> {
    pub fn new(query: &'q Query) -> Self {
        Evaluator {
            query,
            sets: vec![Vec::new(); query.ops.len()],
            found: Vec::new(),
            bindings: [ROOT; MAX_VARIABLES],
            unbound: 0,
            previous: Vec::new(),
            is_stale: vec![false; query.ops.len()],
            relations: RelationFinder::default(),
            classes: EqualityClasses::default(),
            cuts: CutMatcher::new(query),
            patterns: Matcher::default(),
            budget: WorkBudget::default(),
        }
    }

    /// Whether the query denotes any part of the entry.
    pub fn matches(&mut self, tree: Tree<'_>) -> Result<bool> {
        self.evaluate(tree, ResultExtent::AnyPart)
    }

    /// Adds the parts that the query denotes to `parts`, in reading order.
    pub fn parts(&mut self, tree: Tree<'_>, parts: &mut Vec<NodeId>) -> Result<()> {
        if self.evaluate(tree, ResultExtent::AllParts)? {
            parts.extend(members(&self.found));
        }
        Ok(())
    }

    /// Adds the parts to show in colour to `marks`.
    ///
    /// These are the parts found. But colouring a whole entry would tell nothing, so if the root is
    /// found, they are the parts whose heads the query names.
    pub fn marks(&mut self, tree: Tree<'_>, marks: &mut Vec<NodeId>) -> Result<()> {
        if !self.evaluate(tree, ResultExtent::AllParts)? {
            return Ok(());
        }
        if !self.found[ROOT] {
            marks.extend(members(&self.found));
            return Ok(());
        }

        for &op in self.query.stages.iter().flat_map(|stage| &stage.ops) {
            if matches!(self.query.ops[op], Op::Heads(_)) {
                marks.extend(members(&self.sets[op]));
            }
        }
        Ok(())
    }

    /// Runs the query on an entry, and returns whether it found any part.
    fn evaluate(&mut self, tree: Tree<'_>, extent: ResultExtent) -> Result<bool> {
        let flag_count = tree.size().saturating_mul(self.sets.len());
        ensure!(flag_count <= MAX_FLAGS, "the query has too many operators for an entry this large");
        self.budget.start_entry(tree.size());
        self.cuts.start_entry();

        let variables = self.query.facts[self.query.result].variables;
        self.unbound = variables;
        self.run_stages(tree, None)?;
        if !self.result_has_member() {
            return Ok(false);
        }

        if variables == 0 {
            if extent == ResultExtent::AllParts {
                self.found.clone_from(&self.sets[self.query.result]);
            }
            return Ok(true);
        }

        self.classes.classify(tree, self.query.fold_variants);
        reset(&mut self.found, tree.size());
        self.try_bindings(tree, variables, extent)
    }

    #[inline]
    fn result_has_member(&self) -> bool {
        self.sets[self.query.result].contains(&true)
    }

    /// Tries every class for the first of the `free` variables, and so on for the rest. Returns
    /// whether any binding found a part. The result must have a member when this is called.
    fn try_bindings(&mut self, tree: Tree<'_>, free: VariableSet, extent: ResultExtent) -> Result<bool> {
        if free == 0 {
            union_with(&mut self.found, &self.sets[self.query.result]);
            return Ok(true);
        }
        let variable = free.trailing_zeros() as usize;
        let still_free = free & !(1 << variable);

        let mut is_found = false;
        for node in 0..tree.size() {
            if !self.classes.is_representative(node) {
                continue;
            }
            self.bindings[variable] = node;
            self.unbound = still_free;
            self.run_stages(tree, Some(free))?;

            // With the rest unbound the result is a superset, so an empty one rules out all their
            // bindings.
            if self.result_has_member() {
                is_found |= self.try_bindings(tree, still_free, extent)?;
            }
            if is_found && extent == ResultExtent::AnyPart {
                break;
            }
        }
        Ok(is_found)
    }

    /// Computes all the stages, or only those that depend on a variable that has `changed`.
    fn run_stages(&mut self, tree: Tree<'_>, changed: Option<VariableSet>) -> Result<()> {
        for stage in &self.query.stages {
            if changed.is_some_and(|changed| stage.variables & changed == 0) {
                continue;
            }
            if stage.is_recursive {
                self.run_to_fixed_point(tree, stage)?;
            } else {
                self.update_set(tree, stage.ops[0])?;
            }
        }
        Ok(())
    }

    /// Finds the least fixed point of a cycle. Its sets start empty, and can only grow.
    fn run_to_fixed_point(&mut self, tree: Tree<'_>, stage: &QueryStage) -> Result<()> {
        for &op in &stage.ops {
            reset(&mut self.sets[op], tree.size());
            self.is_stale[op] = true;
        }

        // An operation runs once, and again whenever something that it reads has grown.
        while stage.ops.iter().any(|&op| self.is_stale[op]) {
            for &op in &stage.ops {
                if !self.is_stale[op] {
                    continue;
                }
                self.is_stale[op] = false;
                self.update_set(tree, op)?;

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
    fn update_set(&mut self, tree: Tree<'_>, id: OpId) -> Result<()> {
        self.budget.spend(tree.size())?;

        let mut set = mem::take(&mut self.previous);
        reset(&mut set, tree.size());
        let outcome = self.compute_set(tree, id, &mut set);
        self.previous = mem::replace(&mut self.sets[id], set);
        outcome
    }

    /// Puts an operation's parts in `out`, which starts empty.
    fn compute_set(&mut self, tree: Tree<'_>, id: OpId, out: &mut [bool]) -> Result<()> {
        if self.query.facts[id].opposed_variables & self.unbound != 0 {
            self.compute_superset(id, out);
            return Ok(());
        }

        let sets = &self.sets;
        match self.query.ops[id] {
            Op::Character => out[ROOT] = true,
            Op::Part => out.fill(true),
            Op::Heads(ref heads) => heads.select(tree, out),
            Op::Pattern(ref pattern) => self.patterns.match_every_node(pattern, tree, out)?,
            Op::Regex(ref regex) => {
                for (node, flag) in out.iter_mut().enumerate() {
                    *flag = regex.is_match(tree.node(node).label())?;
                }
            }
            Op::Font(ref font) => select(out, |node| font.covers(tree.head(node))),
            Op::Variable(number) if self.unbound & (1 << number) != 0 => out.fill(true),
            Op::Variable(number) => select(out, |node| self.classes.class_of(node) == self.bindings[number]),
            Op::Defined(body) => out.copy_from_slice(&sets[body]),
            Op::Strokes(operand, range) => {
                select(out, |node| sets[operand][node] && self.query.has_strokes(tree.head(node), range));
            }
            Op::Ordinal(ordinal, operand) => {
                if let Some(node) = pick_member(&sets[operand], ordinal) {
                    out[node] = true;
                }
            }
            Op::Cut(..) => self.cuts.find(tree, id, sets, &mut self.budget, out)?,
            Op::Binary(operator, left, right) => {
                compute_binary(&mut self.relations, tree, operator, &sets[left], &sets[right], out);
            }
            Op::Repeat(..) => unreachable!("sequences are in no stage"),
        }
        Ok(())
    }

    /// Puts in `out` every part that the operation could have under any binding.
    ///
    /// In `A not $x`, taking the unbound `$x` as every part would leave nothing. So the opposed
    /// operand is ignored, and all of A is kept.
    #[inline]
    fn compute_superset(&self, id: OpId, out: &mut [bool]) {
        match self.query.ops[id] {
            Op::Binary(_, superset, _) | Op::Ordinal(_, superset) => {
                out.copy_from_slice(&self.sets[superset])
            }
            _ => out.fill(true),
        }
    }
}

/// Puts the parts of `left operator right` in `out`, which starts empty.
#[inline]
fn compute_binary(
    relations: &mut RelationFinder,
    tree: Tree<'_>,
    operator: Operator,
    left: &[bool],
    right: &[bool],
    out: &mut [bool],
) {
    match operator {
        Operator::Or => combine(out, left, right, |a, b| a | b),
        Operator::Equals => combine(out, left, right, |a, b| a & b),
        Operator::Not => combine(out, left, right, |a, b| a & !b),
        // These only keep parts of the left side, so with none there the passes can be skipped.
        Operator::Relation(_) | Operator::Count { .. } if !left.contains(&true) => {}
        Operator::Relation(relation) => {
            relations.mark_related(relation, tree, right, out);
            intersect_with(out, left);
        }
        Operator::Count { exactly, count } => {
            let accepts = |found| found == count || (found > count && !exactly);
            relations.mark_by_count(tree, right, accepts, out);
            intersect_with(out, left);
        }
        Operator::Then | Operator::With => unreachable!("sequences are in no stage"),
    }
}

#[inline]
fn pick_member(set: &[bool], ordinal: Ordinal) -> Option<NodeId> {
    match ordinal {
        Ordinal::Nth(number) => members(set).nth(number as usize - 1),
        Ordinal::Last => members(set).last(),
    }
}
