//! Divides the ink of a character between one of its parts and the rest.
//!
//! Each blob goes whole to one side. The blobs are put in order, from those most likely to be of the first
//! side to those least likely, and every split of that order is tried. Then doubtful blobs are moved across.
//! The best division is the one in which each side is most like its own glyph. If parts touch, no division
//! is good, and the character is no donor.

use std::sync::Arc;

use super::glyphs::{Glyph, Glyphs, Likeness};
use super::ink::Ink;
use super::signature::Signature;
use crate::font::{Point, Rect};
use crate::model::ids::{Axis, Layout, Walls};
use crate::picture::form::Form;
use crate::picture::walls::Tail;

/// A set of blobs is a bit for each. No real glyph has nearly so many.
const MAX_BLOBS: usize = 63;
/// Parts that follow each other overlap by no more than this share of the whole, as in 金 and 会.
const MAX_OVERLAP: f32 = 0.42;
/// How many splits of an order are worth comparing with the glyphs. Those with the least overlap are taken.
const SPLITS_TRIED: usize = 5;

/// A division with this flaw is as bad as one at random, and moving a few blobs won't mend it.
const HOPELESS_FLAW: f32 = 0.25;
/// The flaw of a side that there is nothing to compare with: about that of a fair match.
const UNKNOWN_FLAW: f32 = 0.12;
/// A sketch is rough, so only this much of a difference from it is held against a side.
const SKETCH_TRUST: f32 = 0.7;
/// Nor can a sketch vouch for a side, which has this much flaw at best.
const SKETCH_FLAW: f32 = 0.025;
/// So much of a difference from a glyph counts, if the part may have a side form instead.
const SIDE_FORM_TRUST: f32 = 0.5;
/// The flaw for each closed space too many or too few. Parts that touch often close one.
const HOLE_FLAW: f32 = 0.02;
/// The flaw for each blob too many or too few, which is often a stray dot.
const BLOB_FLAW: f32 = 0.015;
/// An outer part changes shape to make room, as 走 does, so only this much of its flaw counts.
const OUTER_TRUST: f32 = 0.8;
/// A tail that runs below is what lies to the right of this point and below it, in shares of the inner part.
const TAIL_START: Point = Point::new(0.1, 0.75);

#[derive(Clone, Debug)]
pub struct Cut {
    pub part: Ink,
    /// The ink of the siblings before the part, and of those after it.
    pub siblings: [Ink; 2],
    /// How unlike their glyphs the part and its siblings are. 0 is perfect.
    pub flaw: f32,
    /// How unlike their glyphs the siblings alone are.
    pub sibling_flaw: f32,
    signature: Signature,
}

impl Cut {
    /// How unlike a form the part is.
    pub fn flaw_as(&self, likeness: &Likeness) -> f32 {
        flaw_with(&self.part, &self.signature, likeness)
    }

    /// How unlike each other two cuts of one part are.
    pub fn difference(&self, other: &Cut) -> f32 {
        self.signature.distance(&other.signature) + topology_flaw(&self.part, &other.part)
    }
}

/// Cuts the part at `position` out of the ink of a form.
pub fn cut(glyphs: &Glyphs, ink: &Ink, form: &Form, position: usize) -> Option<Cut> {
    let layout = form.layout?;
    let divide_at = |ink: &Ink, parts: &[Form], count: usize| {
        let (first, second) = parts.split_at(count);
        let likenesses = [first, second].map(|parts| glyphs.likeness(&Form::joining(layout, parts)));
        Divider { ink, layout, likenesses }.divide()
    };

    let mut part = ink.clone();
    let mut siblings: [Ink; 2] = Default::default();
    let mut flaws = [[0.0f32; 2]; 2];
    if position > 0 {
        ([siblings[0], part], flaws[0]) = divide_at(&part, &form.parts, position)?;
    }
    if position + 1 < form.parts.len() {
        ([part, siblings[1]], flaws[1]) = divide_at(&part, &form.parts[position..], 1)?;
    }
    let signature = Signature::of(part.edges(), part.bounds());
    let flaw = mean(flaws[0]).max(mean(flaws[1]));
    Some(Cut { part, siblings, flaw, sibling_flaw: flaws[0][0].max(flaws[1][1]), signature })
}

