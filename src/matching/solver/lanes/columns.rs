//! Works out which predicates a sweep must compute, and for which parts.
//!
//! A predicate's *column* has a word of lanes for each part. The column of `Variable` is needed only for the
//! inner parts in `row($x then $x)`, for example, and that of the row is needed for roots too.

use std::collections::BTreeMap;

use crate::matching::solver::predicate::{FunctorCheck, Predicate, PredicateId, Predicates};

/// What is needed of one predicate's column.
#[derive(Clone, Copy, Default)]
pub struct ColumnUse {
    pub for_roots: bool,
    pub for_inner: bool,
    /// Parents look their children up in this column, so it is kept for all the inner parts.
    pub is_kept: bool,
}

/// The columns that it takes to have the `wanted` ones for the roots. Operands come before their users.
pub fn plan_columns(predicates: &Predicates<'_>, wanted: &[PredicateId]) -> Vec<(PredicateId, ColumnUse)> {
    let mut pending: BTreeMap<PredicateId, ColumnUse> = BTreeMap::new();
    for &predicate in wanted {
        pending.entry(predicate).or_default().for_roots = true;
    }

    // A predicate has a lower number than all that use it, so their needs are known when it comes up.
    let mut columns = Vec::new();
    while let Some((id, mut column)) = pending.pop_last() {
        let predicate = predicates.get(id);
        let mut of_children = Vec::new();
        let mut of_same_part = Vec::new();
        match predicate {
            _ if !predicates.has_variable(id) => {}
            Predicate::Shape(_, children) => {
                of_children.extend(constrained_children(predicates, children).map(|(_, child)| child));
            }
            // The shapes in a union are written straight into its column, and have none of their own.
            Predicate::Any(operands) => {
                for &operand in operands {
                    match shape_with_variable(predicates, operand) {
                        Some((_, children)) => {
                            of_children
                                .extend(constrained_children(predicates, children).map(|(_, child)| child));
                        }
                        None => of_same_part.push(operand),
                    }
                }
            }
            Predicate::Cut(_) => of_children = predicate.operands(),
            _ => {
                of_same_part = predicate.operands();
                // These two are made from their own values at the children.
                column.is_kept |= matches!(predicate, Predicate::Within(..));
                column.for_inner |= matches!(predicate, Predicate::Within(..) | Predicate::Count(..));
            }
        }

        for operand in of_children {
            let operand = pending.entry(operand).or_default();
            operand.is_kept = true;
            operand.for_inner = true;
        }
        for operand in of_same_part {
            let operand = pending.entry(operand).or_default();
            operand.for_roots |= column.for_roots;
            operand.for_inner |= column.for_inner;
        }
        columns.push((id, column));
    }
    columns.reverse();
    columns
}

/// The functor and the children of a predicate, if it is a shape with the variable in it.
pub fn shape_with_variable<'f, 'a>(
    predicates: &'f Predicates<'a>,
    predicate: PredicateId,
) -> Option<(FunctorCheck<'a>, &'f [PredicateId])> {
    match predicates.get(predicate) {
        Predicate::Shape(check, children) if predicates.has_variable(predicate) => Some((*check, children)),
        _ => None,
    }
}

/// The positions and predicates of a shape's children, but for those that hold of everything.
pub fn constrained_children(
    predicates: &Predicates<'_>,
    children: &[PredicateId],
) -> impl Iterator<Item = (usize, PredicateId)> {
    let is_constrained =
        |&(_, child): &(usize, PredicateId)| !matches!(predicates.get(child), Predicate::Everything);
    children.iter().copied().enumerate().filter(is_constrained)
}
