//! Finds the few entries that may be just what a tree describes, without a vote on all the others.
//!
//! That is quick enough to be done for each reading of a question.

use std::cmp::Reverse;

use super::operand::{Operand, made_of};
use super::pool::CandidatePool;
use crate::like::description::Arrangement;
use crate::like::trees::{BuiltInFacts, DescribedTree, PartRole, ROOT, StrokeTree};
use crate::model::profile::{LeafSums, PartClass};

/// The most entries that are returned for a tree whose words have many meanings. They are the commonest.
const MAX_COMPOSED: usize = 48;
/// The hash of some leaves has 16 bits, so a few entries share it by chance. Those are told by their strokes,
/// of which a part's other forms may still have this many more or fewer.
pub const MAX_STROKE_DIFFERENCE: u32 = 6;

/// Sums the leaves of a node as the profile does those of an entry, and so without the markers of operators.
pub fn leaf_sums(tree: &StrokeTree, id: usize) -> LeafSums {
    let node = &tree.nodes[id];
    let markers = if matches!(node.arrangement, Arrangement::Altered(_)) { 1 } else { 0 };
    let of_children = tree.children(id).skip(markers).map(|child| leaf_sums(tree, child));
    match of_children.reduce(LeafSums::plus) {
        Some(total) => total.for_parent(node.class, &BuiltInFacts),
        None => LeafSums::of_leaf(node.class, node.strokes),
    }
}

/// The entries that are made of one meaning of each described part and nothing else, the commonest first.
///
/// The hash of a tree's leaves knows only the first meaning of each word, and `mu` has dozens. So for
/// a tree with such a word, this follows the table's links upward from all of them at once.
pub fn composed_entries(described: &DescribedTree, pool: &CandidatePool<'_>) -> Vec<u32> {
    let given = given_nodes(&described.tree);
    let is_ambiguous = |&id: &usize| {
        matches!(described.tree.nodes[id].role, PartRole::Word(_))
            && meanings_of(described, id).nth(1).is_some()
    };
    if !(2..=3).contains(&given.len()) || !given.iter().any(is_ambiguous) {
        return Vec::new();
    }

    let table = pool.table();
    let operands: Vec<_> =
        given.iter().map(|&id| pool.operand(meanings_of(described, id).collect())).collect();
    let wholes = match &operands[..] {
        [a, b, c] => {
            let first_two = Operand::new(made_of(&[a, b], table), table);
            let last_two = Operand::new(made_of(&[b, c], table), table);
            made_of(&[&first_two, c], table)
                .or(&made_of(&[a, &last_two], table))
                .or(&made_of(&[a, b, c], table))
        }
        _ => made_of(&[&operands[0], &operands[1]], table),
    };

    let commonness = pool.profile().commonness;
    let mut entries: Vec<u32> = wholes.and(&table.roots()).iter().map(|root| table.entry_of(root)).collect();
    entries.retain(|&entry| pool.is_eligible(entry));
    entries.sort_by_key(|&entry| Reverse(commonness[entry as usize]));
    entries.truncate(MAX_COMPOSED);
    entries
}

/// The highest nodes that the person gave, in the order of writing.
fn given_nodes(tree: &StrokeTree) -> Vec<usize> {
    let mut given = Vec::new();
    let mut id = ROOT;
    while let Some(node) = tree.nodes.get(id) {
        if node.is_given() {
            given.push(id);
            id = node.end();
        } else {
            id += 1;
        }
    }
    given
}

/// The classes that a node stands for, without those that only look like it.
fn meanings_of(described: &DescribedTree, id: usize) -> impl Iterator<Item = PartClass> {
    let close = described.alternatives[id].iter().filter(|alternative| alternative.is_close());
    close.map(|alternative| alternative.class)
}
