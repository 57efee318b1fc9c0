//! Puts together the elements that the writing order splits.
//!
//! The last stroke of the 囗 in 園 is written after the 袁 inside it. KanjiVG therefore has three groups:
//! piece 1 of 囗, then 袁, then piece 2 of 囗. Joined, they are one 囗 and one 袁.
//!
//! The functions here recurse over a character's groups, which is safe because `xml` limits their number.

use std::mem;

use super::group::StrokeGroup;

/// Joins the pieces of each element in a character, and drops the divisions that then say nothing.
pub fn join_pieces(character: &mut StrokeGroup) {
    join_siblings(character);
    unname_stray_pieces(character, &mut Vec::new());
    prune(character);
}

/// Joins the pieces that have the same parent, at every level.
fn join_siblings(parent: &mut StrokeGroup) {
    let siblings: Vec<StrokeGroup> =
        mem::take(&mut parent.children).into_iter().map(strip_wrappers).collect();

    let mut joined: Vec<StrokeGroup> = Vec::new();
    for sibling in lift_enclosing_pieces(&siblings) {
        let Some(place) = joined.iter().rposition(|earlier| sibling.continues(earlier)) else {
            joined.push(sibling);
            continue;
        };

        let has_others_between = place + 1 < joined.len();
        let element = &mut joined[place];
        element.is_interrupted |= has_others_between;
        if element.position.is_none() {
            element.position = sibling.position;
        }
        element.children.extend(sibling.children);
    }

    for child in &mut joined {
        join_siblings(child);
    }
    parent.children = joined;
}

/// Replaces an unnamed group that has one child by that child. Such a wrapper only gives it a position.
fn strip_wrappers(mut group: StrokeGroup) -> StrokeGroup {
    while group.element.is_none() && group.children.len() == 1 {
        let child = group.children.remove(0);
        group = StrokeGroup { position: group.position.or(child.position), ..child };
    }
    group
}

/// Dissolves each unnamed group that keeps the pieces of an enclosing element apart.
///
/// The 衣 of 哀 has one piece at the top, and the other with 口 in an unnamed group at the bottom. Once that
/// group is dissolved the pieces are siblings, and they enclose what was between them.
fn lift_enclosing_pieces(siblings: &[StrokeGroup]) -> Vec<StrokeGroup> {
    let mut lifted = Vec::new();
    for sibling in siblings {
        let hides_piece = sibling.element.is_none()
            && sibling.children.iter().any(|child| is_enclosing_piece_of_any(child, siblings));
        if hides_piece {
            lifted.extend_from_slice(&sibling.children);
        } else {
            lifted.push(sibling.clone());
        }
    }
    lifted
}

/// Whether the group is a piece of an enclosing element that has another piece among `others`.
fn is_enclosing_piece_of_any(group: &StrokeGroup, others: &[StrokeGroup]) -> bool {
    group.enclosing_operator().is_some()
        && others.iter().any(|other| group.continues(other) || other.continues(group))
}

/// Pieces with different parents can't be joined, so only the first of them keeps the element's name.
///
/// `first_pieces` gathers the first pieces that have been passed, in writing order.
fn unname_stray_pieces(group: &mut StrokeGroup, first_pieces: &mut Vec<StrokeGroup>) {
    if first_pieces.iter().any(|earlier| group.continues(earlier)) {
        group.element = None;
    } else if group.piece.is_some() {
        // What is in one piece is not all of the element, so an unnamed group stands for the rest.
        if group.children.len() == 1 {
            group.children.push(StrokeGroup::default());
        }
        first_pieces.push(StrokeGroup {
            element: group.element.clone(),
            piece: group.piece.clone(),
            number: group.number.clone(),
            ..StrokeGroup::default()
        });
    }

    for child in &mut group.children {
        unname_stray_pieces(child, first_pieces);
    }
}

/// Drops the divisions that have no name in them. Returns whether the group has a name at any level.
fn prune(group: &mut StrokeGroup) -> bool {
    let mut has_name_inside = false;
    for child in &mut group.children {
        has_name_inside |= prune(child);
    }
    if !has_name_inside {
        group.children.clear();
    }

    // An element that holds only itself, as when a piece is wrapped twice, is one element.
    while let [only] = &mut group.children[..]
        && (only.element.is_none() || only.element == group.element)
    {
        group.children = mem::take(&mut only.children);
    }
    has_name_inside || group.element.is_some()
}
