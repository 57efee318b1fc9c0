//! Tests trees against a pattern.
//!
//! Only `...` can bring one step to one node twice, by way of two ancestors. So the answers of a
//! `...` that is asked repeatedly are worked out for the whole tree at once and kept, and the work
//! is at most the pattern's size times the tree's.

use anyhow::{Error, Result, anyhow};
use bitvec::prelude::*;

use super::compile::flattened;
use super::{Pattern, Regex, Rule, Step, StepId, permutations};
use crate::eids::{NodeId, Text, Tree};
use crate::stack;

/// A bit for each node and nested `...`: 256 MiB.
const MAX_MEMO_BITS: usize = 1 << 31;

#[derive(Clone, Copy, Debug, Default)]
pub struct MemoCounts {
    pub checks: u64,
    pub hits: u64,
}

/// The working memory of matching. One serves any patterns and trees, on one thread.
#[derive(Debug, Default)]
pub struct Matcher {
    /// By slot, where its answers start in `answers`.
    memo: Vec<Option<usize>>,
    answers: BitVec,
    failure: Option<Error>,
    pub counts: MemoCounts,
}

impl Matcher {
    #[inline]
    pub fn matches(&mut self, pattern: &Pattern, tree: Tree<'_>) -> Result<bool> {
        self.run(pattern, tree, false, |run| run.step(pattern.top(), 0))
    }

    /// Sets each node's flag to whether the pattern matches there.
    pub fn match_every_node(&mut self, pattern: &Pattern, tree: Tree<'_>, flags: &mut [bool]) -> Result<()> {
        self.run(pattern, tree, true, |run| {
            flags.iter_mut().enumerate().for_each(|(id, flag)| *flag = run.step(pattern.top(), id));
        })
    }

    #[inline]
    pub(super) fn run<'a, T>(
        &'a mut self,
        pattern: &'a Pattern,
        tree: Tree<'a>,
        repeats: bool,
        work: impl FnOnce(&mut Matching<'a>) -> T,
    ) -> Result<T> {
        if !self.memo.is_empty() {
            self.memo.clear();
            self.answers.clear();
        }
        let mut run = Matching { pattern, tree, repeats, state: self };
        let outcome = work(&mut run);
        run.state.failure.take().map_or(Ok(outcome), Err)
    }
}

/// One pattern against one tree.
pub(super) struct Matching<'a> {
    pub(super) pattern: &'a Pattern,
    pub(super) tree: Tree<'a>,
    /// Whether the current step may be tried at many nodes.
    repeats: bool,
    state: &'a mut Matcher,
}

