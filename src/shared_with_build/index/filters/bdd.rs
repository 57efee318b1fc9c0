//! The BDD filter: a reduced ordered binary decision diagram over a vector's 128 bits.
//!
//! It loses nothing in AND and OR, as the lambda filter does, until it grows too large. Then bits
//! are quantified away, which only lets more through.

use foldhash::HashMap;

use crate::index::keys::{Vector, bloom_mask};
use crate::need::Need;

const MAX_NODES: usize = 1000;
/// Once this many nodes have been made, any further part of the need counts as true. Past that, as
/// with thousands of alternatives, the filter costs more than it saves.
const MAX_MADE: usize = 30_000;

type Ref = u32;
const FALSE: Ref = 0;
const TRUE: Ref = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Node {
    bit: u32,
    clear: Ref,
    set: Ref,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operation {
    And,
    Or,
}

#[derive(Debug)]
pub struct Bdd {
    nodes: Vec<Node>,
    root: Ref,
}

impl Bdd {
    pub fn new(need: &Need) -> Bdd {
        let terminal = |value| Node { bit: Vector::BITS, clear: value, set: value };
        let nodes = vec![terminal(FALSE), terminal(TRUE)];
        let mut builder = Builder { nodes, unique: HashMap::default(), results: HashMap::default() };
        let root = builder.build(need);
        Bdd { nodes: builder.nodes, root }
    }

    #[inline]
    pub fn passes(&self, vector: Vector) -> bool {
        let mut at = self.root;
        while at > TRUE {
            let node = self.nodes[at as usize];
            at = if vector >> node.bit & 1 != 0 { node.set } else { node.clear };
        }
        at == TRUE
    }

    pub fn size(&self) -> usize {
        survey(&self.nodes, self.root).0
    }
}

/// How many nodes `root` reaches, and the highest bit that they test.
fn survey(nodes: &[Node], root: Ref) -> (usize, u32) {
    let mut seen = vec![false; nodes.len()];
    let (mut pending, mut size, mut highest) = (vec![root], 0, 0);
    while let Some(at) = pending.pop() {
        if at > TRUE && !std::mem::replace(&mut seen[at as usize], true) {
            let node = nodes[at as usize];
            (size, highest) = (size + 1, highest.max(node.bit));
            pending.extend([node.clear, node.set]);
        }
    }
    (size, highest)
}

struct Builder {
    nodes: Vec<Node>,
    unique: HashMap<Node, Ref>,
    results: HashMap<(Operation, Ref, Ref), Ref>,
}

impl Builder {
    fn build(&mut self, need: &Need) -> Ref {
        match need {
            Need::Always => TRUE,
            Need::Never => FALSE,
            Need::Has(feature, places) => {
                // The words don't overlap, so each is tried in turn: a failure falls to the next.
                let masks: Vec<Vector> = places.iter().map(|place| bloom_mask(feature, place)).collect();
                masks.iter().rev().fold(FALSE, |otherwise, &mask| self.all_bits_else(mask, otherwise))
            }
            Need::All(parts) => self.combine(Operation::And, parts),
            Need::Any(parts) => self.combine(Operation::Or, parts),
        }
    }

    fn all_bits_else(&mut self, mut mask: Vector, otherwise: Ref) -> Ref {
        let mut rest = TRUE;
        while let Some(bit) = mask.checked_ilog2() {
            rest = self.node(bit, otherwise, rest);
            mask ^= 1 << bit;
        }
        rest
    }

    fn combine(&mut self, operation: Operation, parts: &[Need]) -> Ref {
        let mut whole = if operation == Operation::And { TRUE } else { FALSE };
        for part in parts {
            let part = if self.is_spent() { TRUE } else { self.build(part) };
            whole = self.apply(operation, whole, part);
            whole = self.shrink(whole);
        }
        whole
    }

    fn is_spent(&self) -> bool {
        self.nodes.len().max(self.results.len()) > MAX_MADE
    }

    fn node(&mut self, bit: u32, clear: Ref, set: Ref) -> Ref {
        if clear == set {
            return clear;
        }
        let node = Node { bit, clear, set };
        *self.unique.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() as Ref - 1
        })
    }

    fn apply(&mut self, operation: Operation, a: Ref, b: Ref) -> Ref {
        let (a, b) = (a.min(b), a.max(b));
        match (operation, a) {
            (Operation::And, FALSE) | (Operation::Or, TRUE) => return a,
            (Operation::And, TRUE) | (Operation::Or, FALSE) => return b,
            _ if a == b => return a,
            (Operation::And, _) if self.is_spent() => return a,
            (Operation::Or, _) if self.is_spent() => return TRUE,
            _ => {}
        }
        if let Some(&result) = self.results.get(&(operation, a, b)) {
            return result;
        }
        let bit = self.nodes[a as usize].bit.min(self.nodes[b as usize].bit);
        let [(a_clear, a_set), (b_clear, b_set)] = [a, b].map(|at| match self.nodes[at as usize] {
            node if node.bit == bit => (node.clear, node.set),
            _ => (at, at),
        });
        let (clear, set) = (self.apply(operation, a_clear, b_clear), self.apply(operation, a_set, b_set));
        let result = self.node(bit, clear, set);
        self.results.insert((operation, a, b), result);
        result
    }

    /// Gives up the highest bits first: they are the deep word's, which says least.
    fn shrink(&mut self, mut root: Ref) -> Ref {
        while self.nodes.len() > MAX_NODES && root > TRUE {
            let (size, highest) = survey(&self.nodes, root);
            if size <= MAX_NODES {
                break;
            }
            root = self.exists_from(highest & !3, root, &mut vec![None; self.nodes.len()]);
        }
        root
    }

    /// Quantifies away every bit from `first` up. Only FALSE has no way to be true.
    fn exists_from(&mut self, first: u32, at: Ref, done: &mut [Option<Ref>]) -> Ref {
        let node = self.nodes[at as usize];
        if node.bit >= first {
            return at.min(TRUE);
        }
        if let Some(result) = done[at as usize] {
            return result;
        }
        let (clear, set) =
            (self.exists_from(first, node.clear, done), self.exists_from(first, node.set, done));
        *done[at as usize].insert(self.node(node.bit, clear, set))
    }
}
