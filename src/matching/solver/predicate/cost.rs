//! Estimates the work of solving a predicate, so that the cheap operands can go first.
//!
//! In `&!...日⿰木?`, for example, the parts with 木 on the left are found by a look-up. If they go first,
//! the negation has to be worked out only for those.

use super::kinds::{FunctorCheck, HeadCheck, Predicate, PredicateId};
use crate::model::index::Parts;

/// What it usually takes to find all the parts that a predicate holds of, from the cheapest to the dearest.
/// It is only an estimate, for choosing which operand to solve first. A wrong one changes no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum SolvingCost {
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

impl SolvingCost {
    /// The cost of a predicate, given a way to find the costs of its operands.
    pub fn of(predicate: &Predicate<'_>, operand_cost: impl Fn(&PredicateId) -> SolvingCost) -> SolvingCost {
        match predicate {
            Predicate::Nothing | Predicate::BareLeaf | Predicate::NearHead(_) => SolvingCost::LookUp,
            Predicate::Everything | Predicate::Root => SolvingCost::Pass,
            Predicate::Headless => SolvingCost::EachPart,
            Predicate::Head(check) => SolvingCost::of_head(*check),
            Predicate::Shape(check, children) => SolvingCost::of_shape(*check, children, operand_cost),
            Predicate::Not(inner) => operand_cost(inner).max(SolvingCost::EachPart),
            // The other operands are asked only about what the cheapest one leaves.
            Predicate::All(operands) => operands.iter().map(operand_cost).min().unwrap_or(SolvingCost::Pass),
            Predicate::Any(operands) => {
                operands.iter().map(operand_cost).max().unwrap_or(SolvingCost::LookUp)
            }
            Predicate::Within(inner, _) | Predicate::Count(inner, ..) => {
                operand_cost(inner).max(SolvingCost::FollowLinks)
            }
            // Its body is not known yet. Most start from named parts, and grow by following links.
            Predicate::Recursive(_) => SolvingCost::FollowLinks,
            Predicate::Cut(_) | Predicate::Variable | Predicate::Query(_) => SolvingCost::Heavy,
        }
    }

    /// Whether the predicate's set is found from the parts that it names. The time that this takes
    /// follows the size of the set, and not the size of the table.
    pub fn is_anchored(self) -> bool {
        self <= SolvingCost::FollowLinks
    }

    fn of_head(check: HeadCheck<'_>) -> SolvingCost {
        match check {
            HeadCheck::OneOf(_) => SolvingCost::LookUp,
            HeadCheck::Matches(regex) if regex.required_text().is_some() => SolvingCost::FollowLinks,
            HeadCheck::Matches(_) => SolvingCost::Heavy,
            // Even a condition that lists its heads goes after the pattern, which may have left few
            // parts to ask about.
            HeadCheck::InFont(_) | HeadCheck::Strokes(..) | HeadCheck::Meets(_) => SolvingCost::EachPart,
        }
    }

    fn of_shape(
        check: FunctorCheck<'_>,
        children: &[PredicateId],
        operand_cost: impl Fn(&PredicateId) -> SolvingCost,
    ) -> SolvingCost {
        let functor_cost = match check {
            FunctorCheck::Is(functor) if Parts::is_rare(functor, children.len()) => SolvingCost::LookUp,
            FunctorCheck::Is(_) | FunctorCheck::Any => SolvingCost::Pass,
            FunctorCheck::Matches(regex) if regex.required_text().is_some() => SolvingCost::FollowLinks,
            FunctorCheck::Matches(_) => SolvingCost::EachPart,
        };
        if functor_cost.is_anchored() {
            return functor_cost;
        }

        // One anchored child is enough, since its links lead to all the candidates.
        if children.iter().any(|child| operand_cost(child).is_anchored()) {
            return SolvingCost::FollowLinks;
        }
        children.iter().map(operand_cost).fold(functor_cost, SolvingCost::max)
    }
}
