//! Lays out one entry as a tree, in which a part that occurs twice is two nodes.
//!
//! The nodes go level by level from the root. So a parent comes before its children, and siblings are
//! neighbours.

use std::ops::Range;

use super::branches::Branches;
use crate::matching::solver::predicate::GaveUp;
use crate::model::index::{NodeNumber, OperatorId, PartId, Parts, Row};

/// No larger entry is unfolded. A few parts of a damaged table could unfold into billions of nodes.
const MAX_NODES: usize = 100_000;

#[derive(Clone, Copy)]
pub struct Node {
    pub part: PartId,
    /// The root is its own parent, and has no branch.
    pub parent: u32,
    pub branch: Branches,
    operator: OperatorId,
    first_child: u32,
}

impl Node {
    /// A node whose row has not been read yet.
    #[inline(always)]
    fn unopened(part: PartId, parent: u32, branch: Branches) -> Node {
        Node { part, parent, branch, operator: OperatorId::LEAF, first_child: 0 }
    }

    #[inline(always)]
    pub fn children(&self) -> Range<usize> {
        let first = self.first_child as usize;
        first..first + self.operator.arity()
    }

    /// The node's operator, with its children as the numbers of nodes.
    #[inline(always)]
    pub fn row(&self) -> Row {
        Row::new(self.operator, [self.first_child, self.first_child + 1, self.first_child + 2])
    }
}

/// Fills `nodes` with the entry at `root`.
pub fn unfold(table: &Parts<'_>, root: PartId, nodes: &mut Vec<Node>) -> Result<(), GaveUp> {
    nodes.clear();
    nodes.push(Node::unopened(root, 0, Branches::NONE));

    let mut next = 0;
    while next < nodes.len() {
        let first_child = nodes.len();
        if first_child > MAX_NODES {
            return Err(GaveUp);
        }
        let node = &mut nodes[next];
        let row = table.row(node.part);
        node.operator = row.operator;
        node.first_child = first_child as u32;

        // Adding three children and dropping the spare ones saves a branch that is hard to predict.
        let branches = Branches::to_children(row.operator);
        let children = row.padded_children();
        let child = |place: usize| Node::unopened(children[place], next as u32, branches[place]);
        nodes.push(child(0));
        nodes.push(child(1));
        nodes.push(child(2));
        nodes.truncate(first_child + row.operator.arity());
        next += 1;
    }
    Ok(())
}

/// Fills `places` with the place of each node, or empties it if some node is too deep to have one.
pub fn find_places(nodes: &[Node], places: &mut Vec<NodeNumber>) {
    places.clear();
    // The last node is on the lowest level.
    let mut lowest = nodes.len() - 1;
    for _ in 0..NodeNumber::MAX_DEPTH {
        if lowest == 0 {
            break;
        }
        lowest = nodes[lowest].parent as usize;
    }
    if lowest != 0 {
        return;
    }

    places.push(NodeNumber::ROOT);
    for (index, node) in nodes.iter().enumerate().skip(1) {
        let parent = node.parent as usize;
        let position = index - nodes[parent].children().start;
        places.push(places[parent].child(position));
    }
}

/// Puts the nodes of entries in the order in which they are written.
#[derive(Default)]
pub struct ReadingOrder {
    order: Vec<usize>,
    pending: Vec<usize>,
}

impl ReadingOrder {
    pub fn of(&mut self, nodes: &[Node]) -> &mut [usize] {
        self.order.clear();
        self.pending.push(0);
        while let Some(node) = self.pending.pop() {
            self.order.push(node);
            for child in nodes[node].children().rev() {
                self.pending.push(child);
            }
        }
        &mut self.order
    }
}
