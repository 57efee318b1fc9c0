//! Fills the table of parts from a dictionary's entries, numbering each distinct part once.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::row::{self, FIRST_SPILLED, FIRST_STRING, NO_HEAD, OperatorId, PartId, Row, Symbol};
use crate::eids::{Text, Tree, read_common_node, read_plain_node};

/// The short way reads no entry longer or deeper than this, so it can pass no limit of the parser's.
const MAX_SHORT_BYTES: usize = 4 << 10;
const MAX_SHORT_DEPTH: usize = 32;
const RECENT_BITS: u32 = 14;

/// Parts as the file has them.
#[derive(Default)]
pub(super) struct Columns {
    pub heads: Vec<[u8; 4]>,
    pub kinds: Vec<u8>,
    pub operands: Vec<[u8; 8]>,
}

impl Columns {
    #[inline]
    fn push(&mut self, head: Symbol, row: Row, spill: &mut Vec<[u8; 4]>) {
        let (kind, [mut first, mut second, _]) = (row::kind_of(head, row.operator), row.children);
        if kind >= FIRST_SPILLED {
            (first, second) = (row.operator.0, spill.len() as u32);
            spill.extend(row.children().iter().map(|child| child.to_le_bytes()));
        }
        self.heads.push(head.to_le_bytes());
        self.kinds.push(kind);
        self.operands.push((u64::from(second) << 32 | u64::from(first)).to_le_bytes());
    }

    #[inline]
    pub fn get(&self, id: usize, spill: &[[u8; 4]]) -> (Symbol, Row) {
        let row =
            Row::decode(self.kinds[id], self.operands[id], |place| u32::from_le_bytes(spill[place as usize]));
        (u32::from_le_bytes(self.heads[id]), row)
    }
}

/// The distinct strings of more than one character.
pub(super) struct Strings<'t> {
    /// A string that is spelt out in this is not copied.
    pub text: &'t [u8],
    /// Each one's start and length. The starts count through the text and on through `own`.
    pub spans: Vec<(usize, usize)>,
    pub own: Vec<u8>,
}

impl Strings<'_> {
    pub fn get(&self, number: u32) -> &[u8] {
        let (start, length) = self.spans[number as usize];
        start
            .checked_sub(self.text.len())
            .map_or_else(|| &self.text[start..], |start| &self.own[start..])
            .split_at(length)
            .0
    }

    #[inline]
    pub fn text_of(&self, symbol: Symbol) -> Text<'_> {
        char::from_u32(symbol).map_or_else(|| Text::Long(self.get(symbol - FIRST_STRING)), Text::Char)
    }

    fn add(&mut self, string: &[u8]) {
        let start = if self.text.as_ptr_range().contains(&string.as_ptr()) {
            string.as_ptr().addr() - self.text.as_ptr().addr()
        } else {
            self.own.extend_from_slice(string);
            self.text.len() + self.own.len() - string.len()
        };
        self.spans.push((start, string.len()));
    }
}

/// Where a part with some head was last spelt out in the text.
#[derive(Clone, Copy, Default)]
struct Recent {
    start: usize,
    length: u32,
    id: PartId,
}

/// Numbers by their hashes. It keeps each hash, so that growing reads nothing else.
#[derive(Default)]
struct Known(HashTable<(u32, u32)>);

impl Known {
    /// The number that `is_same` accepts, or else `new`, which is added.
    #[inline]
    fn find_or_add(&mut self, hash: u64, is_same: impl Fn(u32) -> bool, new: u32) -> u32 {
        let (short, spread) = (hash as u32, |short: u32| u64::from(short) << 32 | u64::from(short));
        let found = self.0.entry(
            spread(short),
            |known| known.0 == short && is_same(known.1),
            |known| spread(known.0),
        );
        found.or_insert((short, new)).get().1
    }
}

pub struct Interner<'t> {
    text: &'t [u8],
    pub(super) inner: Columns,
    pub(super) roots: Columns,
    pub(super) spill: Vec<[u8; 4]>,
    pub(super) strings: Strings<'t>,
    pub(super) faults: Vec<[u8; 4]>,
    hasher: RandomState,
    known_parts: Known,
    known_strings: Known,
    /// By a hash of the head.
    recent: Vec<Recent>,
    /// The finished subtrees of the tree that is being read.
    stack: Vec<PartId>,
}

impl<'t> Interner<'t> {
    /// Strings are kept as places in `kept_text`, which is the text or else empty.
    pub fn new(text: &'t [u8], kept_text: &'t [u8]) -> Self {
        let (inner, roots, spill, faults, hasher, known_parts, known_strings, stack) = Default::default();
        let strings = Strings { text: kept_text, spans: Vec::new(), own: Vec::new() };
        let recent = vec![Recent::default(); 1 << RECENT_BITS];
        Interner {
            text,
            inner,
            roots,
            spill,
            strings,
            faults,
            hasher,
            known_parts,
            known_strings,
            recent,
            stack,
        }
    }

    pub fn entries(&self) -> usize {
        self.roots.kinds.len()
    }

