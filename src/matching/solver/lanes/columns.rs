//! Works out which formulas a sweep must compute, and for which parts.
//!
//! A formula's *column* has a word of lanes for each part. The column of `Variable` is needed only for the
//! inner parts in `row($x then $x)`, for example, and that of the row is needed for roots too.

use std::collections::BTreeMap;

use crate::matching::solver::predicate::{Formula, FormulaId, Formulas, FunctorCheck};

/// What is needed of one formula's column.
#[derive(Clone, Copy, Default)]
pub struct ColumnUse {
    pub for_roots: bool,
    pub for_inner: bool,
    /// Parents look their children up in this column, so it is kept for all the inner parts.
    pub is_kept: bool,
}

/// The columns that it takes to have the `wanted` ones for the roots. Operands come before their users.
pub fn plan_columns(formulas: &Formulas<'_>, wanted: &[FormulaId]) -> Vec<(FormulaId, ColumnUse)> {
    let mut pending: BTreeMap<FormulaId, ColumnUse> = BTreeMap::new();
    for &formula in wanted {
        pending.entry(formula).or_default().for_roots = true;
    }

    // A formula has a lower number than all that use it, so their needs are known when it comes up.
    let mut columns = Vec::new();
    while let Some((id, mut column)) = pending.pop_last() {
        let formula = formulas.get(id);
        let mut of_children = Vec::new();
        let mut of_same_part = Vec::new();
        match formula {
            _ if !formulas.has_variable(id) => {}
            Formula::Shape(_, children) => {
                of_children.extend(constrained_children(formulas, children).map(|(_, child)| child));
            }
            // The shapes in a union are written straight into its column, and have none of their own.
            Formula::Any(operands) => {
                for &operand in operands {
                    match shape_with_variable(formulas, operand) {
                        Some((_, children)) => {
                            of_children
                                .extend(constrained_children(formulas, children).map(|(_, child)| child));
                        }
                        None => of_same_part.push(operand),
                    }
                }
            }
            Formula::Cut(_) => of_children = formula.operands(),
            _ => {
                of_same_part = formula.operands();
                // These two are made from their own values at the children.
                column.is_kept |= matches!(formula, Formula::Within(..));
                column.for_inner |= matches!(formula, Formula::Within(..) | Formula::Count(..));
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

/// The functor and the children of a formula, if it is a shape with the variable in it.
pub fn shape_with_variable<'f, 'a>(
    formulas: &'f Formulas<'a>,
    formula: FormulaId,
) -> Option<(FunctorCheck<'a>, &'f [FormulaId])> {
    match formulas.get(formula) {
        Formula::Shape(check, children) if formulas.has_variable(formula) => Some((*check, children)),
        _ => None,
    }
}

/// The positions and formulas of a shape's children, but for those that hold of everything.
pub fn constrained_children(
    formulas: &Formulas<'_>,
    children: &[FormulaId],
) -> impl Iterator<Item = (usize, FormulaId)> {
    let is_constrained =
        |&(_, child): &(usize, FormulaId)| !matches!(formulas.get(child), Formula::Everything);
    children.iter().copied().enumerate().filter(is_constrained)
}
