//! A formula, together with whether it says all that its test does.

use super::kinds::FormulaId;

/// A formula that holds of every part that some test matches.
///
/// An *exact* bound holds of no other parts, so it decides the test. A *loose* one may hold of others,
/// so the entries that it allows must still be tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    pub formula: FormulaId,
    pub is_exact: bool,
}

impl Bound {
    // Every `Formulas` starts with these three formulas, in this order.
    pub const EVERYTHING: Bound = Bound::exact(0);
    pub const NOTHING: Bound = Bound::exact(1);
    pub const ROOT: Bound = Bound::exact(2);

    /// The bound for a test of which no formula can say anything.
    pub const UNKNOWN: Bound = Bound::EVERYTHING.loosened();

    pub const fn exact(formula: FormulaId) -> Bound {
        Bound { formula, is_exact: true }
    }

    /// The same formula, as the bound of a stricter test. A bound that holds of nothing stays exact,
    /// since no test can match less than that.
    pub const fn loosened(self) -> Bound {
        Bound { formula: self.formula, is_exact: self.formula == Bound::NOTHING.formula }
    }

    /// This bound, loosened if any of the operands that it was made from is loose.
    pub fn loosened_by(self, operands: &[Bound]) -> Bound {
        if operands.iter().all(|operand| operand.is_exact) { self } else { self.loosened() }
    }
}
