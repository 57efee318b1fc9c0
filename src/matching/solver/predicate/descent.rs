//! The ways down from a part to the parts inside it.
//!
//! For example, `Descent::Edge(Side::Left)` leads from `⿰⿱日月木` to `⿱日月`, 日 and 月, which all
//! touch its left edge. It doesn't lead to 木.

use crate::matching::query::{Branches, FunctorSet, across, along};
use crate::model::ids::Side;
use crate::model::index::OperatorId;

/// The steps that may be taken from a part down to one of its children.
#[derive(Clone, Copy)]
pub enum Descent {
    /// To any child.
    Any,
    /// To the first child only.
    FirstChildren,
    /// To the last child only.
    LastChildren,
    /// To a child that touches this side of a row or column.
    Edge(Side),
    /// To any child of one of these operators.
    Through(FunctorSet),
}

impl Descent {
    /// The branches that it may take.
    pub fn branches(self) -> Branches {
        match self {
            Descent::Any => Branches::ALL,
            Descent::FirstChildren => Branches::FIRST,
            Descent::LastChildren => Branches::LAST,
            Descent::Edge(side) => Branches::on_edge(side),
            Descent::Through(operators) => Branches::under(operators),
        }
    }

    /// Whether it may step from a part with this operator to the child at `position`.
    #[inline]
    pub fn allows(self, operator: OperatorId, position: usize) -> bool {
        match self {
            Descent::Any => true,
            Descent::FirstChildren => position == 0,
            Descent::LastChildren => position == operator.arity() - 1,
            Descent::Edge(side) => {
                if along(side).includes(operator) {
                    position == outermost_position(side, operator.arity())
                } else {
                    across(side).includes(operator)
                }
            }
            Descent::Through(operators) => operators.includes(operator),
        }
    }
}

/// The position of the child that touches `side`, in a row or column that runs towards that side.
#[inline]
pub fn outermost_position(side: Side, arity: usize) -> usize {
    if side.comes_first() { 0 } else { arity - 1 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matching::query::Relation;

    #[test]
    fn a_descents_branches_are_the_steps_that_it_allows() {
        let mut descents = vec![Descent::Any, Descent::FirstChildren, Descent::LastChildren];
        for side in [Side::Left, Side::Right, Side::Top, Side::Bottom] {
            descents.extend([Descent::Edge(side), Descent::Through(along(side))]);
        }
        for relation in [Relation::Surrounds, Relation::Overlaps] {
            descents.extend(relation.junction().map(Descent::Through));
        }

        for functor in ('\u{2FEF}'..='\u{3000}').chain([',', '㇯']) {
            for (arity, position) in [(1, 0), (2, 0), (2, 1), (3, 0), (3, 1), (3, 2)] {
                let operator = OperatorId::of_char(functor, arity);
                let branch = Branches::to_children(operator)[position];
                for &descent in &descents {
                    let is_allowed = descent.allows(operator, position);
                    assert_eq!(descent.branches().meets(branch), is_allowed, "{functor} {arity} {position}");
                }
            }
        }
    }
}
