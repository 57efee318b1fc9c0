//! A tree as a flat array of nodes in prefix order, so that a subtree is a range of it.
//!
//! ```text
//!        【萌】⿱   艹   <明>⿰   日   月
//! id     0          1    2        3    4
//! end    5          2    5        4    5
//! ```
//!
//! A node's first child comes just after it, and each other child is at the `end` of the one
//! before. Working out the ends is called *linking*. It is put off until someone asks for a
//! [`Tree`], because most entries are turned away on their labels alone.

use std::ops::Range;

use super::node::{FIRST_STRING, NO_HEAD, Node, Symbol, pack_fingerprint, pack_operator};
use super::text::Text;

/// A node's index in its tree. The root is 0.
pub type NodeId = usize;

/// Where the bytes of a head or functor of more than one character are.
#[derive(Clone, Debug)]
pub enum StringSpan {
    /// The string is borrowed from the text that was parsed.
    InSource(Range<u32>),
    /// The string had escapes or invalid bytes, so its text is in [`TreeBuf::decoded`].
    Decoded(Range<u32>),
}

/// The storage behind a [`Tree`], reused from entry to entry.
#[derive(Clone, Debug, Default)]
pub struct TreeBuf {
    pub nodes: Vec<Node>,
    /// The strings that the symbols from [`FIRST_STRING`] on stand for.
    strings: Vec<StringSpan>,
    /// The text of the strings that can't be borrowed from the source.
    pub decoded: Vec<u8>,
    is_linked: bool,
    /// Scratch space for [`TreeBuf::link`].
    link_stack: Vec<u32>,
}

impl TreeBuf {
    #[inline]
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.strings.clear();
        self.decoded.clear();
        self.is_linked = false;
    }

    /// Gives a string a new symbol.
    pub fn add_string(&mut self, span: StringSpan) -> Symbol {
        let symbol = FIRST_STRING + self.strings.len() as u32;
        self.strings.push(span);
        symbol
    }

    /// Replaces the tree with a single node.
    pub fn set_leaf(&mut self, head: char, functor: &str) {
        self.clear();
        let functor = match Text::new(functor) {
            Text::Char(c) => c as Symbol,
            Text::Long(bytes) => {
                self.decoded.extend_from_slice(bytes);
                self.add_string(StringSpan::Decoded(0..bytes.len() as u32))
            }
        };
        self.nodes.push(Node::new(head as Symbol, functor, 0, 0));
    }

    /// The tree, given the bytes that it was parsed from.
    #[inline]
    pub fn tree<'a>(&'a mut self, source: &'a [u8]) -> Tree<'a> {
        if !self.is_linked {
            self.link();
        }
        Tree { buf: self, source }
    }

    /// Each node's head, or its functor if it has none. This much can turn most entries away
    /// before they are linked.
    #[inline]
    pub fn labels<'a>(&'a self, source: &'a [u8]) -> impl Iterator<Item = Text<'a>> {
        let unlinked = Tree { buf: self, source };
        self.nodes.iter().map(move |node| unlinked.text(node.label()))
    }

    /// The head of the root, without linking the tree.
    #[inline]
    pub fn root_head<'a>(&'a self, source: &'a [u8]) -> Option<Text<'a>> {
        let unlinked = Tree { buf: self, source };
        unlinked.head(0)
    }

    /// The functor of the root, without linking the tree.
    #[inline]
    pub fn root_functor<'a>(&'a self, source: &'a [u8]) -> Text<'a> {
        let unlinked = Tree { buf: self, source };
        unlinked.functor(0)
    }

    /// The heads and functors of more than one character.
    pub fn long_strings<'a>(&'a self, source: &'a [u8]) -> impl Iterator<Item = &'a [u8]> {
        let symbols = FIRST_STRING..FIRST_STRING + self.strings.len() as u32;
        symbols.map(move |symbol| self.string(source, symbol))
    }

    /// The bytes of a symbol that is not a code point.
    #[cold]
    fn string<'a>(&'a self, source: &'a [u8], symbol: Symbol) -> &'a [u8] {
        match &self.strings[(symbol - FIRST_STRING) as usize] {
            StringSpan::InSource(range) => &source[range.start as usize..range.end as usize],
            StringSpan::Decoded(range) => &self.decoded[range.start as usize..range.end as usize],
        }
    }

    /// Sets the `end` of every node.
    ///
    /// This works backwards, with a stack of the ends of the subtrees that have no parent yet. A
    /// node's children are on top, and the last child is the deepest of them. The node ends where
    /// that child does, so popping all the others leaves the node's own end on top.
    ///
    /// A leaf must push its end instead. To need no branch on the arity, every node writes a
    /// leaf's end just above the top, and only a leaf then moves the top up to it.
    fn link(&mut self) {
        if self.link_stack.len() <= self.nodes.len() {
            self.link_stack.resize(self.nodes.len() + 1, 0);
        }

        let stack = &mut self.link_stack[..];
        let mut top = 0;
        for (id, node) in self.nodes.iter_mut().enumerate().rev() {
            stack[top + 1] = id as u32 + 1;
            top = top + 1 - node.arity();
            node.end = stack[top];
        }
        self.is_linked = true;
    }

    /// The offset of the first node nested deeper than `limit`. The tree may be unfinished.
    pub fn first_deeper_than(&self, limit: usize) -> Option<usize> {
        // For each ancestor of the next node, how many of its children have yet to start. An
        // ancestor is kept until its last child has ended.
        let mut ancestors: Vec<u8> = Vec::new();
        for node in &self.nodes {
            if ancestors.len() > limit {
                return Some(node.offset as usize);
            }
            if let Some(children_left) = ancestors.last_mut() {
                *children_left -= 1;
            }
            ancestors.push(node.arity() as u8);
            while ancestors.last() == Some(&0) {
                ancestors.pop();
            }
        }
        None
    }

    /// The innermost node that still awaits a child.
    pub fn innermost_unfinished(&self) -> Option<UnfinishedNode> {
        // The whole subtrees after the node that have no parent yet.
        let mut subtrees = 0;
        for node in self.nodes.iter().rev() {
            if node.arity() > subtrees {
                let missing_children = node.arity() - subtrees;
                return Some(UnfinishedNode { offset: node.offset as usize, missing_children });
            }
            subtrees = subtrees - node.arity() + 1;
        }
        None
    }
}

