//! Tests trees against a pattern.
//!
//! Only `...` can bring one step to one node twice, by way of two of the node's ancestors. So where a
//! `...` may be asked repeatedly, as the inner one of `...⿰?...木` is, its answers are worked out for
//! the whole tree at once and kept in a memo. The work is then at most the pattern's size times the tree's.
//!
//! The recursion through `step_matches` is the hot path of a scan. The rules that need more than a few
//! instructions are kept out of line, so that its stack frame stays small.

use anyhow::{Error, Result, anyhow};
use bitvec::prelude::*;

use super::operands::{flattened, permutations};
use super::regex::Regex;
use super::steps::{Pattern, Rule, Step, StepId};
use crate::model::eids::{NodeId, Text, Tree};
use crate::support::stack;

/// The memo has a bit for each node and each nested `...`. This limits it to 256 MiB.
const MAX_MEMO_BITS: usize = 1 << 31;

/// How much the memo was used, for the statistics.
#[derive(Clone, Copy, Debug, Default)]
pub struct MemoCounts {
    /// How often the memo was asked for an answer.
    pub checks: u64,
    /// How often it had the answer already.
    pub hits: u64,
}

/// The working memory for matching. One matcher serves any patterns and trees, on one thread.
#[derive(Debug, Default)]
pub struct Matcher {
    /// For each `...`, by its slot, where its answers start in `memo`, once they have been worked out.
    memo_starts: Vec<Option<usize>>,
    /// The answers of those `...`, with a bit for each node of the current tree.
    memo: BitVec,
    /// The first error of the current run. It is kept here so that the recursion can return plain booleans.
    failure: Option<Error>,
    pub counts: MemoCounts,
}

/// At how many nodes of a tree a step may be tried.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// A `...` will be asked only once, so a memo would be wasted on it.
    OneNode,
    ManyNodes,
}

impl Matcher {
    /// Whether the pattern matches the tree at its root.
    #[inline]
    pub fn matches(&mut self, pattern: &Pattern, tree: Tree<'_>) -> Result<bool> {
        self.run(pattern, tree, Scope::OneNode, |run| run.step_matches(pattern.top(), 0))
    }

    /// Sets each node's flag to whether the pattern matches there.
    pub fn match_every_node(&mut self, pattern: &Pattern, tree: Tree<'_>, flags: &mut [bool]) -> Result<()> {
        self.run(pattern, tree, Scope::ManyNodes, |run| {
            for (node, flag) in flags.iter_mut().enumerate() {
                *flag = run.step_matches(pattern.top(), node);
            }
        })
    }

    /// Does `work` with an empty memo. If matching failed on the way, its result is dropped for the error.
    #[inline]
    pub fn run<'a, T>(
        &'a mut self,
        pattern: &'a Pattern,
        tree: Tree<'a>,
        scope: Scope,
        work: impl FnOnce(&mut MatchRun<'a>) -> T,
    ) -> Result<T> {
        if !self.memo_starts.is_empty() {
            self.memo_starts.clear();
            self.memo.clear();
        }

        let mut run = MatchRun { pattern, tree, scope, matcher: self };
        let result = work(&mut run);
        match run.matcher.failure.take() {
            Some(error) => Err(error),
            None => Ok(result),
        }
    }
}

/// The matching of one pattern against one tree.
pub struct MatchRun<'a> {
    pub pattern: &'a Pattern,
    pub tree: Tree<'a>,
    /// The scope of the step that is being tried.
    scope: Scope,
    matcher: &'a mut Matcher,
}

