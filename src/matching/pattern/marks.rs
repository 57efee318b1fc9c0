//! Finds the parts of a matching entry that are to be shown, for `-o` and for colour.
//!
//! When `⿰木?` matches `⿰木目`, for example, 木 is marked and 目 is not.

use anyhow::Result;

use super::matcher::{MatchRun, Matcher, Scope};
use super::operands::flattened;
use super::steps::{Pattern, Rule, Step, StepId};
use crate::model::eids::{NodeId, Tree};

/// Finding which way a `*` or a `|` matched means matching its operands again. Below this many of
/// those, a part is marked whole, which keeps the work linear.
pub const MAX_REMATCHES: usize = 16;

/// A step that is known to match a node, and whose marks are still to be found.
#[derive(Clone, Copy)]
struct MatchedStep {
    step: StepId,
    node: NodeId,
    /// How many times the step has been matched again, on behalf of the steps above it.
    rematches: usize,
}

impl Matcher {
    /// Adds to `found` the outermost parts that X matches, if the pattern is `...X`. For any other
    /// pattern it adds the root. The pattern must match the tree.
    pub fn parts(&mut self, pattern: &Pattern, tree: Tree<'_>, found: &mut Vec<NodeId>) -> Result<()> {
        let top = pattern.step(pattern.top());
        self.run(pattern, tree, Scope::ManyNodes, |run| match top.rule {
            Rule::Anywhere { inner, .. } if !run.head_decides(top, 0) => run.add_outermost(inner, 0, found),
            _ => found.push(0),
        })
    }

    /// Adds to `found` the parts that the pattern asked for, but not those that it let be anything.
    /// The pattern must match the tree.
    pub fn marks(&mut self, pattern: &Pattern, tree: Tree<'_>, found: &mut Vec<NodeId>) -> Result<()> {
        self.run(pattern, tree, Scope::ManyNodes, |run| {
            let mut pending = vec![MatchedStep { step: pattern.top(), node: 0, rematches: 0 }];
            while let Some(matched) = pending.pop() {
                run.mark(matched, &mut pending, found);
            }
        })
    }
}

impl MatchRun<'_> {
    fn head_decides(&self, step: &Step, node: NodeId) -> bool {
        step.head.is_some() && self.tree.has_head(node)
    }

    /// Adds the nodes in the subtree of `top` that the step matches, except those inside another such node.
    fn add_outermost(&mut self, step: StepId, top: NodeId, found: &mut Vec<NodeId>) {
        let end = self.tree.end(top);
        let mut node = top;
        while node < end {
            if self.step_matches(step, node) {
                found.push(node);
                node = self.tree.end(node);
            } else {
                node += 1;
            }
        }
    }

    /// Either adds marks to `found`, or adds the operands that made the step match to `pending`.
    fn mark(&mut self, matched: MatchedStep, pending: &mut Vec<MatchedStep>, found: &mut Vec<NodeId>) {
        let MatchedStep { step, node, rematches } = matched;
        let step = self.pattern.step(step);
        if rematches == MAX_REMATCHES || self.head_decides(step, node) {
            found.push(node);
            return;
        }

        let tree = self.tree;
        let mut queue = |step, node, rematches| pending.push(MatchedStep { step, node, rematches });
        match &step.rule {
            Rule::Anything | Rule::Not(_) => {}
            Rule::Anywhere { inner, .. } => self.add_outermost(*inner, node, found),
            Rule::And(left, right) => {
                queue(*left, node, rematches);
                queue(*right, node, rematches);
            }
            Rule::Or(left, right) => {
                if self.step_matches(*left, node) {
                    queue(*left, node, rematches + 1);
                } else {
                    queue(*right, node, rematches);
                }
            }
            Rule::Same(inner) => queue(*inner, node, rematches),
            Rule::Shape { children, .. } if !children.is_empty() => {
                for (&operand, child) in children.iter().zip(tree.children(node)) {
                    queue(operand, child, rematches);
                }
            }
            Rule::Unordered { children, .. } => {
                if let Some(order) = self.matching_order(children, node) {
                    for (&operand, child) in children.iter().zip(order) {
                        queue(operand, child, rematches + 1);
                    }
                }
            }
            Rule::Associative { items, .. } => {
                for (&operand, item) in items.iter().zip(flattened(tree, node)) {
                    queue(operand, item, rematches);
                }
            }
            Rule::Shape { .. } | Rule::Regex { .. } | Rule::Font(_) => found.push(node),
        }
    }
}
