//! A shape opened down to its strokes, as a flat tree. Descriptions and entries are compared as these.

use std::ops::Range;

use super::costs::Cost;
use super::description::Joint;
use crate::profile::{Class, NO_CLASS};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It holds others together, or came from opening a part.
    Inner,
    /// The person gave this very part.
    Typed,
    /// The person gave it by a name or a sign: this one of the figure's `words`.
    Called(u32),
    /// It stands for whatever is in its place.
    Unknown,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub class: Class,
    /// The very form, if it is a character.
    pub form: Option<char>,
    pub joint: Joint,
    pub role: Role,
    /// It was typed, and the dictionary splits it in other ways too.
    pub has_other_splits: bool,
    /// How many strokes it has, and how many come before it.
    pub ink: u32,
    pub ink_before: u32,
    /// Roughly where it is: its left and top, and its right and bottom, from 0 to 256.
    pub bounds: [[u16; 2]; 2],
    pub parent: u32,
    /// The nodes below it come just after it, and end here.
    pub end: u32,
}

impl Node {
    pub const fn joining(joint: Joint) -> Node {
        Node {
            class: NO_CLASS,
            form: None,
            joint,
            role: Role::Inner,
            has_other_splits: false,
            ink: 0,
            ink_before: 0,
            bounds: [[0, 0], [256, 256]],
            parent: 0,
            end: 0,
        }
    }
}

/// A name or a sign, with the parts that it may mean.
pub type Word = (String, Vec<(char, Cost)>);

#[derive(Clone, Debug, Default)]
pub struct Figure {
    /// Each before those below it.
    pub nodes: Vec<Node>,
    /// What the doubts in drawing it add to every distance.
    pub doubt: Cost,
    ink: u32,
    open: u32,
}

impl Figure {
    pub fn clear(&mut self) {
        self.nodes.clear();
        (self.ink, self.open) = (0, 0);
    }

    pub fn ink(&self) -> u32 {
        self.ink
    }

    /// What is added until the node is closed is below it.
    #[inline]
    pub fn open(&mut self, node: Node) {
        self.nodes.push(Node { ink_before: self.ink, parent: self.open, ..node });
        self.open = self.nodes.len() as u32 - 1;
    }

    /// A node with nothing below it keeps the ink that it was given.
    #[inline]
    pub fn close(&mut self) {
        let end = self.nodes.len() as u32;
        let node = &mut self.nodes[self.open as usize];
        if end == self.open + 1 {
            self.ink += node.ink;
        }
        (node.end, node.ink, self.open) = (end, self.ink - node.ink_before, node.parent);
    }

    #[inline]
    pub fn add_leaf(&mut self, node: Node) {
        self.open(node);
        self.close();
    }

    /// Gives the last leaf of unknown ink in the open node what makes that node's strokes come to `strokes`.
    pub fn settle(&mut self, leaf: usize, strokes: u32) {
        let others = self.ink - self.nodes[self.open as usize].ink_before - self.nodes[leaf].ink;
        let gain = strokes.saturating_sub(others).max(1).wrapping_sub(self.nodes[leaf].ink);
        for (id, node) in self.nodes.iter_mut().enumerate().skip(self.open as usize + 1) {
            match id {
                _ if id > leaf => node.ink_before = node.ink_before.wrapping_add(gain),
                _ if node.end as usize > leaf => node.ink = node.ink.wrapping_add(gain),
                _ => {}
            }
        }
        self.ink = self.ink.wrapping_add(gain);
    }

    /// Shares the square out among the nodes.
    pub fn lay_out(&mut self) {
        self.nodes[0].bounds = [[0, 0], [256, 256]];
        for id in 1..self.nodes.len() {
            let (node, parent) = (self.nodes[id], &self.nodes[self.nodes[id].parent as usize]);
            let [from, to] = [0, node.ink]
                .map(|more| ((node.ink_before + more - parent.ink_before) * 256 / parent.ink.max(1)) as u16);
            let share = match parent.joint {
                Joint::Row => [[from, 0], [to, 256]],
                Joint::Column => [[0, from], [256, to]],
                Joint::Around(operator) if id > node.parent as usize + 1 => inside(operator),
                _ => [[0, 0], [256, 256]],
            };
            let [low, high] = parent.bounds;
            let place = |axis: usize, at: u16| {
                low[axis] + (u32::from(high[axis] - low[axis]) * u32::from(at) / 256) as u16
            };
            self.nodes[id].bounds = share.map(|[x, y]| [place(0, x), place(1, y)]);
        }
    }

    /// Twice the coordinates of a node's middle.
    #[inline]
    pub fn centre(&self, id: usize) -> [i32; 2] {
        let [low, high] = self.nodes[id].bounds;
        [0, 1].map(|axis| i32::from(low[axis] + high[axis]))
    }

    /// Adds a node of another figure, with all that is below it.
    pub fn add_copy(&mut self, other: &Figure, top: usize) {
        self.open(other.nodes[top]);
        other.children(top).for_each(|child| self.add_copy(other, child));
        self.close();
    }

    /// Whether it is parts with no layout.
    #[inline]
    pub fn is_list(&self) -> bool {
        self.nodes[0].joint == Joint::Loose && self.nodes.len() > 1
    }

    /// The node and all that are below it.
    #[inline]
    pub fn span(&self, id: usize) -> Range<usize> {
        id..self.nodes[id].end as usize
    }

    #[inline]
    pub fn is_leaf(&self, id: usize) -> bool {
        self.span(id).len() == 1
    }

    #[inline]
    pub fn children(&self, id: usize) -> impl Iterator<Item = usize> {
        let end = self.span(id).end;
        let within = move |child: usize| (child < end).then_some(child);
        std::iter::successors(within(id + 1), move |&child| within(self.span(child).end))
    }

    /// The lowest node above both. The first comes before the second.
    #[inline]
    pub fn fork(&self, first: usize, second: usize) -> usize {
        let mut id = self.nodes[first].parent as usize;
        while self.span(id).end <= second {
            id = self.nodes[id].parent as usize;
        }
        id
    }

    /// Where a node's middle is in the order of writing, from 0 to 256.
    #[inline]
    pub fn position(&self, id: usize) -> u32 {
        let node = &self.nodes[id];
        (2 * node.ink_before + node.ink) * 128 / self.ink.max(1)
    }
}

/// The share of an enclosure that its inner part has.
fn inside(operator: char) -> [[u16; 2]; 2] {
    let (near, far) = (80, 176);
    match operator {
        '⿵' => [[near, near], [far, 256]],
        '⿶' => [[near, 0], [far, far]],
        '⿷' => [[near, near], [256, far]],
        '⿸' => [[near, near], [256, 256]],
        '⿹' => [[0, near], [far, 256]],
        '⿺' => [[near, 0], [256, far]],
        '⿼' => [[0, near], [far, far]],
        '⿽' => [[0, 0], [far, far]],
        _ => [[near, near], [far, far]],
    }
}
