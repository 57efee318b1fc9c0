//! Lays two parts over each other.
//!
//! ⿻ doesn't say how they cross. Mostly one has an upright stroke down its middle, which runs through the
//! other and sticks out at both ends: 中, 東, 来. Less often a level stroke does that, as in 毌.

use crate::picture::drawing::Drawing;
use crate::picture::geometry::{Axis, BODY, Point, Rect};
use crate::picture::outline::Polygon;

/// A part that is thinner than this is a single stroke.
const THIN_PART: f32 = 200.0;
/// The size of a part that is run through, in shares of its own: along the stroke, and across it.
const PIERCED_BY_STROKE: [f32; 2] = [0.66, 1.0];
const PIERCED_BY_PART: [f32; 2] = [0.46, 0.86];
/// The size of the second part, if neither runs through the other.
const SMALLER: f32 = 0.72;
/// A spine lies within this distance of its part's middle, and runs for this share of a character's height.
const SPINE_BAND: f32 = 90.0;
const SPINE_LENGTH: f32 = 0.6;
/// A part sits a little above the middle of what runs through it.
const RAISED: f32 = 35.0;

pub fn overlap(mut parts: [Drawing; 2]) -> Drawing {
    let sizes = parts.each_ref().map(|part| part.bounds().size());
    let is_stroke = |index: usize, axis: Axis| sizes[index][axis.other()] < THIN_PART;
    let spines = parts.each_ref().map(has_spine);

    let lone_stroke = [Axis::Y, Axis::X].into_iter().find(|&axis| is_stroke(0, axis) != is_stroke(1, axis));
    let mut scale = Point::new(SMALLER, SMALLER);
    let mut shift = Point::default();
    let mut shrunk = 1;
    if let Some(axis) = lone_stroke {
        shrunk = usize::from(is_stroke(0, axis));
        [scale[axis], scale[axis.other()]] = PIERCED_BY_STROKE;
        if is_stroke(shrunk, axis.other()) {
            scale = Point::new(1.0, 1.0);
        }
    } else if spines[0] != spines[1] {
        shrunk = usize::from(spines[0]);
        [scale.y, scale.x] = PIERCED_BY_PART;
        shift.y = -RAISED;
    }

    for (index, part) in parts.iter_mut().enumerate() {
        if index == shrunk {
            part.fit(Rect::centred(BODY.centre() + shift, sizes[index].scaled(scale)));
        } else {
            part.fit(Rect::centred(BODY.centre(), sizes[index]));
        }
    }
    let [mut whole, second] = parts;
    whole.add(second);
    whole
}

fn has_spine(part: &Drawing) -> bool {
    let middle = part.bounds().centre().x;
    let polygons = part.polygons();
    let sides = polygons.iter().flat_map(Polygon::sides);
    let central =
        sides.filter(|(start, end)| (start.x - middle).abs().max((end.x - middle).abs()) < SPINE_BAND);
    let length = central.map(|(start, end)| (end.y - start.y).abs()).sum::<f32>() / 2.0;
    length > BODY.size().y * SPINE_LENGTH
}
