//! Fills the table of parts from a dictionary's entries, numbering each distinct part once.
//!
//! There are two ways in. [`Interner::add_tree`] takes any parsed entry. The fast path,
//! [`Interner::try_add_unparsed`], reads a simple entry straight from the text, and skips over the
//! parts in it whose bytes it has seen before.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::draft::InternedParts;
use crate::model::eids::{MAX_ENTRY_BYTES, Text, Tree, read_common_node, read_plain_node};
use crate::model::index::keys::GOLDEN_MULTIPLIER;
use crate::model::index::parts::link::MAX_PARTS;
use crate::model::index::parts::row::{FIRST_STRING, MAX_ARITY, NO_HEAD, OperatorId, PartId, Row, SymbolId};
use crate::model::index::parts::strings::StringPool;

// The fast path reads no entry that is longer or deeper than this. So it can't accept one that
// passes a limit of the parser's.
const MAX_FAST_BYTES: usize = 4 << 10;
const MAX_FAST_DEPTH: usize = 32;

/// The cache of recent parts has two to this power of slots. With more it would miss less often, and
/// take more room in the CPU's cache.
const RECENT_SLOT_BITS: u32 = 14;

/// Where a part with some head was last spelt out in the text.
#[derive(Clone, Copy, Default)]
struct RecentPart {
    start: usize,
    /// The length of the part's text, which is 0 in a slot that has not been used.
    length: u32,
    id: PartId,
}

/// One node that the fast path has read, without its children.
struct ScannedNode {
    head: SymbolId,
    operator: OperatorId,
    /// How many bytes of text the node takes.
    length: usize,
}

pub struct Interner<'t> {
    text: &'t [u8],
    parts: InternedParts<'t>,
    hasher: RandomState,
    /// Finds the id of an inner part from its head and row.
    part_ids: Numbering,
    /// Finds the number of a string from its bytes.
    string_numbers: Numbering,
    /// The parts that the fast path has read lately, each in the slot that its head hashes to.
    recent: Vec<RecentPart>,
    /// The finished subtrees of the tree that is being added.
    stack: Vec<PartId>,
}

impl<'t> Interner<'t> {
    /// Makes an interner for the entries of `text`.
    ///
    /// `kept_text` is what the index's reader will have to find strings in. It is the same text, or
    /// is empty if the index must hold all its strings itself.
    pub fn new(text: &'t [u8], kept_text: &'t [u8]) -> Self {
        Interner {
            text,
            parts: InternedParts::new(StringPool::new(kept_text)),
            hasher: RandomState::default(),
            part_ids: Numbering::default(),
            string_numbers: Numbering::default(),
            recent: vec![RecentPart::default(); 1 << RECENT_SLOT_BITS],
            stack: Vec::new(),
        }
    }

