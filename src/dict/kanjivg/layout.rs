//! Turns the positions of a character's groups into operators.

use super::Group;
use crate::dict::builtin;
use crate::eids::{Text, push_head, push_leaf};
use crate::index::{IdSet, LinkFilter, OperatorId};

pub fn push_entry(character: &Group, out: &mut Vec<u8>) {
    push_head(character.element.as_deref().unwrap_or_default(), true, out);
    if character.inner.is_empty() {
        out.push(b';')
    } else {
        push_inside(character, out)
    }
    out.push(b'\n');
}

fn push_operator(operator: char, out: &mut Vec<u8>) {
    out.extend_from_slice(operator.encode_utf8(&mut [0; 4]).as_bytes());
}

fn push_group(group: &Group, out: &mut Vec<u8>) {
    match (&group.element, group.inner.is_empty()) {
        (Some(name), true) => push_leaf(name, out),
        (Some(name), false) => {
            push_head(name, false, out);
            push_inside(group, out);
        }
        (None, true) => out.push(b'?'),
        (None, false) => push_groups(&group.inner.iter().collect::<Vec<_>>(), out),
    }
}

/// What follows the head of a named group.
fn push_inside(group: &Group, out: &mut Vec<u8>) {
    // One element drawn as another, which keeps both names.
    if group.inner.len() == 1 {
        push_operator('〾', out);
    }
    push_groups(&group.inner.iter().collect::<Vec<_>>(), out);
}

/// The operator by which the group encloses its siblings, if it does.
fn enclosure(group: &Group) -> Option<char> {
    let by_shape = group.shape();
    match group.position.as_deref() {
        Some("kamae" | "kamae1" | "kamae2") => by_shape.or_else(|| usual_enclosure(group)).or(Some('⿴')),
        Some("tare") => Some('⿸'),
        Some("nyo") => Some('⿺'),
        Some("⿵A") => Some('⿵'),
        Some("⿶1") => Some('⿶'),
        _ => by_shape.filter(|_| group.is_interrupted),
    }
}

/// The operator by which the built-in dictionary most often has this element around another.
fn usual_enclosure(group: &Group) -> Option<char> {
    let Some(element) = &group.element else { return group.inner.iter().find_map(usual_enclosure) };
    let (index, head) = (builtin::index(None), Text::new(element));
    let table = index.parts(&[])?;
    let parts: IdSet = table.near_head(head).filter(|&id| table.head(id) == Some(head)).collect();
    let uses = |enclosure| {
        let is_outer = |operator: OperatorId, place| operator.character() == Some(enclosure) && place == 0;
        (table.parents(&parts, &LinkFilter::new(is_outer)).len(), enclosure)
    };
    "⿴⿵⿶⿷⿸⿹⿺".chars().map(uses).max().filter(|most| most.0 > 0).map(|most| most.1)
}

fn push_groups(groups: &[&Group], out: &mut Vec<u8>) {
    if let [only] = groups {
        return push_group(only, out);
    }
    let (operator, sides) =
        divide(groups).unwrap_or_else(|| ('⿻', vec![groups[..1].to_vec(), groups[1..].to_vec()]));
    push_operator(operator, out);
    sides.iter().for_each(|side| push_groups(side, out));
}

/// An operator and its operands, each with fewer groups. `None` if the positions say nothing.
fn divide<'a>(groups: &[&'a Group]) -> Option<(char, Vec<Vec<&'a Group>>)> {
    if let Some((place, operator)) =
        groups.iter().enumerate().find_map(|(place, group)| Some((place, enclosure(group)?)))
    {
        let mut inside = groups.to_vec();
        let outside = inside.remove(place);
        return Some((operator, vec![vec![outside], inside]));
    }
    along(groups, ["left", "right"], ['⿰', '⿲']).or_else(|| along(groups, ["top", "bottom"], ['⿱', '⿳']))
}

fn along<'a>(
    groups: &[&'a Group],
    [start, end]: [&str; 2],
    [binary, ternary]: [char; 2],
) -> Option<(char, Vec<Vec<&'a Group>>)> {
    let mut sides = vec![Vec::new(); 3];
    for &group in groups {
        let position = group.position.as_deref();
        let side = if position == Some(start) { 0 } else { 1 + usize::from(position == Some(end)) };
        sides[side].push(group);
    }
    let is_positioned = sides[1].len() < groups.len();
    sides.retain(|side| !side.is_empty());
    match sides.len() {
        3 => Some((ternary, sides)),
        2 => Some((binary, sides)),
        // All at the same end, so in writing order.
        _ => is_positioned.then(|| (binary, vec![groups[..1].to_vec(), groups[1..].to_vec()])),
    }
}
