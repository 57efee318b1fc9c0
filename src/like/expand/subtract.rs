//! Cuts stroke trees: takes a part out and perhaps puts another in its place.
//!
//! The part to be taken out is often no single node of the whole. 相 is none in a tree of ⿲氵木目. So its
//! pieces are found as those of a description are found in an entry, by aligning the two.

use crate::like::costs::{self, Cost};
use crate::like::description::{Arrangement, Word};
use crate::like::score::{Alignment, Fragments, ListOrder, NodeStatus, misplacement};
use crate::like::trees::{DescribedTree, END_OF_WRITING, PartRole, ROOT, StrokeNode, StrokeTree};
use crate::model::profile::NO_CLASS;

/// A part with up to this many strokes may be found as nothing but tiny pieces. If a larger one is, they
/// are likely to be unrelated strokes from all over the whole.
const MAX_SCATTERED_STROKES: u32 = 4;

// If a part is not found cleanly, one node of the whole may be removed in its stead. Such a node has a
// misfit, and so do the pieces that were found. Whichever has less is removed.

/// A node's misfit for each stroke by which its size differs from the part's.
const MISFIT_PER_STROKE_OF_DIFFERENCE: u32 = 2;
/// A node's misfit for each stroke of the part that was not found inside it.
const MISFIT_PER_STROKE_NOT_INSIDE: u32 = 2;
/// A node's misfit if it is only a bit of a piece that was found. This all but rules it out.
const MISFIT_INSIDE_A_PIECE: u32 = 100;
/// A node's misfit if it is no child of the root. This settles ties for the main parts of the whole.
const MISFIT_IF_NESTED: u32 = 1;
/// The misfit of the pieces for each stroke of the part that they lack.
const MISFIT_PER_LACKING_STROKE: u32 = 3;

/// The doubt of a whole that is left as it was. It has at least a stroke too many, so any other guess goes first.
const DOUBT_IF_NOTHING_IS_REMOVED: Cost = costs::GUESS + costs::EXTRA_STROKE;

/// The nodes to remove from a tree.
#[derive(PartialEq, Eq)]
struct Cut {
    removed: Vec<usize>,
    /// What it adds to the distance that these may not be what the person meant.
    doubt: Cost,
}

/// Takes `part` out of `whole`. Returns a tree for the first place where the part is, and another for the
/// last place if that differs.
pub fn subtract(
    whole: &StrokeTree,
    part: &StrokeTree,
    replacement: Option<&StrokeTree>,
    words: &[Word],
) -> Vec<StrokeTree> {
    let mut described = DescribedTree::new(part.clone(), words);
    let mut alignment = Alignment::default();
    let mut cuts = Vec::new();
    for position in [0, END_OF_WRITING] {
        described.preferred_position = Some(position);
        alignment.pair_parts(&described, whole, Fragments::Pair);
        cuts.push(choose_cut(&alignment, &described.tree, whole));
    }
    cuts.dedup();

    let inherited_doubt = whole.doubt + part.doubt + replacement.map_or(0, |tree| tree.doubt);
    let mut trees = Vec::new();
    for cut in cuts {
        let mut tree = remainder(whole, &cut.removed, replacement);
        tree.mark_as_typed(ROOT);
        tree.doubt += inherited_doubt + cut.doubt;
        if changes_a_crossing(whole, &cut.removed, &tree) {
            tree.doubt = tree.doubt.max(costs::GUESS);
        }
        trees.push(tree);
    }
    trees
}

/// Whether a cut has changed a part that another still crosses. ⿻ doesn't say where they cross, so the rest
/// may have the split of another character and not its shape: 由 without 一 is ⿻口丨, but it is no 中.
fn changes_a_crossing(whole: &StrokeTree, removed: &[usize], rest: &StrokeTree) -> bool {
    let is_crossing = |node: &StrokeNode| node.arrangement == Arrangement::Overlay;
    let was_crossed = |id: usize| whole.ancestors(id).any(|ancestor| is_crossing(&whole.nodes[ancestor]));
    removed.iter().any(|&id| was_crossed(id))
        && rest.nodes.iter().any(|node| is_crossing(node) && !node.is_named())
}

