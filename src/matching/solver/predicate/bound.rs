//! A predicate, together with whether it says all that its test does.

use super::kinds::PredicateId;

/// A predicate that holds of every part that some test matches.
///
/// An *exact* bound holds of no other parts, so it decides the test. A *loose* one may hold of others,
/// so the entries that it allows must still be tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bound {
    pub predicate: PredicateId,
    pub is_exact: bool,
}

impl Bound {
    // Every `Predicates` starts with these three predicates, in this order.
    pub const EVERYTHING: Bound = Bound::exact(0);
    pub const NOTHING: Bound = Bound::exact(1);
    pub const ROOT: Bound = Bound::exact(2);

    /// The bound for a test of which no predicate can say anything.
    pub const UNKNOWN: Bound = Bound::EVERYTHING.loosened();

    pub const fn exact(predicate: PredicateId) -> Bound {
        Bound { predicate, is_exact: true }
    }

    /// The same predicate, as the bound of a stricter test. A bound that holds of nothing stays exact,
    /// since no test can match less than that.
    pub const fn loosened(self) -> Bound {
        Bound { predicate: self.predicate, is_exact: self.predicate == Bound::NOTHING.predicate }
    }

    /// This bound, loosened if any of the operands that it was made from is loose.
    pub fn loosened_by(self, operands: &[Bound]) -> Bound {
        if operands.iter().all(|operand| operand.is_exact) { self } else { self.loosened() }
    }
}
