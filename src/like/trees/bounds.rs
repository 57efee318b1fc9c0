//! Roughly where a part is in the square of its character.

use crate::model::ids::{Side, Walls, walls_of};

/// The width and the height of a character's square. The origin is at its top left.
pub const SQUARE_SIZE: u16 = 256;

/// The inner part of an enclosure starts or ends here on each side that is closed. That leaves about a
/// third of the square for each wall.
const INNER_START: u16 = 80;
const INNER_END: u16 = SQUARE_SIZE - INNER_START;

/// A rectangle in a character's square.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    left: u16,
    top: u16,
    right: u16,
    bottom: u16,
}

impl Bounds {
    pub const WHOLE: Bounds = Bounds { left: 0, top: 0, right: SQUARE_SIZE, bottom: SQUARE_SIZE };

    /// The place of one part of a row.
    pub fn in_row(left: u16, right: u16) -> Bounds {
        Bounds { left, right, ..Bounds::WHOLE }
    }

    /// The place of one part of a column.
    pub fn in_column(top: u16, bottom: u16) -> Bounds {
        Bounds { top, bottom, ..Bounds::WHOLE }
    }

    /// The place of the inner part of an enclosure. It reaches the edge where the enclosure is open.
    pub fn in_enclosure(operator: char) -> Bounds {
        let walls = walls_of(operator).unwrap_or(Walls::ALL_ROUND);
        Bounds {
            left: if walls.has(Side::Left) { INNER_START } else { 0 },
            top: if walls.has(Side::Top) { INNER_START } else { 0 },
            right: if walls.has(Side::Right) { INNER_END } else { SQUARE_SIZE },
            bottom: if walls.has(Side::Bottom) { INNER_END } else { SQUARE_SIZE },
        }
    }

    /// Where this rectangle ends up when the whole square is shrunk to fit `outer`.
    #[inline]
    pub fn scaled_into(self, outer: Bounds) -> Bounds {
        Bounds {
            left: interpolate(outer.left, outer.right, self.left),
            top: interpolate(outer.top, outer.bottom, self.top),
            right: interpolate(outer.left, outer.right, self.right),
            bottom: interpolate(outer.top, outer.bottom, self.bottom),
        }
    }

    /// The middle of the rectangle. Its coordinates are doubled, so that nothing is lost to rounding.
    #[inline]
    pub fn centre(self) -> Point {
        Point { x: i32::from(self.left + self.right), y: i32::from(self.top + self.bottom) }
    }
}

/// The coordinate that is `share` of the way from `start` to `end`, where [`SQUARE_SIZE`] is all the way.
#[inline]
fn interpolate(start: u16, end: u16, share: u16) -> u16 {
    let offset = u32::from(end - start) * u32::from(share) / u32::from(SQUARE_SIZE);
    start + offset as u16
}

/// A point in the doubled coordinates of [`Bounds::centre`].
#[derive(Clone, Copy)]
pub struct Point {
    x: i32,
    y: i32,
}

impl Point {
    #[inline]
    pub fn relative_to(self, origin: Point) -> Point {
        Point { x: self.x - origin.x, y: self.y - origin.y }
    }

    #[inline]
    pub fn manhattan_distance(self, other: Point) -> u32 {
        self.x.abs_diff(other.x) + self.y.abs_diff(other.y)
    }
}
