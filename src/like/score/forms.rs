//! Decides whether one form of a radical may stand for another, at some place in an entry.
//!
//! 水 stands for the 氵 of 湖, since 水 is written so on the left. But 氵 doesn't stand for the 水 of 泉, which is
//! at the bottom. Nor does the 老 inside 耆 stand for 耂: whoever names 耆 has said how all of it is drawn.

use crate::han::{self, PositionalForm, ShapeChange};
use crate::like::description::Arrangement;
use crate::like::trees::{ROOT, StrokeNode, StrokeTree};
use crate::model::ids::{Side, Walls};

/// Whether a described node is exactly a node of an entry, given that the two are of one class.
#[inline]
pub fn is_same_in_place(described: &StrokeNode, entry: &StrokeTree, entry_id: usize) -> bool {
    described.form == entry.nodes[entry_id].form || stands_for_other_form(described, entry, entry_id)
}

fn stands_for_other_form(described: &StrokeNode, entry: &StrokeTree, entry_id: usize) -> bool {
    let (Some(radical), Some(found)) = (char::from_u32(described.class), entry.nodes[entry_id].form) else {
        return true;
    };
    let found_form = han::positional_form(radical, found);

    let Some(given) = described.form else {
        // A name such as `water` asks for no one form, so any will do that is in its place.
        return entry_id == ROOT || found_form.is_none_or(|form| is_in_place(form, entry, entry_id));
    };
    let given_form = han::positional_form(radical, given);

    if given_form.map(|form| form.shape) == found_form.map(|form| form.shape) {
        // As parts, 口 and 囗 differ only in size. As whole characters they are two.
        return entry_id != ROOT || han::unified_form(given) == han::unified_form(found);
    }
    match (given_form, found_form) {
        (None, Some(form)) => radical_stands_for(form, described, entry, entry_id),
        (Some(form), None) => stands_for_radical(form, described, entry, entry_id),
        // A form stands only for its radical, and not for another form of that.
        _ => false,
    }
}

/// Whether a described radical is written as a node of another class in that node's place, as 阜 is written
/// as 阝 on the left.
pub fn is_side_form_in_place(described: &StrokeNode, entry: &StrokeTree, entry_id: usize) -> bool {
    let (Some(radical), Some(found)) = (char::from_u32(described.class), entry.nodes[entry_id].form) else {
        return false;
    };
    han::positional_form(radical, found)
        .is_some_and(|form| radical_stands_for(form, described, entry, entry_id))
}

/// Whether a radical that was described whole stands for the positional form that the entry has.
fn radical_stands_for(
    form: PositionalForm,
    described: &StrokeNode,
    entry: &StrokeTree,
    entry_id: usize,
) -> bool {
    if !is_in_place(form, entry, entry_id) {
        return false;
    }
    match form.change {
        ShapeChange::Slight => true,
        ShapeChange::Usual => described.may_change_form(),
        // ⿱老日 spells 耆, so inside a larger character it is not taken for 者.
        ShapeChange::Seldom => described.may_change_form() && !is_inside_named_part(entry, entry_id),
    }
}

/// Whether a positional form that was described stands for the whole radical that the entry has.
fn stands_for_radical(
    form: PositionalForm,
    described: &StrokeNode,
    entry: &StrokeTree,
    entry_id: usize,
) -> bool {
    if !is_in_place(form, entry, entry_id) {
        return false;
    }
    form.change == ShapeChange::Slight
        || (described.may_change_form() && !is_inside_named_part(entry, entry_id))
}

fn is_inside_named_part(tree: &StrokeTree, id: usize) -> bool {
    tree.ancestors(id).any(|ancestor| ancestor != ROOT && tree.nodes[ancestor].form.is_some())
}

fn is_in_place(form: PositionalForm, tree: &StrokeTree, id: usize) -> bool {
    // A slight change only makes room for the neighbour, so 王 is 𤣩 at the foot of a column on the left too.
    let parent_id = tree.nodes[id].parent();
    let parent = &tree.nodes[parent_id];
    let is_foot = parent.arrangement == Arrangement::Column && tree.nodes[id].end() == parent.end();
    if is_foot && form.change == ShapeChange::Slight && form.places == [Side::Left] {
        return stands_at(Side::Left, tree, parent_id);
    }
    form.places.iter().any(|&place| stands_at(place, tree, id))
}

/// Whether a node has this place among its neighbours. The middle of a row is both left and right.
fn stands_at(place: Side, tree: &StrokeTree, mut id: usize) -> bool {
    while id != ROOT {
        let parent_id = tree.nodes[id].parent();
        let parent = &tree.nodes[parent_id];
        let is_first = id == parent_id + 1;
        let is_last = tree.nodes[id].end() == parent.end();

        let has_place = match (parent.arrangement, place) {
            (Arrangement::Row, Side::Left) | (Arrangement::Column, Side::Top) => !is_last,
            (Arrangement::Row, Side::Right) | (Arrangement::Column, Side::Bottom) => !is_first,
            (enclosure @ Arrangement::Enclosure(_), _) => {
                return place_in_enclosure(enclosure, is_first) == Some(place);
            }
            _ => return false,
        };

        // Mere brackets don't end a row or a column, but a named part does.
        let line_goes_on =
            !parent.is_named() && tree.nodes[parent.parent()].arrangement == parent.arrangement;
        if has_place || !line_goes_on {
            return has_place;
        }
        id = parent_id;
    }
    false
}

/// The place that the outer or the inner part of an enclosure has, if the enclosure is much like a row or a
/// column. 辶 is on the left of what it carries, and 耂 is on top of what it covers.
fn place_in_enclosure(enclosure: Arrangement, is_outer: bool) -> Option<Side> {
    let outer_side = if enclosure.is_roof() {
        Side::Top
    } else if enclosure.walls()? == Walls::on(&[Side::Left, Side::Bottom]) {
        Side::Left
    } else {
        return None;
    };
    Some(if is_outer { outer_side } else { outer_side.opposite() })
}