/// Decides what to remove, given how the part aligns with the whole.
fn choose_cut(alignment: &Alignment, part: &StrokeTree, whole: &StrokeTree) -> Cut {
    let pieces: Vec<usize> = alignment.pairs.iter().map(|pair| pair.entry_id).collect();
    let lacking_strokes: u32 = alignment.lacking(part).map(|id| part.nodes[id].strokes).sum();
    let tiny_pieces = pieces.iter().filter(|&&id| whole.nodes[id].is_tiny()).count();

    let is_scattered =
        pieces.len() != 1 && tiny_pieces == pieces.len() && part.strokes() > MAX_SCATTERED_STROKES;
    if lacking_strokes == 0 && !is_scattered {
        let mut cost: Cost = alignment.pairs.iter().map(|pair| pair.cost).sum();
        cost += misplacement(&alignment.pairs, part, whole, ListOrder::Ignore);
        return Cut { removed: pieces, doubt: cost.min(costs::GUESS) };
    }

    // The part is drawn otherwise here. Try the node that has most of what was found, and is about its size.
    let misfit_of = |id: usize| node_misfit(whole, id, part.strokes(), &pieces, alignment);
    let best_node = (1..whole.nodes.len()).min_by_key(|&id| misfit_of(id));
    // A tiny piece counts against the pieces half of what a fragment costs in a distance.
    let pieces_misfit =
        MISFIT_PER_LACKING_STROKE * lacking_strokes + costs::FRAGMENT * tiny_pieces as u32 / 2;

    let removed = match best_node {
        Some(id) if misfit_of(id) <= pieces_misfit => vec![id],
        _ => pieces,
    };
    let doubt = if removed.is_empty() { DOUBT_IF_NOTHING_IS_REMOVED } else { costs::GUESS };
    Cut { removed, doubt }
}

/// How badly a node of the whole stands for a part of which only `pieces` were found.
fn node_misfit(
    whole: &StrokeTree,
    id: usize,
    part_strokes: u32,
    pieces: &[usize],
    alignment: &Alignment,
) -> u32 {
    let node = &whole.nodes[id];
    let pieces_inside = pieces.iter().filter(|piece| whole.subtree(id).contains(piece));
    let strokes_inside: u32 = pieces_inside.map(|&piece| whole.nodes[piece].strokes).sum();

    let mut misfit = MISFIT_PER_STROKE_OF_DIFFERENCE * node.strokes.abs_diff(part_strokes);
    misfit += MISFIT_PER_STROKE_NOT_INSIDE * part_strokes.saturating_sub(strokes_inside);
    if alignment.entry_status[id] == NodeStatus::Paired && !pieces.contains(&id) {
        misfit += MISFIT_INSIDE_A_PIECE;
    }
    if node.parent() != ROOT {
        misfit += MISFIT_IF_NESTED;
    }
    misfit
}

/// Copies `whole` without the removed nodes. The replacement takes the place of the largest of them.
pub fn remainder(whole: &StrokeTree, removed: &[usize], replacement: Option<&StrokeTree>) -> StrokeTree {
    let gap = removed.iter().copied().max_by_key(|&id| whole.nodes[id].strokes);
    let mut tree = StrokeTree::default();
    RemainderCopier { whole, removed, gap, replacement }.copy(ROOT, &mut tree);

    if tree.nodes.is_empty() {
        // Everything was removed, but a tree must have a root.
        tree.add_leaf(StrokeNode::leaf(PartRole::Unknown, 1));
    }

    if let Some(replacement) = replacement
        && gap.is_none()
    {
        // Nothing was removed, so the replacement has no place. It is listed as a further part.
        let mut list = StrokeTree::default();
        list.open(StrokeNode::group(Arrangement::Unspecified));
        list.add_copy(&tree, ROOT);
        list.add_copy(replacement, ROOT);
        list.close();
        return list;
    }
    tree
}

struct RemainderCopier<'a> {
    whole: &'a StrokeTree,
    removed: &'a [usize],
    /// The removed node whose place the replacement takes.
    gap: Option<usize>,
    replacement: Option<&'a StrokeTree>,
}

impl RemainderCopier<'_> {
    /// Adds to `tree` what remains of a node of the whole.
    fn copy(&self, id: usize, tree: &mut StrokeTree) {
        if self.removed.contains(&id) {
            if let Some(replacement) = self.replacement_at(id) {
                tree.add_copy(replacement, ROOT);
            }
            return;
        }

        let is_untouched = !self.removed.iter().any(|removed| self.whole.subtree(id).contains(removed));
        if is_untouched {
            tree.add_copy(self.whole, id);
            return;
        }

        // The node is no longer the part that it was, so it loses its name. An only child takes its place.
        let children: Vec<usize> =
            self.whole.children(id).filter(|&child| self.has_remainder(child)).collect();
        let needs_group = children.len() > 1;
        if needs_group {
            let mut group = self.whole.nodes[id].named(NO_CLASS, None);
            group.role = PartRole::Implied;
            if group.arrangement == Arrangement::Overlay {
                // Only the name told where the parts cross. 由 and 甲 without 一 are both ⿻口丨, but neither is 中.
                tree.doubt = costs::SAME_SPLIT;
            }
            tree.open(group);
        }
        for child in children {
            self.copy(child, tree);
        }
        if needs_group {
            tree.close();
        }
    }

    fn has_remainder(&self, id: usize) -> bool {
        if self.removed.contains(&id) {
            return self.replacement_at(id).is_some();
        }
        self.whole.is_leaf(id) || self.whole.children(id).any(|child| self.has_remainder(child))
    }

    fn replacement_at(&self, id: usize) -> Option<&StrokeTree> {
        if self.gap == Some(id) { self.replacement } else { None }
    }
}