    /// Whether there is room for one more entry of any size.
    pub fn has_room(&self) -> bool {
        self.inner.kinds.len() + self.entries() < row::MAX_PARTS - crate::eids::MAX_ENTRY_BYTES
    }

    pub fn add_fault(&mut self) {
        self.faults.push((self.entries() as u32).to_le_bytes());
        self.roots.push(NO_HEAD, Row::LEAF, &mut self.spill);
    }

    pub fn add_tree(&mut self, tree: Tree<'_>) {
        // Backwards, so that each node finds its children on the stack, the first on top.
        for id in (0..tree.size()).rev() {
            let head = tree.head(id).map_or(NO_HEAD, |head| self.symbol(head));
            let mut row = Row {
                operator: OperatorId::new(self.symbol(tree.functor(id)), tree.arity(id)),
                children: [0; 3],
            };
            row.children[..tree.arity(id)].fill_with(|| self.stack.pop().expect("the tree is whole"));
            if id == 0 {
                self.roots.push(head, row, &mut self.spill);
            } else {
                let part = self.part(head, row);
                self.stack.push(part);
            }
        }
    }

    /// The short way, for an entry at `start` that is all common or plain nodes and that `is_end` accepts the
    /// end of. A part whose bytes were seen before is not read again: a tree's text shows where it
    /// ends, so text that starts with the same bytes starts with the same tree.
    #[inline]
    pub fn add_common_entry(&mut self, start: usize, is_end: impl FnOnce(usize) -> bool) -> Option<usize> {
        let text = &self.text[..self.text.len().min(start + MAX_SHORT_BYTES)];
        let (head, operator, length) = self.node(text, start)?;
        let (row, end) = self.children(text, start + length, operator, 0).filter(|read| is_end(read.1))?;
        self.roots.push(head, row, &mut self.spill);
        Some(end)
    }

    /// A node's head, operator and length, if it has no line break in it and needs no decoding.
    #[inline(always)]
    fn node(&mut self, text: &[u8], at: usize) -> Option<(Symbol, OperatorId, usize)> {
        let Some(node) = read_common_node(text, at) else { return self.node_with_strings(text, at) };
        let head = node.head().unwrap_or(NO_HEAD);
        (head >= ' ' as Symbol).then_some((head, OperatorId::new(node.functor, node.arity), node.length))
    }

    #[inline(never)]
    fn node_with_strings(&mut self, text: &[u8], at: usize) -> Option<(Symbol, OperatorId, usize)> {
        let node = read_plain_node(text, at)?;
        let head = node.head.map_or(NO_HEAD, |head| self.symbol(head));
        Some((head, OperatorId::new(self.symbol(node.functor), node.arity), node.end - at))
    }

    #[inline(always)]
    fn children(
        &mut self,
        text: &[u8],
        mut at: usize,
        operator: OperatorId,
        depth: usize,
    ) -> Option<(Row, usize)> {
        let mut children = [0; 3];
        for child in &mut children[..operator.arity()] {
            (*child, at) = self.common_part(text, at, depth + 1)?;
        }
        Some((Row { operator, children }, at))
    }

    fn common_part(&mut self, text: &[u8], start: usize, depth: usize) -> Option<(PartId, usize)> {
        let (head, operator, length) = self.node(text, start).filter(|_| depth < MAX_SHORT_DEPTH)?;
        let slot = (head.wrapping_mul(0x9E37_79B1) >> (u32::BITS - RECENT_BITS)) as usize;
        let recent = self.recent[slot];
        if recent.length > 0
            && text[start..].starts_with(&self.text[recent.start..][..recent.length as usize])
        {
            return Some((recent.id, start + recent.length as usize));
        }
        let (row, end) = self.children(text, start + length, operator, depth)?;
        let id = self.part(head, row);
        if head != NO_HEAD {
            self.recent[slot] = Recent { start, length: (end - start) as u32, id };
        }
        Some((id, end))
    }

    #[inline]
    fn part(&mut self, head: Symbol, row: Row) -> PartId {
        let Interner { inner, spill, hasher, known_parts, .. } = self;
        let new = inner.kinds.len() as PartId;
        let is_same = |id: PartId| inner.get(id as usize, spill) == (head, row);
        // Most new parts come just after their newest child. Those are found there, and not in the
        // table, which then stays small even for a word list, whose parts seldom recur.
        let id = match row.children().iter().max().map(|newest| newest + 1) {
            Some(next) if next == new || is_same(next) => next,
            _ => known_parts.find_or_add(hasher.hash_one((head, row.operator.0, row.children)), is_same, new),
        };
        if id == new {
            inner.push(head, row, spill);
        }
        id
    }

    #[inline]
    fn symbol(&mut self, text: Text<'_>) -> Symbol {
        let string = match text {
            Text::Char(c) => return c.into(),
            Text::Long(string) => string,
        };
        let Interner { strings, hasher, known_strings, .. } = self;
        let new = strings.spans.len() as u32;
        let number =
            known_strings.find_or_add(hasher.hash_one(string), |known| strings.get(known) == string, new);
        if number == new {
            strings.add(string);
        }
        FIRST_STRING + number
    }
}
