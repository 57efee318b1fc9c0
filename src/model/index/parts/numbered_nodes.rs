//! Numbers the nodes of an entry that is stored in a table of parts.
//!
//! One part may be at several places in an entry, so its id can't say which is meant. A parsed tree numbers
//! its nodes in prefix order, but to do that here we would have to know the size of every part. So each node
//! is given a whole range of numbers. The first is its own, and each later quarter is for one child:
//!
//! ```text
//!          ⿱       艹         ⿰         日         月
//! range    0..64    16..32     32..48     36..40     40..44
//! ```
//!
//! The ranges are really far longer. As in a parsed tree, the numbers rise in prefix order, the root is 0,
//! and a subtree is a range.

use std::iter;

use super::part::Part;
use crate::model::eids::NodeId;

/// A range is cut in four, so a number has two bits for each level.
const BITS_PER_LEVEL: u32 = 2;
/// The bits of all the levels. Some are left over, so that the end of the root's range fits in a number.
const PLACE_BITS: u32 = NodeId::BITS - BITS_PER_LEVEL;

/// A node of a stored entry, by its number.
#[derive(Clone, Copy)]
pub struct NodeNumber(pub NodeId);

impl NodeNumber {
    pub const ROOT: NodeNumber = NodeNumber(0);
    /// How far below the root a node can be, and still have a place.
    pub const MAX_DEPTH: usize = (PLACE_BITS / BITS_PER_LEVEL) as usize;

    /// How many low bits are for the levels below this one.
    #[inline]
    fn free_bits(self) -> u32 {
        self.0.trailing_zeros().min(PLACE_BITS) / BITS_PER_LEVEL * BITS_PER_LEVEL
    }

    /// The place of a child. The first has position 0.
    #[inline]
    pub fn child(self, position: usize) -> NodeNumber {
        NodeNumber(self.0 + ((position + 1) << (self.free_bits() - BITS_PER_LEVEL)))
    }

    /// The first number after those of this node's subtree.
    #[inline]
    pub fn end(self) -> NodeId {
        self.0 + (1 << self.free_bits())
    }

    /// The position of each child on the way down from the root to here.
    #[inline]
    pub fn path(self) -> impl Iterator<Item = usize> {
        let mut levels_left = self.0 << (NodeId::BITS - PLACE_BITS);
        iter::from_fn(move || {
            let quarter = levels_left >> (NodeId::BITS - BITS_PER_LEVEL);
            levels_left <<= BITS_PER_LEVEL;
            quarter.checked_sub(1)
        })
    }

    /// The part that is at this place in an entry.
    #[inline(always)]
    pub fn part_in(self, root: Part<'_>) -> Part<'_> {
        let mut id = root.id;
        for position in self.path() {
            id = root.table.row(id).children[position];
        }
        Part { id, ..root }
    }
}
