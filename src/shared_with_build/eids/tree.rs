//! A tree as a flat array of nodes in prefix order, so that a subtree is a range of it.

use std::ops::Range;

use super::syntax::LEAF;
use super::text::Text;

/// A node's place in its tree. The root is 0.
pub type NodeId = usize;

/// A code point, or `FIRST_STRING` plus a place in the tree's list of longer strings.
pub(super) type Symbol = u32;
const FIRST_STRING: Symbol = char::MAX as Symbol + 1;
pub(super) const NO_HEAD: Symbol = Symbol::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    head: Symbol,
    /// The functor's symbol, then two bits of arity.
    operator: u32,
    /// Where its text starts, in bytes from the entry's start.
    offset: u32,
    /// The first node after its subtree. Set by [`TreeBuf::link`].
    end: u32,
}

impl Node {
    #[inline]
    pub(super) fn new(head: Symbol, functor: Symbol, arity: usize, offset: usize) -> Self {
        Node { head, operator: functor << 2 | arity as u32, offset: offset as u32, end: 0 }
    }

    #[inline]
    fn label(self) -> Symbol {
        std::hint::select_unpredictable(self.head == NO_HEAD, self.operator >> 2, self.head)
    }

    #[inline]
    fn arity(self) -> usize {
        (self.operator & 3) as usize
    }
}

#[derive(Clone, Debug)]
pub(super) enum Stored {
    InSource(Range<u32>),
    /// It had escapes or invalid bytes, so its text is in [`TreeBuf::decoded`].
    Decoded(Range<u32>),
}

/// The storage behind a [`Tree`], reused from entry to entry.
#[derive(Clone, Debug, Default)]
pub struct TreeBuf {
    pub(super) nodes: Vec<Node>,
    strings: Vec<Stored>,
    pub(super) decoded: Vec<u8>,
    linked: bool,
    /// Room for linking.
    ends: Vec<u32>,
}

impl TreeBuf {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.strings.clear();
        self.decoded.clear();
        self.linked = false;
    }

    pub(super) fn add_string(&mut self, string: Stored) -> Symbol {
        self.strings.push(string);
        FIRST_STRING + self.strings.len() as u32 - 1
    }

    /// Replaces the tree with a single node.
    pub fn set_leaf(&mut self, head: char, functor: &str) {
        self.clear();
        let functor = match Text::new(functor) {
            Text::Char(c) => c as Symbol,
            Text::Long(bytes) => {
                self.decoded.extend_from_slice(bytes);
                self.add_string(Stored::Decoded(0..bytes.len() as u32))
            }
        };
        self.nodes.push(Node::new(head as Symbol, functor, 0, 0));
    }

    /// The tree, given the bytes that it was parsed from.
    #[inline]
    pub fn tree<'a>(&'a mut self, source: &'a [u8]) -> Tree<'a> {
        if !self.linked {
            self.link();
        }
        Tree { buf: self, source }
    }

    /// Each node's head, or its functor if it has none. This much can turn most entries away
    /// before they are linked.
    #[inline]
    pub fn labels<'a>(&'a self, source: &'a [u8]) -> impl Iterator<Item = Text<'a>> {
        let tree = Tree { buf: self, source };
        self.nodes.iter().map(move |node| tree.text(node.label()))
    }

    /// It needs no linking either.
    #[inline]
    pub fn root_head<'a>(&'a self, source: &'a [u8]) -> Option<Text<'a>> {
        Tree { buf: self, source }.head(0)
    }

    /// The heads and functors of more than one character.
    pub fn long_strings<'a>(&'a self, source: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        (FIRST_STRING..).take(self.strings.len()).map(move |symbol| self.string(source, symbol))
    }

    #[cold]
    fn string<'a>(&'a self, source: &'a [u8], symbol: Symbol) -> &'a [u8] {
        let (bytes, range) = match &self.strings[(symbol - FIRST_STRING) as usize] {
            Stored::InSource(range) => (source, range),
            Stored::Decoded(range) => (&self.decoded[..], range),
        };
        &bytes[range.start as usize..range.end as usize]
    }

    /// Works backwards with a stack of the ends of finished subtrees, and no branch on the arity.
    fn link(&mut self) {
        if self.ends.len() <= self.nodes.len() {
            self.ends.resize(self.nodes.len() + 1, 0);
        }
        let (ends, mut top) = (&mut self.ends[..], 0);
        for (id, node) in self.nodes.iter_mut().enumerate().rev() {
            ends[top + 1] = id as u32 + 1;
            top = top + 1 - node.arity();
            node.end = ends[top];
        }
        self.linked = true;
    }

    /// The offset of the first node nested deeper than `limit`. The tree may be unfinished.
    pub(super) fn first_deeper_than(&self, limit: usize) -> Option<usize> {
        let mut awaited: Vec<u8> = Vec::new();
        for node in &self.nodes {
            if awaited.len() > limit {
                return Some(node.offset as usize);
            }
            if let Some(siblings) = awaited.last_mut() {
                *siblings -= 1;
            }
            awaited.push(node.arity() as u8);
            while awaited.pop_if(|children| *children == 0).is_some() {}
        }
        None
    }

    /// The offset of the innermost node that still awaits a child, and how many it lacks.
    pub(super) fn innermost_unfinished(&self) -> Option<(usize, usize)> {
        let mut finished = 0;
        for node in self.nodes.iter().rev() {
            if node.arity() > finished {
                return Some((node.offset as usize, node.arity() - finished));
            }
            finished = finished - node.arity() + 1;
        }
        None
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    buf: &'a TreeBuf,
    source: &'a [u8],
}

