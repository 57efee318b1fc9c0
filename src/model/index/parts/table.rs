//! Reads the table of parts where it lies in the index, one part at a time.
//!
//! `lookup` and `relatives` add the methods that find whole sets of parts.

use super::link::MAX_PARTS;
use super::row::{
    FIRST_SPILLED_KIND, FIRST_STRING, KIND_OPERATORS, NO_HEAD, OperandPair, OperatorId, PartId, Row, SymbolId,
};
use super::strings::StoredString;
use crate::model::eids::Text;
use crate::model::index::file::{Column, IndexFile, Section};
use crate::model::index::sets::IdSet;

/// The table of parts of an open index.
///
/// It keeps at hand the sections that are read in loops, and looks up the others as it needs them.
pub struct Parts<'a> {
    pub file: &'a IndexFile,
    /// The dictionary's text, which holds most of the longer strings.
    pub text: &'a [u8],
    /// The number of inner parts, which is also the id of the first root.
    pub inner_count: PartId,
    /// The number of parts, with the roots.
    pub count: PartId,
    heads: Column<'a, 4>,
    pub kinds: Column<'a, 1>,
    operands: Column<'a, 8>,
    spill: Column<'a, 4>,
    pub link_starts: Column<'a, 4>,
    pub links: Column<'a, 4>,
    /// Where each inner part's text starts in `spellings`.
    pub spelling_starts: Column<'a, 4>,
    pub spellings: Column<'a, 1>,
}

impl<'a> Parts<'a> {
    /// The table in a version 2 file, whose dictionary has this text.
    pub(crate) fn new(file: &'a IndexFile, text: &'a [u8]) -> Self {
        let kinds = file.column(Section::Kinds);
        let count = kinds.len().min(MAX_PARTS) as PartId;
        Parts {
            file,
            text,
            inner_count: count.saturating_sub(file.header.entries),
            count,
            heads: file.column(Section::Heads),
            kinds,
            operands: file.column(Section::Operands),
            spill: file.column(Section::Spill),
            link_starts: file.column(Section::LinkStarts),
            links: file.column(Section::Links),
            spelling_starts: file.column(Section::SpellingStarts),
            spellings: file.column(Section::Spellings),
        }
    }

    pub fn all(&self) -> IdSet {
        IdSet::from(0..self.count)
    }

    /// The parts that are children of others.
    pub fn inner(&self) -> IdSet {
        IdSet::from(0..self.inner_count)
    }

    /// The parts that are whole entries.
    pub fn roots(&self) -> IdSet {
        IdSet::from(self.inner_count..self.count)
    }

    #[inline]
    pub fn root_of(&self, entry: u32) -> PartId {
        self.inner_count + entry
    }

    #[inline]
    pub fn entry_of(&self, root: PartId) -> u32 {
        root - self.inner_count
    }

    /// The roots of the entries that don't parse. Their rows mean nothing.
    pub fn faults(&self) -> IdSet {
        let section = self.file.column::<4>(Section::Faults);
        let entry_count = self.count - self.inner_count;
        let entries = section.numbers(0..section.len()).filter(|&entry| entry < entry_count);
        entries.map(|entry| self.root_of(entry)).collect()
    }

    /// The inner parts that occur most often, of which there are at most 64.
    pub fn common(&self) -> IdSet {
        let section = self.file.column::<4>(Section::CommonParts);
        section.numbers(0..section.len()).filter(|&id| id < self.inner_count).collect()
    }

    #[inline(always)]
    pub fn head(&self, id: PartId) -> Option<Text<'a>> {
        let symbol = self.heads.number(id);
        if let Some(c) = char::from_u32(symbol) {
            return Some(Text::Char(c));
        }
        if symbol == NO_HEAD {
            return None;
        }
        Some(self.string(symbol))
    }

    /// Replaces `heads` with those of these parts. In a loop of its own, a read takes half the work.
    #[inline(never)]
    pub fn read_heads(&self, ids: &[PartId], heads: &mut Vec<Option<Text<'a>>>) {
        heads.clear();
        heads.extend(ids.iter().map(|&id| self.head(id)));
    }

    #[inline]
    pub fn functor(&self, operator: OperatorId) -> Text<'a> {
        match operator.character() {
            Some(c) => Text::Char(c),
            None => self.string(operator.functor()),
        }
    }

    #[inline(always)]
    pub fn kind(&self, id: PartId) -> u8 {
        let [kind] = self.kinds.get(id as usize);
        kind
    }

    /// The operator in the part's row. Unless the part is rare, this reads only its kind.
    #[inline(always)]
    pub fn operator(&self, id: PartId) -> OperatorId {
        match KIND_OPERATORS.get(usize::from(self.kind(id))) {
            Some(&operator) => operator,
            None => self.row(id).operator,
        }
    }

    /// The part's operator and children.
    ///
    /// Even in a damaged index, the children are inner parts with lower ids. So a walk down from
    /// any part ends.
    #[inline(always)]
    pub fn row(&self, id: PartId) -> Row {
        let row =
            Row::decode(self.kind(id), self.operands.get(id as usize), |index| self.spill.number(index));

        let [first, second, third] = row.children;
        let highest_child = first.max(second).max(third);
        if highest_child >= id.min(self.inner_count) && row.operator.arity() > 0 {
            self.file.mark_damaged();
            return Row::LEAF;
        }
        row
    }

    /// Replaces `rows` with those of these parts, as [`Parts::read_heads`] does with heads.
    #[inline(never)]
    pub fn read_rows(&self, ids: &[PartId], rows: &mut Vec<Row>) {
        rows.resize(ids.len(), Row::LEAF);
        for (row, &id) in rows.iter_mut().zip(ids) {
            *row = self.row(id);
        }
    }

    /// The part's child at `position`, which is quicker to read than its row. Only a damaged table can lack that
    /// child, and then this gives some other part.
    #[inline(always)]
    pub fn child(&self, id: PartId, position: usize) -> PartId {
        if self.kind(id) < FIRST_SPILLED_KIND {
            let operands = OperandPair::from_bytes(self.operands.get(id as usize));
            let child = if position == 0 { operands.first } else { operands.second };
            if child < id.min(self.inner_count) {
                return child;
            }
        }
        self.child_from_row(id, position)
    }

    #[inline(never)]
    fn child_from_row(&self, id: PartId, position: usize) -> PartId {
        self.row(id).children().get(position).copied().unwrap_or_default()
    }

    /// Where the string with this number is.
    pub fn string_span(&self, number: usize) -> StoredString {
        StoredString::from_bytes(self.file.column(Section::Strings).get(number))
    }

    /// The string that a symbol stands for, or U+FFFD if the index is too damaged to say.
    #[inline(never)]
    pub fn string(&self, symbol: SymbolId) -> Text<'a> {
        let span = self.string_span(symbol.wrapping_sub(FIRST_STRING) as usize);
        let bytes = match span.start.checked_sub(self.text.len()) {
            Some(start_in_copies) => {
                let copies = self.file.column::<1>(Section::StringBytes);
                copies.range(start_in_copies..start_in_copies + span.length).as_flattened()
            }
            None => self.text.get(span.start..span.end()).unwrap_or_default(),
        };

        // PCRE2 and the JSON writer rely on every string being UTF-8.
        if bytes.is_empty() || simdutf8::basic::from_utf8(bytes).is_err() {
            self.file.mark_damaged();
            return Text::Char(char::REPLACEMENT_CHARACTER);
        }
        Text::Long(bytes)
    }
}
