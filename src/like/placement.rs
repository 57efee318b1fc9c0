//! Whether parts lie in an entry as they were described.

use super::align::Piece;
use super::costs::{CROSSED, Cost, NEARBY, OUT_OF_ORDER, SWAPPED, TURNED};
use super::description::Joint;
use super::figure::{Figure, Role};
use crate::profile::NO_CLASS;

/// Whether two figures differ only in bracketing, in how far parts are opened, and in positional forms.
pub fn is_same(figures: [&Figure; 2], ids: [usize; 2]) -> bool {
    let [a, b] = [0, 1].map(|side| &figures[side].nodes[ids[side]]);
    if a.class != NO_CLASS && b.class != NO_CLASS {
        // 土 and 士 have one split, and are still two parts.
        return a.class == b.class;
    }
    if figures[0].is_leaf(ids[0])
        || figures[1].is_leaf(ids[1])
        || a.joint != b.joint
        || a.role == Role::Unknown
    {
        return false;
    }
    let mut runs = [0, 1].map(|side| ids[side] + 1..figures[side].span(ids[side]).end);
    let is_run = matches!(a.joint, Joint::Row | Joint::Column);
    while !runs[0].is_empty() && !runs[1].is_empty() {
        let next = [runs[0].start, runs[1].start];
        let nodes = [0, 1].map(|side| &figures[side].nodes[next[side]]);
        let opens =
            |side: &usize| is_run && nodes[*side].joint == a.joint && !figures[*side].is_leaf(next[*side]);
        let is_one_part = nodes[0].class != NO_CLASS
            && nodes[1].class != NO_CLASS
            && (nodes[0].class == nodes[1].class || nodes[0].ink == nodes[1].ink);
        match [0, 1].into_iter().filter(opens).max_by_key(|&side| nodes[side].ink) {
            // 老 is one class with 耂, and also has it.
            Some(side)
                if !is_one_part
                    || (nodes[side].ink > nodes[1 - side].ink
                        && figures[side].nodes[next[side] + 1].form == nodes[1 - side].form) =>
            {
                runs[side].start += 1
            }
            _ if is_same(figures, next) => {
                [0, 1].into_iter().for_each(|side| runs[side].start = nodes[side].end as usize);
            }
            _ => return false,
        }
    }
    runs[0].is_empty() && runs[1].is_empty()
}

/// How two nodes of a figure lie: the joint between them, and whether they come in this order.
#[inline]
fn relation(figure: &Figure, a: usize, b: usize) -> (Joint, bool) {
    let fork = figure.fork(a.min(b), a.max(b));
    let joint = figure.nodes[fork].joint;
    // In ⿸麻手, 林 is above 手, as both are under 广.
    let outer = fork + 1;
    let shares_frame = matches!(joint, Joint::Around('⿸' | '⿵' | '⿹'))
        && figure.nodes[outer].joint == joint
        && !figure.is_leaf(outer)
        && a.min(b) >= figure.span(outer + 1).end;
    (if shares_frame { Joint::Column } else { joint }, a < b)
}

/// Whether the outer part of an enclosure could be said to come first, or last, along this joint.
fn leans(enclosure: char, joint: Joint, is_first: bool) -> bool {
    let enclosures = match (joint, is_first) {
        (Joint::Row, true) => "⿸⿺⿷⿵⿴⿹@",
        (Joint::Row, false) => "⿹⿼⿽@",
        (Joint::Column, true) => "⿸⿹⿵⿴@",
        (Joint::Column, false) => "⿶⿺⿽@",
        _ => return true,
    };
    enclosures.chars().any(|c| c == enclosure)
}

#[inline]
fn cost_per_stroke((said, said_order): (Joint, bool), (seen, seen_order): (Joint, bool)) -> Cost {
    let in_order = said_order == seen_order;
    match (said, seen) {
        _ if said == seen && (in_order || said == Joint::Overlay) => 0,
        (Joint::Loose, Joint::Row | Joint::Column) if !in_order => OUT_OF_ORDER,
        (Joint::Loose, Joint::Altered(_)) => TURNED,
        (Joint::Loose, _) => 0,
        (Joint::ANY_ENCLOSURE, Joint::Around(_)) if in_order => 0,
        (_, Joint::Loose) => NEARBY,
        (Joint::Overlay, _) | (_, Joint::Overlay) => CROSSED,
        (Joint::Around(_), Joint::Around(_)) if in_order => NEARBY,
        (Joint::Around(enclosure), run @ (Joint::Row | Joint::Column))
        | (run @ (Joint::Row | Joint::Column), Joint::Around(enclosure))
            if leans(enclosure, run, in_order) =>
        {
            NEARBY
        }
        _ if in_order => TURNED,
        _ => SWAPPED,
    }
}

/// A move is as bad as can be once it is three quarters of the square, across and down together.
const FULL_SEVERITY: u32 = 16;
const SHIFT_PER_SEVERITY: u32 = 24;

/// Two layouts that are written differently may still put the parts in much the same places.
fn severity([a, b]: [&Piece; 2], each: Cost, figure: &Figure, entry: &Figure) -> u32 {
    if each < TURNED {
        return FULL_SEVERITY;
    }
    let offset = |figure: &Figure, a, b, axis: usize| figure.centre(a)[axis] - figure.centre(b)[axis];
    let shift =
        |axis| offset(figure, a.sought, b.sought, axis).abs_diff(offset(entry, a.found, b.found, axis));
    ((shift(0) + shift(1)) / SHIFT_PER_SEVERITY).clamp(1, FULL_SEVERITY)
}

/// Each two pieces that lie otherwise cost about as much as moving the smaller one would.
/// The order of a list is not held against them if it `is_in_order` stroke by stroke.
pub fn misplacement(pieces: &[Piece], figure: &Figure, entry: &Figure, is_in_order: bool) -> Cost {
    let ink =
        |piece: &Piece| u64::from(entry.nodes[piece.found].ink.min(figure.nodes[piece.sought].ink).max(1));
    let mut cost = 0;
    for (place, a) in pieces.iter().enumerate() {
        for b in &pieces[..place] {
            let said = relation(figure, a.sought, b.sought);
            let each = cost_per_stroke(said, relation(entry, a.found, b.found));
            if each > 0 && !(is_in_order && said.0 == Joint::Loose) {
                cost += u64::from(each * severity([a, b], each, figure, entry)) * ink(a) * ink(b);
            }
        }
    }
    cost.div_ceil(u64::from(FULL_SEVERITY) * pieces.iter().map(ink).sum::<u64>().max(1)) as Cost
}
