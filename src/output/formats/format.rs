//! What each format of a listing is given, and what it must do.

use crate::model::eids::{NodeId, Text};
use crate::model::index::Subtree;
use crate::output::printer::SourceLabel;
use crate::output::write::{Out, WriteResult};
use crate::search::{Hit, HitBlock, HitFields};

/// The root of an entry's tree. Nodes are numbered in the order in which they are written.
pub const ROOT: NodeId = 0;

/// One thing to print: an entry, or with `-o` a part of one.
pub struct Item<'a> {
    pub hit: &'a Hit<'a>,
    /// The item's own head, which for a part is not the head of the hit.
    pub head: Option<Text<'a>>,
    /// The item's node in the hit's entry.
    pub node: NodeId,
    /// The nodes to colour, in order.
    pub marks: &'a [NodeId],
}

impl<'a> Item<'a> {
    /// One of the parts that the search has located in a hit.
    pub fn located(hit: &'a Hit<'a>, node: NodeId, marks: &'a [NodeId]) -> Self {
        Item { hit, head: hit.subtree(node).head(), node, marks }
    }

    #[inline]
    pub fn is_whole_entry(&self) -> bool {
        self.node == ROOT
    }

    /// The item's nodes, whether they are in a table of parts or were parsed. The format must have
    /// asked for [`HitFields::structure`].
    #[inline(always)]
    pub fn subtree(&self) -> Subtree<'a> {
        self.hit.subtree(self.node)
    }
}

/// A way to write items, such as JSON.
pub trait ResultFormat {
    /// What the format needs to know of each hit.
    fn wanted_fields(&self) -> HitFields;

    /// Whether to write the item at all. A format that drops repeats remembers the item here.
    #[inline]
    fn admits(&mut self, _item: &Item<'_>) -> bool {
        true
    }

    /// Writes the item that has just been admitted.
    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult;

    /// Writes a line for each entry of a block that it admits, if it has a quicker way than to be given
    /// each as an item. Returns whether it has.
    fn write_lines(&mut self, _block: &HitBlock<'_>, _out: &mut Vec<u8>) -> bool {
        false
    }

    /// Says that the items that follow are from this source.
    fn start_source(&mut self, _label: SourceLabel<'_>) {}

    /// Says that the items that follow answer this pattern of a batch.
    fn start_answer(&mut self, _pattern: &str) {}
}
