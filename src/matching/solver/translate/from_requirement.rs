//! Translates a requirement into a loose predicate, for a query of which its own translation can say nothing.
//!
//! `S is 虫 or (Part left of S); S` has no predicate, but it needs a 虫 somewhere. Only the heads of a requirement
//! are used, since those are what can be looked up.

use crate::matching::solver::predicate::{Bound, Descent, Predicate, Predicates};
use crate::model::requirement::{Feature, Requirement};

impl Predicates<'_> {
    /// A bound for the roots of the entries that meet the requirement.
    pub fn requirement(&mut self, requirement: &Requirement) -> Bound {
        // One look-up for all the alternatives is followed upward only once.
        if let Some(nodes) = self.nodes_that_meet(requirement) {
            return self.within(nodes, Descent::Any).loosened();
        }
        match requirement {
            Requirement::Never => Bound::NOTHING,
            Requirement::Always | Requirement::Has(..) => Bound::UNKNOWN,
            Requirement::All(requirements) => {
                let operands: Vec<Bound> =
                    requirements.iter().map(|requirement| self.requirement(requirement)).collect();
                self.all(&operands)
            }
            Requirement::Any(requirements) => {
                let operands: Vec<Bound> =
                    requirements.iter().map(|requirement| self.requirement(requirement)).collect();
                self.any(&operands)
            }
        }
    }

    /// The parts that may meet the requirement by themselves, if it is just a choice of heads.
    fn nodes_that_meet(&mut self, requirement: &Requirement) -> Option<Bound> {
        match requirement {
            Requirement::Has(Feature::Head(head), _) => Some(self.add(Predicate::NearHead(head.clone()))),
            Requirement::Has(Feature::BareLeaf, _) => Some(self.add(Predicate::BareLeaf)),
            Requirement::Any(requirements) => {
                let alternatives: Option<Vec<Bound>> =
                    requirements.iter().map(|requirement| self.nodes_that_meet(requirement)).collect();
                Some(self.any(&alternatives?))
            }
            _ => None,
        }
    }
}