impl<'a> Tree<'a> {
    #[inline]
    pub fn size(self) -> usize {
        self.buf.nodes.len()
    }

    #[inline]
    pub fn head(self, id: NodeId) -> Option<Text<'a>> {
        let head = self.buf.nodes[id].head;
        (head != NO_HEAD).then(|| self.text(head))
    }

    #[inline]
    pub fn node(self, id: NodeId) -> NodeRef<'a> {
        NodeRef { tree: self, node: self.buf.nodes[id] }
    }

    /// Quicker than asking about each by its number.
    #[inline]
    pub fn nodes(self, ids: Range<NodeId>) -> impl Iterator<Item = NodeRef<'a>> {
        self.buf.nodes[ids].iter().map(move |&node| NodeRef { tree: self, node })
    }

    #[inline]
    pub fn has_head(self, id: NodeId) -> bool {
        self.node(id).has_head()
    }

    #[inline]
    pub fn head_is(self, id: NodeId, head: Text<'_>) -> bool {
        match head {
            Text::Char(c) => self.buf.nodes[id].head == c as Symbol,
            Text::Long(_) => self.head(id) == Some(head),
        }
    }

    #[inline]
    pub fn functor(self, id: NodeId) -> Text<'a> {
        self.node(id).functor()
    }

    #[inline]
    pub fn arity(self, id: NodeId) -> usize {
        self.buf.nodes[id].arity()
    }

    #[inline]
    pub fn operator_is(self, id: NodeId, functor: Text<'_>, arity: usize) -> bool {
        match functor {
            Text::Char(c) => self.buf.nodes[id].operator == (c as u32) << 2 | arity as u32,
            Text::Long(_) => self.arity(id) == arity && self.functor(id) == functor,
        }
    }

    /// Whether the node's functor is the nullary semicolon.
    #[inline]
    pub fn is_plain_leaf(self, id: NodeId) -> bool {
        self.node(id).is_plain_leaf()
    }

    /// The first node after the subtree of `id`.
    #[inline]
    pub fn end(self, id: NodeId) -> NodeId {
        self.buf.nodes[id].end as usize
    }

    #[inline]
    pub fn children(self, id: NodeId) -> impl Iterator<Item = NodeId> + 'a {
        let mut next = id + 1;
        (0..self.arity(id)).map(move |_| {
            let child = next;
            next = self.end(child);
            child
        })
    }

    /// Where the node's text starts, in bytes from the entry's start.
    pub fn offset(self, id: NodeId) -> usize {
        self.buf.nodes[id].offset as usize
    }

    #[inline]
    fn text(self, symbol: Symbol) -> Text<'a> {
        match char::from_u32(symbol) {
            Some(c) => Text::Char(c),
            None => Text::Long(self.buf.string(self.source, symbol)),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct NodeRef<'a> {
    tree: Tree<'a>,
    node: Node,
}

impl<'a> NodeRef<'a> {
    #[inline]
    pub fn has_head(self) -> bool {
        self.node.head != NO_HEAD
    }

    /// Its head, or its functor if it has none.
    #[inline]
    pub fn label(self) -> Text<'a> {
        self.tree.text(self.node.label())
    }

    #[inline]
    pub fn functor(self) -> Text<'a> {
        self.tree.text(self.node.operator >> 2)
    }

    #[inline]
    pub fn is_plain_leaf(self) -> bool {
        self.node.operator == (LEAF as Symbol) << 2
    }

    /// A bit of its own for each functor from ⿰ to ⿿ with each arity, and none for any other.
    #[inline]
    pub fn description_bit(self) -> u64 {
        1u64.unbounded_shl(self.node.operator.wrapping_sub(('⿰' as u32) << 2))
    }

    pub const fn description_bit_of(functor: char, arity: usize) -> u64 {
        1 << ((functor as usize - '⿰' as usize) << 2 | arity)
    }

    /// A number that stands for its head, functor and arity in any tree, if both are single characters.
    #[inline]
    pub fn fingerprint(self) -> Option<u64> {
        let Node { head, operator, .. } = self.node;
        let is_short = (head.wrapping_add(1) <= FIRST_STRING) & (operator >> 2 < FIRST_STRING);
        is_short.then_some(u64::from(operator) << 32 | u64::from(head))
    }
}
