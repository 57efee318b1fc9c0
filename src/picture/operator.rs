//! What each IDS operator means for a picture.

use crate::font::{EM, Point, Rect};
use crate::model::ids::{Axis, Side};

/// The sides of the inner part that an outer part covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Walls {
    pub left: bool,
    pub top: bool,
    pub right: bool,
    pub bottom: bool,
}

impl Walls {
    /// Whether there is a wall before the inner part on this axis, and whether there is one after it.
    pub fn along(self, axis: Axis) -> [bool; 2] {
        match axis {
            Axis::X => [self.left, self.right],
            Axis::Y => [self.top, self.bottom],
        }
    }

    pub fn are_all_round(self) -> bool {
        self.left && self.top && self.right && self.bottom
    }

    /// The stroke that the outer part draws out to go past the inner one, if it does so.
    pub fn tail(self) -> Option<Tail> {
        match (self.along(Axis::X), self.along(Axis::Y)) {
            ([true, false], [false, true]) => Some(Tail::Below),
            ([true, false], [true, false]) => Some(Tail::Left),
            ([false, true], [true, false]) => Some(Tail::Right),
            _ => None,
        }
    }

    /// Where the inner part usually is, in shares of the whole.
    pub fn usual_room(self) -> Rect {
        let span = |axis| match self.along(axis) {
            [true, true] => [0.2, 0.8],
            [true, false] => [0.3, 0.98],
            [false, _] => [0.02, 0.72],
        };
        let [left, right] = span(Axis::X);
        let [top, bottom] = span(Axis::Y);
        Rect::new(left, top, right, bottom)
    }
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    /// The parts follow each other along an axis: ⿰ ⿱ ⿲ ⿳.
    Sequence(Axis),
    /// The first part is round the second.
    Enclosure(Walls),
    Overlap,
    Mirror,
    HalfTurn,
    /// The first part without the strokes of the second.
    Subtraction,
    /// Something like the one part.
    Variation,
}

impl Operator {
    /// The meaning of a functor with so many children. The children of an unknown one are set in a row.
    pub fn of(functor: Option<char>, arity: usize) -> Operator {
        use Side::{Bottom, Left, Right, Top};

        let enclosure = |walls: &[Side]| {
            Operator::Enclosure(Walls {
                left: walls.contains(&Left),
                top: walls.contains(&Top),
                right: walls.contains(&Right),
                bottom: walls.contains(&Bottom),
            })
        };
        match (functor, arity) {
            (Some('⿾'), 1) => Operator::Mirror,
            (Some('⿿'), 1) => Operator::HalfTurn,
            (_, 1) => Operator::Variation,
            (Some('⿱' | '⿳'), _) => Operator::Sequence(Axis::Y),
            (Some('⿴'), 2) => enclosure(&[Left, Top, Right, Bottom]),
            (Some('⿵'), 2) => enclosure(&[Left, Top, Right]),
            (Some('⿶'), 2) => enclosure(&[Left, Right, Bottom]),
            (Some('⿷'), 2) => enclosure(&[Left, Top, Bottom]),
            (Some('⿼'), 2) => enclosure(&[Top, Right, Bottom]),
            (Some('⿸'), 2) => enclosure(&[Left, Top]),
            (Some('⿹'), 2) => enclosure(&[Top, Right]),
            (Some('⿺'), 2) => enclosure(&[Left, Bottom]),
            (Some('⿽'), 2) => enclosure(&[Right, Bottom]),
            (Some('⿻'), 2) => Operator::Overlap,
            (Some('㇯'), 2) => Operator::Subtraction,
            _ => Operator::Sequence(Axis::X),
        }
    }
}
