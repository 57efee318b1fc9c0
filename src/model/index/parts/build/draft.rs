//! A table of parts in memory, while its index is being built.

use crate::model::eids::Text;
use crate::model::index::parts::row::{
    self, FIRST_STRING, NO_HEAD, OperandPair, OperatorId, RARE_KIND, Row, SymbolId,
};
use crate::model::index::parts::strings::StringPool;

/// A section of 32-bit numbers, each already in the file's byte order.
pub type NumberSection = Vec<[u8; 4]>;

/// Some parts, laid out as the file has them.
#[derive(Default)]
pub struct PartColumns {
    pub heads: NumberSection,
    pub kinds: Vec<u8>,
    pub operands: Vec<[u8; 8]>,
}

impl PartColumns {
    #[inline]
    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    #[inline]
    pub fn push(&mut self, head: SymbolId, row: Row, spill: &mut NumberSection) {
        let kind = row::kind_of_part(head, row.operator);
        self.heads.push(head.to_le_bytes());
        self.kinds.push(kind);
        self.operands.push(row.encode(kind, spill));
    }

    #[inline]
    pub fn head(&self, id: usize) -> SymbolId {
        SymbolId::from_le_bytes(self.heads[id])
    }

    #[inline]
    pub fn row(&self, id: usize, spill: &[[u8; 4]]) -> Row {
        Row::decode(self.kinds[id], self.operands[id], |index| u32::from_le_bytes(spill[index as usize]))
    }

    fn append(&mut self, other: PartColumns) {
        self.heads.extend(other.heads);
        self.kinds.extend(other.kinds);
        self.operands.extend(other.operands);
    }
}

/// The parts of the entries that have been read so far.
///
/// The roots are kept apart, because their ids aren't known until the last inner part is.
pub struct InternedParts<'t> {
    pub inner: PartColumns,
    pub roots: PartColumns,
    pub spill: NumberSection,
    pub strings: StringPool<'t>,
    /// The numbers of the entries that don't parse.
    pub faults: NumberSection,
}

impl<'t> InternedParts<'t> {
    pub fn new(strings: StringPool<'t>) -> Self {
        InternedParts {
            inner: PartColumns::default(),
            roots: PartColumns::default(),
            spill: Vec::new(),
            strings,
            faults: Vec::new(),
        }
    }

    #[inline]
    pub fn push_root(&mut self, head: SymbolId, row: Row) {
        self.roots.push(head, row, &mut self.spill);
    }
}

/// All the parts of a dictionary, with the ids and symbols that they will have in the file.
pub struct DraftTable<'t> {
    /// The inner parts, and then the roots.
    pub columns: PartColumns,
    pub inner_count: usize,
    pub spill: NumberSection,
    pub strings: StringPool<'t>,
    /// The numbers of the entries that don't parse.
    pub faults: NumberSection,
}

impl<'t> DraftTable<'t> {
    pub fn new(parts: InternedParts<'t>) -> Self {
        let inner_count = parts.inner.len();
        let mut columns = parts.inner;
        columns.append(parts.roots);

        let mut table = DraftTable {
            columns,
            inner_count,
            spill: parts.spill,
            strings: parts.strings,
            faults: parts.faults,
        };
        table.sort_strings();
        table
    }

    /// The number of parts, with the roots.
    #[inline]
    pub fn len(&self) -> usize {
        self.columns.len()
    }

    #[inline(always)]
    pub fn row(&self, id: usize) -> Row {
        self.columns.row(id, &self.spill)
    }

    #[inline(always)]
    pub fn head(&self, id: usize) -> Option<Text<'_>> {
        let head = self.columns.head(id);
        if head == NO_HEAD { None } else { Some(self.strings.text_of(head)) }
    }

    #[inline(always)]
    pub fn functor(&self, operator: OperatorId) -> Text<'_> {
        self.strings.text_of(operator.functor())
    }

    /// Renumbers the strings in order of their starts, so that a binary search can lead from a place
    /// in the text to the string that is there.
    fn sort_strings(&mut self) {
        let spans = &mut self.strings.spans;
        if spans.is_sorted() {
            return;
        }

        let mut old_numbers: Vec<u32> = (0..spans.len() as u32).collect();
        old_numbers.sort_by_key(|&number| spans[number as usize]);
        spans.sort();

        let mut new_symbols = vec![0; old_numbers.len()];
        for (old_number, new_symbol) in old_numbers.into_iter().zip(FIRST_STRING..) {
            new_symbols[old_number as usize] = new_symbol;
        }
        self.replace_symbols(&new_symbols);
    }

    /// Gives the string with number `n` the symbol `new_symbols[n]`, wherever it is used.
    fn replace_symbols(&mut self, new_symbols: &[SymbolId]) {
        // A character, or the lack of a head, falls outside the slice and stays as it is.
        let replace = |symbol: SymbolId| {
            let number = symbol.wrapping_sub(FIRST_STRING) as usize;
            new_symbols.get(number).copied().unwrap_or(symbol)
        };

        for head in &mut self.columns.heads {
            *head = replace(SymbolId::from_le_bytes(*head)).to_le_bytes();
        }

        // Only a part of the rare kind can have a string as its functor.
        for (&kind, stored) in self.columns.kinds.iter().zip(&mut self.columns.operands) {
            if kind == RARE_KIND {
                let mut operands = OperandPair::from_bytes(*stored);
                let operator = OperatorId { bits: operands.first };
                operands.first = OperatorId::new(replace(operator.functor()), operator.arity()).bits;
                *stored = operands.to_bytes();
            }
        }
    }
}
