//! How a child lies in its parent, packed so that a pass can test it with one AND.

use std::ops::{BitAnd, BitOr, Not};

use crate::matching::query::{FunctorSet, Side};
use crate::matching::solver::predicate::Descent;
use crate::model::index::OperatorId;

/// Queries tell five families of operator apart. This has one operator from each of the first four:
/// rows, columns, enclosures and overlays. The fifth is all the others.
const FAMILIES: [char; 4] = ['⿰', '⿱', '⿴', '⿻'];
const OTHER_FAMILY: u32 = FAMILIES.len() as u32;

/// Each family has a bit for a middle child, a first one, a last one and an only one, in that order.
const BITS_PER_FAMILY: u32 = 4;

/// A set of *branches*. A branch is a parent's family, with whether the child is first and whether it is last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branches(u32);

impl Branches {
    pub const NONE: Branches = Branches(0);
    pub const ALL: Branches = Branches(0xF_FFFF);
    pub const FIRST: Branches = Branches(0xA_AAAA);
    pub const LAST: Branches = Branches(0xC_CCCC);

    /// The branch to each child of a part with this operator. Past the last child, they mean nothing.
    #[inline(always)]
    pub fn to_children(operator: OperatorId) -> [Branches; 3] {
        const BY_ARITY: [[u32; 3]; 4] = [[0, 0, 0], [0b1000, 0, 0], [0b10, 0b100, 0], [0b10, 0b1, 0b100]];
        let shift = family_of(operator) * BITS_PER_FAMILY;
        let [first, second, third] = BY_ARITY[operator.arity()];
        [Branches(first << shift), Branches(second << shift), Branches(third << shift)]
    }

    /// The branches to all the children of these operators.
    pub fn under(operators: FunctorSet) -> Branches {
        let mut bits = 0;
        for (family, functor) in (0..).zip(FAMILIES) {
            if operators.has(functor, 2) {
                bits |= 0b1111 << (family * BITS_PER_FAMILY);
            }
        }
        Branches(bits)
    }

    /// The branches to the child that touches `side`, in a row or column that runs towards that side.
    pub fn towards(side: Side) -> Branches {
        let outermost = if side.comes_first() { Branches::FIRST } else { Branches::LAST };
        Branches::under(side.along()) & outermost
    }

    /// The branches that a descent allows.
    pub fn of(descent: Descent) -> Branches {
        match descent {
            Descent::Any => Branches::ALL,
            Descent::FirstChildren => Branches::FIRST,
            Descent::LastChildren => Branches::LAST,
            Descent::Edge(side) => Branches::towards(side) | Branches::under(side.across()),
            Descent::Through(operators) => Branches::under(operators),
        }
    }

    /// Whether the two sets have a branch in common.
    #[inline(always)]
    pub fn meets(self, other: Branches) -> bool {
        self.0 & other.0 != 0
    }
}

/// The operator's place in [`FAMILIES`]. A table is used because a `match` would be mispredicted.
#[inline(always)]
fn family_of(operator: OperatorId) -> u32 {
    /// The family and the proper arity of each character from ⿰ on, and last a row for all the others.
    const BY_FUNCTOR: [(u32, usize); 15] = {
        let mut table = [(2, 2); 15];
        table[0] = (0, 2);
        table[1] = (1, 2);
        table['⿲' as usize - '⿰' as usize] = (0, 3);
        table['⿳' as usize - '⿰' as usize] = (1, 3);
        table['⿻' as usize - '⿰' as usize] = (3, 2);
        table[14] = (OTHER_FAMILY, 0);
        table
    };
    let place =
        operator.character().map_or(usize::MAX, |functor| (functor as usize).wrapping_sub('⿰' as usize));
    let (family, arity) = BY_FUNCTOR[place.min(BY_FUNCTOR.len() - 1)];
    if arity == operator.arity() { family } else { OTHER_FAMILY }
}

impl BitAnd for Branches {
    type Output = Branches;

    fn bitand(self, other: Branches) -> Branches {
        Branches(self.0 & other.0)
    }
}

impl BitOr for Branches {
    type Output = Branches;

    fn bitor(self, other: Branches) -> Branches {
        Branches(self.0 | other.0)
    }
}

impl Not for Branches {
    type Output = Branches;

    fn not(self) -> Branches {
        Branches(Branches::ALL.0 & !self.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matching::query::Relation;

    #[test]
    fn a_descents_branches_are_the_steps_that_it_allows() {
        let mut descents = vec![Descent::Any, Descent::FirstChildren, Descent::LastChildren];
        for side in [Side::Left, Side::Right, Side::Top, Side::Bottom] {
            descents.extend([Descent::Edge(side), Descent::Through(side.along())]);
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
                    assert_eq!(
                        Branches::of(descent).meets(branch),
                        is_allowed,
                        "{functor} {arity} {position}"
                    );
                }
            }
        }
    }
}