fn mean([first, second]: [f32; 2]) -> f32 {
    first.midpoint(second)
}

/// How unlike a part this ink is.
fn flaw(ink: &Ink, likeness: &Likeness) -> f32 {
    flaw_with(ink, &Signature::of(ink.edges(), ink.bounds()), likeness)
}

fn flaw_with(ink: &Ink, signature: &Signature, likeness: &Likeness) -> f32 {
    let against = |glyph: &Arc<Glyph>| signature.distance(glyph.signature()) + topology_flaw(ink, &glyph.ink);
    match likeness {
        Likeness::Glyphs(glyphs) => glyphs.iter().map(against).fold(f32::MAX, f32::min),
        Likeness::GlyphOrSideForm(glyph) => against(glyph) * SIDE_FORM_TRUST,
        Likeness::Sketch(sketch) => SKETCH_FLAW + signature.distance(sketch) * SKETCH_TRUST,
        Likeness::Unknown => UNKNOWN_FLAW,
    }
}

fn topology_flaw(a: &Ink, b: &Ink) -> f32 {
    a.holes().abs_diff(b.holes()) as f32 * HOLE_FLAW
        + a.blobs.len().abs_diff(b.blobs.len()) as f32 * BLOB_FLAW
}

/// The flaw of an outer part without the tail that it has grown past the inner one, as 走 does in 起.
fn flaw_without_tail(outer: &Ink, tail: Tail, inner: Rect, likeness: &Likeness) -> f32 {
    let inner = Rect::around([inner.min, inner.max].map(|corner| tail.turn_below(corner)));
    let tail_start = inner.min + inner.size().scaled(TAIL_START);
    let is_in_body = |point: Point| point.x < tail_start.x || point.y < tail_start.y;
    let body = || outer.edges().filter(|edge| is_in_body(tail.turn_below(edge.middle)));
    let signature = Signature::of(body(), Rect::around(body().map(|edge| edge.middle)));
    flaw_with(outer, &signature, likeness)
}

/// The blobs of the first side, with a bit for each.
type Division = u64;

struct Divider<'a> {
    ink: &'a Ink,
    layout: Layout,
    likenesses: [Likeness; 2],
}

