//! Writes a character's groups as EIDS, by turning their positions into operators.
//!
//! KanjiVG gives a position to each group, where EIDS has one operator over them all. Siblings at `left`
//! and `right` become the operands of ⿰, and one at `tare` becomes the outer operand of ⿸. Siblings whose
//! positions say nothing are overlaid with ⿻.

use super::group::StrokeGroup;
use crate::input::store::builtin;
use crate::model::eids::{Text, push_head, push_leaf};
use crate::model::index::{IdSet, LinkFilter, OperatorId};

/// The operators that an element at the position `kamae` may have.
const ENCLOSING_OPERATORS: &str = "⿴⿵⿶⿷⿸⿹⿺";

/// A direction in which groups can be lined up.
struct Axis {
    /// KanjiVG's names for the positions at the two ends.
    start: &'static str,
    end: &'static str,
    /// The operators for two and for three operands in this direction.
    binary: char,
    ternary: char,
}

const HORIZONTAL: Axis = Axis { start: "left", end: "right", binary: '⿰', ternary: '⿲' };
const VERTICAL: Axis = Axis { start: "top", end: "bottom", binary: '⿱', ternary: '⿳' };

/// Some siblings, shared out among the operands of an operator. Each operand has fewer than all of them.
struct Division<'a> {
    operator: char,
    operands: Vec<Vec<&'a StrokeGroup>>,
}

/// Appends a character's entry, as one line.
pub fn push_entry(character: &StrokeGroup, out: &mut Vec<u8>) {
    push_head(character.element.as_deref().unwrap_or_default(), true, out);
    if character.children.is_empty() {
        out.push(b';');
    } else {
        push_decomposition(character, out);
    }
    out.push(b'\n');
}

fn push_group(group: &StrokeGroup, out: &mut Vec<u8>) {
    match &group.element {
        Some(name) if group.children.is_empty() => push_leaf(name, out),
        Some(name) => {
            push_head(name, false, out);
            push_decomposition(group, out);
        }
        None if group.children.is_empty() => out.push(b'?'),
        None => push_children(group, out),
    }
}

/// Appends what follows the head of a named group.
fn push_decomposition(group: &StrokeGroup, out: &mut Vec<u8>) {
    // An only child means that one element is drawn as another. The operator lets both keep their names.
    if group.children.len() == 1 {
        push_operator('〾', out);
    }
    push_children(group, out);
}

fn push_children(group: &StrokeGroup, out: &mut Vec<u8>) {
    let children: Vec<&StrokeGroup> = group.children.iter().collect();
    push_siblings(&children, out);
}

/// Appends one or more siblings as a single tree.
fn push_siblings(siblings: &[&StrokeGroup], out: &mut Vec<u8>) {
    if let [only] = siblings {
        push_group(only, out);
        return;
    }

    let division = divide(siblings);
    push_operator(division.operator, out);
    for operand in &division.operands {
        push_siblings(operand, out);
    }
}

fn push_operator(operator: char, out: &mut Vec<u8>) {
    out.extend_from_slice(operator.encode_utf8(&mut [0; 4]).as_bytes());
}

/// Chooses the outermost operator for two or more siblings.
fn divide<'a>(siblings: &[&'a StrokeGroup]) -> Division<'a> {
    divide_by_enclosure(siblings)
        .or_else(|| divide_along(&HORIZONTAL, siblings))
        .or_else(|| divide_along(&VERTICAL, siblings))
        .unwrap_or_else(|| divide_in_writing_order('⿻', siblings))
}

/// Puts the first sibling that encloses the others around them, if any does.
fn divide_by_enclosure<'a>(siblings: &[&'a StrokeGroup]) -> Option<Division<'a>> {
    for (place, group) in siblings.iter().enumerate() {
        if let Some(operator) = enclosure(group) {
            let mut inside = siblings.to_vec();
            let outside = inside.remove(place);
            return Some(Division { operator, operands: vec![vec![outside], inside] });
        }
    }
    None
}

/// Lines up the siblings along an axis, if any of them has a position on it. The rest go in the middle.
fn divide_along<'a>(axis: &Axis, siblings: &[&'a StrokeGroup]) -> Option<Division<'a>> {
    let mut at_start = Vec::new();
    let mut in_middle = Vec::new();
    let mut at_end = Vec::new();
    for &group in siblings {
        match group.position.as_deref() {
            Some(position) if position == axis.start => at_start.push(group),
            Some(position) if position == axis.end => at_end.push(group),
            _ => in_middle.push(group),
        }
    }
    if at_start.is_empty() && at_end.is_empty() {
        return None;
    }

    let mut operands = vec![at_start, in_middle, at_end];
    operands.retain(|operand| !operand.is_empty());
    Some(match operands.len() {
        3 => Division { operator: axis.ternary, operands },
        2 => Division { operator: axis.binary, operands },
        // They are all at the same end.
        _ => divide_in_writing_order(axis.binary, siblings),
    })
}

/// Makes the first sibling one operand, and all the rest the other.
fn divide_in_writing_order<'a>(operator: char, siblings: &[&'a StrokeGroup]) -> Division<'a> {
    let (first, rest) = siblings.split_at(1);
    Division { operator, operands: vec![first.to_vec(), rest.to_vec()] }
}

/// The operator by which the group encloses its siblings, if it does.
fn enclosure(group: &StrokeGroup) -> Option<char> {
    match group.position.as_deref() {
        // `kamae` says that the group encloses the others, but not on which sides.
        Some("kamae" | "kamae1" | "kamae2") => {
            let known = group.enclosing_operator().or_else(|| usual_enclosure(group));
            Some(known.unwrap_or('⿴'))
        }
        Some("tare") => Some('⿸'),
        Some("nyo") => Some('⿺'),
        Some("⿵A") => Some('⿵'),
        Some("⿶1") => Some('⿶'),
        // With no such position, an element encloses others only if they were written between its pieces.
        _ => {
            if group.is_interrupted {
                group.enclosing_operator()
            } else {
                None
            }
        }
    }
}

/// The operator by which the built-in dictionary most often has this element around another.
/// An unnamed group goes by the first of its children that has such an operator.
fn usual_enclosure(group: &StrokeGroup) -> Option<char> {
    let Some(element) = &group.element else {
        return group.children.iter().find_map(usual_enclosure);
    };

    let index = builtin::built_in_index(None);
    let table = index.parts(&[])?;
    let head = Text::new(element);
    let parts: IdSet = table.near_head(head).filter(|&id| table.head(id) == Some(head)).collect();

    let count_uses = |enclosure: char| {
        let is_outer_operand =
            |operator: OperatorId, place| operator.character() == Some(enclosure) && place == 0;
        table.parents(&parts, &LinkFilter::new(is_outer_operand)).len()
    };
    let (uses, operator) =
        ENCLOSING_OPERATORS.chars().map(|operator| (count_uses(operator), operator)).max()?;
    (uses > 0).then_some(operator)
}
