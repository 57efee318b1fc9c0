//! Gives the strokes of a squeezed part back their thickness.
//!
//! Squeezing a part to half its width halves its upright strokes, but a type designer would thin them by
//! only a quarter or so. So each edge is moved outward, by a different amount along each axis.

use crate::font::{Contour, Outline, Point, Polygon, Rect, Stretch};
use crate::model::ids::Axis;

/// Strokes take at most this share of a part's width or height, so that dense parts don't clog.
const MAX_INK_SHARE: f32 = 0.46;
/// A sharp corner moves at most this many times as far as an edge, or it would grow a spike.
const MAX_MITRE: f32 = 1.8;
/// A smaller change than this can't be seen.
const LEAST_CHANGE: f32 = 1.5;
/// The strokes of a dense glyph are thinner than those of 十, but not by more than this.
const LIGHTEST: f32 = 0.5;
/// Strokes cross and end, so a glyph at full weight has about this much ink for its strokes' lengths.
const AREA_PER_STEM: f32 = 0.85;
/// A part with no more strokes than this across an axis has no spaces there to clog.
const LONE_STROKE: f32 = 1.4;
/// A part that is thinner than so many stems is one stroke, with its serifs.
const THIN_PART_STEMS: f32 = 2.0;

/// Mends an outline that has been stretched by `scale`, from a font whose 十 has these stems.
/// Its strokes are made thinner by the factor `lightening`.
pub fn restore_weight(outline: &mut Outline, scale: Point, stems: Point, lightening: f32) {
    let polygons = outline.polygons();
    let bounds = outline.bounds();
    let size = bounds.size();
    // Upright strokes are thick along x, and long along y.
    let sides = || polygons.iter().flat_map(Polygon::sides);
    let lengths = Point::from_fn(|axis| sides().map(|(a, b)| (b - a)[axis.other()].abs()).sum::<f32>() / 2.0);
    let area: f32 = polygons.iter().map(Polygon::area).sum();
    let lightness = (area / lengths.dot(stems.scaled(scale)).max(1.0) / AREA_PER_STEM).clamp(LIGHTEST, 1.0);

    let growth = Point::from_fn(|axis| {
        let original = stems[axis] * lightness;
        let now = original * scale[axis];
        // The scale to the power of 3/8, by square roots, since `powf` would need libm.
        let eighth_root = scale[axis].sqrt().sqrt().sqrt();
        let designed = original * eighth_root * eighth_root * eighth_root;
        let strokes_across = lengths[axis] / size[axis.other()].max(1.0);
        let most =
            if strokes_across > LONE_STROKE { size[axis] * MAX_INK_SHARE / strokes_across } else { f32::MAX };
        (designed * lightening).min(most.max(now)) - now
    });
    if growth.x.abs().max(growth.y.abs()) < LEAST_CHANGE {
        return;
    }
    for contour in &mut outline.contours {
        offset(contour, growth * 0.5);
    }

    // The part keeps to its place, unless it is hardly more than one stroke thick.
    let grown = outline.bounds();
    let is_thin = |axis: Axis| size[axis] < THIN_PART_STEMS * stems[axis];
    let kept_size = Point::from_fn(|axis| if is_thin(axis) { grown.size()[axis] } else { size[axis] });
    let stretch = Stretch::between(grown, Rect::centred(bounds.centre(), kept_size));
    outline.move_points(|point| stretch.apply(point));
}

/// Moves each node away from the ink, along the line that halves its corner.
fn offset(contour: &mut Contour, distance: Point) {
    let points: Vec<Point> = contour.nodes.iter().map(|node| node.point).collect();
    let count = points.len();
    for (index, node) in contour.nodes.iter_mut().enumerate() {
        // A control point may lie on its neighbour, and then the next one gives the direction.
        let is_apart = |point: &Point| *point != node.point;
        let before = (1..count).map(|step| points[(index + count - step) % count]).find(is_apart);
        let after = (1..count).map(|step| points[(index + step) % count]).find(is_apart);
        let (Some(before), Some(after)) = (before, after) else { continue };

        let incoming = outward_normal(node.point - before);
        let outgoing = outward_normal(after - node.point);
        let mitre = (incoming + outgoing) * (1.0 / (1.0 + incoming.dot(outgoing)).max(f32::EPSILON));
        let limit = (MAX_MITRE / mitre.length().max(f32::EPSILON)).min(1.0);
        node.point = node.point + (mitre * limit).scaled(distance);
    }
}

fn outward_normal(run: Point) -> Point {
    Point::new(run.y, -run.x) * (1.0 / run.length().max(f32::EPSILON))
}
