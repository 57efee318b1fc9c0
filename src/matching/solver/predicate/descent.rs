//! The ways down from a part to the parts inside it.
//!
//! For example, `Descent::Edge(Side::Left)` leads from `⿰⿱日月木` to `⿱日月`, 日 and 月, which all
//! touch its left edge. It doesn't lead to 木.

use crate::matching::query::{FunctorSet, Side};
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
    /// Whether it may step from a part with this operator to the child at `position`.
    #[inline]
    pub fn allows(self, operator: OperatorId, position: usize) -> bool {
        match self {
            Descent::Any => true,
            Descent::FirstChildren => position == 0,
            Descent::LastChildren => position == operator.arity() - 1,
            Descent::Edge(side) => {
                if is_among(side.along(), operator) {
                    position == outermost_position(side, operator.arity())
                } else {
                    is_among(side.across(), operator)
                }
            }
            Descent::Through(operators) => is_among(operators, operator),
        }
    }
}

/// The position of the child that touches `side`, in a row or column that runs towards that side.
#[inline]
pub fn outermost_position(side: Side, arity: usize) -> usize {
    if side.comes_first() { 0 } else { arity - 1 }
}

/// Whether an operator of the table is one of a query's `operators`.
#[inline(always)]
pub fn is_among(operators: FunctorSet, operator: OperatorId) -> bool {
    operator.character().is_some_and(|functor| operators.has(functor, operator.arity()))
}
