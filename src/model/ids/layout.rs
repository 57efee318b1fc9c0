//! The ways in which parts lie in a character.

/// What an operator does with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// The parts follow each other along an axis, as a row or a column.
    Sequence(Axis),
    /// The first part is round the second.
    Enclosure(Walls),
    /// The parts cross.
    Overlay,
    /// The first part without the strokes of the second.
    Subtraction,
    Mirror,
    HalfTurn,
    /// Something like the one part.
    Variation,
}

/// The direction of a row, which is `X`, or of a column, which is `Y`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Axis {
    X,
    Y,
}

impl Axis {
    pub const BOTH: [Axis; 2] = [Axis::X, Axis::Y];

    #[inline]
    pub const fn other(self) -> Axis {
        match self {
            Axis::X => Axis::Y,
            Axis::Y => Axis::X,
        }
    }
}

/// A side of a character, or of a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left,
    Right,
    Top,
    Bottom,
}

impl Side {
    /// The axis that has this side at one end. For the left side it is that of a row.
    #[inline]
    pub const fn axis(self) -> Axis {
        match self {
            Side::Left | Side::Right => Axis::X,
            Side::Top | Side::Bottom => Axis::Y,
        }
    }

    /// Whether the part on this side of a row or a column is its first, and not its last.
    #[inline]
    pub const fn comes_first(self) -> bool {
        matches!(self, Side::Left | Side::Top)
    }

    #[inline]
    pub const fn opposite(self) -> Side {
        match self {
            Side::Left => Side::Right,
            Side::Right => Side::Left,
            Side::Top => Side::Bottom,
            Side::Bottom => Side::Top,
        }
    }

    pub const fn name(self) -> &'static str {
        match self {
            Side::Left => "left",
            Side::Right => "right",
            Side::Top => "top",
            Side::Bottom => "bottom",
        }
    }
}

/// The sides of an inner part that the outer part covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Walls {
    /// A bit for each [`Side`].
    bits: u8,
}

impl Walls {
    pub const ALL_ROUND: Walls = Walls::on(&[Side::Left, Side::Right, Side::Top, Side::Bottom]);

    pub const fn on(mut sides: &[Side]) -> Walls {
        let mut bits = 0;
        // A `const fn` can't use `for`.
        while let [side, rest @ ..] = sides {
            bits |= 1 << *side as u8;
            sides = rest;
        }
        Walls { bits }
    }

    #[inline]
    pub const fn has(self, side: Side) -> bool {
        self.bits & (1 << side as u8) != 0
    }

    /// Whether there is a wall on this side, and none on the opposite one.
    #[inline]
    pub const fn covers_only(self, side: Side) -> bool {
        self.has(side) && !self.has(side.opposite())
    }

    /// Whether there is a wall before the inner part on this axis, and whether there is one after it.
    pub const fn along(self, axis: Axis) -> [bool; 2] {
        match axis {
            Axis::X => [self.has(Side::Left), self.has(Side::Right)],
            Axis::Y => [self.has(Side::Top), self.has(Side::Bottom)],
        }
    }
}
