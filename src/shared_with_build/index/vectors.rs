//! Each entry's Bloom vector.
//!
//! Version 1 stores them. Version 2 stores one word for each inner part, with the bits of all that
//! is below it, and the vector is put together from the root's children.

use super::format::{ListsSection, Section};
use super::id_set::IdSet;
use super::keys::{self, Vector};
use super::parts::{PartId, Parts};
use super::reader::{Column, Index};
use crate::need::Place;

pub struct Vectors<'a>(Storage<'a>);

enum Storage<'a> {
    ByEntry(Column<'a, 16>),
    ByPart { parts: Box<Parts<'a>>, below: Column<'a, 4>, faults: IdSet },
}

impl Index {
    pub fn vectors<'a>(&'a self, text: &'a [u8]) -> Vectors<'a> {
        Vectors(match self.parts(text) {
            Some(parts) => Storage::ByPart {
                faults: parts.faults(),
                parts: Box::new(parts),
                below: self.column(Section::BloomWords as usize),
            },
            None => Storage::ByEntry(self.column(ListsSection::Vectors as usize)),
        })
    }
}

impl Vectors<'_> {
    /// A faulty entry has every bit, since each search must visit it to report it.
    #[inline]
    pub fn of(&self, entry: u32) -> Vector {
        let (parts, below, faults) = match &self.0 {
            Storage::ByEntry(vectors) => return Vector::from_le_bytes(vectors.get(entry as usize)),
            Storage::ByPart { parts, below, faults } => (parts, below, faults),
        };
        let root = parts.root_of(entry);
        if faults.contains(root) {
            return Vector::MAX;
        }
        let own = |id: PartId| {
            let operator = parts.row(id).operator;
            keys::node_bits(parts.head(id), parts.functor(operator), operator.arity())
        };
        let (row, mut words) = (parts.row(root), [own(root), 0, 0, 0]);
        for (position, &child) in row.children().iter().enumerate() {
            words[Place::Root.of_child(position, row.operator.arity()) as usize] |= own(child);
            words[Place::Deep as usize] |= below.number(child);
        }
        words.iter().rev().fold(0, |vector, &word| vector << 32 | Vector::from(word))
    }
}
