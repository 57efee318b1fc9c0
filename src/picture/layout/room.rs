//! Finds room for an inner part in an outer one, or makes it.

use super::grid::{CELL, Grid};
use crate::font::{BODY, Point, Polygon, Rect};
use crate::model::ids::{Axis, Walls};
use crate::picture::drawing::Drawing;
use crate::picture::walls::{Tail, usual_room};

/// The space between the inner part and the walls.
const MARGIN: f32 = 32.0;
/// Free space serves as it is if it has this share of the size that is wanted, each way.
const ENOUGH: f32 = 0.8;
/// A free space that is smaller than this either way is only a gap between strokes.
const LEAST_ROOM: f32 = 100.0;
/// The share of a character that the inner part is given lies between these.
const ROOM_SHARES: [f32; 2] = [0.3, 0.62];
/// Widening a space thickens the strokes beside it, and by more than this factor it would smear them.
const MAX_WIDENING: f32 = 1.5;

/// A donor's room is left as it is, unless it should be more than this many times as large.
const LEAST_GROWTH: f32 = 1.08;

/// The room in an outer part as it is, if there is enough for an inner part with these shares of the bulk.
pub fn natural_room(outer: &Drawing, walls: Walls, shares: Point) -> Option<Rect> {
    let free = free_space(outer, walls)?;
    let wanted = wanted_size(shares);
    let is_enough = Axis::BOTH.iter().all(|&axis| free.size()[axis] >= wanted[axis] * ENOUGH);
    // The inner part of ⿺ stands beside the outer one, and not in a pocket of it, such as 巴 has.
    let is_pocket = Tail::of(walls) == Some(Tail::Below) && free.min.y > outer.bounds().min.y;
    (is_enough && !is_pocket).then(|| inside(free))
}

/// Reshapes an outer part to hold an inner one, and gives the room.
pub fn make_room(outer: &mut Drawing, walls: Walls, shares: Point) -> Rect {
    let wanted = wanted_size(shares);
    let free = free_space(outer, walls);
    let can_be_widened = free
        .is_some_and(|free| Axis::BOTH.iter().all(|&axis| wanted[axis] <= free.size()[axis] * MAX_WIDENING));
    if let Some(tail) = Tail::of(walls)
        && (tail == Tail::Below || !can_be_widened)
    {
        let axis = tail.axis();
        draw_out_tail(outer, tail, 1.0 - wanted[axis] / BODY.size()[axis]);
        return free_space(outer, walls).map_or(BODY.part(usual_room(walls)), inside);
    }
    let free = free.unwrap_or_else(|| corner(outer.bounds(), walls));
    inside(widen(outer, free, wanted))
}

/// Enlarges the room that a donor had, for an inner part with `growth` times the share of the bulk.
pub fn grow_room(outer: &mut Drawing, room: Rect, growth: Point) -> Rect {
    if growth.x.max(growth.y) <= LEAST_GROWTH {
        return room;
    }
    let [least, most] = ROOM_SHARES.map(|share| BODY.size() * share);
    let wanted = Point::from_fn(|axis| (room.size()[axis] * growth[axis]).clamp(least[axis], most[axis]));
    widen(outer, room, wanted)
}

fn wanted_size(shares: Point) -> Point {
    Point::from_fn(|axis| BODY.size()[axis] * shares[axis].clamp(ROOM_SHARES[0], ROOM_SHARES[1]))
}

fn inside(free: Rect) -> Rect {
    let margins = Point::from_fn(|axis| (2.0 * MARGIN).min(free.size()[axis] / 3.0));
    Rect::centred(free.centre(), free.size() - margins)
}

/// The largest empty rectangle that has some of the outer part on each side where there should be a wall.
fn free_space(outer: &Drawing, walls: Walls) -> Option<Rect> {
    let bounds = outer.bounds();
    let score = |rect: Rect| {
        let mut score = 1.0;
        for axis in Axis::BOTH {
            let gaps = [rect.min[axis] - bounds.min[axis], bounds.max[axis] - rect.max[axis]];
            for (is_wall, gap) in walls.along(axis).into_iter().zip(gaps) {
                if is_wall && gap < CELL {
                    return 0.0;
                }
                if !is_wall {
                    // It should reach the open sides.
                    score *= (1.0 - gap.max(0.0) / bounds.size()[axis].max(1.0)).max(0.0);
                }
            }
            score *= (rect.size()[axis] - LEAST_ROOM).max(0.0);
        }
        score
    };
    Grid::of(&outer.polygons()).best_free_rect(BODY, score)
}

/// A small place at the open side of a part that has no free space. Widening it pushes the part aside.
fn corner(bounds: Rect, walls: Walls) -> Rect {
    let centre = Point::from_fn(|axis| match walls.along(axis) {
        [true, true] => bounds.centre()[axis],
        [true, false] => bounds.max[axis],
        [false, _] => bounds.min[axis],
    });
    Rect::centred(centre, Point::new(LEAST_ROOM, LEAST_ROOM))
}

/// Stretches the band that holds the free space along each axis, and squeezes what lies on either side.
fn widen(outer: &mut Drawing, free: Rect, wanted: Point) -> Rect {
    let whole = outer.bounds().union(free);
    let target = whole.union(BODY);
    let size = Point::from_fn(|axis| free.size()[axis].max(wanted[axis]));
    let squeeze = Point::from_fn(|axis| {
        let walls = (whole.size()[axis] - free.size()[axis]).max(1.0);
        ((target.size()[axis] - size[axis]) / walls).min(1.0)
    });
    let new_whole = Rect::centred(target.centre(), (whole.size() - free.size()).scaled(squeeze) + size);
    let min = new_whole.min + (free.min - whole.min).scaled(squeeze);

    outer.warp(squeeze, |point| {
        Point::from_fn(|axis| {
            let within = point[axis].max(free.min[axis]).min(free.max[axis]);
            let share = (within - free.min[axis]) / free.size()[axis].max(1.0);
            min[axis] + share * size[axis] + (point[axis] - within) * squeeze[axis]
        })
    });
    Rect { min, max: min + size }
}

// Reshapes a part to stand at the left of another and reach under it, as 毛 does in 毯.
//
// The part is squeezed to the left, all but the tip of its last stroke. The stretch of that stroke which is
// drawn out must be thin and alone, or it would be smeared into a blot. A part with no such stretch is only
// squeezed.
//
// A tail that runs downward, as that of 鹿 does in 麋, is made in the same way, with the part turned on its side.

/// Where the stretch may start and end, in shares of the part's width. The longest are tried first.
const SPANS: [[f32; 2]; 6] =
    [[0.56, 0.95], [0.7, 0.95], [0.56, 0.8], [0.66, 0.82], [0.74, 0.84], [0.5, 0.64]];
/// The heights that the tail may lie below, in shares of the part's height.
const TOPS: [f32; 9] = [0.5, 0.56, 0.62, 0.68, 0.74, 0.77, 0.8, 0.83, 0.86];
/// The stretch is at most this thick from top to bottom, and ends in the lowest so much of the part.
const MAX_THICKNESS: f32 = 150.0;
const LOWEST_SHARE: f32 = 0.2;

fn draw_out_tail(part: &mut Drawing, tail: Tail, squeeze: f32) {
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