    /// Returns the parts, and frees the hash tables.
    pub fn finish(self) -> InternedParts<'t> {
        self.parts
    }

    pub fn entry_count(&self) -> usize {
        self.parts.roots.len()
    }

    /// Whether there is room for one more entry of any size.
    pub fn has_room(&self) -> bool {
        // An entry has no more nodes than bytes.
        self.parts.inner.len() + self.entry_count() < MAX_PARTS - MAX_ENTRY_BYTES
    }

    /// Adds an entry that doesn't parse. It gets a root all the same, so that roots and entries
    /// stay in step.
    pub fn add_fault(&mut self) {
        let entry = self.entry_count() as u32;
        self.parts.faults.push(entry.to_le_bytes());
        self.parts.push_root(NO_HEAD, Row::LEAF);
    }

    /// Adds a parsed entry.
    pub fn add_tree(&mut self, tree: Tree<'_>) {
        // Going backwards, each node finds its children on the stack, with the first on top.
        for node in (0..tree.size()).rev() {
            let head = self.intern_head(tree.head(node));
            let functor = self.intern_symbol(tree.functor(node));
            let arity = tree.arity(node);

            let mut children = [0; MAX_ARITY];
            for child in &mut children[..arity] {
                *child = self.stack.pop().expect("the tree is whole");
            }

            let row = Row { operator: OperatorId::new(functor, arity), children };
            if node == 0 {
                self.parts.push_root(head, row);
            } else {
                let id = self.intern_part(head, row);
                self.stack.push(id);
            }
        }
    }

    /// Adds the entry at `start` by the fast path, and returns where it ends.
    ///
    /// Returns `None` if the entry has a node that is neither common nor plain, or if `accepts_end`
    /// refuses its end. The caller must then parse it.
    #[inline]
    pub fn try_add_unparsed(
        &mut self,
        start: usize,
        accepts_end: impl FnOnce(usize) -> bool,
    ) -> Option<usize> {
        let limit = self.text.len().min(start + MAX_FAST_BYTES);
        let text = &self.text[..limit];

        let root = self.scan_node(text, start)?;
        let (row, end) = self.scan_children(text, start + root.length, root.operator, 0)?;
        if !accepts_end(end) {
            return None;
        }
        self.parts.push_root(root.head, row);
        Some(end)
    }

    /// Reads the node at `at`, if it has no line break in it and needs no decoding.
    #[inline(always)]
    fn scan_node(&mut self, text: &[u8], at: usize) -> Option<ScannedNode> {
        let Some(node) = read_common_node(text, at) else {
            return self.scan_plain_node(text, at);
        };
        let head = node.head().unwrap_or(NO_HEAD);
        // A head that is a control character may be a line break.
        if head < SymbolId::from(' ') {
            return None;
        }
        Some(ScannedNode { head, operator: OperatorId::new(node.functor, node.arity), length: node.length })
    }

    /// Reads a node whose head or functor may be a longer string.
    #[inline(never)]
    fn scan_plain_node(&mut self, text: &[u8], at: usize) -> Option<ScannedNode> {
        let node = read_plain_node(text, at)?;
        let head = self.intern_head(node.head);
        let functor = self.intern_symbol(node.functor);
        Some(ScannedNode { head, operator: OperatorId::new(functor, node.arity), length: node.end - at })
    }

    /// Reads the children of a node at this depth. Returns the node's row, and where they end.
    #[inline(always)]
    fn scan_children(
        &mut self,
        text: &[u8],
        start: usize,
        operator: OperatorId,
        depth: usize,
    ) -> Option<(Row, usize)> {
        let mut children = [0; MAX_ARITY];
        let mut at = start;
        for child in &mut children[..operator.arity()] {
            let (id, end) = self.scan_part(text, at, depth + 1)?;
            *child = id;
            at = end;
        }
        Some((Row { operator, children }, at))
    }

    /// Reads the inner part at `start`. Returns its id, and where it ends.
    fn scan_part(&mut self, text: &[u8], start: usize, depth: usize) -> Option<(PartId, usize)> {
        let node = self.scan_node(text, start)?;
        if depth >= MAX_FAST_DEPTH {
            return None;
        }

        // A tree's text shows where it ends. So text that starts with the bytes of a known part
        // starts with that part, and there is no need to read it again.
        let slot = recent_slot(node.head);
        let recent = self.recent[slot];
        let recent_length = recent.length as usize;
        if recent_length > 0 && text[start..].starts_with(&self.text[recent.start..][..recent_length]) {
            return Some((recent.id, start + recent_length));
        }

        let (row, end) = self.scan_children(text, start + node.length, node.operator, depth)?;
        let id = self.intern_part(node.head, row);
        if node.head != NO_HEAD {
            self.recent[slot] = RecentPart { start, length: (end - start) as u32, id };
        }
        Some((id, end))
    }

    /// The id of the inner part with this head and row, which is added if it is new.
    #[inline]
    fn intern_part(&mut self, head: SymbolId, row: Row) -> PartId {
        let InternedParts { inner, spill, .. } = &mut self.parts;
        let new_id = inner.len() as PartId;
        let is_same = |id: PartId| inner.head(id as usize) == head && inner.row(id as usize, spill) == row;

        // Most new parts come just after their newest child. Those are found there, and are left out
        // of the hash table. It then stays small even for a word list, whose parts seldom recur.
        let after_newest_child = row.children().iter().max().map(|newest| newest + 1);
        let id = match after_newest_child {
            Some(id) if id == new_id || is_same(id) => id,
            _ => {
                let hash = self.hasher.hash_one((head, row.operator.bits, row.children));
                self.part_ids.find_or_add(hash, is_same, new_id)
            }
        };

        if id == new_id {
            inner.push(head, row, spill);
        }
        id
    }

    #[inline]
    fn intern_head(&mut self, head: Option<Text<'_>>) -> SymbolId {
        match head {
            Some(head) => self.intern_symbol(head),
            None => NO_HEAD,
        }
    }

    /// The symbol for a character or a string. A string is added if it is new.
    #[inline]
    fn intern_symbol(&mut self, text: Text<'_>) -> SymbolId {
        let string = match text {
            Text::Char(c) => return SymbolId::from(c),
            Text::Long(string) => string,
        };

        let strings = &mut self.parts.strings;
        let new_number = strings.spans.len() as u32;
        let hash = self.hasher.hash_one(string);
        let number = self.string_numbers.find_or_add(hash, |known| strings.get(known) == string, new_number);
        if number == new_number {
            strings.push(string);
        }
        FIRST_STRING + number
    }
}

/// The slot for a head in the cache of recent parts.
#[inline(always)]
fn recent_slot(head: SymbolId) -> usize {
    (head.wrapping_mul(GOLDEN_MULTIPLIER) >> (u32::BITS - RECENT_SLOT_BITS)) as usize
}

// Finds the number that a value was given when it was first seen.

/// A hash table of numbers. The values that they stand for are stored by the caller.
#[derive(Default)]
struct Numbering {
    table: HashTable<HashedNumber>,
}

/// A number with half of its value's hash, which is kept so that growing the table reads no values.
struct HashedNumber {
    short_hash: u32,
    number: u32,
}

impl Numbering {
    /// Returns the known number with this hash that `is_same` accepts. If there is none, it adds
    /// `new_number` and returns that.
    #[inline]
    pub fn find_or_add(&mut self, hash: u64, is_same: impl Fn(u32) -> bool, new_number: u32) -> u32 {
        let short_hash = hash as u32;
        let entry = self.table.entry(
            widen(short_hash),
            |known| known.short_hash == short_hash && is_same(known.number),
            |known| widen(known.short_hash),
        );
        entry.or_insert(HashedNumber { short_hash, number: new_number }).get().number
    }
}

/// Repeats a short hash in both halves of a long one, since the table uses bits from both ends.
#[inline]
fn widen(short_hash: u32) -> u64 {
    (u64::from(short_hash) << 32) | u64::from(short_hash)
}
