//! What each rule requires of a candidate.

use super::{Pattern, Rule, StepId, permutations};

use crate::eids::{OwnedText, Text};
use crate::need::{Feature, Need, Places};

/// A step that must match, or must not, at some node among these places.
#[derive(Clone, Copy)]
struct Demand {
    step: StepId,
    matches: bool,
    places: Places,
    depth: usize,
}

impl Demand {
    fn inner(self, step: StepId, places: Places) -> Demand {
        Demand { step, places, depth: self.depth + 1, ..self }
    }
}

impl Pattern {
    /// What an entry must have if the pattern is to match (or, if not `matches`, to fail) at one of
    /// its nodes among `places`.
    pub fn need(&self, matches: bool, places: Places) -> Need {
        self.demand(Demand { step: self.top(), matches, places, depth: 0 })
    }

    fn demand(&self, demand: Demand) -> Need {
        if demand.depth > Need::MAX_DEPTH {
            return Need::Always;
        }
        let (step, places) = (&self.steps[demand.step], demand.places);
        match &step.head {
            None => self.by_rule(demand),
            // Any other head would fail it.
            Some(_) if !demand.matches => Need::Always,
            Some(head) if step.is_character() => {
                Need::any([head.need(places), Need::has(Feature::BareLeaf, places)])
            }
            Some(head) => {
                let headless = Need::all([Need::has(Feature::Headless, places), self.by_rule(demand)]);
                Need::any([head.need(places), headless])
            }
        }
    }

    fn by_rule(&self, demand: Demand) -> Need {
        let places = demand.places;
        let inner = |step: StepId, places| self.demand(demand.inner(step, places));
        let child = |step, index, arity| inner(step, places.of_child(index, arity));
        let in_order = |steps: &[StepId], order: [usize; 3]| {
            Need::all(steps.iter().zip(order).map(|(&step, index)| child(step, index, steps.len())))
        };
        let operator = |functor: &OwnedText, arity| Need::operator(functor.as_text(), arity, places);
        match (&self.steps[demand.step].rule, demand.matches) {
            (Rule::Not(step), matches) => {
                self.demand(Demand { matches: !matches, ..demand.inner(*step, places) })
            }
            (Rule::Same(step), _) => inner(*step, places),
            (Rule::And(..), true) | (Rule::Or(..), false) => {
                Need::all(self.chain(demand.step).map(|step| inner(step, places)))
            }
            (Rule::Or(..), true) | (Rule::And(..), false) => {
                Need::any(self.chain(demand.step).map(|step| inner(step, places)))
            }
            (Rule::Anything, true) | (Rule::Font(None), false) => Need::Always,
            (Rule::Anything, false) | (Rule::Font(None), true) => Need::Never,
            (Rule::Anywhere { inner: step, .. }, true) => inner(*step, places.and_below()),
            (Rule::Anywhere { inner: step, .. }, false) => inner(*step, places),
            (Rule::Shape { functor, children }, true) => {
                Need::all([operator(functor, children.len()), in_order(children, [0, 1, 2])])
            }
            (Rule::Unordered { functor, children }, true) => {
                // Below the root all children share a place, so one order stands for all.
                let orders = permutations(children.len());
                let orders = if places.has_root() { orders } else { &orders[..1] };
                let some_order = Need::any(orders.iter().map(|&order| in_order(children, order)));
                Need::all([operator(functor, children.len()), some_order])
            }
            (Rule::Associative { functor, arity, items }, true) => {
                self.associative(demand, functor.as_text(), *arity, items)
            }
            (Rule::Regex { head, functor, children }, true) => {
                let by_functor = Need::all([functor.need(places), in_order(children, [0, 1, 2])]);
                Need::any(head.iter().map(|head| head.need(places)).chain([by_functor]))
            }
            (Rule::Font(Some(font)), true) => font.need(places),
            // Needs are what entries have, and these are about what they lack.
            (
                Rule::Regex { .. }
                | Rule::Shape { .. }
                | Rule::Unordered { .. }
                | Rule::Associative { .. }
                | Rule::Font(_),
                false,
            ) => Need::Always,
        }
    }

    fn associative(&self, demand: Demand, functor: Text<'_>, arity: usize, items: &[StepId]) -> Need {
        let places = demand.places;
        let nested =
            if items.len() > arity { Need::operator(functor, arity, places.below()) } else { Need::Always };
        let item_needs = items.iter().enumerate().map(|(index, &item)| {
            let as_child = places.of_child(index, items.len());
            self.demand(demand.inner(item, as_child | Places::DEEP))
        });
        Need::all([Need::operator(functor, arity, places), nested].into_iter().chain(item_needs))
    }
}
