//! Which patterns say no more than their needs do, so that an entry known to meet the need matches.
//!
//! A need speaks of places, not of nodes. It is exact where each place that it names is one node,
//! or where it asks only one thing of a node.

use super::{Pattern, Rule, StepId};
use crate::need::Place;

/// Well within the depth at which needs give up.
const MAX_DEPTH: usize = 8;

impl Pattern {
    pub fn need_is_exact(&self) -> bool {
        self.is_exact(self.top(), Some(Place::Root), 0)
    }

    /// `place` is `None` where the step may match at any of several nodes.
    fn is_exact(&self, id: StepId, place: Option<Place>, depth: usize) -> bool {
        let step = &self.steps[id];
        if depth > MAX_DEPTH {
            return false;
        }
        if let Some(head) = &step.head {
            return step.is_character() && !head.characters().is_empty();
        }
        let is_exact = |inner, place| self.is_exact(inner, place, depth + 1);
        let is_anything = |inner: StepId| {
            self.steps[inner].head.is_none() && matches!(self.steps[inner].rule, Rule::Anything)
        };
        match &step.rule {
            Rule::Anything => true,
            Rule::Same(inner) => is_exact(*inner, place),
            Rule::Or(left, right) => is_exact(*left, place) && is_exact(*right, place),
            Rule::And(left, right) => place.is_some() && is_exact(*left, place) && is_exact(*right, place),
            Rule::Anywhere { inner, .. } => place == Some(Place::Root) && is_exact(*inner, None),
            Rule::Shape { children, .. } | Rule::Unordered { children, .. } => {
                let has_own_places = place == Some(Place::Root) && children.len() <= 2;
                children.iter().all(|&child| {
                    is_anything(child) || (has_own_places && is_exact(child, Some(Place::First)))
                })
            }
            Rule::Not(_) | Rule::Associative { .. } | Rule::Regex { .. } | Rule::Font(_) => false,
        }
    }
}
