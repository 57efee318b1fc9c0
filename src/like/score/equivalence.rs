//! Tells whether two trees differ only in bracketing, in how far parts are opened, and in positional forms.
//!
//! So ⿲氵古月, ⿰水胡 and the entry for 湖 are all equivalent.

use super::forms::is_same_in_place;
use crate::like::description::Arrangement;
use crate::like::trees::{PartRole, ROOT, StrokeNode, StrokeTree};

pub fn is_equivalent(described: &StrokeTree, entry: &StrokeTree) -> bool {
    are_equivalent(TreeCursor { tree: described, id: ROOT }, TreeCursor { tree: entry, id: ROOT })
}

/// Whether a node's name says more than its split does. ⿻日丨 doesn't tell where the two cross, so it is the
/// split of 由, 甲 and 申 alike, and an entry that has only that may have any of them.
pub fn is_named_overlay(node: &StrokeNode) -> bool {
    node.is_named() && node.arrangement == Arrangement::Overlay
}

/// A place in a walk through a tree.
#[derive(Clone, Copy)]
struct TreeCursor<'a> {
    tree: &'a StrokeTree,
    id: usize,
}

impl<'a> TreeCursor<'a> {
    fn node(self) -> &'a StrokeNode {
        &self.tree.nodes[self.id]
    }

    fn is_leaf(self) -> bool {
        self.tree.is_leaf(self.id)
    }

    fn first_child(self) -> Self {
        TreeCursor { id: self.id + 1, ..self }
    }

    fn past_subtree(self) -> Self {
        TreeCursor { id: self.node().end(), ..self }
    }

    /// Whether the node is a row inside a row, or a column inside a column. Its brackets then mean nothing.
    fn continues(self, outer: Arrangement) -> bool {
        outer.is_row_or_column() && self.node().arrangement == outer && !self.is_leaf()
    }
}

fn are_equivalent(described: TreeCursor<'_>, entry: TreeCursor<'_>) -> bool {
    if described.node().is_named() && entry.node().is_named() {
        // 土 and 士 have one split, and are still two parts.
        return described.node().class == entry.node().class
            && is_same_in_place(described.node(), entry.tree, entry.id);
    }
    if is_named_overlay(described.node()) {
        return false;
    }
    if described.is_leaf() || entry.is_leaf() || described.node().role == PartRole::Unknown {
        return false;
    }
    described.node().arrangement == entry.node().arrangement && have_equivalent_children(described, entry)
}

/// Walks through the children of two nodes in step, and opens nested rows or columns to keep them in step.
fn have_equivalent_children(described_parent: TreeCursor<'_>, entry_parent: TreeCursor<'_>) -> bool {
    let arrangement = described_parent.node().arrangement;
    let described_end = described_parent.node().end();
    let entry_end = entry_parent.node().end();

    let mut described = described_parent.first_child();
    let mut entry = entry_parent.first_child();
    while described.id < described_end && entry.id < entry_end {
        // If both could be opened, only the larger is tried, since the smaller may be the start of it.
        let mut may_open_described = described.continues(arrangement);
        let mut may_open_entry = entry.continues(arrangement);
        if may_open_described && may_open_entry {
            may_open_described = described.node().strokes > entry.node().strokes;
            may_open_entry = !may_open_described;
        }

        if may_open_described && should_open(described, entry.node()) {
            described = described.first_child();
        } else if may_open_entry && should_open(entry, described.node()) {
            entry = entry.first_child();
        } else if are_equivalent(described, entry) {
            described = described.past_subtree();
            entry = entry.past_subtree();
        } else {
            return false;
        }
    }
    described.id >= described_end && entry.id >= entry_end
}

/// Whether to step into a nested row or column, rather than compare it whole with the node opposite.
fn should_open(nested: TreeCursor<'_>, opposite: &StrokeNode) -> bool {
    let node = nested.node();
    let are_counterparts = node.is_named()
        && opposite.is_named()
        && (node.class == opposite.class || node.strokes == opposite.strokes);
    if !are_counterparts {
        return true;
    }
    // 老 is one class with 耂, and also starts with it.
    node.strokes > opposite.strokes && nested.first_child().node().form == opposite.form
}
