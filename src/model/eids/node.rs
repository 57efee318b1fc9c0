//! One node of a tree, packed into sixteen bytes.

use super::text::Text;

/// A head or functor as a number: a code point, or [`FIRST_STRING`] plus an index into the tree's
/// list of longer strings.
pub type Symbol = u32;

/// The first symbol that is not a code point.
pub const FIRST_STRING: Symbol = char::MAX as Symbol + 1;

/// The head of a node that has none.
pub const NO_HEAD: Symbol = Symbol::MAX;

/// An arity is from 0 to 3.
const ARITY_BITS: u32 = 2;
const ARITY_MASK: u32 = (1 << ARITY_BITS) - 1;

/// Packs a functor and an arity into an *operator*, so that one comparison tests both.
#[inline]
pub const fn pack_operator(functor: Symbol, arity: usize) -> u32 {
    functor << ARITY_BITS | arity as u32
}

/// Packs a head and an operator into a *fingerprint*, which stands for the node in any tree.
#[inline]
pub fn pack_fingerprint(head: Symbol, operator: u32) -> u64 {
    u64::from(operator) << 32 | u64::from(head)
}

/// The fingerprint of a node that is in no tree. It has none if one of its strings is longer than a character.
#[inline]
pub fn fingerprint_of(head: Option<Text<'_>>, functor: Text<'_>, arity: usize) -> Option<u64> {
    let head = match head {
        Some(head) => head.as_char()? as Symbol,
        None => NO_HEAD,
    };
    Some(pack_fingerprint(head, pack_operator(functor.as_char()? as Symbol, arity)))
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub head: Symbol,
    /// The functor and the arity, from [`pack_operator`].
    pub operator: u32,
    /// Where the node's text starts, in bytes from the entry's start.
    pub offset: u32,
    /// The first node after this one's subtree. It is 0 until the tree is linked.
    pub end: u32,
}

impl Node {
    #[inline]
    pub fn new(head: Symbol, functor: Symbol, arity: usize, offset: usize) -> Self {
        Node { head, operator: pack_operator(functor, arity), offset: offset as u32, end: 0 }
    }

    #[inline]
    pub fn functor(self) -> Symbol {
        self.operator >> ARITY_BITS
    }

    #[inline]
    pub fn arity(self) -> usize {
        (self.operator & ARITY_MASK) as usize
    }

    /// The node's head, or its functor if it has none.
    #[inline]
    pub fn label(self) -> Symbol {
        // Nodes with and without heads come in no order, so a branch would often be mispredicted.
        std::hint::select_unpredictable(self.head == NO_HEAD, self.functor(), self.head)
    }
}