/// A node whose entry ended before all its children had come.
pub struct UnfinishedNode {
    pub offset: usize,
    pub missing_children: usize,
}

/// A parsed entry. It borrows both the parser's storage and the text that was parsed.
#[derive(Clone, Copy, Debug)]
pub struct Tree<'a> {
    buf: &'a TreeBuf,
    source: &'a [u8],
}

impl<'a> Tree<'a> {
    /// The number of nodes.
    #[inline]
    pub fn size(self) -> usize {
        self.buf.nodes.len()
    }

    /// Whether any head or functor is longer than one character.
    #[inline]
    pub fn has_long_strings(self) -> bool {
        !self.buf.strings.is_empty()
    }

    #[inline]
    pub fn head(self, id: NodeId) -> Option<Text<'a>> {
        match self.buf.nodes[id].head {
            NO_HEAD => None,
            head => Some(self.text(head)),
        }
    }

    #[inline]
    pub fn node(self, id: NodeId) -> NodeRef<'a> {
        NodeRef { tree: self, node: self.buf.nodes[id] }
    }

    /// A range of nodes. This is quicker than asking for each by its id.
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
            Text::Char(c) => self.node(id).has_character_as_head(c),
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

    /// Whether the node has both this functor and this arity.
    #[inline]
    pub fn operator_is(self, id: NodeId, functor: Text<'_>, arity: usize) -> bool {
        match functor {
            Text::Char(c) => self.buf.nodes[id].operator == pack_operator(c as Symbol, arity),
            Text::Long(_) => self.arity(id) == arity && self.functor(id) == functor,
        }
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

/// A node that has been looked up, so that asking about it costs no further bounds check.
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

    #[inline]
    pub fn has_character_as_head(self, character: char) -> bool {
        self.node.head == character as Symbol
    }

    /// The node's head, or its functor if it has none.
    #[inline]
    pub fn label(self) -> Text<'a> {
        self.tree.text(self.node.label())
    }

    #[inline]
    pub fn functor(self) -> Text<'a> {
        self.tree.text(self.node.functor())
    }

    /// The node's functor and arity, from [`pack_operator`].
    #[inline]
    pub fn operator(self) -> u32 {
        self.node.operator
    }

    /// A number that stands for the node's head, functor and arity in any tree.
    ///
    /// A node with a longer string has none, since that string's symbol holds only in its own tree.
    #[inline]
    pub fn fingerprint(self) -> Option<u64> {
        let node = self.node;
        // Adding one wraps `NO_HEAD` round to 0, so that one comparison accepts it too.
        let head_is_short = node.head.wrapping_add(1) <= FIRST_STRING;
        let functor_is_short = node.functor() < FIRST_STRING;

        let fingerprint = pack_fingerprint(node.head, node.operator);
        (head_is_short & functor_is_short).then_some(fingerprint)
    }
}
