//! Lays out an entry of the table as a tree for a query's runner. A part that occurs twice is two nodes.
//!
//! Nothing is parsed, and the tests of single parts are looked up in the sets that the solver has made.
//! The nodes go level by level from the root. So a parent comes before its children, and siblings are
//! neighbours.

use std::ops::Range;

use anyhow::Result;

use super::classes::Classes;
use super::tally::Tally;
use crate::matching::query::{
    Branches, Class, Entry, Lanes, Op, OpId, Pass, Query, Rows, Spacing, Word, intersect,
};
use crate::matching::solver::predicate::{Counted, GaveUp, QueryPredicate, SolvedSets};
use crate::model::eids::NodeId;
use crate::model::index::{IdSet, NodeNumber, OperatorId, PartId, Parts, Row};

/// The steps that an entry may take. With all the lanes in each step, this covers about as many bindings
/// as the limit for a parsed tree does. An entry that needs more is parsed, and meets that limit.
const STEPS_PER_ENTRY: usize = 2_000_000;

/// No larger entry is unfolded. A few parts of a damaged table could unfold into billions of nodes.
const MAX_NODES: usize = 100_000;

#[derive(Clone, Copy)]
struct Node {
    part: PartId,
    /// The root is its own parent, and has no branch.
    parent: u32,
    branch: Branches,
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
    fn children(&self) -> Range<usize> {
        let first = self.first_child as usize;
        first..first + self.operator.arity()
    }
}

impl Rows for &[Node] {
    #[inline(always)]
    fn row(&self, node: u32) -> Row {
        let Node { operator, first_child, .. } = self[node as usize];
        Row::new(operator, [first_child, first_child + 1, first_child + 2])
    }
}

/// One entry after another, with the memory that is reused between them.
pub struct Unfolded<'s, const N: usize> {
    query: &'s Query,
    classes: &'s Classes<'s>,
    /// For each operation that tests single parts, the parts that pass.
    members: Vec<Option<&'s IdSet>>,
    nodes: Vec<Node>,
    /// The class of each node.
    node_classes: Vec<Class>,
    /// For each class, one more than its value while an entry is being numbered, and otherwise zero.
    value_of_class: Vec<u32>,
    tally: Tally<N>,
    /// The nodes in reading order, and those that are yet to be put in it.
    order: Vec<NodeId>,
    pending: Vec<NodeId>,
    places: Vec<NodeNumber>,
}

impl<'s, const N: usize> Unfolded<'s, N> {
    pub fn new(whole: &QueryPredicate<'s>, classes: &'s Classes<'s>, sets: &'s SolvedSets) -> Self {
        let mut members = vec![None; whole.query.op_count()];
        for primary in &whole.primaries {
            members[primary.op] = Some(&sets[&primary.predicate]);
        }
        Unfolded {
            query: whole.query,
            classes,
            members,
            nodes: Vec::new(),
            node_classes: Vec::new(),
            value_of_class: vec![0; classes.count()],
            tally: Tally::new(Counted::Innermost, 0, None),
            order: Vec::new(),
            pending: Vec::new(),
            places: Vec::new(),
        }
    }

    /// Goes to the entry at `root`.
    pub fn open(&mut self, root: PartId) -> Result<(), GaveUp> {
        unfold(self.classes.table, root, &mut self.nodes)
    }

    /// Appends the places of the nodes that are flagged, in order. An entry that is too deep to have
    /// places gets none, since it will be parsed.
    pub fn add_places(&mut self, flags: &[bool], found: &mut Vec<NodeId>) {
        let start = found.len();
        find_places(&self.nodes, &mut self.places);
        for (place, &is_flagged) in self.places.iter().zip(flags) {
            if is_flagged {
                found.push(place.0);
            }
        }
        found[start..].sort_unstable();
    }
}

