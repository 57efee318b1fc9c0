//! Reads each entry's Bloom vector.
//!
//! Version 1 stores the vectors. Version 2 stores one word for each inner part, with the bits of
//! all that is below it, and a vector is put together from the root and its children.

use super::bloom::{self, BloomVector};
use super::file::{Column, IndexFile, ListsSection, Section, VECTOR_BYTES};
use super::parts::{PartId, Parts};
use super::sets::IdSet;
use crate::model::requirement::Position;

/// The Bloom vectors of an index's entries.
pub struct BloomVectors<'a> {
    source: VectorSource<'a>,
}

enum VectorSource<'a> {
    Stored(Column<'a, VECTOR_BYTES>),
    Assembled(VectorAssembler<'a>),
}

impl<'a> BloomVectors<'a> {
    /// The vectors of a version 1 index.
    pub fn stored(file: &'a IndexFile) -> Self {
        BloomVectors { source: VectorSource::Stored(file.column(ListsSection::Vectors)) }
    }

    /// The vectors of a version 2 index, which has this table.
    pub fn assembled(file: &'a IndexFile, table: Parts<'a>) -> Self {
        let assembler = VectorAssembler {
            faulty_roots: table.faults(),
            table: Box::new(table),
            bits_below: file.column(Section::BloomWords),
        };
        BloomVectors { source: VectorSource::Assembled(assembler) }
    }

    /// The vector of an entry. A faulty entry has every bit set, since each search must visit it to
    /// report it.
    #[inline]
    pub fn of(&self, entry: u32) -> BloomVector {
        match &self.source {
            VectorSource::Stored(vectors) => BloomVector::from_le_bytes(vectors.get(entry as usize)),
            VectorSource::Assembled(assembler) => assembler.vector(entry),
        }
    }
}

/// Puts vectors together from the table of parts.
struct VectorAssembler<'a> {
    table: Box<Parts<'a>>,
    /// For each inner part, the Bloom bits of all the nodes below it.
    bits_below: Column<'a, 4>,
    faulty_roots: IdSet,
}

impl VectorAssembler<'_> {
    #[inline]
    fn vector(&self, entry: u32) -> BloomVector {
        let root = self.table.root_of(entry);
        if self.faulty_roots.contains(root) {
            return BloomVector::MAX;
        }

        let row = self.table.row(root);
        let mut words = [0; 4];
        words[Position::Root as usize] = self.own_bits(root);
        for (position, &child) in row.children().iter().enumerate() {
            let place = Position::Root.of_child(position, row.operator.arity());
            words[place as usize] |= self.own_bits(child);
            words[Position::Deep as usize] |= self.bits_below.number(child);
        }
        bloom::vector_from_words(words)
    }

    /// The Bloom bits of a part's top node.
    #[inline]
    fn own_bits(&self, id: PartId) -> u32 {
        let operator = self.table.row(id).operator;
        bloom::node_bits(self.table.head(id), self.table.functor(operator), operator.arity())
    }
}
