//! A character opened down to its strokes. Descriptions and entries are compared as these trees.
//!
//! The nodes are in one vector, each before its descendants, so a subtree is a range of ids. The root's id
//! is 0. If 木 and 目 were opened no further, ⿱相心 would be:
//!
//! ```text
//! id  node        parent  end  strokes  strokes_before
//! 0   column      0       5    13       0
//! 1     相, row   0       4    9        0
//! 2       木      1       3    4        0
//! 3       目      1       4    5        4
//! 4     心        0       5    4        9
//! ```

use std::iter;
use std::ops::Range;

use super::bounds::{Bounds, Point, SQUARE_SIZE};
use crate::like::costs::Cost;
use crate::like::description::Arrangement;
use crate::model::profile::{NO_CLASS, PartClass};

/// The id of a tree's root.
pub const ROOT: usize = 0;

/// What [`StrokeTree::writing_position`] gives for the very end of a character.
pub const END_OF_WRITING: u32 = 256;

/// A part with at most this many strokes is tiny. It is inside so many others that it says little alone.
const MAX_TINY_STROKES: u32 = 2;

/// How a node came to be in a tree. Every node of an entry's tree is `Implied`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PartRole {
    /// The node holds others together, or came from opening a part.
    Implied,
    /// The person gave this very part.
    Typed,
    /// The person gave a word for the part. This is its index among the description's words.
    Word(u32),
    /// The node stands for whatever is in its place.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct StrokeNode {
    /// Which part the node is, or [`NO_CLASS`] if it has no name.
    pub class: PartClass,
    /// The very form of the part, if it is a character.
    pub form: Option<char>,
    /// How the node's children are put together.
    pub arrangement: Arrangement,
    pub role: PartRole,
    /// Whether the person gave this part, and the dictionary splits it in other ways too.
    pub has_other_splits: bool,
    /// Whether the person gave this part by cutting it out of another, as 絹のへん gives 糸.
    is_cut_out: bool,
    pub strokes: u32,
    /// How many strokes of the character are written before this node's.
    pub strokes_before: u32,
    /// Roughly where the node is. [`StrokeTree::lay_out`] sets this.
    pub bounds: Bounds,
    /// The id of the node's parent. The root is its own parent.
    parent: u32,
    /// The id just past the node's last descendant.
    end: u32,
}

impl StrokeNode {
    /// A node with no name that holds others together.
    pub const fn group(arrangement: Arrangement) -> StrokeNode {
        StrokeNode {
            class: NO_CLASS,
            form: None,
            arrangement,
            role: PartRole::Implied,
            has_other_splits: false,
            is_cut_out: false,
            strokes: 0,
            strokes_before: 0,
            bounds: Bounds::WHOLE,
            parent: 0,
            end: 0,
        }
    }

    /// A leaf with no name.
    pub const fn leaf(role: PartRole, strokes: u32) -> StrokeNode {
        StrokeNode { role, strokes, ..StrokeNode::group(Arrangement::Unspecified) }
    }

    /// Returns this node as a form of the given class.
    #[inline]
    pub const fn named(self, class: PartClass, form: Option<char>) -> StrokeNode {
        StrokeNode { class, form, ..self }
    }

    #[inline]
    pub fn parent(&self) -> usize {
        self.parent as usize
    }

    /// The id just past the node's last descendant, which is that of its next sibling if it has one.
    #[inline]
    pub fn end(&self) -> usize {
        self.end as usize
    }

    #[inline]
    pub fn is_named(&self) -> bool {
        self.class != NO_CLASS
    }

    /// Whether the person gave this part in some way, if only as unknown.
    #[inline]
    pub fn is_given(&self) -> bool {
        self.role != PartRole::Implied
    }

    /// Whether the person may have meant another positional form of this part. They can't have, if the part
    /// comes from inside a character that they named.
    #[inline]
    pub fn may_change_form(&self) -> bool {
        self.is_given() && !self.is_cut_out
    }

    #[inline]
    pub fn is_tiny(&self) -> bool {
        self.strokes <= MAX_TINY_STROKES
    }

    /// Whether the node is just a stroke or two from inside a larger part.
    #[inline]
    pub fn is_fragment(&self) -> bool {
        !self.is_given() && self.is_tiny()
    }
}

/// A tree is built from the root down: [`open`](Self::open) a node, add its children, and
/// [`close`](Self::close) it.
#[derive(Clone, Debug, Default)]
pub struct StrokeTree {
    pub nodes: Vec<StrokeNode>,
    /// The cost of the guesses that were made in building the tree. It is added to every distance.
    pub doubt: Cost,
    /// The strokes of all the leaves so far.
    strokes: u32,
    /// The id of the node to which children are being added.
    open_node: u32,
}

impl StrokeTree {
    /// A tree of one node.
    pub fn of_leaf(node: StrokeNode) -> StrokeTree {
        let mut tree = StrokeTree::default();
        tree.add_leaf(node);
        tree
    }

