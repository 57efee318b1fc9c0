//! How one part is written in the table. All of it is part of the file format.

use xxhash_rust::xxh3::xxh3_64;

use crate::eids::syntax::LEAF;
use crate::eids::{Text, base_characters};

/// The inner parts come first, each after its children. The roots of the entries follow, in order.
pub type PartId = u32;

/// A code point, or [`FIRST_STRING`] plus the number of a longer string.
pub type Symbol = u32;
pub const FIRST_STRING: Symbol = char::MAX as Symbol + 1;
pub const NO_HEAD: Symbol = Symbol::MAX;

/// A functor's symbol above two bits of arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OperatorId(pub(super) u32);

impl OperatorId {
    pub const LEAF: OperatorId = OperatorId::new(LEAF as Symbol, 0);

    #[inline]
    pub const fn new(functor: Symbol, arity: usize) -> OperatorId {
        OperatorId(functor << 2 | arity as u32)
    }

    #[inline]
    pub const fn arity(self) -> usize {
        (self.0 & 3) as usize
    }

    #[inline]
    pub(super) fn functor(self) -> Symbol {
        self.0 >> 2
    }

    /// `None` if the functor is a longer string.
    #[inline]
    pub fn character(self) -> Option<char> {
        char::from_u32(self.functor())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    pub operator: OperatorId,
    /// Zero past the arity.
    pub(super) children: [PartId; 3],
}

impl Row {
    pub(super) const LEAF: Row = Row { operator: OperatorId::LEAF, children: [0; 3] };

    #[inline]
    pub fn children(&self) -> &[PartId] {
        &self.children[..self.operator.arity()]
    }

    /// From a part's kind and operands. `spilled` reads the list that holds the children which
    /// don't fit there.
    #[inline(always)]
    pub(super) fn decode(kind: u8, operands: [u8; 8], spilled: impl Fn(u32) -> u32) -> Row {
        let operands = u64::from_le_bytes(operands);
        let (first, second) = (operands as u32, (operands >> 32) as u32);
        if kind < FIRST_SPILLED {
            return Row { operator: KINDS[usize::from(kind)], children: [first, second, 0] };
        }
        let operator = OperatorId(first);
        let child =
            |place| if place < operator.arity() { spilled(second.wrapping_add(place as u32)) } else { 0 };
        Row { operator, children: [child(0), child(1), child(2)] }
    }
}

const fn kind(functor: char, arity: usize) -> OperatorId {
    OperatorId::new(functor as Symbol, arity)
}

/// The operators that nearly all parts have. A part's kind is its operator's place here.
pub(super) const KINDS: [OperatorId; RARE as usize] = [
    OperatorId::LEAF,
    kind('⿰', 2),
    kind('⿱', 2),
    kind('⿴', 2),
    kind('⿵', 2),
    kind('⿶', 2),
    kind('⿷', 2),
    kind('⿸', 2),
    kind('⿹', 2),
    kind('⿺', 2),
    kind('⿻', 2),
    kind(',', 2),
    kind('〾', 1),
    kind('⿲', 3),
    kind('⿳', 3),
];
/// From this kind on, the operands are the operator and the place of the children in the spill.
pub(super) const FIRST_SPILLED: u8 = 13;
/// The kind of any other operator, and of a `;` leaf with no head.
pub(super) const RARE: u8 = 15;

#[inline]
pub(super) fn kind_of(head: Symbol, operator: OperatorId) -> u8 {
    let is_bare_leaf = head == NO_HEAD && operator == OperatorId::LEAF;
    KINDS.iter().position(|&known| known == operator && !is_bare_leaf).map_or(RARE, |kind| kind as u8)
}

/// A link from a child to a parent is the parent's number above a slot, which tells the parent's
/// kind and which of its children this is. So most searches need not read the parent's row.
pub(super) const SLOT_BITS: u32 = 5;
pub(super) const MAX_PARTS: usize = 1 << (u32::BITS - SLOT_BITS);
/// The slot of every child of a part of the rare kind.
pub(super) const RARE_SLOT: u32 = FIRST_SLOTS[RARE as usize];

/// By kind, the slot of its first child.
pub(super) const FIRST_SLOTS: [u32; RARE as usize + 1] = {
    let (mut slots, mut kind) = ([0; RARE as usize + 1], 0);
    while kind < KINDS.len() {
        slots[kind + 1] = slots[kind] + KINDS[kind].arity() as u32;
        kind += 1;
    }
    assert!(slots[kind] < 1 << SLOT_BITS);
    slots
};

/// Its low bits choose the bucket that lists the parts with this head. Neighbouring characters
/// share one, so a look-up reads few pages. Variation selectors are left out, so that `-i` finds
/// their entries under the base character.
#[inline]
pub(super) fn head_key(head: Text<'_>) -> u32 {
    match head {
        Text::Char(c) => c as u32 / 4,
        // Every variation selector starts with one of these bytes.
        Text::Long(bytes) if memchr::memchr2(0xEF, 0xF3, bytes).is_none() => xxh3_64(bytes) as u32,
        Text::Long(_) => match Text::new(&base_characters(&head.to_str()).collect::<String>()) {
            Text::Long(base) => xxh3_64(base) as u32,
            character => head_key(character),
        },
    }
}

/// Likewise for the parts of the rare kind.
pub(super) fn functor_key(functor: Text<'_>) -> u32 {
    xxh3_64(functor.bytes(&mut [0; 4])) as u32
}

/// A string's record is its start above its length. The start counts through the dictionary's text
/// and then on through the index's own strings.
pub(super) const STRING_LENGTH_BITS: u32 = 25;
