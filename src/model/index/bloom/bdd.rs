//! The BDD filter: a reduced ordered binary decision diagram over a vector's 128 bits.
//!
//! Each node tests one bit and leads to one of two others, until the walk ends at TRUE or FALSE.
//! Lower bits are tested first. Unlike the lambda filter, a diagram loses nothing in AND and OR
//! until it grows too large. Then it gives up some of its tests, which only lets more through.

use foldhash::HashMap;

use super::bits::{BloomVector, feature_mask};
use crate::model::requirement::Requirement;

/// A diagram with more nodes than this is cut down. A larger one would turn away more entries, and
/// take longer to build.
const MAX_NODES: usize = 1000;

/// Once this many nodes or results have been made, any further part of the requirement counts as true.
/// Past that, as with thousands of alternatives, the filter costs more than it saves.
const WORK_BUDGET: usize = 30_000;

/// A diagram is cut down by an aligned group of this many bits at a time. A larger group takes
/// fewer passes, but may give up more than it had to.
const BITS_PER_CUT: u32 = 4;

/// A node's index, which also stands for the diagram below that node.
type BddId = u32;

// The terminals are the first two nodes.
const FALSE: BddId = 0;
const TRUE: BddId = 1;

#[inline]
fn is_terminal(id: BddId) -> bool {
    id <= TRUE
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct BddNode {
    /// The bit of the vector that this node tests.
    bit: u32,
    if_clear: BddId,
    if_set: BddId,
}

impl BddNode {
    /// A terminal's bit is past all the real ones, so it comes last in their order.
    fn terminal(id: BddId) -> BddNode {
        BddNode { bit: BloomVector::BITS, if_clear: id, if_set: id }
    }
}

#[derive(Debug)]
pub struct Bdd {
    /// Every node that was made, including those that the root no longer reaches.
    nodes: Vec<BddNode>,
    root: BddId,
}

impl Bdd {
    pub fn new(requirement: &Requirement) -> Bdd {
        let mut builder = BddBuilder::new();
        let root = builder.build(requirement);
        Bdd { nodes: builder.nodes, root }
    }

    #[inline]
    pub fn passes(&self, vector: BloomVector) -> bool {
        let mut id = self.root;
        while !is_terminal(id) {
            let node = self.nodes[id as usize];
            let is_set = (vector >> node.bit) & 1 != 0;
            id = if is_set { node.if_set } else { node.if_clear };
        }
        id == TRUE
    }

    /// The number of nodes in the diagram, without the terminals.
    pub fn size(&self) -> usize {
        measure(&self.nodes, self.root).node_count
    }
}

/// The measurements of the nodes that a root reaches, without the terminals.
struct DiagramSize {
    node_count: usize,
    /// The highest bit that any of the nodes tests.
    highest_bit: u32,
}

fn measure(nodes: &[BddNode], root: BddId) -> DiagramSize {
    let mut size = DiagramSize { node_count: 0, highest_bit: 0 };
    let mut seen = vec![false; nodes.len()];
    let mut pending = vec![root];

    while let Some(id) = pending.pop() {
        if is_terminal(id) || seen[id as usize] {
            continue;
        }
        seen[id as usize] = true;

        let node = nodes[id as usize];
        size.node_count += 1;
        size.highest_bit = size.highest_bit.max(node.bit);
        pending.extend([node.if_clear, node.if_set]);
    }
    size
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum BddOperation {
    And,
    Or,
}

impl BddOperation {
    /// The terminal that leaves the other operand as it is.
    fn identity(self) -> BddId {
        match self {
            BddOperation::And => TRUE,
            BddOperation::Or => FALSE,
        }
    }
}

struct BddBuilder {
    nodes: Vec<BddNode>,
    /// The id of each node, so that equal diagrams are made only once and have equal ids.
    ids: HashMap<BddNode, BddId>,
    /// What [`BddBuilder::apply`] has returned, by its operation and its operands, the lower first.
    results: HashMap<(BddOperation, BddId, BddId), BddId>,
}

impl BddBuilder {
    fn new() -> BddBuilder {
        BddBuilder {
            nodes: vec![BddNode::terminal(FALSE), BddNode::terminal(TRUE)],
            ids: HashMap::default(),
            results: HashMap::default(),
        }
    }

    fn build(&mut self, requirement: &Requirement) -> BddId {
        match requirement {
            Requirement::Always => TRUE,
            Requirement::Never => FALSE,
            Requirement::Has(feature, places) => {
                // Each place has a word of its own, so the places can be tried in turn, with a
                // failure falling through to the next. A diagram is built from its last test up.
                let masks: Vec<_> = places.iter().map(|place| feature_mask(feature, place)).collect();
                let mut diagram = FALSE;
                for &mask in masks.iter().rev() {
                    diagram = self.all_bits_or_else(mask, diagram);
                }
                diagram
            }
            Requirement::All(requirements) => self.combine(BddOperation::And, requirements),
            Requirement::Any(requirements) => self.combine(BddOperation::Or, requirements),
        }
    }

    /// The diagram that is true if every bit of `mask` is set, and otherwise goes on to `fallback`.
    /// The fallback must test only higher bits.
    fn all_bits_or_else(&mut self, mut mask: BloomVector, fallback: BddId) -> BddId {
        let mut diagram = TRUE;
        while let Some(highest_bit) = mask.checked_ilog2() {
            diagram = self.node(highest_bit, fallback, diagram);
            mask ^= 1 << highest_bit;
        }
        diagram
    }

    /// The AND or the OR of some requirements.
    fn combine(&mut self, operation: BddOperation, requirements: &[Requirement]) -> BddId {
        let mut combined = operation.identity();
        for requirement in requirements {
            let operand = if self.is_over_budget() { TRUE } else { self.build(requirement) };
            combined = self.apply(operation, combined, operand);
            combined = self.shrink(combined);
        }
        combined
    }

    fn is_over_budget(&self) -> bool {
        self.nodes.len().max(self.results.len()) > WORK_BUDGET
    }

    /// Finds or makes the node with this test and these branches.
    fn node(&mut self, bit: u32, if_clear: BddId, if_set: BddId) -> BddId {
        if if_clear == if_set {
            return if_clear;
        }
        let node = BddNode { bit, if_clear, if_set };
        *self.ids.entry(node).or_insert_with(|| {
            let id = self.nodes.len() as BddId;
            self.nodes.push(node);
            id
        })
    }

    /// The AND or the OR of two diagrams. Over budget, the result may let more through than that.
    fn apply(&mut self, operation: BddOperation, a: BddId, b: BddId) -> BddId {
        // The order of the operands doesn't matter. Sorting them puts any terminal first.
        let first = a.min(b);
        let second = a.max(b);
        if first == operation.identity() {
            return second;
        }
        if is_terminal(first) || first == second {
            return first;
        }
        if self.is_over_budget() {
            return match operation {
                BddOperation::And => first,
                BddOperation::Or => TRUE,
            };
        }
        if let Some(&result) = self.results.get(&(operation, first, second)) {
            return result;
        }

        let bit = self.nodes[first as usize].bit.min(self.nodes[second as usize].bit);
        let first_test = self.as_test_of(bit, first);
        let second_test = self.as_test_of(bit, second);
        let if_clear = self.apply(operation, first_test.if_clear, second_test.if_clear);
        let if_set = self.apply(operation, first_test.if_set, second_test.if_set);

        let result = self.node(bit, if_clear, if_set);
        self.results.insert((operation, first, second), result);
        result
    }

    /// A diagram as a test of `bit`. If it starts at a higher bit, both branches lead to all of it.
    fn as_test_of(&self, bit: u32, id: BddId) -> BddNode {
        let node = self.nodes[id as usize];
        if node.bit == bit { node } else { BddNode { bit, if_clear: id, if_set: id } }
    }

    /// Cuts a diagram down to [`MAX_NODES`]. The highest bits go first, because they are the word
    /// for deep nodes, which says least.
    fn shrink(&mut self, mut root: BddId) -> BddId {
        while self.nodes.len() > MAX_NODES && !is_terminal(root) {
            let size = measure(&self.nodes, root);
            if size.node_count <= MAX_NODES {
                break;
            }
            let first_ignored = size.highest_bit - size.highest_bit % BITS_PER_CUT;
            let mut done = vec![None; self.nodes.len()];
            root = self.ignore_bits_from(first_ignored, root, &mut done);
        }
        root
    }

    /// Quantifies away the bits from `first_ignored` up: the result is true if some values of those
    /// bits make the diagram true. `done` has the results so far, by node.
    fn ignore_bits_from(&mut self, first_ignored: u32, id: BddId, done: &mut [Option<BddId>]) -> BddId {
        let node = self.nodes[id as usize];
        if node.bit >= first_ignored {
            // In a reduced diagram, only FALSE has no way to be true.
            return if id == FALSE { FALSE } else { TRUE };
        }
        if let Some(result) = done[id as usize] {
            return result;
        }

        let if_clear = self.ignore_bits_from(first_ignored, node.if_clear, done);
        let if_set = self.ignore_bits_from(first_ignored, node.if_set, done);
        let result = self.node(node.bit, if_clear, if_set);
        done[id as usize] = Some(result);
        result
    }
}
