//! Pairs the parts of a described tree with those of an entry's tree.
//!
//! The pairing is greedy. Each described node in turn, the largest first, takes the free node of the entry
//! that fits it best. When ⿰木相 is aligned with 想, 相 takes 相 with all that is in it. The first 木 then
//! finds no free 木, so only its strokes may still be paired, and what remains of it is lacking.

use std::iter;

use super::forms::{is_same_in_place, is_side_form_in_place};
use crate::like::chains::Chains;
use crate::like::costs::{self, Cost};
use crate::like::description::Arrangement;
use crate::like::trees::{Alternative, DescribedTree, ROOT, StrokeNode, StrokeTree};
use crate::model::profile::PartClass;

// If several nodes of an entry could stand for a described node, the one with the least "misfit" is taken.
// The misfit only makes that choice, and is no part of the distance. It is the node's displacement, which
// runs to about 256, plus the following.

/// The misfit for each unit of cost. A look-alike is taken over the part itself only if it is much nearer.
const MISFIT_PER_COST: u32 = 8;
/// The misfit of breaking up a named part of the entry that is still whole, which is a last resort.
const MISFIT_OF_BREAKING_A_PART: u32 = 32;
/// The misfit of another positional form than the described one, such as 水 for 氵.
const MISFIT_OF_OTHER_FORM: u32 = 16;
/// A reading or a meaning fits many parts, and a small one is easily inside another by chance. So such a part, if it is
/// guessed, has this misfit for each stroke that it is short of [`LARGE_GUESS_STROKES`].
const MISFIT_PER_STROKE_OF_SMALL_GUESS: u32 = 40;
const LARGE_GUESS_STROKES: u32 = 12;

/// An entry's nodes are found by a hash of their class with this many bits. Few of its twenty or so nodes then
/// share a hash, and the table is still quick to clear.
const CLASS_HASH_BITS: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NodeStatus {
    /// Nothing in the node's subtree is paired.
    Free,
    /// Some descendant is paired, so the node can no longer be paired as a whole.
    Broken,
    /// The node is paired, or is inside a node that is.
    Paired,
}

/// A described node, and the entry's node that stands for it.
#[derive(Clone, Copy, Debug)]
pub struct NodePair {
    pub described_id: usize,
    pub entry_id: usize,
    /// The cost of taking the one part for the other.
    pub cost: Cost,
}

/// Whether to pair fragments, which are the odd stroke or two from inside a described part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fragments {
    Pair,
    Skip,
}

/// The pairs between two trees. One alignment is used for entry after entry, to save allocations.
#[derive(Clone, Default)]
pub struct Alignment {
    pub pairs: Vec<NodePair>,
    /// The status of each node of the described tree.
    pub described_status: Vec<NodeStatus>,
    /// The status of each node of the entry's tree.
    pub entry_status: Vec<NodeStatus>,
    /// The entry's nodes, by the hashes of their classes.
    entry_nodes: Chains,
}

impl Alignment {
    /// Starts afresh, and pairs every described node that it can.
    pub fn pair_parts(&mut self, described: &DescribedTree, entry: &StrokeTree, fragments: Fragments) {
        self.reset(&described.tree, entry);
        self.entry_nodes
            .rebuild(entry.nodes.len(), 1 << CLASS_HASH_BITS, |id| hash_of(entry.nodes[id].class));

        for &id in &described.pairing_order {
            if self.described_status[id] != NodeStatus::Free {
                continue;
            }
            if fragments == Fragments::Skip && described.tree.nodes[id].is_fragment() {
                continue;
            }
            if let Some(pair) = self.best_pair(described, id, entry) {
                self.add(pair, &described.tree, entry);
            }
        }
    }

    pub fn add(&mut self, pair: NodePair, described: &StrokeTree, entry: &StrokeTree) {
        mark_paired(&mut self.described_status, described, pair.described_id);
        mark_paired(&mut self.entry_status, entry, pair.entry_id);
        self.pairs.push(pair);
    }

    /// Undoes each pair that has left a scrap of a named part, in either tree.
    pub fn drop_pairs_that_leave_scraps(&mut self, described: &StrokeTree, entry: &StrokeTree) {
        let mut kept = self.pairs.clone();
        kept.retain(|pair| {
            !leaves_scrap(&self.entry_status, entry, pair.entry_id)
                && !leaves_scrap(&self.described_status, described, pair.described_id)
        });

        self.reset(described, entry);
        for pair in kept {
            self.add(pair, described, entry);
        }
    }

    /// The described parts that the entry lacks.
    pub fn lacking<'a>(&'a self, described: &'a StrokeTree) -> impl Iterator<Item = usize> + 'a {
        left_over(&self.described_status, described)
    }

    /// The entry's parts that were not described.
    pub fn extra<'a>(&'a self, entry: &'a StrokeTree) -> impl Iterator<Item = usize> + 'a {
        left_over(&self.entry_status, entry)
    }

    #[inline]
    fn reset(&mut self, described: &StrokeTree, entry: &StrokeTree) {
        self.pairs.clear();
        self.described_status.clear();
        self.described_status.resize(described.nodes.len(), NodeStatus::Free);
        self.entry_status.clear();
        self.entry_status.resize(entry.nodes.len(), NodeStatus::Free);
    }

