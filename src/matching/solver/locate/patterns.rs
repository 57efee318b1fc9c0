//! Translates what a pattern singles out into steps, rule by rule as `pattern/marks.rs` has it.

use super::builder::LocatorBuilder;
use super::steps::{NOTHING, Nesting, TAKE, Walk, WalkId};
use crate::matching::pattern::{MAX_REMATCHES, Pattern, Rule, StepId, permutations};
use crate::matching::solver::predicate::{Bound, Descent, FunctorCheck, Predicate};

impl<'a> LocatorBuilder<'a> {
    /// Finds what `Matcher::parts` does, at a root that the pattern matches.
    pub fn pattern_parts(&mut self, pattern: &'a Pattern) -> Option<WalkId> {
        match pattern.step(pattern.top()).rule {
            Rule::Anywhere { .. } => self.pattern_marks(pattern),
            _ => Some(TAKE),
        }
    }

    /// Finds what `Matcher::marks` does, at a root that the pattern matches.
    pub fn pattern_marks(&mut self, pattern: &'a Pattern) -> Option<WalkId> {
        self.marks_of_step(pattern, pattern.top(), 0)
    }

    /// Finds the marks in a part that the step is known to match.
    fn marks_of_step(&mut self, pattern: &'a Pattern, id: StepId, rematches: usize) -> Option<WalkId> {
        self.spend()?;
        if rematches == MAX_REMATCHES {
            return Some(TAKE);
        }

        let by_rule = self.marks_of_rule(pattern, id, rematches)?;
        if pattern.step(id).head.is_none() {
            return Some(by_rule);
        }
        // Where the part has a head too, the heads alone have decided.
        let headless = self.predicates.add(Predicate::Headless);
        self.choose(headless, by_rule, TAKE)
    }

    fn marks_of_rule(&mut self, pattern: &'a Pattern, id: StepId, rematches: usize) -> Option<WalkId> {
        match pattern.step(id).rule {
            Rule::Anything | Rule::Not(_) => Some(NOTHING),
            Rule::Anywhere { inner, .. } => {
                let members = self.predicates.pattern_step(pattern, inner);
                self.inside(members, Descent::Any, Nesting::Outermost, TAKE)
            }
            Rule::And(left, right) => {
                let both = self.marks_of_each(pattern, &[left, right], rematches)?;
                Some(self.each(&both))
            }
            Rule::Or(left, right) => {
                let by_left = self.marks_of_step(pattern, left, rematches + 1)?;
                let by_right = self.marks_of_step(pattern, right, rematches)?;
                let left_matches = self.predicates.pattern_step(pattern, left);
                self.choose(left_matches, by_left, by_right)
            }
            Rule::Same(inner) => self.marks_of_step(pattern, inner, rematches),
            Rule::Shape { ref children, .. } if !children.is_empty() => {
                let by_child = self.marks_of_each(pattern, children, rematches)?;
                Some(self.children(&by_child))
            }
            Rule::Unordered { ref children, .. } => {
                self.marks_in_first_order(pattern, children, rematches + 1)
            }
            Rule::Associative { ref items, .. } => {
                let by_item = self.marks_of_each(pattern, items, rematches)?;
                Some(self.add(Walk::Flattened(by_item.into())))
            }
            Rule::Shape { .. } | Rule::Regex { .. } | Rule::Font(_) => Some(TAKE),
        }
    }

    fn marks_of_each(
        &mut self,
        pattern: &'a Pattern,
        ids: &[StepId],
        rematches: usize,
    ) -> Option<Vec<WalkId>> {
        ids.iter().map(|&id| self.marks_of_step(pattern, id, rematches)).collect()
    }

    /// Finds the marks under `*`, for the first order of the part's children that the operands match.
    fn marks_in_first_order(
        &mut self,
        pattern: &'a Pattern,
        operands: &[StepId],
        rematches: usize,
    ) -> Option<WalkId> {
        let marks = self.marks_of_each(pattern, operands, rematches)?;
        let bounds: Vec<Bound> =
            operands.iter().map(|&id| self.predicates.pattern_step(pattern, id)).collect();

        // The chain of choices is made from its end. Some order matches, so the last needs no test.
        let mut chain = None;
        for order in permutations(operands.len()).iter().rev() {
            let mut marks_by_child = marks.clone();
            let mut bounds_by_child = bounds.clone();
            for (operand, &position) in order[..operands.len()].iter().enumerate() {
                marks_by_child[position] = marks[operand];
                bounds_by_child[position] = bounds[operand];
            }

            let in_this_order = self.children(&marks_by_child);
            let order_matches = self.predicates.shape(FunctorCheck::Any, &bounds_by_child);
            chain = Some(self.choose(order_matches, in_this_order, chain.unwrap_or(in_this_order))?);
        }
        chain
    }
}
