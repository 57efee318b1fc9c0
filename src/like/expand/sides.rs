//! Keeps one side of a stroke tree, such as the right of 絹.
//!
//! People name a side by what they see, however the dictionary nests the parts. The right of 通 is what 辶
//! encloses, and the right of 落 is 各, which is the right of its lower part.

use crate::like::costs::{self, Cost};
use crate::like::description::Arrangement;
use crate::like::trees::{ROOT, StrokeNode, StrokeTree};
use crate::model::ids::Side;

/// A part with fewer strokes is seen as one piece, with no sides of its own: 艹 has no right.
const MIN_STROKES_WITH_SIDES: u32 = 5;
/// The doubt of taking a column for a row, or a row for a column. A true side of an inner part is likelier.
const DOUBT_OF_TURNING: Cost = costs::GUESS + 1;

/// Whether to look inside the parts of a whole that itself has the side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SideDepth {
    Outermost,
    /// The right of 湖 may then be 月 as well as 胡, and the right of 彬 may be 杉 as well as 彡.
    Nested,
}

/// Makes a tree for each thing that a side of `whole` may be. With three parts in a row, the right may be
/// the last or the last two.
pub fn take_side(whole: &StrokeTree, side: Side, depth: SideDepth) -> Vec<StrokeTree> {
    let arrangement = whole.nodes[ROOT].arrangement;
    let children: Vec<usize> = whole.children(ROOT).collect();
    if children.len() < 2 {
        return vec![copy_parts(whole, arrangement, &[ROOT], costs::GUESS)];
    }

    let has_side = has_side(arrangement, side);
    let doubt = if has_side { 0 } else { DOUBT_OF_TURNING };
    let mut trees = sides_of_line(whole, arrangement, &children, side, doubt);
    if has_side && depth == SideDepth::Outermost {
        return trees;
    }

    if arrangement == Arrangement::along(side.axis()) {
        let mut line = Vec::new();
        for &child in &children {
            if whole.nodes[child].arrangement == arrangement && has_sides(whole, child) {
                line.extend(whole.children(child));
            } else {
                line.push(child);
            }
        }
        trees.extend(sides_of_line(whole, arrangement, &line, side, costs::GUESS));
        return trees;
    }

    for child in children {
        let inner_arrangement = whole.nodes[child].arrangement;
        if inner_arrangement == Arrangement::along(side.axis()) && has_sides(whole, child) {
            let line: Vec<usize> = whole.children(child).collect();
            trees.extend(sides_of_line(whole, inner_arrangement, &line, side, costs::GUESS));
        }
    }
    trees
}

fn has_side(arrangement: Arrangement, side: Side) -> bool {
    arrangement == Arrangement::along(side.axis()) || matches!(arrangement, Arrangement::Enclosure(_))
}

fn has_sides(whole: &StrokeTree, id: usize) -> bool {
    whole.nodes[id].strokes >= MIN_STROKES_WITH_SIDES
}

/// Makes a tree for each boundary between some parts, of those that are on one side of it.
fn sides_of_line(
    whole: &StrokeTree,
    arrangement: Arrangement,
    line: &[usize],
    side: Side,
    doubt: Cost,
) -> Vec<StrokeTree> {
    let mut trees = Vec::new();
    for boundary in 1..line.len() {
        let (before, after) = line.split_at(boundary);
        let kept = if comes_first(side, arrangement) { before } else { after };
        trees.push(copy_parts(whole, arrangement, kept, doubt));
    }
    trees
}

/// Whether a side is the first operand of an arrangement. The outer part of an enclosure is always written
/// first, though those of ⿶ and ⿺ are at the bottom and that of ⿹ is on the right.
fn comes_first(side: Side, arrangement: Arrangement) -> bool {
    let is_outer_last = arrangement.walls().is_some_and(|walls| walls.along(side.axis()) == [false, true]);
    side.comes_first() != is_outer_last
}

/// Copies some nodes of `whole` into a tree of their own, which has `doubt` more than the whole has.
fn copy_parts(whole: &StrokeTree, arrangement: Arrangement, parts: &[usize], doubt: Cost) -> StrokeTree {
    let mut tree = StrokeTree::default();
    tree.doubt = whole.doubt + doubt;

    let needs_group = parts.len() > 1;
    if needs_group {
        tree.open(StrokeNode::group(arrangement));
    }
    for &part in parts {
        let copy = tree.nodes.len();
        tree.add_copy(whole, part);
        tree.mark_as_typed(copy);
    }
    if needs_group {
        tree.close();
    }
    tree
}