    /// Finds the free node of the entry that best fits a described node. Of equals, it takes the first.
    #[inline]
    fn best_pair(
        &self,
        described: &DescribedTree,
        described_id: usize,
        entry: &StrokeTree,
    ) -> Option<NodePair> {
        let mut best = None;
        // Most nodes have only one candidate, so no misfit is worked out until there is a second.
        let mut least_misfit = None;
        // 但 is read dan as its part 旦 is, but a word that is one part of several never means the whole.
        let is_guessed_part = described_id != ROOT && !described.tree.nodes[described_id].is_named();

        for alternative in &described.alternatives[described_id] {
            for entry_id in self.entry_nodes.with_key(hash_of(alternative.class)) {
                let is_free = self.entry_status[entry_id] == NodeStatus::Free;
                if !is_free || entry.nodes[entry_id].class != alternative.class {
                    continue;
                }
                if is_guessed_part && entry_id == ROOT {
                    continue;
                }
                if self.is_reserved(alternative.class, &described.tree, described_id) {
                    break;
                }

                let cost = cost_at(alternative, &described.tree.nodes[described_id], entry, entry_id);
                let pair = NodePair { described_id, entry_id, cost };
                let Some(rival) = best else {
                    best = Some(pair);
                    continue;
                };
                let to_beat = *least_misfit.get_or_insert_with(|| self.misfit(rival, described, entry));
                let misfit = self.misfit(pair, described, entry);
                if misfit < to_beat {
                    least_misfit = Some(misfit);
                    best = Some(pair);
                }
            }
        }
        best
    }

    /// Whether a described node must leave a class alone. It may not take as a look-alike what another
    /// described part, which is still free, is exactly.
    #[inline]
    fn is_reserved(&self, class: PartClass, described: &StrokeTree, described_id: usize) -> bool {
        if class == described.nodes[described_id].class {
            return false;
        }
        let own_subtree = described.subtree(described_id);
        self.described_status.iter().enumerate().any(|(other, &status)| {
            status == NodeStatus::Free
                && described.nodes[other].class == class
                && !own_subtree.contains(&other)
        })
    }

    #[inline]
    fn misfit(&self, pair: NodePair, described: &DescribedTree, entry: &StrokeTree) -> u32 {
        let described_node = &described.tree.nodes[pair.described_id];
        let entry_node = &entry.nodes[pair.entry_id];
        let parent = entry_node.parent();

        let mut misfit = described.displacement(pair.described_id, entry, pair.entry_id);
        misfit += MISFIT_PER_COST * pair.cost;
        if parent != ROOT && self.entry_status[parent] == NodeStatus::Free && entry.nodes[parent].is_named() {
            misfit += MISFIT_OF_BREAKING_A_PART;
        }
        if entry_node.form != described_node.form {
            misfit += MISFIT_OF_OTHER_FORM;
        }
        // Only a word whose part must be guessed has alternatives but no class of its own.
        if !described_node.is_named() && parent != ROOT {
            misfit +=
                MISFIT_PER_STROKE_OF_SMALL_GUESS * LARGE_GUESS_STROKES.saturating_sub(entry_node.strokes);
        }
        misfit
    }
}

#[inline]
fn hash_of(class: PartClass) -> usize {
    /// The multiplier of Fibonacci hashing, which mixes a class into the highest bits of the product.
    const MULTIPLIER: u32 = 0x9E37_79B1;

    (class.wrapping_mul(MULTIPLIER) >> (u32::BITS - CLASS_HASH_BITS)) as usize
}

/// What an alternative for a described node costs at a node of an entry. That depends on whether the radical
/// takes the entry's form in that place.
#[inline]
fn cost_at(alternative: &Alternative, described: &StrokeNode, entry: &StrokeTree, entry_id: usize) -> Cost {
    if alternative.is_side_form && is_side_form_in_place(described, entry, entry_id) {
        return alternative.least_cost();
    }
    // A fragment is no exact match in any form, and has a cost of its own.
    let has_form_to_check = alternative.class == described.class && !described.is_fragment();
    if has_form_to_check && !is_same_in_place(described, entry, entry_id) {
        return alternative.cost + costs::MISPLACED_FORM;
    }
    alternative.cost
}

/// Marks a node's subtree as paired, and its ancestors as broken.
fn mark_paired(status: &mut [NodeStatus], tree: &StrokeTree, id: usize) {
    status[tree.subtree(id)].fill(NodeStatus::Paired);
    for ancestor in tree.ancestors(id) {
        if status[ancestor] == NodeStatus::Broken {
            // An earlier pair has marked the rest of the way to the root.
            break;
        }
        status[ancestor] = NodeStatus::Broken;
    }
}

/// The highest nodes that no pair has touched, but for those with no strokes.
fn left_over<'a>(status: &'a [NodeStatus], tree: &'a StrokeTree) -> impl Iterator<Item = usize> + 'a {
    // A list is no part in itself, so its members are left over one by one.
    let is_list = |id: usize| tree.nodes[id].arrangement == Arrangement::Unspecified && !tree.is_leaf(id);

    let mut next = ROOT;
    iter::from_fn(move || {
        while next < status.len() {
            let id = next;
            match status[id] {
                NodeStatus::Broken => next += 1,
                NodeStatus::Paired => next = tree.nodes[id].end(),
                NodeStatus::Free if is_list(id) => next += 1,
                NodeStatus::Free => {
                    next = tree.nodes[id].end();
                    if tree.nodes[id].strokes > 0 {
                        return Some(id);
                    }
                }
            }
        }
        None
    })
}

/// Whether pairing a node has cut it out of a named part and left a scrap: a free sibling that is tiny, or
/// is no character. Taking 白 out of 百 leaves the scrap 一.
pub fn leaves_scrap(status: &[NodeStatus], tree: &StrokeTree, id: usize) -> bool {
    let parent = tree.nodes[id].parent();
    if parent == ROOT || tree.nodes[parent].form.is_none() {
        return false;
    }
    tree.children(parent).any(|child| {
        let node = &tree.nodes[child];
        status[child] == NodeStatus::Free && (node.is_tiny() || node.form.is_none())
    })
}
