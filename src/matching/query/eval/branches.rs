//! How a child lies in its parent, packed so that a pass can test it with one AND.

use std::ops::{BitAnd, BitOr, Not};

use crate::matching::query::operators::{self, FunctorSet, across, along};
use crate::model::ids::Side;
use crate::model::index::OperatorId;

/// Queries tell five families of operator apart. The fifth is all those that are in none of these.
const FAMILIES: [FunctorSet; 4] =
    [operators::ROWS, operators::COLUMNS, operators::ENCLOSURES, operators::OVERLAYS];

/// Each family has a bit for a middle child, a first one, a last one and an only one, in that order.
const BITS_PER_FAMILY: usize = 4;
/// For each arity, the bit of each child within its family.
const BY_ARITY: [[u32; 3]; 4] = [[0, 0, 0], [0b1000, 0, 0], [0b10, 0b100, 0], [0b10, 0b1, 0b100]];

/// A set of *branches*. A branch is a parent's family, with whether the child is first and whether it is last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Branches(u32);

impl Branches {
    pub const NONE: Branches = Branches(0);
    pub const ALL: Branches = Branches(0xF_FFFF);
    pub const FIRST: Branches = Branches(0xA_AAAA);
    pub const LAST: Branches = Branches(0xC_CCCC);

    /// The branch to each child of a part with this operator. Past the last child, there are none.
    #[inline(always)]
    pub fn to_children(operator: OperatorId) -> [Branches; 3] {
        // An operator past the block takes the last row that has its arity.
        BY_OPERATOR[FunctorSet::place_of(operator).min(FunctorSet::PLACES + operator.arity())]
    }

    /// The branches to all the children of one family of operators.
    pub fn under(operators: FunctorSet) -> Branches {
        let mut bits = 0;
        for (family, members) in FAMILIES.into_iter().enumerate() {
            if members == operators {
                bits |= 0b1111 << (family * BITS_PER_FAMILY);
            }
        }
        Branches(bits)
    }

    /// The branches to the child that touches `side`, in a row or column that runs towards that side.
    pub fn towards(side: Side) -> Branches {
        let outermost = if side.comes_first() { Branches::FIRST } else { Branches::LAST };
        Branches::under(along(side)) & outermost
    }

    /// The branches to the children that touch `side`. For the left side, those are the first child of a
    /// row and every child of a column.
    pub fn on_edge(side: Side) -> Branches {
        Branches::towards(side) | Branches::under(across(side))
    }

    /// Whether the two sets have a branch in common.
    #[inline(always)]
    pub fn meets(self, other: Branches) -> bool {
        self.0 & other.0 != 0
    }
}

/// The branches under the operator at each [`FunctorSet::place_of`], and then under any other operator of
/// each arity. A table is used because a `match` would be mispredicted.
static BY_OPERATOR: [[Branches; 3]; FunctorSet::PLACES + BY_ARITY.len()] = {
    let mut table = [[Branches::NONE; 3]; FunctorSet::PLACES + BY_ARITY.len()];
    let mut place = 0;
    while place < table.len() {
        let operator = FunctorSet::operator_at(place);
        let mut family = 0;
        while family < FAMILIES.len() && !FAMILIES[family].includes(operator) {
            family += 1;
        }
        let shift = family * BITS_PER_FAMILY;
        let [first, second, third] = BY_ARITY[operator.arity()];
        table[place] = [Branches(first << shift), Branches(second << shift), Branches(third << shift)];
        place += 1;
    }
    table
};

impl BitAnd for Branches {
    type Output = Branches;

    fn bitand(self, other: Branches) -> Branches {
        Branches(self.0 & other.0)
    }
}

impl BitOr for Branches {
    type Output = Branches;

    #[inline]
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
