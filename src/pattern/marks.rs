//! Which parts of a matching entry to show: for `-o`, and for colour.

use anyhow::Result;

use super::compile::flattened;
use super::matcher::Matching;
use super::{Matcher, Pattern, Rule, Step, StepId};
use crate::eids::{NodeId, Tree};

/// Finding which way `*` or `|` matched means matching it again. Below this many of those, a part is
/// marked whole, which keeps the work linear.
const MAX_CHOICES: usize = 16;

impl Matcher {
    /// Adds the outermost parts that X matches if the pattern is `...X`, else the root.
    pub fn parts(&mut self, pattern: &Pattern, tree: Tree<'_>, found: &mut Vec<NodeId>) -> Result<()> {
        self.run(pattern, tree, true, |run| match &pattern.steps[pattern.top()] {
            step @ Step { rule: Rule::Anywhere { inner, .. }, .. } if !run.head_decides(step, 0) => {
                run.outermost(*inner, 0, found);
            }
            _ => found.push(0),
        })
    }

    /// Adds the parts that the pattern asked for, as against those that it let be anything.
    pub fn marks(&mut self, pattern: &Pattern, tree: Tree<'_>, found: &mut Vec<NodeId>) -> Result<()> {
        self.run(pattern, tree, true, |run| {
            let (mut pending, mut operands) = (vec![(pattern.top(), 0, 0)], Vec::new());
            while let Some((step, id, choices)) = pending.pop() {
                let step = &pattern.steps[step];
                if choices == MAX_CHOICES {
                    found.push(id);
                    continue;
                }
                run.mark(step, id, &mut operands, found);
                let was_matched_again = |operand| match step.rule {
                    Rule::Or(left, _) => operand == left,
                    _ => matches!(step.rule, Rule::Unordered { .. }),
                };
                pending.extend(
                    operands.drain(..).map(|(operand, id)| {
                        (operand, id, choices + usize::from(was_matched_again(operand)))
                    }),
                );
            }
        })
    }
}

impl Matching<'_> {
    fn head_decides(&self, step: &Step, id: NodeId) -> bool {
        step.head.is_some() && self.tree.has_head(id)
    }

    fn outermost(&mut self, step: StepId, top: NodeId, found: &mut Vec<NodeId>) {
        let mut next = top;
        while let Some(part) = (next..self.tree.end(top)).find(|&part| self.step(step, part)) {
            found.push(part);
            next = self.tree.end(part);
        }
    }

    /// Given that `step` matches at `id`, marks the node or queues the operands that matched.
    fn mark(
        &mut self,
        step: &Step,
        id: NodeId,
        matched: &mut Vec<(StepId, NodeId)>,
        found: &mut Vec<NodeId>,
    ) {
        let tree = self.tree;
        match &step.rule {
            _ if self.head_decides(step, id) => found.push(id),
            Rule::Anything | Rule::Not(_) => {}
            Rule::Anywhere { inner, .. } => self.outermost(*inner, id, found),
            Rule::And(left, right) => matched.extend([(*left, id), (*right, id)]),
            Rule::Or(left, right) => matched.push((if self.step(*left, id) { *left } else { *right }, id)),
            Rule::Same(inner) => matched.push((*inner, id)),
            Rule::Shape { children, .. } if !children.is_empty() => {
                matched.extend(children.iter().copied().zip(tree.children(id)));
            }
            Rule::Unordered { children, .. } => {
                matched.extend(children.iter().copied().zip(self.order(children, id).into_iter().flatten()));
            }
            Rule::Associative { items, .. } => matched.extend(items.iter().copied().zip(flattened(tree, id))),
            Rule::Shape { .. } | Rule::Regex { .. } | Rule::Font(_) => found.push(id),
        }
    }
}