    /// Removes the nodes, and keeps their memory for the next tree.
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.strokes = 0;
        self.open_node = 0;
    }

    /// Adds a node. All that is added until it is closed is below it.
    #[inline]
    pub fn open(&mut self, node: StrokeNode) {
        self.nodes.push(StrokeNode { strokes_before: self.strokes, parent: self.open_node, ..node });
        self.open_node = self.nodes.len() as u32 - 1;
    }

    /// Finishes the open node. A leaf keeps the strokes that it was given, and any other node gets the sum
    /// of its children's.
    #[inline]
    pub fn close(&mut self) {
        let end = self.nodes.len() as u32;
        let node = &mut self.nodes[self.open_node as usize];
        let is_leaf = end == self.open_node + 1;
        if is_leaf {
            self.strokes += node.strokes;
        }

        node.end = end;
        node.strokes = self.strokes - node.strokes_before;
        self.open_node = node.parent;
    }

    #[inline]
    pub fn add_leaf(&mut self, node: StrokeNode) {
        self.open(node);
        self.close();
    }

    /// If the open node is an operator such as ⿾, adds a leaf for the operator itself. That marker counts as
    /// a stroke, so that a mirrored part is not the same as the plain one.
    #[inline]
    pub fn add_operator_marker(&mut self, arrangement: Arrangement) {
        if let Arrangement::Altered(operator) = arrangement {
            self.add_leaf(StrokeNode::leaf(PartRole::Implied, 1).named(operator.into(), None));
        }
    }

    /// Adds a node of another tree, with all its descendants.
    pub fn add_copy(&mut self, other: &StrokeTree, top: usize) {
        self.open(other.nodes[top]);
        for child in other.children(top) {
            self.add_copy(other, child);
        }
        self.close();
    }

    /// Corrects a leaf whose strokes were only assumed, so that those of the open node come to `total`.
    /// The leaf keeps at least one.
    pub fn infer_leaf_strokes(&mut self, leaf: usize, total: u32) {
        let open_node = self.open_node as usize;
        let assumed = self.nodes[leaf].strokes;
        let in_other_leaves = self.strokes - self.nodes[open_node].strokes_before - assumed;
        let inferred = total.saturating_sub(in_other_leaves).max(1);

        // The leaf may shrink. The change then wraps round, and adding it subtracts.
        let change = inferred.wrapping_sub(assumed);
        for (id, node) in self.nodes.iter_mut().enumerate().skip(open_node + 1) {
            if id > leaf {
                node.strokes_before = node.strokes_before.wrapping_add(change);
            } else if node.end() > leaf {
                node.strokes = node.strokes.wrapping_add(change);
            }
        }
        self.strokes = self.strokes.wrapping_add(change);
    }

    /// Treats the highest named parts at or below `top` as if the person had typed them.
    pub fn mark_as_typed(&mut self, top: usize) {
        let end = self.nodes[top].end();
        let mut id = top;
        while id < end {
            let node = &mut self.nodes[id];
            if !node.is_given() && node.is_named() {
                node.role = PartRole::Typed;
                node.is_cut_out = true;
            }
            id = if node.is_given() { node.end() } else { id + 1 };
        }
    }

    /// Sets the bounds of every node. The parts of a row or a column get room in proportion to their strokes.
    pub fn lay_out(&mut self) {
        self.nodes[ROOT].bounds = Bounds::WHOLE;
        for id in 1..self.nodes.len() {
            let node = &self.nodes[id];
            let parent = &self.nodes[node.parent()];

            let scale = |strokes: u32| (strokes * u32::from(SQUARE_SIZE) / parent.strokes.max(1)) as u16;
            let strokes_before = node.strokes_before - parent.strokes_before;
            let start = scale(strokes_before);
            let end = scale(strokes_before + node.strokes);

            let is_first_child = id == node.parent() + 1;
            let share = match parent.arrangement {
                Arrangement::Row => Bounds::in_row(start, end),
                Arrangement::Column => Bounds::in_column(start, end),
                Arrangement::Enclosure(operator) if !is_first_child => Bounds::in_enclosure(operator),
                _ => Bounds::WHOLE,
            };
            self.nodes[id].bounds = share.scaled_into(parent.bounds);
        }
    }

    /// The number of strokes in the whole tree.
    pub fn strokes(&self) -> u32 {
        self.strokes
    }

    /// Whether the tree is a list of parts with no layout, such as `木目心`.
    #[inline]
    pub fn is_list(&self) -> bool {
        self.nodes[ROOT].arrangement == Arrangement::Unspecified && self.nodes.len() > 1
    }

    /// The ids of a node and all its descendants.
    #[inline]
    pub fn subtree(&self, id: usize) -> Range<usize> {
        id..self.nodes[id].end()
    }

    #[inline]
    pub fn is_leaf(&self, id: usize) -> bool {
        self.subtree(id).len() == 1
    }

    #[inline]
    pub fn children(&self, id: usize) -> impl Iterator<Item = usize> {
        let end = self.nodes[id].end();
        let if_inside = move |child: usize| (child < end).then_some(child);
        iter::successors(if_inside(id + 1), move |&child| if_inside(self.nodes[child].end()))
    }

    /// The nodes above a node, from its parent up to the root.
    pub fn ancestors(&self, id: usize) -> impl Iterator<Item = usize> {
        let parent_of = move |id: usize| if id == ROOT { None } else { Some(self.nodes[id].parent()) };
        iter::successors(parent_of(id), move |&ancestor| parent_of(ancestor))
    }

    /// The lowest node that is above both of these. `first` must come before `second`.
    #[inline]
    pub fn common_ancestor(&self, first: usize, second: usize) -> usize {
        let mut id = self.nodes[first].parent();
        while self.nodes[id].end() <= second {
            id = self.nodes[id].parent();
        }
        id
    }

    #[inline]
    pub fn centre(&self, id: usize) -> Point {
        self.nodes[id].bounds.centre()
    }

    /// Where a node's middle stroke comes in the order of writing, from 0 to [`END_OF_WRITING`].
    #[inline]
    pub fn writing_position(&self, id: usize) -> u32 {
        let node = &self.nodes[id];
        let twice_the_middle = 2 * node.strokes_before + node.strokes;
        twice_the_middle * (END_OF_WRITING / 2) / self.strokes.max(1)
    }
}
