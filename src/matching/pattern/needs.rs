//! Works out what an entry must have for a pattern to match it, so that filters can turn others away.
//!
//! `⿰木?`, for example, needs ⿰ at the root, and the head 木 or a bare `;` as the root's first child.
//! Under `!` the question becomes what an entry must have for a step to fail, so both are asked here.

use super::operands::permutations;
use super::regex::Regex;
use super::steps::{Pattern, Rule, StepId};
use crate::model::eids::Text;
use crate::model::need::{Feature, Need, Places};

/// The order in which each step takes the child at its own position.
const WRITTEN_ORDER: [usize; 3] = [0, 1, 2];

/// A step that must match, or must fail, at some node among these places.
#[derive(Clone, Copy)]
struct Goal {
    step: StepId,
    must_match: bool,
    places: Places,
    /// How many goals this one is nested in.
    depth: usize,
}

impl Goal {
    /// The goal that an operand has the same outcome, at one of `places`.
    fn for_operand(self, step: StepId, places: Places) -> Goal {
        Goal { step, must_match: self.must_match, places, depth: self.depth + 1 }
    }

    fn negated(self) -> Goal {
        Goal { must_match: !self.must_match, ..self }
    }
}

impl Pattern {
    /// What an entry must have if the pattern is to match at one of its nodes among `places`.
    /// If `matches` is false, it is what the entry must have for the pattern to fail there.
    pub fn need(&self, matches: bool, places: Places) -> Need {
        self.step_need(Goal { step: self.top(), must_match: matches, places, depth: 0 })
    }

    fn step_need(&self, goal: Goal) -> Need {
        if goal.depth > Need::MAX_DEPTH {
            return Need::Always;
        }
        let step = self.step(goal.step);
        let Some(head) = &step.head else {
            return self.rule_need(goal);
        };
        // Any other head would make the step fail.
        if !goal.must_match {
            return Need::Always;
        }

        let without_head = if step.is_character() {
            Need::has(Feature::BareLeaf, goal.places)
        } else {
            Need::all([Need::has(Feature::Headless, goal.places), self.rule_need(goal)])
        };
        Need::any([head.need(goal.places), without_head])
    }

    /// The need of a step's rule, leaving its head aside.
    fn rule_need(&self, goal: Goal) -> Need {
        if goal.must_match { self.need_to_match(goal) } else { self.need_to_fail(goal) }
    }

    fn need_to_match(&self, goal: Goal) -> Need {
        let places = goal.places;
        match &self.step(goal.step).rule {
            Rule::Anything => Need::Always,
            Rule::Anywhere { inner, .. } => self.step_need(goal.for_operand(*inner, places.and_below())),
            Rule::Not(inner) => self.step_need(goal.for_operand(*inner, places).negated()),
            Rule::And(..) => Need::all(self.chain_needs(goal)),
            Rule::Or(..) => Need::any(self.chain_needs(goal)),
            Rule::Same(inner) => self.step_need(goal.for_operand(*inner, places)),
            Rule::Shape { functor, children } => {
                let operator = Need::operator(functor.as_text(), children.len(), places);
                Need::all([operator, self.children_need(goal, children, WRITTEN_ORDER)])
            }
            Rule::Unordered { functor, children } => self.unordered_need(goal, functor.as_text(), children),
            Rule::Associative { functor, arity, items } => {
                self.associative_need(goal, functor.as_text(), *arity, items)
            }
            Rule::Regex { head, functor, children } => {
                self.regex_need(goal, head.as_deref(), functor, children)
            }
            Rule::Font(Some(font)) => font.need(places),
            Rule::Font(None) => Need::Never,
        }
    }

    fn need_to_fail(&self, goal: Goal) -> Need {
        let places = goal.places;
        match &self.step(goal.step).rule {
            Rule::Anything => Need::Never,
            // For `...` to fail, its operand must fail everywhere, and so at this node too.
            Rule::Anywhere { inner, .. } | Rule::Same(inner) => {
                self.step_need(goal.for_operand(*inner, places))
            }
            Rule::Not(inner) => self.step_need(goal.for_operand(*inner, places).negated()),
            Rule::And(..) => Need::any(self.chain_needs(goal)),
            Rule::Or(..) => Need::all(self.chain_needs(goal)),
            // A need says what an entry has, and these fail by what it lacks.
            Rule::Shape { .. }
            | Rule::Unordered { .. }
            | Rule::Associative { .. }
            | Rule::Regex { .. }
            | Rule::Font(_) => Need::Always,
        }
    }

    /// The need of each operand in a chain of `&` or of `|`.
    fn chain_needs(&self, goal: Goal) -> impl Iterator<Item = Need> {
        self.chain(goal.step).map(move |operand| self.step_need(goal.for_operand(operand, goal.places)))
    }

    /// The need for each step to match the child at the position that `order` gives it.
    fn children_need(&self, goal: Goal, steps: &[StepId], order: [usize; 3]) -> Need {
        Need::all(steps.iter().zip(order).map(|(&step, position)| {
            let places = goal.places.of_child(position, steps.len());
            self.step_need(goal.for_operand(step, places))
        }))
    }

    fn unordered_need(&self, goal: Goal, functor: Text<'_>, children: &[StepId]) -> Need {
        let in_some_order = if goal.places.has_root() {
            let orders = permutations(children.len());
            Need::any(orders.iter().map(|&order| self.children_need(goal, children, order)))
        } else {
            // Below the root all children share a place, so one order stands for all.
            self.children_need(goal, children, WRITTEN_ORDER)
        };
        Need::all([Need::operator(functor, children.len(), goal.places), in_some_order])
    }

    fn associative_need(&self, goal: Goal, functor: Text<'_>, arity: usize, items: &[StepId]) -> Need {
        let operator = Need::operator(functor, arity, goal.places);
        // More items than one node has children take a second node with the operator.
        let nested_operator = if items.len() > arity {
            Need::operator(functor, arity, goal.places.below())
        } else {
            Need::Always
        };

        // Depending on the bracketing, an item is either a child or lies deeper.
        let item_needs = items.iter().enumerate().map(|(position, &item)| {
            let places = goal.places.of_child(position, items.len()) | Places::DEEP;
            self.step_need(goal.for_operand(item, places))
        });
        Need::all([operator, nested_operator].into_iter().chain(item_needs))
    }

    fn regex_need(&self, goal: Goal, head: Option<&Regex>, functor: &Regex, children: &[StepId]) -> Need {
        let by_functor =
            Need::all([functor.need(goal.places), self.children_need(goal, children, WRITTEN_ORDER)]);
        match head {
            Some(head) => Need::any([head.need(goal.places), by_functor]),
            None => by_functor,
        }
    }
}
