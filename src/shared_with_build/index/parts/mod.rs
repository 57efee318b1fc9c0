//! The table of parts: each distinct subtree of a dictionary, stored once.
//!
//! `row` is how a part is written. `interner` fills the table from a text, and `derived` works out
//! the look-ups and links that go with it. [`Parts`] reads it where it lies, one part at a time
//! here and whole sets of them in `sets`. `spelling` writes parts as EIDS.

mod derived;
mod interner;
mod row;
mod sets;
mod spelling;
mod subtree;

pub(super) use derived::sections;
pub(super) use interner::Interner;
pub use row::{OperatorId, PartId, Row};
pub use sets::LinkFilter;
pub(super) use spelling::spellings;
pub use spelling::{LineSpeller, PartTexts, Speller};
pub use subtree::Subtree;

use super::format::Section;
use super::id_set::IdSet;
use super::reader::{Column, Index};
use crate::eids::Text;
use row::{FIRST_STRING, MAX_PARTS, NO_HEAD, STRING_LENGTH_BITS, Symbol};

pub struct Parts<'a> {
    index: &'a Index,
    /// The dictionary's, which holds most of the longer strings.
    text: &'a [u8],
    /// The number of the inner parts, which is also the first root.
    inner: PartId,
    count: PartId,
    heads: Column<'a, 4>,
    kinds: Column<'a, 1>,
    operands: Column<'a, 8>,
    spill: Column<'a, 4>,
    link_starts: Column<'a, 4>,
    links: Column<'a, 4>,
}

impl Index {
    /// `None` for version 1.
    pub fn parts<'a>(&'a self, text: &'a [u8]) -> Option<Parts<'a>> {
        let kinds = self.column(Section::Kinds as usize);
        let count = kinds.len().min(MAX_PARTS) as PartId;
        self.has_parts().then(|| Parts {
            index: self,
            text,
            inner: count.saturating_sub(self.entries()),
            count,
            heads: self.column(Section::Heads as usize),
            kinds,
            operands: self.column(Section::Operands as usize),
            spill: self.column(Section::Spill as usize),
            link_starts: self.column(Section::LinkStarts as usize),
            links: self.column(Section::Links as usize),
        })
    }
}

impl<'a> Parts<'a> {
    fn column<const N: usize>(&self, section: Section) -> Column<'a, N> {
        self.index.column(section as usize)
    }

    pub fn all(&self) -> IdSet {
        (0..self.count).into()
    }

    /// The parts that are children of others.
    pub fn inner(&self) -> IdSet {
        (0..self.inner).into()
    }

    pub fn roots(&self) -> IdSet {
        (self.inner..self.count).into()
    }

    #[inline]
    pub fn root_of(&self, entry: u32) -> PartId {
        self.inner + entry
    }

    #[inline]
    pub fn entry_of(&self, root: PartId) -> u32 {
        root - self.inner
    }

    /// The roots of the entries that don't parse. Their rows mean nothing.
    pub fn faults(&self) -> IdSet {
        let faults = self.column::<4>(Section::Faults);
        let entries = faults.numbers(0..faults.len()).filter(|&entry| entry < self.count - self.inner);
        entries.map(|entry| self.root_of(entry)).collect()
    }

    #[inline(always)]
    pub fn head(&self, id: PartId) -> Option<Text<'a>> {
        let symbol = self.heads.number(id);
        char::from_u32(symbol).map(Text::Char).or_else(|| (symbol != NO_HEAD).then(|| self.string(symbol)))
    }

    #[inline]
    pub fn functor(&self, operator: OperatorId) -> Text<'a> {
        operator.character().map_or_else(|| self.string(operator.functor()), Text::Char)
    }

    /// As the row has it, but mostly without reading the children.
    #[inline(always)]
    pub fn operator(&self, id: PartId) -> OperatorId {
        let [kind] = self.kinds.get(id as usize);
        row::KINDS.get(usize::from(kind)).copied().unwrap_or_else(|| self.row(id).operator)
    }

    /// Its children are inner parts with lower numbers, so a walk down from it ends.
    #[inline(always)]
    pub fn row(&self, id: PartId) -> Row {
        let [kind] = self.kinds.get(id as usize);
        let row = Row::decode(kind, self.operands.get(id as usize), |place| self.spill.number(place));
        let [first, second, third] = row.children;
        if first.max(second).max(third) >= id.min(self.inner) && row.operator.arity() > 0 {
            self.index.mark_damaged();
            return Row::LEAF;
        }
        row
    }

    /// Where the string starts, counting on from the end of the text, and its length.
    fn string_record(&self, number: usize) -> (usize, usize) {
        let record = u64::from_le_bytes(self.column(Section::Strings).get(number));
        ((record >> STRING_LENGTH_BITS) as usize, (record & ((1 << STRING_LENGTH_BITS) - 1)) as usize)
    }

    #[inline(never)]
    fn string(&self, symbol: Symbol) -> Text<'a> {
        let (start, length) = self.string_record(symbol.wrapping_sub(FIRST_STRING) as usize);
        let bytes = match start.checked_sub(self.text.len()) {
            Some(own) => self.column::<1>(Section::StringBytes).range(own..own + length).as_flattened(),
            None => self.text.get(start..start + length).unwrap_or_default(),
        };
        // PCRE2 and the JSON writer rely on every string being UTF-8.
        if bytes.is_empty() || simdutf8::basic::from_utf8(bytes).is_err() {
            self.index.mark_damaged();
            return Text::Char(char::REPLACEMENT_CHARACTER);
        }
        Text::Long(bytes)
    }
}

/// A part, with the table that it is in.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub table: &'a Parts<'a>,
    pub id: PartId,
}

impl<'a> Part<'a> {
    #[inline]
    pub fn head(self) -> Option<Text<'a>> {
        self.table.head(self.id)
    }

    /// Its functor and its children.
    #[inline(always)]
    pub fn open(self) -> (Text<'a>, impl ExactSizeIterator<Item = Part<'a>>) {
        let Row { operator, children } = self.table.row(self.id);
        (
            self.table.functor(operator),
            children.into_iter().take(operator.arity()).map(move |id| Part { id, ..self }),
        )
    }
}

/// Reads parts through before anything is written from them, so that damage shows in time.
#[derive(Default)]
pub struct PartChecker {
    /// By inner part, how many nodes it has; 0 until it is read.
    sizes: Vec<u16>,
}

impl PartChecker {
    /// Any recursion over a part of so few nodes is safe.
    const MAX_NODES: u16 = 1000;

    /// Whether the part is small enough to be written from the table.
    #[inline]
    pub fn admits(&mut self, part: Part<'_>) -> bool {
        if self.sizes.is_empty() {
            self.sizes = vec![0; part.table.inner as usize];
        }
        self.read(part, 0) <= PartChecker::MAX_NODES
    }

    /// Returns how many nodes it has.
    #[inline(always)]
    fn read(&mut self, part: Part<'_>, depth: u16) -> u16 {
        part.head();
        let mut size = 1u16;
        for child in part.open().1 {
            let known = self.sizes[child.id as usize];
            size = size.saturating_add(if known > 0 { known } else { self.read_inner(child, depth + 1) });
        }
        size
    }

    #[inline(never)]
    fn read_inner(&mut self, part: Part<'_>, depth: u16) -> u16 {
        let size = if depth > PartChecker::MAX_NODES { depth } else { self.read(part, depth) };
        self.sizes[part.id as usize] = size;
        size
    }
}
