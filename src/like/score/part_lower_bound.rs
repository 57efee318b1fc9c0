//! Bounds on what one part of an entry can add to its distance from a description, wherever the part lies.

use crate::like::costs::Cost;

/// The count of same strokes for a part that has something that was not described.
const NOT_ALL_DESCRIBED: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub struct PartLowerBound {
    /// The least that the part costs.
    pub cost: Cost,
    /// The most described strokes that it can be paired with.
    pub most_paired: u32,
    /// The fewest described strokes that it takes to find all of it among the described parts, with no look-alike.
    pub fewest_same: u32,
    /// Whether it may have a leaf that the dictionary can't spell, against which described strokes cost less.
    pub has_unspelt: bool,
}

impl PartLowerBound {
    /// That of a part with no strokes.
    pub const NOTHING: PartLowerBound =
        PartLowerBound { cost: 0, most_paired: 0, fewest_same: 0, has_unspelt: false };
    /// That of a part of which nothing is known.
    pub const ANYTHING: PartLowerBound = PartLowerBound { most_paired: u32::MAX, ..PartLowerBound::NOTHING };
    /// That of pairing a part that nothing described can be paired with.
    pub const IMPOSSIBLE: PartLowerBound =
        PartLowerBound { cost: Cost::MAX, fewest_same: NOT_ALL_DESCRIBED, ..PartLowerBound::NOTHING };

    /// That of a pair with a described part of so many strokes.
    pub fn of_pair(cost: Cost, strokes: u32) -> PartLowerBound {
        PartLowerBound { cost, most_paired: strokes, ..PartLowerBound::IMPOSSIBLE }
    }

    /// That of being the same as a described part of so many strokes, in an entry that is equivalent.
    pub fn of_same_part(strokes: u32) -> PartLowerBound {
        PartLowerBound { most_paired: strokes, fewest_same: strokes, ..PartLowerBound::IMPOSSIBLE }
    }

    /// The lower bound of a part that may be taken in either of two ways.
    #[inline]
    pub fn or(self, other: PartLowerBound) -> PartLowerBound {
        PartLowerBound {
            cost: self.cost.min(other.cost),
            most_paired: self.most_paired.max(other.most_paired),
            fewest_same: self.fewest_same.min(other.fewest_same),
            has_unspelt: self.has_unspelt | other.has_unspelt,
        }
    }

    /// The lower bound of two parts together.
    #[inline]
    pub fn and(self, other: PartLowerBound) -> PartLowerBound {
        PartLowerBound {
            cost: self.cost.saturating_add(other.cost),
            most_paired: self.most_paired.saturating_add(other.most_paired),
            fewest_same: self.fewest_same.saturating_add(other.fewest_same),
            has_unspelt: self.has_unspelt | other.has_unspelt,
        }
    }

    #[inline]
    pub fn is_all_described(self) -> bool {
        self.fewest_same != NOT_ALL_DESCRIBED
    }

    /// Whether the part may be made of just the parts of a description that has so many strokes.
    #[inline]
    pub fn may_be_all_of(self, strokes: u32) -> bool {
        (self.fewest_same..=self.most_paired).contains(&strokes)
    }
}
