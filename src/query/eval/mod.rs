//! Finds the parts of an entry that a query denotes.
//!
//! Each operation on sets gets one flag a node, worked out in a pass or two over the tree:
//! `relations` has those passes. `cuts` runs sequences over rows and columns, with an
//! `automaton` made of the `derivatives` of their terms.
//! Variables are tried at each of the tree's `classes` of equal parts.

mod automaton;
mod budget;
mod classes;
mod cuts;
mod derivatives;
mod relations;

pub use automaton::{Automaton, State};
pub use derivatives::Signature;

use anyhow::{Result, ensure};

use super::program::{MAX_VARIABLES, Op, OpId, Query, Stage, Variables};
use super::syntax::{Operator, Ordinal};
use crate::eids::{NodeId, Tree};
use crate::pattern::Matcher;
use budget::Budget;
use classes::Classes;
use cuts::Cutter;
use relations::Scratch;

const MAX_FLAGS: usize = 512 << 20;

/// The working memory of one query on one thread.
pub struct Evaluator<'q> {
    query: &'q Query,
    /// By operation, then by node.
    sets: Vec<Vec<bool>>,
    /// The result over all the bindings tried.
    found: Vec<bool>,
    /// The class that each variable stands for, of those that are not in `unbound`.
    bindings: [NodeId; MAX_VARIABLES],
    unbound: Variables,
    previous: Vec<bool>,
    /// By operation, within a cycle.
    is_due: Vec<bool>,
    scratch: Scratch,
    classes: Classes,
    cutter: Cutter<'q>,
    matcher: Matcher,
    budget: Budget,
}

impl<'q> Evaluator<'q> {
    pub fn new(query: &'q Query) -> Self {
        let (found, bindings, previous, scratch, classes, matcher, budget) = Default::default();
        let (sets, cutter) = (vec![Vec::new(); query.ops.len()], Cutter::new(query));
        Evaluator {
            query,
            sets,
            found,
            bindings,
            unbound: 0,
            previous,
            is_due: vec![false; query.ops.len()],
            scratch,
            classes,
            cutter,
            matcher,
            budget,
        }
    }

    pub fn matches(&mut self, tree: Tree<'_>) -> Result<bool> {
        self.evaluate(tree, true)
    }

    /// Adds the parts that the query denotes, in reading order.
    pub fn parts(&mut self, tree: Tree<'_>, parts: &mut Vec<NodeId>) -> Result<()> {
        if self.evaluate(tree, false)? {
            parts.extend(members(&self.found));
        }
        Ok(())
    }

    /// Adds the parts to show in colour: those found, or if that is the whole entry, those named.
    pub fn marks(&mut self, tree: Tree<'_>, marks: &mut Vec<NodeId>) -> Result<()> {
        if self.evaluate(tree, false)? {
            let named = |op: &&OpId| matches!(self.query.ops[**op], Op::Heads(_));
            match self.found[0] {
                false => marks.extend(members(&self.found)),
                true => marks.extend(
                    self.query
                        .stages
                        .iter()
                        .flat_map(|stage| &stage.ops)
                        .filter(named)
                        .flat_map(|&op| members(&self.sets[op])),
                ),
            }
        }
        Ok(())
    }

    /// With `any`, stops at the first binding that finds something, and leaves `found` unset.
    fn evaluate(&mut self, tree: Tree<'_>, any: bool) -> Result<bool> {
        ensure!(
            tree.size().saturating_mul(self.sets.len()) <= MAX_FLAGS,
            "the query has too many operators for an entry this large"
        );
        self.budget.start_entry(tree.size());
        self.cutter.start_entry();
        let variables = self.query.facts[self.query.result].variables;
        self.unbound = variables;
        if !self.run_stages(tree, None)? {
            return Ok(false);
        }
        if variables == 0 {
            if !any {
                self.found.clone_from(&self.sets[self.query.result]);
            }
            return Ok(true);
        }
        self.classes.find(tree, self.query.fold_variants);
        reset(&mut self.found, tree.size());
        self.bind(tree, variables, any)
    }

    /// Tries every class for the first of the `free` variables, and so on for the rest. With the
    /// rest unbound the result is a superset, so an empty one rules out all their bindings.
    fn bind(&mut self, tree: Tree<'_>, free: Variables, any: bool) -> Result<bool> {
        if free == 0 {
            self.found.iter_mut().zip(&self.sets[self.query.result]).for_each(|(found, flag)| *found |= flag);
            return Ok(true);
        }
        let (variable, rest) = (free.trailing_zeros() as usize, free & (free - 1));
        let mut is_found = false;
        for class in 0..tree.size() {
            if self.classes.of[class] == class {
                (self.bindings[variable], self.unbound) = (class, rest);
                is_found |= self.run_stages(tree, Some(free))? && self.bind(tree, rest, any)?;
                if is_found && any {
                    break;
                }
            }
        }
        Ok(is_found)
    }

    /// Works out all stages, or those that depend on `changed`. Returns whether the result has a part.
    fn run_stages(&mut self, tree: Tree<'_>, changed: Option<Variables>) -> Result<bool> {
        for stage in self
            .query
            .stages
            .iter()
            .filter(|stage| changed.is_none_or(|changed| stage.variables & changed != 0))
        {
            if stage.is_recursive {
                self.run_to_fixed_point(tree, stage)?
            } else {
                self.run(tree, stage.ops[0])?
            }
        }
        Ok(self.sets[self.query.result].contains(&true))
    }

