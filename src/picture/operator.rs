//! What each IDS operator means for a picture.

use super::geometry::{Axis, Rect};
use crate::han::Place;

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

    /// Whether this is ⿺, whose outer part draws out its last stroke to go under the inner one.
    pub fn need_tail(self) -> bool {
        self.left && self.bottom && !self.top && !self.right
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
        use Place::{Bottom, Left, Right, Top};

        let enclosure = |walls: &[Place]| {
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
