//! Works out what an entry must have for a pattern to match it, so that filters can turn others away.
//!
//! `⿰木?`, for example, needs ⿰ at the root, and the head 木 or a bare `;` as the root's first child.
//! Under `!` the question becomes what an entry must have for a step to fail, so both are asked here.

use super::operands::permutations;
use super::regex::Regex;
use super::steps::{Pattern, Rule, StepId};
use crate::model::eids::Text;
use crate::model::requirement::{Feature, Positions, Requirement};

/// The order in which each step takes the child at its own position.
const WRITTEN_ORDER: [usize; 3] = [0, 1, 2];

/// A step that must match, or must fail, at some node among these places.
#[derive(Clone, Copy)]
struct Goal {
    step: StepId,
    must_match: bool,
    places: Positions,
    /// How many goals this one is nested in.
    depth: usize,
}

impl Goal {
    /// The goal that an operand has the same outcome, at one of `places`.
    fn for_operand(self, step: StepId, places: Positions) -> Goal {
        Goal { step, must_match: self.must_match, places, depth: self.depth + 1 }
    }

    fn negated(self) -> Goal {
        Goal { must_match: !self.must_match, ..self }
    }
}

impl Pattern {
    /// What an entry must have if the pattern is to match at one of its nodes among `places`.
    /// If `matches` is false, it is what the entry must have for the pattern to fail there.
    pub fn requirement(&self, matches: bool, places: Positions) -> Requirement {
        self.step_requirement(Goal { step: self.top(), must_match: matches, places, depth: 0 })
    }

    fn step_requirement(&self, goal: Goal) -> Requirement {
        if goal.depth > Requirement::MAX_DEPTH {
            return Requirement::Always;
        }
        let step = self.step(goal.step);
        let Some(head) = &step.head else {
            return self.rule_requirement(goal);
        };
        // Any other head would make the step fail.
        if !goal.must_match {
            return Requirement::Always;
        }

        let without_head = if step.is_character() {
            Requirement::has(Feature::BareLeaf, goal.places)
        } else {
            Requirement::all([Requirement::has(Feature::Headless, goal.places), self.rule_requirement(goal)])
        };
        Requirement::any([head.requirement(goal.places), without_head])
    }

    /// The requirement of a step's rule, leaving its head aside.
    fn rule_requirement(&self, goal: Goal) -> Requirement {
        if goal.must_match { self.requirement_to_match(goal) } else { self.requirement_to_fail(goal) }
    }

    fn requirement_to_match(&self, goal: Goal) -> Requirement {
        let places = goal.places;
        match &self.step(goal.step).rule {
            Rule::Anything => Requirement::Always,
            Rule::Anywhere { inner, .. } => {
                self.step_requirement(goal.for_operand(*inner, places.and_below()))
            }
            Rule::Not(inner) => self.step_requirement(goal.for_operand(*inner, places).negated()),
            Rule::And(..) => Requirement::all(self.chain_needs(goal)),
            Rule::Or(..) => Requirement::any(self.chain_needs(goal)),
            Rule::Same(inner) => self.step_requirement(goal.for_operand(*inner, places)),
            Rule::Shape { functor, children } => {
                let operator = Requirement::operator(functor.as_text(), children.len(), places);
                Requirement::all([operator, self.children_requirement(goal, children, WRITTEN_ORDER)])
            }
            Rule::Unordered { functor, children } => {
                self.unordered_requirement(goal, functor.as_text(), children)
            }
            Rule::Associative { functor, arity, items } => {
                self.associative_requirement(goal, functor.as_text(), *arity, items)
            }
            Rule::Regex { head, functor, children } => {
                self.regex_requirement(goal, head.as_deref(), functor, children)
            }
            Rule::Font(Some(font)) => font.requirement(places),
            Rule::Font(None) => Requirement::Never,
        }
    }

    fn requirement_to_fail(&self, goal: Goal) -> Requirement {
        let places = goal.places;
        match &self.step(goal.step).rule {
            Rule::Anything => Requirement::Never,
            // For `...` to fail, its operand must fail everywhere, and so at this node too.
            Rule::Anywhere { inner, .. } | Rule::Same(inner) => {
                self.step_requirement(goal.for_operand(*inner, places))
            }
            Rule::Not(inner) => self.step_requirement(goal.for_operand(*inner, places).negated()),
            Rule::And(..) => Requirement::any(self.chain_needs(goal)),
            Rule::Or(..) => Requirement::all(self.chain_needs(goal)),
            // A requirement says what an entry has, and these fail by what it lacks.
            Rule::Shape { .. }
            | Rule::Unordered { .. }
            | Rule::Associative { .. }
            | Rule::Regex { .. }
            | Rule::Font(_) => Requirement::Always,
        }
    }

    /// The requirement of each operand in a chain of `&` or of `|`.
    fn chain_needs(&self, goal: Goal) -> impl Iterator<Item = Requirement> {
        self.chain(goal.step)
            .map(move |operand| self.step_requirement(goal.for_operand(operand, goal.places)))
    }

    /// The requirement for each step to match the child at the position that `order` gives it.
    fn children_requirement(&self, goal: Goal, steps: &[StepId], order: [usize; 3]) -> Requirement {
        Requirement::all(steps.iter().zip(order).map(|(&step, position)| {
            let places = goal.places.of_child(position, steps.len());
            self.step_requirement(goal.for_operand(step, places))
        }))
    }

    fn unordered_requirement(&self, goal: Goal, functor: Text<'_>, children: &[StepId]) -> Requirement {
        let in_some_order = if goal.places.has_root() {
            let orders = permutations(children.len());
            Requirement::any(orders.iter().map(|&order| self.children_requirement(goal, children, order)))
        } else {
            // Below the root all children share a place, so one order stands for all.
            self.children_requirement(goal, children, WRITTEN_ORDER)
        };
        Requirement::all([Requirement::operator(functor, children.len(), goal.places), in_some_order])
    }

    fn associative_requirement(
        &self,
        goal: Goal,
        functor: Text<'_>,
        arity: usize,
        items: &[StepId],
    ) -> Requirement {
        let operator = Requirement::operator(functor, arity, goal.places);
        // More items than one node has children take a second node with the operator.
        let nested_operator = if items.len() > arity {
            Requirement::operator(functor, arity, goal.places.below())
        } else {
            Requirement::Always
        };

        // Depending on the bracketing, an item is either a child or lies deeper.
        let item_needs = items.iter().enumerate().map(|(position, &item)| {
            let places = goal.places.of_child(position, items.len()) | Positions::DEEP;
            self.step_requirement(goal.for_operand(item, places))
        });
        Requirement::all([operator, nested_operator].into_iter().chain(item_needs))
    }

    fn regex_requirement(
        &self,
        goal: Goal,
        head: Option<&Regex>,
        functor: &Regex,
        children: &[StepId],
    ) -> Requirement {
        let by_functor = Requirement::all([
            functor.requirement(goal.places),
            self.children_requirement(goal, children, WRITTEN_ORDER),
        ]);
        match head {
            Some(head) => Requirement::any([head.requirement(goal.places), by_functor]),
            None => by_functor,
        }
    }
}
