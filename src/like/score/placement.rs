//! Prices the parts that an entry has, but not where they were described.
//!
//! Every two pairs of an alignment are compared. ⿰心相 says that 心 is beside 相 and comes first. In 想 they
//! are in a column and 心 comes last, so those two are swapped.

use super::align::NodePair;
use crate::like::costs::{self, Cost};
use crate::like::description::Arrangement;
use crate::like::trees::StrokeTree;
use crate::model::ids::{Side, Walls};

/// A move costs from one to sixteen sixteenths of its full price, by how far the parts have moved.
const FULL_SEVERITY: u32 = 16;
/// The shift that adds a sixteenth, in the doubled coordinates of centres. A move is thus as bad as can be
/// once it is three quarters of the square, across and down together.
const SHIFT_PER_SEVERITY: u32 = 24;

/// Whether it counts against an entry that it has the parts of a list in another order.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListOrder {
    Charge,
    Ignore,
}

/// How two nodes of one tree lie.
#[derive(Clone, Copy)]
struct RelativePlace {
    /// The arrangement that holds the two together.
    arrangement: Arrangement,
    /// Whether the first of the two is written before the second.
    is_forward: bool,
}

/// The cost of all the pairs that lie otherwise than described.
///
/// Each two are weighed by the product of their strokes, and the sum is divided by the strokes of all the
/// pairs. So two parts that lie otherwise cost about as much as moving the smaller one would.
pub fn misplacement(
    pairs: &[NodePair],
    described: &StrokeTree,
    entry: &StrokeTree,
    order: ListOrder,
) -> Cost {
    let strokes_of = |pair: &NodePair| {
        let shared = entry.nodes[pair.entry_id].strokes.min(described.nodes[pair.described_id].strokes);
        u64::from(shared.max(1))
    };

    let mut weighted_cost = 0;
    for (index, a) in pairs.iter().enumerate() {
        for b in &pairs[..index] {
            let as_described = relative_place(described, a.described_id, b.described_id);
            if order == ListOrder::Ignore && as_described.arrangement == Arrangement::Unspecified {
                continue;
            }
            let in_entry = relative_place(entry, a.entry_id, b.entry_id);
            let per_stroke = cost_per_stroke(as_described, in_entry);
            if per_stroke == 0 {
                continue;
            }

            // The lesser costs are fixed. Only turning and swapping depend on how far the parts move.
            let severity =
                if per_stroke < costs::TURNED { FULL_SEVERITY } else { severity(a, b, described, entry) };
            weighted_cost += u64::from(per_stroke * severity) * strokes_of(a) * strokes_of(b);
        }
    }

    let all_strokes: u64 = pairs.iter().map(strokes_of).sum();
    weighted_cost.div_ceil(u64::from(FULL_SEVERITY) * all_strokes.max(1)) as Cost
}

#[inline]
fn relative_place(tree: &StrokeTree, a: usize, b: usize) -> RelativePlace {
    let first = a.min(b);
    let ancestor = tree.common_ancestor(first, a.max(b));
    let arrangement = if is_under_shared_roof(tree, ancestor, first) {
        Arrangement::Column
    } else {
        tree.nodes[ancestor].arrangement
    };
    RelativePlace { arrangement, is_forward: a < b }
}

/// Whether `id` is in the outer part of an enclosure, and is itself enclosed there in the same way.
/// In ⿸麻手, 林 is not around 手 but above it, as both are under 广.
#[inline]
fn is_under_shared_roof(tree: &StrokeTree, enclosure: usize, id: usize) -> bool {
    let arrangement = tree.nodes[enclosure].arrangement;
    if !arrangement.is_roof() {
        return false;
    }
    let outer = enclosure + 1;
    let roof = outer + 1;
    tree.nodes[outer].arrangement == arrangement && !tree.is_leaf(outer) && id >= tree.nodes[roof].end()
}

#[inline]
fn cost_per_stroke(as_described: RelativePlace, in_entry: RelativePlace) -> Cost {
    use Arrangement::{Altered, Column, Enclosure, Overlay, Row, Unspecified};

    let is_same_order = as_described.is_forward == in_entry.is_forward;
    if as_described.arrangement == in_entry.arrangement && (is_same_order || in_entry.arrangement == Overlay)
    {
        return 0;
    }

    let otherwise = if is_same_order { costs::TURNED } else { costs::SWAPPED };
    match (as_described.arrangement, in_entry.arrangement) {
        (Unspecified, Row | Column) if !is_same_order => costs::OUT_OF_ORDER,
        (Unspecified, Altered(_)) => costs::TURNED,
        (Unspecified, _) => 0,
        (Arrangement::ANY_ENCLOSURE, Enclosure(_)) if is_same_order => 0,
        (_, Unspecified) => costs::SIMILAR_LAYOUT,
        (Overlay, _) | (_, Overlay) => costs::CROSSED,
        (Enclosure(_), Enclosure(_)) if is_same_order => costs::SIMILAR_LAYOUT,
        (Enclosure(operator), line @ (Row | Column)) | (line @ (Row | Column), Enclosure(operator))
            if enclosure_passes_for(operator, line, is_same_order) =>
        {
            costs::SIMILAR_LAYOUT
        }
        _ => otherwise,
    }
}

/// Whether an enclosure could be taken for a row or a column, with its outer part first or else last.
/// 广 in ⿸ could be said to be on the left or on top, and 辶 in ⿺ on the left or at the bottom.
fn enclosure_passes_for(operator: char, line: Arrangement, is_outer_first: bool) -> bool {
    let enclosure = Arrangement::Enclosure(operator);
    let Some(walls) = enclosure.walls() else {
        return enclosure == Arrangement::ANY_ENCLOSURE;
    };
    let is_on_top = walls == Walls::ALL_ROUND || walls.covers_only(Side::Top);
    match (line, is_outer_first) {
        // A part on top is written first, so people name it first in a row too.
        (Arrangement::Row, true) => is_on_top || walls.covers_only(Side::Left),
        (Arrangement::Row, false) => walls.covers_only(Side::Right),
        (Arrangement::Column, true) => is_on_top,
        (Arrangement::Column, false) => walls.covers_only(Side::Bottom),
        _ => true,
    }
}

/// How far two parts have moved against each other, from 1 to [`FULL_SEVERITY`]. Two layouts that are
/// written differently may still put the parts in much the same places.
fn severity(a: &NodePair, b: &NodePair, described: &StrokeTree, entry: &StrokeTree) -> u32 {
    let described_offset = described.centre(a.described_id).relative_to(described.centre(b.described_id));
    let entry_offset = entry.centre(a.entry_id).relative_to(entry.centre(b.entry_id));
    let shift = described_offset.manhattan_distance(entry_offset);
    (shift / SHIFT_PER_SEVERITY).clamp(1, FULL_SEVERITY)
}
