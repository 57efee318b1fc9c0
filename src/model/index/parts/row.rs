//! How one part is written in the table. All of this is part of the file format.
//!
//! A part has a head, a byte for its *kind*, and two *operands*. For nearly every part, the kind
//! tells the operator and the operands are the children: `⿰木日` has kind 1, and the ids of 木 and 日.
//! A part with three children or a rare operator doesn't fit that. Its operands are its operator
//! and the place of its children in a separate list, the *spill*.

use crate::model::eids::syntax::LEAF;

/// The number of a part. The inner parts come first, each after its children. The roots of the
/// entries follow, in order.
pub type PartId = u32;

/// A head or a functor: either a code point, or [`FIRST_STRING`] plus the number of a longer string.
pub type SymbolId = u32;

pub const FIRST_STRING: SymbolId = char::MAX as SymbolId + 1;

/// Stands for the head of a part that has none.
pub const NO_HEAD: SymbolId = SymbolId::MAX;

/// The most children that a node can have.
pub const MAX_ARITY: usize = 3;

const ARITY_BITS: u32 = 2;

/// A functor together with an arity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct OperatorId {
    /// The functor's symbol above two bits of arity.
    pub bits: u32,
}

impl OperatorId {
    /// `;` with no children, which is the operator of a character that is not taken apart.
    pub const LEAF: OperatorId = OperatorId::of_char(LEAF, 0);

    #[inline]
    pub const fn new(functor: SymbolId, arity: usize) -> OperatorId {
        OperatorId { bits: (functor << ARITY_BITS) | arity as u32 }
    }

    #[inline]
    pub const fn of_char(functor: char, arity: usize) -> OperatorId {
        OperatorId::new(functor as SymbolId, arity)
    }

    #[inline]
    pub const fn arity(self) -> usize {
        (self.bits % (1 << ARITY_BITS)) as usize
    }

    #[inline]
    pub fn functor(self) -> SymbolId {
        self.bits >> ARITY_BITS
    }

    /// The functor, or `None` if it is longer than one character.
    #[inline]
    pub fn character(self) -> Option<char> {
        char::from_u32(self.functor())
    }
}

/// The operators that nearly all parts have. A part's kind is its operator's index here.
pub const KIND_OPERATORS: [OperatorId; RARE_KIND as usize] = [
    OperatorId::LEAF,
    OperatorId::of_char('⿰', 2),
    OperatorId::of_char('⿱', 2),
    OperatorId::of_char('⿴', 2),
    OperatorId::of_char('⿵', 2),
    OperatorId::of_char('⿶', 2),
    OperatorId::of_char('⿷', 2),
    OperatorId::of_char('⿸', 2),
    OperatorId::of_char('⿹', 2),
    OperatorId::of_char('⿺', 2),
    OperatorId::of_char('⿻', 2),
    OperatorId::of_char(',', 2),
    OperatorId::of_char('〾', 1),
    OperatorId::of_char('⿲', 3),
    OperatorId::of_char('⿳', 3),
];

/// From this kind on, a part's children are in the spill.
pub const FIRST_SPILLED_KIND: u8 = 13;

/// The kind of a part with any other operator, and of a `;` leaf with no head.
pub const RARE_KIND: u8 = 15;

/// The kind that stands for this operator, if it has one of its own.
#[inline]
pub fn kind_of_operator(operator: OperatorId) -> Option<u8> {
    let index = KIND_OPERATORS.iter().position(|&known| known == operator)?;
    Some(index as u8)
}

/// The kind of a part with this head and this operator.
#[inline]
pub fn kind_of_part(head: SymbolId, operator: OperatorId) -> u8 {
    // A bare leaf has no head to be looked up by. As a rare part, it can be looked up by its functor.
    if head == NO_HEAD && operator == OperatorId::LEAF {
        return RARE_KIND;
    }
    kind_of_operator(operator).unwrap_or(RARE_KIND)
}

/// The two numbers that each part has in the section of operands.
#[derive(Clone, Copy)]
pub struct OperandPair {
    /// The first child, or the operator if the children are in the spill.
    pub first: u32,
    /// The second child, or the index in the spill of the first.
    pub second: u32,
}

impl OperandPair {
    #[inline(always)]
    pub fn from_bytes(bytes: [u8; 8]) -> OperandPair {
        let both = u64::from_le_bytes(bytes);
        OperandPair { first: both as u32, second: (both >> 32) as u32 }
    }

    #[inline(always)]
    pub fn to_bytes(self) -> [u8; 8] {
        let both = (u64::from(self.second) << 32) | u64::from(self.first);
        both.to_le_bytes()
    }
}

/// A part's operator and children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row {
    pub operator: OperatorId,
    /// The ids of the children. In a table, the rest are zeros.
    pub children: [PartId; MAX_ARITY],
}

impl Row {
    pub const LEAF: Row = Row { operator: OperatorId::LEAF, children: [0; MAX_ARITY] };

    /// A row with as many of these children as the operator takes.
    #[inline]
    pub fn new(operator: OperatorId, children: [PartId; MAX_ARITY]) -> Row {
        Row { operator, children }
    }

    #[inline]
    pub fn children(&self) -> &[PartId] {
        &self.children[..self.operator.arity()]
    }

    /// The children, and then ids that mean nothing.
    #[inline]
    pub fn padded_children(&self) -> [PartId; MAX_ARITY] {
        self.children
    }

    /// Makes a row from a part's kind and operands. `read_spill` gives an item of the spill.
    #[inline(always)]
    pub fn decode(kind: u8, operands: [u8; 8], read_spill: impl Fn(u32) -> PartId) -> Row {
        let OperandPair { first, second } = OperandPair::from_bytes(operands);
        if kind < FIRST_SPILLED_KIND {
            return Row { operator: KIND_OPERATORS[usize::from(kind)], children: [first, second, 0] };
        }

        let operator = OperatorId { bits: first };
        let child = |position: usize| {
            if position < operator.arity() { read_spill(second.wrapping_add(position as u32)) } else { 0 }
        };
        Row { operator, children: [child(0), child(1), child(2)] }
    }

    /// The operands for a part of this kind. Children that don't fit there are added to `spill`.
    #[inline]
    pub fn encode(self, kind: u8, spill: &mut Vec<[u8; 4]>) -> [u8; 8] {
        if kind < FIRST_SPILLED_KIND {
            let [first, second, _] = self.children;
            return OperandPair { first, second }.to_bytes();
        }

        let operands = OperandPair { first: self.operator.bits, second: spill.len() as u32 };
        spill.extend(self.children().iter().map(|child| child.to_le_bytes()));
        operands.to_bytes()
    }
}
