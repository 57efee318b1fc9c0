//! Writes a parsed tree in a cook's style, with its marked parts in colour.

use std::iter::Peekable;
use std::mem;
use std::ops::Range;

use super::colour::{self, MATCH, RESET};
use super::format::Item;
use super::out::{Out, WriteResult};
use crate::eids::{Cook, NodeId, Observer};

/// A tree with fewer nodes than this is written to the buffer in one go.
///
/// Indenting makes a deep tree's text far longer than the tree, so the buffer is drained while a
/// larger one is written. That bounds the memory, at the cost of a check before each node.
const LARGE_TREE_NODES: usize = 256;

/// Writes the item from its parsed tree, and then the cook's separator.
pub fn write_cooked(cook: &mut Cook, item: &Item<'_>, out: &mut Out) -> WriteResult {
    let tree = item.tree();

    // The cook and the painter can't both borrow `out`, so the buffer is taken out of it meanwhile.
    let mut buffer = mem::take(&mut out.buffer);
    let mut painter = Painter {
        marked: colour::marked_subtrees(tree, item.marks).peekable(),
        colour_end: None,
        out,
        outcome: Ok(()),
    };

    if item.marks.is_empty() && tree.size() < LARGE_TREE_NODES {
        cook.tree(tree, item.node, &mut buffer, &mut ());
    } else {
        cook.tree(tree, item.node, &mut buffer, &mut painter);
    }

    // A marked subtree may have run to the end of the item.
    if painter.colour_end.is_some() {
        buffer.extend_from_slice(RESET);
    }
    cook.separator(&mut buffer);

    let outcome = painter.outcome;
    out.buffer = buffer;
    outcome?;
    out.flush_if_full()
}

/// Steps in before a cook writes each node, to switch the colour and to drain the buffer.
struct Painter<'a, Marked: Iterator> {
    /// The subtrees that are still to be coloured.
    marked: Peekable<Marked>,
    /// The first node after the subtree that is being coloured, if one is.
    colour_end: Option<NodeId>,
    /// The output, whose buffer the cook has.
    out: &'a mut Out,
    /// The first write error. An observer can't stop the cook, so the error waits here.
    outcome: WriteResult,
}

impl<Marked: Iterator<Item = Range<NodeId>>> Painter<'_, Marked> {
    #[inline]
    fn switch_colour(&mut self, node: NodeId, buffer: &mut Vec<u8>) {
        if self.colour_end == Some(node) {
            buffer.extend_from_slice(RESET);
            self.colour_end = None;
        }
        if let Some(subtree) = self.marked.next_if(|subtree| subtree.start == node) {
            buffer.extend_from_slice(MATCH);
            self.colour_end = Some(subtree.end);
        }
    }

    /// Writes `buffer` if it is full. After an error, it throws the text away instead.
    #[inline]
    fn drain(&mut self, buffer: &mut Vec<u8>) {
        if self.outcome.is_err() {
            buffer.clear();
            return;
        }

        mem::swap(buffer, &mut self.out.buffer);
        self.outcome = self.out.flush_if_full();
        mem::swap(buffer, &mut self.out.buffer);
    }
}

impl<Marked: Iterator<Item = Range<NodeId>>> Observer for Painter<'_, Marked> {
    fn before_node(&mut self, id: NodeId, buffer: &mut Vec<u8>) {
        self.switch_colour(id, buffer);
        self.drain(buffer);
    }
}