    fn run_to_fixed_point(&mut self, tree: Tree<'_>, stage: &Stage) -> Result<()> {
        stage.ops.iter().for_each(|&op| reset(&mut self.sets[op], tree.size()));
        // An operation runs once, and again whenever something that it reads has grown.
        stage.ops.iter().for_each(|&op| self.is_due[op] = true);
        while stage.ops.iter().any(|&op| self.is_due[op]) {
            for &op in &stage.ops {
                if std::mem::take(&mut self.is_due[op]) {
                    self.run(tree, op)?;
                    if self.sets[op] != self.previous {
                        self.query.facts[op].readers.iter().for_each(|&reader| self.is_due[reader] = true);
                    }
                }
            }
        }
        Ok(())
    }

    /// Works out one set, and leaves what it was in `previous`.
    fn run(&mut self, tree: Tree<'_>, id: OpId) -> Result<()> {
        self.budget.spend(tree.size())?;
        let mut set = std::mem::take(&mut self.previous);
        reset(&mut set, tree.size());
        let outcome = self.fill(tree, id, &mut set);
        self.previous = std::mem::replace(&mut self.sets[id], set);
        outcome
    }

    /// `out` starts empty.
    fn fill(&mut self, tree: Tree<'_>, id: OpId, out: &mut [bool]) -> Result<()> {
        let sets = &self.sets;
        match self.query.ops[id] {
            _ if self.query.facts[id].opposed_variables & self.unbound != 0 => match self.query.ops[id] {
                Op::Binary(_, most, _) | Op::Ordinal(_, most) => out.copy_from_slice(&sets[most]),
                _ => out.fill(true),
            },
            Op::Character => out[0] = true,
            Op::Part => out.fill(true),
            Op::Heads(ref heads) => heads.select(tree, out),
            Op::Pattern(ref pattern) => self.matcher.match_every_node(pattern, tree, out)?,
            Op::Regex(ref regex) => {
                for (node, flag) in out.iter_mut().enumerate() {
                    *flag = regex.is_match(tree.node(node).label())?;
                }
            }
            Op::Font(ref font) => select(out, |node| font.covers(tree.head(node))),
            Op::Variable(number) if self.unbound >> number & 1 != 0 => out.fill(true),
            Op::Variable(number) => select(out, |node| self.classes.of[node] == self.bindings[number]),
            Op::Defined(inner) => out.copy_from_slice(&sets[inner]),
            Op::Strokes(inner, range) => {
                select(out, |node| sets[inner][node] && self.query.has_strokes(tree.head(node), range))
            }
            Op::Ordinal(ordinal, inner) => {
                let chosen = match ordinal {
                    Ordinal::Nth(number) => members(&sets[inner]).nth(number as usize - 1),
                    Ordinal::Last => members(&sets[inner]).last(),
                };
                chosen.into_iter().for_each(|node| out[node] = true);
            }
            Op::Cut(..) => self.cutter.fill(tree, id, sets, &mut self.budget, out)?,
            Op::Binary(Operator::Or, left, right) => combine(out, &sets[left], &sets[right], |a, b| a | b),
            Op::Binary(Operator::Equals, left, right) => {
                combine(out, &sets[left], &sets[right], |a, b| a & b)
            }
            Op::Binary(Operator::Not, left, right) => combine(out, &sets[left], &sets[right], |a, b| a & !b),
            Op::Binary(Operator::Relation(_) | Operator::Count { .. }, left, _)
                if !sets[left].contains(&true) => {}
            Op::Binary(Operator::Relation(relation), left, right) => {
                self.scratch.related(relation, tree, &sets[right], out);
                keep(out, &sets[left]);
            }
            Op::Binary(Operator::Count { exactly, count }, left, right) => {
                self.scratch.counted(
                    tree,
                    &sets[right],
                    |found| found == count || (found > count && !exactly),
                    out,
                );
                keep(out, &sets[left]);
            }
            Op::Repeat(..) | Op::Binary(Operator::Then | Operator::With, ..) => {
                unreachable!("sequences are in no stage")
            }
        }
        Ok(())
    }
}

fn members(set: &[bool]) -> impl Iterator<Item = NodeId> {
    (0..set.len()).filter(|&node| set[node])
}

#[inline]
fn reset<T: Copy + Default>(flags: &mut Vec<T>, size: usize) {
    flags.clear();
    flags.resize(size, T::default());
}

#[inline]
fn select(out: &mut [bool], is_member: impl Fn(NodeId) -> bool) {
    out.iter_mut().enumerate().for_each(|(node, flag)| *flag = is_member(node));
}

#[inline]
fn combine(out: &mut [bool], left: &[bool], right: &[bool], rule: impl Fn(bool, bool) -> bool) {
    out.iter_mut().zip(left.iter().zip(right)).for_each(|(flag, (&a, &b))| *flag = rule(a, b));
}

#[inline]
fn keep(out: &mut [bool], allowed: &[bool]) {
    out.iter_mut().zip(allowed).for_each(|(flag, allowed)| *flag &= allowed);
}