impl MatchRun<'_> {
    #[inline]
    pub fn step_matches(&mut self, step: StepId, node: NodeId) -> bool {
        let step = &self.pattern.steps[step];
        match &step.head {
            Some(head) if self.tree.has_head(node) => head.accepts_node(self.tree, node),
            _ => self.matches_without_head(step, node),
        }
    }

    fn matches_without_head(&mut self, step: &Step, node: NodeId) -> bool {
        if step.checks_stack {
            self.rule_matches_with_room(&step.rule, node)
        } else {
            self.rule_matches(&step.rule, node)
        }
    }

    /// Like [`MatchRun::rule_matches`], but first grows the stack if it is running low.
    #[cold]
    fn rule_matches_with_room(&mut self, rule: &Rule, node: NodeId) -> bool {
        stack::with_room(|| self.rule_matches(rule, node))
    }

    #[inline(always)]
    fn rule_matches(&mut self, rule: &Rule, node: NodeId) -> bool {
        let tree = self.tree;
        match rule {
            Rule::Anything => true,
            Rule::Anywhere { inner, slot } => match self.scope {
                Scope::OneNode => self.matches_anywhere(*inner, node),
                Scope::ManyNodes => self.matches_anywhere_by_memo(*inner, *slot, node),
            },
            Rule::Not(inner) => !self.step_matches(*inner, node),
            Rule::And(left, right) => self.step_matches(*left, node) && self.step_matches(*right, node),
            Rule::Or(left, right) => self.step_matches(*left, node) || self.step_matches(*right, node),
            Rule::Same(inner) => self.step_matches(*inner, node),
            Rule::Shape { functor, children } => {
                tree.operator_is(node, functor.as_text(), children.len())
                    && self.children_match(children, node)
            }
            Rule::Unordered { functor, children } => {
                tree.operator_is(node, functor.as_text(), children.len())
                    && self.matching_order(children, node).is_some()
            }
            Rule::Associative { functor, arity, items } => {
                tree.operator_is(node, functor.as_text(), *arity) && self.items_match(items, node)
            }
            Rule::Regex { head, functor, children } => match (head, tree.head(node)) {
                (Some(regex), Some(head)) => self.regex_matches(regex, head),
                _ => {
                    tree.arity(node) == children.len()
                        && self.regex_matches(functor, tree.functor(node))
                        && self.children_match(children, node)
                }
            },
            Rule::Font(font) => font.as_ref().is_some_and(|font| font.covers(tree.head(node))),
        }
    }

    /// Whether the steps match the node's children, in order.
    #[inline(never)]
    fn children_match(&mut self, steps: &[StepId], node: NodeId) -> bool {
        steps.iter().zip(self.tree.children(node)).all(|(&step, child)| self.step_matches(step, child))
    }

    /// Whether the steps match the node's flattened children, in order and with none left over.
    #[inline(never)]
    fn items_match(&mut self, steps: &[StepId], node: NodeId) -> bool {
        let tree = self.tree;
        let functor = tree.functor(node);
        let arity = tree.arity(node);

        // Unless the operator is unary, n of it in a row have more than n items. Seeing that early
        // saves walking down a long run of it to the first item.
        let leading = (node..tree.end(node)).take_while(|&next| tree.operator_is(next, functor, arity));
        if arity > 1 && leading.take(steps.len()).count() == steps.len() {
            return false;
        }

        let mut items = flattened(tree, node);
        for &step in steps {
            if !items.next().is_some_and(|item| self.step_matches(step, item)) {
                return false;
            }
        }
        items.next().is_none()
    }

    /// The child that each step takes, in the first order of the node's children that matches.
    #[inline(never)]
    pub fn matching_order(&mut self, steps: &[StepId], node: NodeId) -> Option<[NodeId; 3]> {
        let mut children = [0; 3];
        for (slot, child) in children.iter_mut().zip(self.tree.children(node)) {
            *slot = child;
        }

        // The answers are kept by step and by child, so that no pair is matched twice.
        let mut answers = [[None; 3]; 3];
        'orders: for order in permutations(steps.len()) {
            for ((&step, &position), by_child) in steps.iter().zip(order).zip(&mut answers) {
                let answer =
                    by_child[position].get_or_insert_with(|| self.step_matches(step, children[position]));
                if !*answer {
                    continue 'orders;
                }
            }
            return Some(order.map(|position| children[position]));
        }
        None
    }

    /// Matches a `...` that is asked only once, by trying `inner` until it matches.
    #[inline(never)]
    fn matches_anywhere(&mut self, inner: StepId, top: NodeId) -> bool {
        self.scope = Scope::ManyNodes;
        let found = (top..self.tree.end(top)).any(|node| self.step_matches(inner, node));
        self.scope = Scope::OneNode;
        found
    }

    /// Matches a `...` that may be asked again.
    #[inline(never)]
    fn matches_anywhere_by_memo(&mut self, inner: StepId, slot: usize, node: NodeId) -> bool {
        self.matcher.counts.checks += 1;
        self.matcher.memo_starts.resize(self.pattern.memo_slots, None);
        if let Some(start) = self.matcher.memo_starts[slot] {
            self.matcher.counts.hits += 1;
            return self.matcher.memo[start + node];
        }

        let Some(start) = self.reserve_memo(slot) else {
            return false;
        };
        self.fill_memo(inner, start);
        self.matcher.memo[start + node]
    }

    /// Makes room for the answers of one `...`, and returns where they start. It returns `None` if the
    /// run has failed, now or earlier.
    #[inline]
    fn reserve_memo(&mut self, slot: usize) -> Option<usize> {
        let matcher = &mut *self.matcher;
        if matcher.failure.is_some() {
            return None;
        }

        let start = matcher.memo.len();
        let end = start + self.tree.size();
        if end > MAX_MEMO_BITS {
            matcher.failure = Some(anyhow!("the pattern has too many ... for an entry this large"));
            return None;
        }
        matcher.memo.resize(end, false);
        matcher.memo_starts[slot] = Some(start);
        Some(start)
    }

    /// Sets the bit of each node in whose subtree `inner` matches.
    #[inline]
    fn fill_memo(&mut self, inner: StepId, start: usize) {
        // A node's descendants follow it directly. So, going backwards, a node contains a match if the
        // last one that we saw lies before its end.
        let size = self.tree.size();
        let mut nearest_match = size;
        for node in (0..size).rev() {
            if nearest_match < self.tree.end(node) || self.step_matches(inner, node) {
                nearest_match = node;
                self.matcher.memo.set(start + node, true);
            }
        }
    }

    #[inline(never)]
    fn regex_matches(&mut self, regex: &Regex, text: Text<'_>) -> bool {
        if self.matcher.failure.is_some() {
            return false;
        }
        match regex.is_match(text) {
            Ok(matches) => matches,
            Err(error) => {
                self.matcher.failure = Some(error);
                false
            }
        }
    }
}