impl<const N: usize> Entry for Unfolded<'_, N> {
    type Word = Lanes<N>;

    #[inline]
    fn size(&self) -> usize {
        self.nodes.len()
    }

    #[inline]
    fn step_limit(&self) -> usize {
        STEPS_PER_ENTRY
    }

    #[inline]
    fn rows(&self) -> impl Rows {
        self.nodes.as_slice()
    }

    fn reading_order(&mut self) -> impl DoubleEndedIterator<Item = NodeId> {
        self.order.clear();
        self.pending.push(0);
        while let Some(node) = self.pending.pop() {
            self.order.push(node);
            for child in self.nodes[node].children().rev() {
                self.pending.push(child);
            }
        }
        self.order.iter().copied()
    }

    fn number_classes(&mut self, values: &mut Vec<u32>) -> usize {
        self.node_classes.clear();
        self.node_classes.extend(self.nodes.iter().map(|node| self.classes.of(node.part)));

        // The deepest parts recur most often, so they go first, where a match ends the search soonest.
        let mut count = 0;
        for &class in self.node_classes.iter().rev() {
            let value = &mut self.value_of_class[class as usize];
            let is_new = *value == 0;
            count += u32::from(is_new);
            *value = if is_new { count } else { *value };
        }

        values.clear();
        values.extend(self.node_classes.iter().map(|&class| self.value_of_class[class as usize] - 1));
        for &class in &self.node_classes {
            self.value_of_class[class as usize] = 0;
        }
        count as usize
    }

    #[inline]
    fn test(&mut self, op: OpId, sets: &[Vec<Lanes<N>>], out: &mut Vec<Lanes<N>>) -> Result<()> {
        let members = self.members[op].expect("each test of single parts is a primary");
        out.extend(self.nodes.iter().map(|node| Lanes::all_if(members.contains(node.part))));
        if let Op::Strokes(operand, _) = *self.query.op(op) {
            intersect(out, &sets[operand]);
        }
        Ok(())
    }

    #[inline(always)]
    fn follow(&self, pass: Pass, set: &mut [Lanes<N>]) {
        let nodes = self.nodes.as_slice();
        let through = |allowed: Branches, node: &Node| Lanes::all_if(allowed.meets(node.branch));
        match pass {
            // Most passes take every branch, and need no mask.
            Pass::Up(Branches::ALL) => {
                for (index, node) in nodes.iter().enumerate().rev() {
                    set[node.parent as usize] |= set[index];
                }
            }
            Pass::Down(Branches::ALL) => {
                for (index, node) in nodes.iter().enumerate() {
                    set[index] |= set[node.parent as usize];
                }
            }
            Pass::Up(allowed) => {
                for (index, node) in nodes.iter().enumerate().rev() {
                    set[node.parent as usize] |= set[index] & through(allowed, node);
                }
            }
            Pass::Down(allowed) => {
                for (index, node) in nodes.iter().enumerate() {
                    set[index] |= set[node.parent as usize] & through(allowed, node);
                }
            }
            // Going backwards reads each parent before it is replaced.
            Pass::OneDown(allowed) => {
                for (index, node) in nodes.iter().enumerate().rev() {
                    set[index] = set[node.parent as usize] & through(allowed, node);
                }
            }
            Pass::ToEarlierSibling(allowed, spacing) => {
                hand_on(nodes.iter().zip(set).rev(), allowed, spacing)
            }
            Pass::ToLaterSibling(allowed, spacing) => hand_on(nodes.iter().zip(set), allowed, spacing),
            Pass::ToOtherSibling(allowed) => {
                for (index, node) in nodes.iter().enumerate() {
                    set[index] &= through(allowed, node);
                    if (allowed & Branches::LAST).meets(node.branch) {
                        set.swap(index - 1, index);
                    }
                }
            }
        }
    }

    #[inline]
    fn count(&mut self, count: u32, exactly: bool, set: &mut [Lanes<N>]) {
        self.tally.restart(count, exactly.then_some(count));
        // The tally wants children first, so it numbers the nodes backwards.
        let last = self.nodes.len() - 1;
        for (node, lanes) in self.nodes.iter().zip(set).rev() {
            *lanes = self.tally.push(node.children().map(|child| last - child), *lanes);
        }
    }
}

/// Gives each node on an `allowed` branch the lanes of the sibling that came before it, or of all those.
#[inline(always)]
fn hand_on<'s, const N: usize>(
    nodes: impl Iterator<Item = (&'s Node, &'s mut Lanes<N>)>,
    allowed: Branches,
    spacing: Spacing,
) {
    let passes_over = Lanes::all_if(spacing == Spacing::AnyGap);
    let mut carried = Lanes::NONE;
    for (node, lanes) in nodes {
        let received = carried & Lanes::all_if(allowed.meets(node.branch));
        carried = *lanes | (received & passes_over);
        *lanes = received;
    }
}

/// Fills `nodes` with the entry at `root`.
fn unfold(table: &Parts<'_>, root: PartId, nodes: &mut Vec<Node>) -> Result<(), GaveUp> {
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
fn find_places(nodes: &[Node], places: &mut Vec<NodeNumber>) {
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
