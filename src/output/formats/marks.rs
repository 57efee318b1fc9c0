//! Tells which nodes of an item are in colour. A mark on a node colours its whole subtree.

use std::ops::Range;

use super::format::Item;
use crate::model::eids::NodeId;

/// The ranges of nodes to colour, in order. A mark inside another's subtree adds nothing and is skipped.
pub fn marked_subtrees(item: &Item<'_>) -> impl Iterator<Item = Range<NodeId>> {
    let mut coloured_until = 0;
    item.marks.iter().filter_map(move |&mark| {
        if mark < coloured_until {
            return None;
        }
        coloured_until = item.hit.end(mark);
        Some(mark..coloured_until)
    })
}

/// How much of a subtree is in colour.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Colouring {
    None,
    /// The top node isn't, but some node below it is.
    Partial,
    Whole,
}

/// The marks that a walk down an item has yet to come to.
pub struct MarksAhead<'a>(pub &'a [NodeId]);

impl MarksAhead<'_> {
    /// What the marks in a subtree make of it. The subtrees must be asked about in prefix order.
    #[inline]
    pub fn colouring_of(&mut self, nodes: Range<NodeId>) -> Colouring {
        while let [passed, rest @ ..] = self.0
            && *passed < nodes.start
        {
            self.0 = rest;
        }

        match self.0.first() {
            Some(&mark) if mark == nodes.start => Colouring::Whole,
            Some(&mark) if mark < nodes.end => Colouring::Partial,
            _ => Colouring::None,
        }
    }
}
