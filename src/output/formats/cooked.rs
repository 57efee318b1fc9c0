//! Writes an item in a cook's style, with its marked parts in colour.

use std::iter::Peekable;
use std::mem;
use std::ops::Range;

use super::format::Item;
use super::marks::{Colouring, MarksAhead, marked_subtrees};
use crate::model::eids::{Cook, Level, NodeId, Observer, Tree};
use crate::model::index::{NodeNumber, Part, Speller, Subtree};
use crate::output::write::{MATCH, Out, RESET, WriteResult};

/// A tree with fewer nodes than this is written to the buffer in one go.
///
/// Indenting makes a deep tree's text far longer than the tree, so the buffer is drained while a
/// larger one is written. That bounds the memory, at the cost of a check before each node.
const LARGE_TREE_NODES: usize = 256;

/// Writes the item, and then the cook's separator. The speller is for an item from a table of parts.
#[inline]
pub fn write_cooked(cook: &mut Cook, speller: &mut Speller, item: &Item<'_>, out: &mut Out) -> WriteResult {
    let top = match item.subtree() {
        Subtree::Stored(top) => top,
        Subtree::Parsed(tree, _) => return write_parsed(cook, tree, item, out),
    };

    let mut painter = PartPainter { cook, speller, marks: MarksAhead(item.marks), is_in_colour: false };
    painter.write(top, NodeNumber(item.node), 0, &mut out.buffer);
    painter.end_colour(&mut out.buffer);
    cook.separator(&mut out.buffer);
    Ok(())
}

/// Writes a stored part. It opens just the parts that lead to marks, so that all others can be copied.
struct PartPainter<'a> {
    cook: &'a mut Cook,
    speller: &'a mut Speller,
    marks: MarksAhead<'a>,
    /// A marked part was written last. Its colour ends just before the next node, after any indentation.
    is_in_colour: bool,
}

impl PartPainter<'_> {
    fn write(&mut self, part: Part<'_>, place: NodeNumber, depth: usize, out: &mut Vec<u8>) {
        self.end_colour(out);
        match self.marks.colouring_of(place.0..place.end()) {
            Colouring::None => {}
            Colouring::Partial => return self.write_opened(part, place, depth, out),
            Colouring::Whole => {
                out.extend_from_slice(MATCH);
                self.is_in_colour = true;
            }
        }

        match Level::at(depth) {
            Level::Top => self.speller.entry(part, self.cook, out),
            Level::Inner => self.speller.inner_part(part, depth, self.cook, out),
        }
    }

    fn write_opened(&mut self, part: Part<'_>, place: NodeNumber, depth: usize, out: &mut Vec<u8>) {
        let (functor, children) = part.open();
        self.cook.cached_node(part.head(), functor, children.len(), Level::at(depth), out);
        for (position, child) in children.enumerate() {
            self.cook.start_child(depth + 1, out);
            self.write(child, place.child(position), depth + 1, out);
        }
    }

    #[inline]
    fn end_colour(&mut self, out: &mut Vec<u8>) {
        if mem::take(&mut self.is_in_colour) {
            out.extend_from_slice(RESET);
        }
    }
}

fn write_parsed(cook: &mut Cook, tree: Tree<'_>, item: &Item<'_>, out: &mut Out) -> WriteResult {
    // The cook and the painter can't both borrow `out`, so the buffer is taken out of it meanwhile.
    let mut buffer = mem::take(&mut out.buffer);
    let mut painter =
        TreePainter { marked: marked_subtrees(item).peekable(), colour_end: None, out, outcome: Ok(()) };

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

/// Steps in before a cook writes each parsed node, to switch the colour and to drain the buffer.
struct TreePainter<'a, Marked: Iterator> {
    /// The subtrees that are still to be coloured.
    marked: Peekable<Marked>,
    /// The first node after the subtree that is being coloured, if one is.
    colour_end: Option<NodeId>,
    /// The output, whose buffer the cook has.
    out: &'a mut Out,
    /// The first write error. An observer can't stop the cook, so the error waits here.
    outcome: WriteResult,
}

impl<Marked: Iterator<Item = Range<NodeId>>> TreePainter<'_, Marked> {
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

impl<Marked: Iterator<Item = Range<NodeId>>> Observer for TreePainter<'_, Marked> {
    fn before_node(&mut self, id: NodeId, buffer: &mut Vec<u8>) {
        self.switch_colour(id, buffer);
        self.drain(buffer);
    }
}
