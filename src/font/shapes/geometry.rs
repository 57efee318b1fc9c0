//! Points and rectangles in the em square. Its origin is at the top left, as in SVG.

use std::ops::{Add, Index, IndexMut, Mul, Sub};

use crate::model::ids::Axis;

/// The side of the em square, in the units of every outline here.
pub const EM: f32 = 1000.0;
/// Where the ink of a full-sized character usually is.
pub const BODY: Rect = Rect::new(45.0, 45.0, 955.0, 955.0);

/// A place, or any other pair of numbers with one for each axis.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

impl Point {
    pub const fn new(x: f32, y: f32) -> Point {
        Point { x, y }
    }

    #[inline]
    pub fn from_fn(mut value: impl FnMut(Axis) -> f32) -> Point {
        Point::new(value(Axis::X), value(Axis::Y))
    }

    #[inline]
    pub fn dot(self, other: Point) -> f32 {
        self.x * other.x + self.y * other.y
    }

    #[inline]
    pub fn cross(self, other: Point) -> f32 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    /// The point that is a `share` of the way to `other`.
    #[inline]
    pub fn toward(self, other: Point, share: f32) -> Point {
        self + (other - self) * share
    }

    /// Multiplies each coordinate by its own factor.
    #[inline]
    pub fn scaled(self, factors: Point) -> Point {
        Point::new(self.x * factors.x, self.y * factors.y)
    }
}

impl Add for Point {
    type Output = Point;

    #[inline]
    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    #[inline]
    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Point;

    #[inline]
    fn mul(self, factor: f32) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

impl Index<Axis> for Point {
    type Output = f32;

    #[inline]
    fn index(&self, axis: Axis) -> &f32 {
        match axis {
            Axis::X => &self.x,
            Axis::Y => &self.y,
        }
    }
}

impl IndexMut<Axis> for Point {
    #[inline]
    fn index_mut(&mut self, axis: Axis) -> &mut f32 {
        match axis {
            Axis::X => &mut self.x,
            Axis::Y => &mut self.y,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    /// The rectangle that adds nothing to a union.
    pub const EMPTY: Rect = Rect::new(f32::MAX, f32::MAX, f32::MIN, f32::MIN);

    pub const fn new(left: f32, top: f32, right: f32, bottom: f32) -> Rect {
        Rect { min: Point::new(left, top), max: Point::new(right, bottom) }
    }

    pub fn around(points: impl IntoIterator<Item = Point>) -> Rect {
        points.into_iter().fold(Rect::EMPTY, |rect, point| rect.union(Rect { min: point, max: point }))
    }

    pub fn centred(centre: Point, size: Point) -> Rect {
        Rect { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    #[inline]
    pub fn size(self) -> Point {
        self.max - self.min
    }

    #[inline]
    pub fn centre(self) -> Point {
        self.min.toward(self.max, 0.5)
    }

    #[inline]
    pub fn union(self, other: Rect) -> Rect {
        Rect {
            min: Point::from_fn(|axis| self.min[axis].min(other.min[axis])),
            max: Point::from_fn(|axis| self.max[axis].max(other.max[axis])),
        }
    }

    pub fn contains(self, other: Rect) -> bool {
        self.union(other) == self
    }

    pub fn meets(self, other: Rect) -> bool {
        Axis::BOTH.iter().all(|&axis| self.min[axis] < other.max[axis] && other.min[axis] < self.max[axis])
    }

    /// The rectangle that is a `share` of the way to `other`.
    #[inline]
    pub fn toward(self, other: Rect, share: f32) -> Rect {
        Rect { min: self.min.toward(other.min, share), max: self.max.toward(other.max, share) }
    }

    /// The part of this rectangle that `shares` is of the unit square.
    pub fn part(self, shares: Rect) -> Rect {
        let size = self.size();
        Rect { min: self.min + shares.min.scaled(size), max: self.min + shares.max.scaled(size) }
    }
}

/// A stretch along each axis, and then a shift.
#[derive(Clone, Copy, Debug)]
pub struct Stretch {
    pub scale: Point,
    pub shift: Point,
}

impl Stretch {
    /// The stretch that takes one rectangle onto another.
    pub fn between(from: Rect, to: Rect) -> Stretch {
        // A rectangle with no width must not give an infinite scale.
        let scale = Point::from_fn(|axis| to.size()[axis] / from.size()[axis].max(1.0));
        Stretch { scale, shift: to.centre() - from.centre().scaled(scale) }
    }

    #[inline]
    pub fn apply(self, point: Point) -> Point {
        point.scaled(self.scale) + self.shift
    }
}