impl Matching<'_> {
    #[inline]
    pub(super) fn step(&mut self, step: StepId, id: NodeId) -> bool {
        let step = &self.pattern.steps[step];
        match &step.head {
            Some(head) if self.tree.has_head(id) => head.accepts_node(self.tree, id),
            _ => self.headless(step, id),
        }
    }

    fn headless(&mut self, step: &Step, id: NodeId) -> bool {
        if step.checkpoint { self.rule_with_room(&step.rule, id) } else { self.rule(&step.rule, id) }
    }

    #[cold]
    fn rule_with_room(&mut self, rule: &Rule, id: NodeId) -> bool {
        stack::with_room(|| self.rule(rule, id))
    }

    #[inline(always)]
    fn rule(&mut self, rule: &Rule, id: NodeId) -> bool {
        let tree = self.tree;
        match rule {
            Rule::Anything => true,
            Rule::Anywhere { inner, slot } if self.repeats => self.anywhere_memoized(*inner, *slot, id),
            Rule::Anywhere { inner, .. } => self.anywhere(*inner, id),
            Rule::Not(inner) => !self.step(*inner, id),
            Rule::And(left, right) => self.step(*left, id) && self.step(*right, id),
            Rule::Or(left, right) => self.step(*left, id) || self.step(*right, id),
            Rule::Same(inner) => self.step(*inner, id),
            Rule::Shape { functor, children } => {
                tree.operator_is(id, functor.as_text(), children.len()) && self.children(children, id)
            }
            Rule::Unordered { functor, children } => {
                tree.operator_is(id, functor.as_text(), children.len()) && self.order(children, id).is_some()
            }
            Rule::Associative { functor, arity, items } => {
                tree.operator_is(id, functor.as_text(), *arity) && self.items(items, id)
            }
            Rule::Regex { head, functor, children } => match (head, tree.head(id)) {
                (Some(regex), Some(head)) => self.regex(regex, head),
                _ => {
                    tree.arity(id) == children.len()
                        && self.regex(functor, tree.functor(id))
                        && self.children(children, id)
                }
            },
            Rule::Font(font) => font.as_ref().is_some_and(|font| font.covers(tree.head(id))),
        }
    }

    #[inline(never)]
    fn children(&mut self, steps: &[StepId], id: NodeId) -> bool {
        steps.iter().zip(self.tree.children(id)).all(|(&step, child)| self.step(step, child))
    }

    #[inline(never)]
    fn items(&mut self, steps: &[StepId], id: NodeId) -> bool {
        // A long run of the operator must have too many items, unless the operator is unary.
        let tree = self.tree;
        let (functor, arity) = (tree.functor(id), tree.arity(id));
        let run = (id..tree.end(id)).take_while(|&node| tree.operator_is(node, functor, arity));
        if arity > 1 && run.take(steps.len()).count() == steps.len() {
            return false;
        }
        let mut items = flattened(tree, id);
        steps.iter().all(|&step| items.next().is_some_and(|item| self.step(step, item)))
            && items.next().is_none()
    }

    /// The child that each step takes, in the first order that matches.
    #[inline(never)]
    pub(super) fn order(&mut self, steps: &[StepId], id: NodeId) -> Option<[NodeId; 3]> {
        let mut children = [0; 3];
        children.iter_mut().zip(self.tree.children(id)).for_each(|(slot, child)| *slot = child);
        let mut known = [[None; 3]; 3];
        let order = permutations(steps.len()).iter().find(|order| {
            steps.iter().zip(*order).zip(&mut known).all(|((&step, &child), known)| {
                *known[child].get_or_insert_with(|| self.step(step, children[child]))
            })
        })?;
        Some(order.map(|child| children[child]))
    }

    #[inline(never)]
    fn anywhere(&mut self, inner: StepId, id: NodeId) -> bool {
        self.repeats = true;
        let found = (id..self.tree.end(id)).any(|part| self.step(inner, part));
        self.repeats = false;
        found
    }

    #[inline(never)]
    fn anywhere_memoized(&mut self, inner: StepId, slot: usize, id: NodeId) -> bool {
        self.state.counts.checks += 1;
        self.state.memo.resize(self.pattern.memo_slots, None);
        if let Some(start) = self.state.memo[slot] {
            self.state.counts.hits += 1;
            return self.state.answers[start + id];
        }
        let (start, size) = (self.state.answers.len(), self.tree.size());
        if start + size > MAX_MEMO_BITS {
            self.state
                .failure
                .get_or_insert_with(|| anyhow!("the pattern has too many ... for an entry this large"));
        }
        if self.state.failure.is_some() {
            return false;
        }
        self.state.answers.resize(start + size, false);
        self.state.memo[slot] = Some(start);
        let mut next_match = size;
        for part in (0..size).rev() {
            if next_match < self.tree.end(part) || self.step(inner, part) {
                next_match = part;
                self.state.answers.set(start + part, true);
            }
        }
        self.state.answers[start + id]
    }

    #[inline(never)]
    fn regex(&mut self, regex: &Regex, text: Text<'_>) -> bool {
        self.state.failure.is_none()
            && regex.is_match(text).unwrap_or_else(|error| {
                self.state.failure = Some(error);
                false
            })
    }
}
