//! Sets one part in the room that another leaves for it.

use super::grid::{CELL, Grid, edge_points};
use super::small_parts::{THIN_PART, is_dot};
use crate::font::{Point, Rect, Stretch};
use crate::model::ids::Axis;
use crate::picture::drawing::Drawing;

/// The inner part is stretched at most this many times as much along one axis as along the other.
const MAX_DISTORTION: f32 = 2.4;
/// It backs away from the outer part by a cell at a time, but no more often than this.
const MAX_STEPS: usize = 14;
/// It gives up no more than this share of its width or its height.
const MAX_SHRINKING: f32 = 0.3;

pub fn enclose(mut outer: Drawing, mut inner: Drawing, room: Rect) -> Drawing {
    let own_size = inner.bounds().size();
    let scale = Point::from_fn(|axis| room.size()[axis] / own_size[axis].max(1.0));
    let size = Point::from_fn(|axis| {
        let is_thin = |axis: Axis| is_dot(own_size) || own_size[axis] < THIN_PART;
        let most =
            if is_thin(axis) { scale[axis.other()].min(1.0) } else { scale[axis.other()] * MAX_DISTORTION };
        own_size[axis] * scale[axis].min(most)
    });
    let rect = clear_of(&outer, &inner, Rect::centred(room.centre(), size));
    inner.fit(rect);
    outer.add(inner);
    outer
}

/// Pulls in the sides of the inner part's rectangle, until the two parts touch as little as they can.
fn clear_of(outer: &Drawing, inner: &Drawing, first_rect: Rect) -> Rect {
    let walls = Grid::of(&outer.polygons()).widened();
    let points = edge_points(&inner.polygons());
    let bounds = inner.bounds();
    let collisions = |rect: Rect| {
        let stretch = Stretch::between(bounds, rect);
        points.iter().filter(|&&point| walls.has(stretch.apply(point))).count()
    };

    let least_size = first_rect.size() * (1.0 - MAX_SHRINKING);
    let mut rect = first_rect;
    let mut fewest = collisions(rect);
    for _ in 0..MAX_STEPS {
        if fewest == 0 {
            break;
        }
        let smaller =
            pulled_in(rect).filter(|rect| rect.size().x >= least_size.x && rect.size().y >= least_size.y);
        // A step is worth what it saves, for the room that it gives up.
        let gain = |&(smaller, count): &(Rect, usize)| {
            let lost = rect.size() - smaller.size();
            (fewest as f32 - count as f32) / (lost.x + lost.y)
        };
        match smaller.map(|rect| (rect, collisions(rect))).max_by(|a, b| gain(a).total_cmp(&gain(b))) {
            Some((better, count)) if count < fewest => {
                rect = better;
                fewest = count;
            }
            _ => break,
        }
    }
    rect
}

/// The rectangle with each of its sides in turn moved inward: by a little, or far enough to clear a stroke.
fn pulled_in(rect: Rect) -> impl Iterator<Item = Rect> {
    let steps = [CELL, 3.0 * CELL, 7.0 * CELL].into_iter();
    let moves = steps.flat_map(|step| [Point::new(step, 0.0), Point::new(0.0, step)]);
    moves.flat_map(move |step| [Rect { min: rect.min + step, ..rect }, Rect { max: rect.max - step, ..rect }])
}
