//! Finds room for an inner part in an outer one, or makes it.

use super::grid::{CELL, Grid};
use super::tail::draw_out_tail;
use crate::font::{BODY, Point, Rect};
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
