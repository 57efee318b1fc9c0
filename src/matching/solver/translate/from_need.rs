//! Translates a need into a loose formula, for a query of which its own translation can say nothing.
//!
//! `S is 虫 or (Part left of S); S` has no formula, but it needs a 虫 somewhere. Only the heads of a need
//! are used, since those are what can be looked up.

use crate::matching::solver::predicate::{Bound, Descent, Formula, Formulas};
use crate::model::need::{Feature, Need};

impl Formulas<'_> {
    /// A bound for the roots of the entries that meet the need.
    pub fn need(&mut self, need: &Need) -> Bound {
        // One look-up for all the alternatives is followed upward only once.
        if let Some(nodes) = self.nodes_that_meet(need) {
            return self.within(nodes, Descent::Any).loosened();
        }
        match need {
            Need::Never => Bound::NOTHING,
            Need::Always | Need::Has(..) => Bound::UNKNOWN,
            Need::All(needs) => {
                let operands: Vec<Bound> = needs.iter().map(|need| self.need(need)).collect();
                self.all(&operands)
            }
            Need::Any(needs) => {
                let operands: Vec<Bound> = needs.iter().map(|need| self.need(need)).collect();
                self.any(&operands)
            }
        }
    }

    /// The parts that may meet the need by themselves, if it is just a choice of heads.
    fn nodes_that_meet(&mut self, need: &Need) -> Option<Bound> {
        match need {
            Need::Has(Feature::Head(head), _) => Some(self.add(Formula::NearHead(head.clone()))),
            Need::Has(Feature::BareLeaf, _) => Some(self.add(Formula::BareLeaf)),
            Need::Any(needs) => {
                let alternatives: Option<Vec<Bound>> =
                    needs.iter().map(|need| self.nodes_that_meet(need)).collect();
                Some(self.any(&alternatives?))
            }
            _ => None,
        }
    }
}
