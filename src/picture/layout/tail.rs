//! Reshapes a part to stand at the left of another and reach under it, as 毛 does in 毯.
//!
//! The part is squeezed to the left, all but the tip of its last stroke. The stretch of that stroke which is
//! drawn out must be thin and alone, or it would be smeared into a blot. A part with no such stretch is only
//! squeezed.
//!
//! A tail that runs downward, as that of 鹿 does in 麋, is made in the same way, with the part turned on its side.

use crate::font::{BODY, Point, Polygon, Rect};
use crate::model::ids::Axis;
use crate::picture::drawing::Drawing;
use crate::picture::walls::Tail;

/// Where the stretch may start and end, in shares of the part's width. The longest are tried first.
const SPANS: [[f32; 2]; 6] =
    [[0.56, 0.95], [0.7, 0.95], [0.56, 0.8], [0.66, 0.82], [0.74, 0.84], [0.5, 0.64]];
/// The heights that the tail may lie below, in shares of the part's height.
const TOPS: [f32; 9] = [0.5, 0.56, 0.62, 0.68, 0.74, 0.77, 0.8, 0.83, 0.86];
/// The stretch is at most this thick from top to bottom, and ends in the lowest so much of the part.
const MAX_THICKNESS: f32 = 150.0;
const LOWEST_SHARE: f32 = 0.2;

pub fn draw_out_tail(part: &mut Drawing, tail: Tail, squeeze: f32) {
    let mut polygons = part.polygons();
    for corner in polygons.iter_mut().flat_map(|polygon| &mut polygon.corners) {
        *corner = tail.turn_below(*corner);
    }
    let bounds = polygons.iter().fold(Rect::EMPTY, |bounds, polygon| bounds.union(polygon.bounds()));
    let places = SPANS.iter().flat_map(|&[start, end]| TOPS.map(|top| Rect::new(start, top, end, 1.0)));
    let stretch =
        places.map(|shares| bounds.part(shares)).find(|&rect| holds_lone_stroke(&polygons, bounds, rect));

    let pull = BODY.size().x - bounds.size().x * squeeze;
    let mut factors = Point::new(1.0, 1.0);
    factors[tail.axis()] = squeeze;
    part.warp(factors, |point| {
        let point = tail.turn_below(point);
        let mut x = BODY.min.x + (point.x - bounds.min.x) * squeeze;
        if let Some(stretch) = stretch
            && point.y > stretch.min.y
        {
            x += ((point.x - stretch.min.x) / stretch.size().x.max(1.0)).clamp(0.0, 1.0) * pull;
        }
        tail.turn_back(Point::new(x, point.y))
    });
}

/// Whether one thin, low stroke runs through the rectangle, and nothing joins it or its tip from above.
fn holds_lone_stroke(polygons: &[Polygon], bounds: Rect, rect: Rect) -> bool {
    let crossings = |axis, line| polygons.iter().flat_map(move |polygon| polygon.crossings(axis, line));
    if crossings(Axis::X, rect.min.y).any(|x| x > rect.min.x) {
        return false;
    }
    let stroke_bottom = |x: f32| {
        let edges: Vec<f32> = crossings(Axis::Y, x).filter(|&y| y > rect.min.y).collect();
        let [a, b] = edges[..] else { return None };
        ((a - b).abs() <= MAX_THICKNESS).then_some(a.max(b))
    };
    stroke_bottom(rect.min.x).is_some()
        && stroke_bottom(rect.centre().x).is_some()
        && stroke_bottom(rect.max.x).is_some_and(|y| y > bounds.max.y - bounds.size().y * LOWEST_SHARE)
}
