//! What the walls of an enclosure mean for a picture: where the inner part goes, and which stroke passes it.

use crate::font::{EM, Point, Rect};
use crate::model::ids::{Axis, Walls};

/// Where the inner part usually is, in shares of the whole.
pub fn usual_room(walls: Walls) -> Rect {
    let span = |axis| match walls.along(axis) {
        [true, true] => [0.2, 0.8],
        [true, false] => [0.3, 0.98],
        [false, _] => [0.02, 0.72],
    };
    let [left, right] = span(Axis::X);
    let [top, bottom] = span(Axis::Y);
    Rect::new(left, top, right, bottom)
}

/// The side of the inner part that an outer part's drawn-out stroke runs along.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tail {
    /// As 毛 has in 毯.
    Below,
    /// As 鹿 has in 麋.
    Left,
    /// As 气 has in 氧.
    Right,
}

impl Tail {
    /// The stroke that an outer part with these walls draws out to go past the inner one, if it does so.
    pub fn of(walls: Walls) -> Option<Tail> {
        match (walls.along(Axis::X), walls.along(Axis::Y)) {
            ([true, false], [false, true]) => Some(Tail::Below),
            ([true, false], [true, false]) => Some(Tail::Left),
            ([false, true], [true, false]) => Some(Tail::Right),
            _ => None,
        }
    }

    /// The axis that it runs along.
    pub fn axis(self) -> Axis {
        if self == Tail::Below { Axis::X } else { Axis::Y }
    }

    /// Where a point goes if the square is turned so that the tail runs to the right along the bottom.
    pub fn turn_below(self, point: Point) -> Point {
        match self {
            Tail::Below => point,
            Tail::Left => Point::new(point.y, EM - point.x),
            Tail::Right => Point::new(point.y, point.x),
        }
    }

    /// Undoes [`Tail::turn_below`].
    pub fn turn_back(self, point: Point) -> Point {
        match self {
            Tail::Left => Point::new(EM - point.y, point.x),
            Tail::Below | Tail::Right => self.turn_below(point),
        }
    }
}