impl Divider<'_> {
    /// The two sides, and the flaw of each.
    fn divide(&self) -> Option<([Ink; 2], [f32; 2])> {
        let count = self.ink.blobs.len();
        if count > MAX_BLOBS || self.likenesses.iter().all(|likeness| matches!(likeness, Likeness::Unknown)) {
            return None;
        }
        let mut best = 0;
        let mut best_flaws = [HOPELESS_FLAW; 2];
        for guess in self.first_guesses() {
            if let Some(flaws) = self.judge(guess, mean(best_flaws)) {
                best = guess;
                best_flaws = flaws;
            }
        }
        if best == 0 {
            return None;
        }

        for index in 0..count {
            let other_side = usize::from(best >> index & 1 != 0);
            let is_doubtful = self.ink.blobs[index].bounds.meets(self.bounds(best)[other_side]);
            let moved = best ^ (1 << index);
            if is_doubtful && let Some(flaws) = self.judge(moved, mean(best_flaws)) {
                best = moved;
                best_flaws = flaws;
            }
        }
        Some((self.sides(best), best_flaws))
    }

    fn first_guesses(&self) -> Vec<Division> {
        match self.layout {
            Layout::Sequence(axis) => {
                let mut splits = self.splits(|blob| blob.centre()[axis]);
                splits.sort_by(|&a, &b| self.overlap(a, axis).total_cmp(&self.overlap(b, axis)));
                splits.truncate(SPLITS_TRIED);
                splits
            }
            Layout::Enclosure(walls) => self.splits(|blob| depth_inside(blob, self.ink.bounds(), walls)),
            Layout::Overlay => {
                let all = (1 << self.ink.blobs.len()) - 1;
                (0..self.ink.blobs.len()).flat_map(|index| [1 << index, all ^ (1 << index)]).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Every way to split the blobs, once they are in order of a key.
    fn splits(&self, key: impl Fn(Rect) -> f32) -> Vec<Division> {
        let keys: Vec<f32> = self.ink.blobs.iter().map(|blob| key(blob.bounds)).collect();
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
        order.pop();

        let mut division = 0;
        let add = |index: usize| {
            division |= 1 << index;
            division
        };
        order.into_iter().map(add).collect()
    }

    /// The flaw of each side of a division, or `None` if its sides don't lie as the layout says, or if their
    /// mean isn't below `limit`.
    fn judge(&self, division: Division, limit: f32) -> Option<[f32; 2]> {
        let [first, second] = self.bounds(division);
        if first == Rect::EMPTY || second == Rect::EMPTY {
            return None;
        }
        match self.layout {
            Layout::Sequence(axis) if self.overlap(division, axis) > MAX_OVERLAP => return None,
            Layout::Enclosure(_) if !first.contains(Rect::around([second.centre()])) => return None,
            _ => {}
        }
        let sides = self.sides(division);
        let side_flaw = |side: usize| {
            let plain = flaw(&sides[side], &self.likenesses[side]);
            let (0, Layout::Enclosure(walls)) = (side, self.layout) else { return plain };
            let without_tail = |tail| flaw_without_tail(&sides[0], tail, second, &self.likenesses[0]);
            Tail::of(walls).map_or(plain, without_tail).min(plain) * OUTER_TRUST
        };

        // The smaller side is quicker to judge, and a wrong blob spoils it more.
        let smaller = usize::from(sides[1].edge_count() < sides[0].edge_count());
        let mut flaws = [0.0; 2];
        for side in [smaller, 1 - smaller] {
            flaws[side] = side_flaw(side);
            if mean(flaws) >= limit {
                return None;
            }
        }
        Some(flaws)
    }

    /// How far the first side reaches past the start of the second, as a share of the whole.
    fn overlap(&self, division: Division, axis: Axis) -> f32 {
        let [first, second] = self.bounds(division);
        (first.max[axis] - second.min[axis]) / first.union(second).size()[axis].max(1.0)
    }

    fn bounds(&self, division: Division) -> [Rect; 2] {
        let mut sides = [Rect::EMPTY; 2];
        for (index, blob) in self.ink.blobs.iter().enumerate() {
            let side = &mut sides[usize::from(division >> index & 1 == 0)];
            *side = side.union(blob.bounds);
        }
        sides
    }

    fn sides(&self, division: Division) -> [Ink; 2] {
        [1, 0].map(|bit| self.ink.select(|index| division >> index & 1 == bit))
    }
}

/// How far a blob is from the nearest wall of the whole.
fn depth_inside(blob: Rect, whole: Rect, walls: Walls) -> f32 {
    let mut depth = f32::MAX;
    for axis in Axis::BOTH {
        let [before, after] = walls.along(axis);
        if before {
            depth = depth.min(blob.min[axis] - whole.min[axis]);
        }
        if after {
            depth = depth.min(whole.max[axis] - blob.max[axis]);
        }
    }
    depth
}

/// The glyph of `whole` without the blob that is most like `strokes`, if it has one that is like them.
pub fn without_strokes(glyphs: &Glyphs, whole: &Form, strokes: &Form) -> Option<Ink> {
    /// A blob that differs more than this from the strokes is something else.
    const MAX_FLAW: f32 = 0.25;

    let ink = &glyphs.of_part(whole)?.ink;
    let likeness = glyphs.likeness(strokes);
    if ink.blobs.len() < 2 || matches!(likeness, Likeness::Unknown) {
        return None;
    }
    let flaws = (0..ink.blobs.len()).map(|blob| (blob, flaw(&ink.select(|index| index == blob), &likeness)));
    let (removed, least_flaw) = flaws.min_by(|a, b| a.1.total_cmp(&b.1))?;
    (least_flaw <= MAX_FLAW).then(|| ink.select(|index| index != removed))
}
