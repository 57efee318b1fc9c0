//! The links that lead from a part up to its parents. Their layout is part of the file format.
//!
//! Besides the parent's id, a link has a *slot*, which tells the parent's kind and which of its
//! children this is. Slot 0 is the left of ⿰, slot 1 its right, slot 2 the top of ⿱, and so on. So a
//! search for "木 on the left of ⿰" can choose among 木's links without reading any parent's row.

use super::row::{KIND_OPERATORS, OperatorId, PartId, RARE_KIND};

const SLOT_BITS: u32 = 5;

/// A table holds no more parts than a link can name.
pub const MAX_PARTS: usize = 1 << (u32::BITS - SLOT_BITS);

/// The slot of every child of a part of the rare kind. Only the parent's row can tell more.
pub const RARE_SLOT: u32 = FIRST_SLOTS[RARE_KIND as usize];

/// For each kind, the slot of its first child.
const FIRST_SLOTS: [u32; RARE_KIND as usize + 1] = {
    let mut slots = [0; RARE_KIND as usize + 1];
    let mut kind = 0;
    while kind < KIND_OPERATORS.len() {
        slots[kind + 1] = slots[kind] + KIND_OPERATORS[kind].arity() as u32;
        kind += 1;
    }
    assert!(slots[kind] < 1 << SLOT_BITS);
    slots
};

#[derive(Clone, Copy)]
pub struct ParentLink {
    pub parent: PartId,
    pub slot: u32,
}

impl ParentLink {
    /// The link up to a parent of this kind from its child at this position.
    #[inline(always)]
    pub fn new(parent: PartId, kind: u8, position: usize) -> ParentLink {
        let slot = FIRST_SLOTS[usize::from(kind)] + position as u32;
        ParentLink { parent, slot: slot.min(RARE_SLOT) }
    }

    #[inline(always)]
    pub fn decode(stored: u32) -> ParentLink {
        ParentLink { parent: stored >> SLOT_BITS, slot: stored % (1 << SLOT_BITS) }
    }

    #[inline(always)]
    pub fn encode(self) -> u32 {
        (self.parent << SLOT_BITS) | self.slot
    }
}

/// Says which links to follow, by the parent's operator and the child's position under it.
pub struct LinkFilter<F> {
    test: F,
    /// A bit for each slot that passes the test. The bit for [`RARE_SLOT`] is never set.
    accepted_slots: u32,
}

impl<F: Fn(OperatorId, usize) -> bool> LinkFilter<F> {
    /// `test` is asked once about each slot now, and later about each link to a rare parent.
    pub fn new(test: F) -> Self {
        let mut accepted_slots = 0;
        for (&operator, first_slot) in KIND_OPERATORS.iter().zip(FIRST_SLOTS) {
            for position in 0..operator.arity() {
                if test(operator, position) {
                    accepted_slots |= 1 << (first_slot + position as u32);
                }
            }
        }
        LinkFilter { test, accepted_slots }
    }

    #[inline(always)]
    pub fn accepts_slot(&self, slot: u32) -> bool {
        (self.accepted_slots >> slot) & 1 != 0
    }

    #[inline(always)]
    pub fn accepts(&self, operator: OperatorId, position: usize) -> bool {
        (self.test)(operator, position)
    }
}
