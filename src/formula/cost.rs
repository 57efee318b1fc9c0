//! Estimates the work of solving a formula, so that the cheap operands can go first.
//!
//! In `&!...日⿰木?`, for example, the parts with 木 on the left are found by a look-up. If they go first,
//! the negation has to be worked out only for those.

use super::kinds::{Formula, FormulaId, FunctorCheck, HeadCheck};
use crate::index::Parts;

/// What it takes to find all the parts that a formula holds of, from the cheapest to the dearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Cost {
    /// A few look-ups.
    LookUp,
    /// Following links upward from what was looked up.
    FollowLinks,
    /// A quick pass over all the parts.
    Pass,
    /// A little work for each part.
    EachPart,
    /// Much work for each part.
    Heavy,
}

impl Cost {
    /// The cost of a formula, given a way to find the costs of its operands.
    pub fn of(formula: &Formula<'_>, operand_cost: impl Fn(&FormulaId) -> Cost) -> Cost {
        match formula {
            Formula::Nothing | Formula::BareLeaf => Cost::LookUp,
            Formula::Everything | Formula::Root => Cost::Pass,
            Formula::Headless => Cost::EachPart,
            Formula::Head(check) => Cost::of_head(*check),
            Formula::Shape(check, children) => Cost::of_shape(*check, children, operand_cost),
            Formula::Not(inner) => operand_cost(inner).max(Cost::EachPart),
            // The other operands are asked only about what the cheapest one leaves.
            Formula::All(operands) => operands.iter().map(operand_cost).min().unwrap_or(Cost::Pass),
            Formula::Any(operands) => operands.iter().map(operand_cost).max().unwrap_or(Cost::LookUp),
            Formula::Within(inner, _) | Formula::Count(inner, _) => {
                operand_cost(inner).max(Cost::FollowLinks)
            }
            Formula::Recursive(_) => Cost::FollowLinks,
            Formula::Cut(_) | Formula::Variable(_) | Formula::Bind(..) => Cost::Heavy,
        }
    }

    /// Whether the formula's set is found from the parts that it names. The time that this takes
    /// follows the size of the set, and not the size of the table.
    pub fn is_anchored(self) -> bool {
        self <= Cost::FollowLinks
    }

    fn of_head(check: HeadCheck<'_>) -> Cost {
        match check {
            HeadCheck::OneOf(_) => Cost::LookUp,
            HeadCheck::Matches(regex) if regex.required_text().is_some() => Cost::FollowLinks,
            HeadCheck::Matches(_) => Cost::Heavy,
            // Even a condition that lists its heads goes after the pattern, which may have left few
            // parts to ask about.
            HeadCheck::InFont(_) | HeadCheck::Strokes(..) | HeadCheck::Meets(_) => Cost::EachPart,
        }
    }

    fn of_shape(
        check: FunctorCheck<'_>,
        children: &[FormulaId],
        operand_cost: impl Fn(&FormulaId) -> Cost,
    ) -> Cost {
        let functor_cost = match check {
            FunctorCheck::Is(functor) if Parts::is_rare(functor, children.len()) => Cost::LookUp,
            FunctorCheck::Is(_) | FunctorCheck::Any => Cost::Pass,
            FunctorCheck::Matches(regex) if regex.required_text().is_some() => Cost::FollowLinks,
            FunctorCheck::Matches(_) => Cost::EachPart,
        };
        if functor_cost.is_anchored() {
            return functor_cost;
        }

        // One anchored child is enough, since its links lead to all the candidates.
        if children.iter().any(|child| operand_cost(child).is_anchored()) {
            return Cost::FollowLinks;
        }
        children.iter().map(operand_cost).fold(functor_cost, Cost::max)
    }
}
