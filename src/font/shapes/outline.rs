//! Filled shapes, as closed contours of lines and curves.
//!
//! Ink is wherever the contours wind round a point. They run clockwise round ink and the other way round
//! holes, whichever font they came from, so any two outlines can be laid over each other.

use super::geometry::{Point, Rect};
use crate::model::ids::Axis;

/// A curve is taken as straight lines of about this length, which is near enough to measure it by.
const FLATTENING_STEP: f32 = 60.0;
const MAX_LINES_PER_CURVE: usize = 8;

/// A point of a contour. Between two on the curve come no control points for a line, one for a quadratic
/// curve, and two for a cubic one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Node {
    pub point: Point,
    pub is_control: bool,
}

/// The way from one point on a contour to the next, which is its last point.
#[derive(Clone, Copy, Debug)]
pub enum Segment {
    Line(Point),
    Quadratic(Point, Point),
    Cubic(Point, Point, Point),
}

impl Segment {
    pub fn end(self) -> Point {
        match self {
            Segment::Line(end) | Segment::Quadratic(_, end) | Segment::Cubic(_, _, end) => end,
        }
    }

    fn point_at(self, start: Point, t: f32) -> Point {
        let quadratic = |a: Point, b: Point, c: Point| a.toward(b, t).toward(b.toward(c, t), t);
        match self {
            Segment::Line(end) => start.toward(end, t),
            Segment::Quadratic(control, end) => quadratic(start, control, end),
            Segment::Cubic(first, second, end) => {
                quadratic(start, first, second).toward(quadratic(first, second, end), t)
            }
        }
    }
}

/// A closed curve. It has at least one node, and the first is on the curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Contour {
    pub nodes: Vec<Node>,
}

impl Contour {
    pub fn start(&self) -> Point {
        self.nodes[0].point
    }

    /// The segments in order, of which the last returns to the start.
    pub fn segments(&self) -> impl Iterator<Item = Segment> {
        let mut rest = self.nodes[1..].iter().chain(&self.nodes[..1]);
        std::iter::from_fn(move || {
            let first = rest.next()?;
            if !first.is_control {
                return Some(Segment::Line(first.point));
            }
            let second = rest.next()?;
            if !second.is_control {
                return Some(Segment::Quadratic(first.point, second.point));
            }
            Some(Segment::Cubic(first.point, second.point, rest.next()?.point))
        })
    }

    /// The corners of a polygon that follows the contour.
    pub fn polygon(&self) -> Polygon {
        let mut corners = Vec::with_capacity(self.nodes.len());
        let mut start = self.start();
        for segment in self.segments() {
            if !matches!(segment, Segment::Line(_)) {
                let steps = ((segment.end() - start).length() / FLATTENING_STEP) as usize;
                let lines = steps.clamp(2, MAX_LINES_PER_CURVE);
                corners.extend((1..lines).map(|line| segment.point_at(start, line as f32 / lines as f32)));
            }
            start = segment.end();
            corners.push(start);
        }
        Polygon { corners }
    }

    pub fn reverse(&mut self) {
        self.nodes[1..].reverse();
    }
}

/// A short stretch of the boundary between ink and paper.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub middle: Point,
    /// The way from its start to its end.
    pub run: Point,
}

#[derive(Clone, Debug)]
pub struct Polygon {
    pub corners: Vec<Point>,
}

impl Polygon {
    /// The start and end of each side.
    pub fn sides(&self) -> impl Iterator<Item = (Point, Point)> {
        let starts = self.corners.last().into_iter().chain(&self.corners);
        starts.copied().zip(self.corners.iter().copied())
    }

    /// The area, which is negative for a hole.
    pub fn area(&self) -> f32 {
        self.sides().map(|(start, end)| start.cross(end)).sum::<f32>() / 2.0
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.corners.iter().copied())
    }

    /// Where the sides cross the line along `axis` that has this coordinate on the other axis.
    pub fn crossings(&self, axis: Axis, line: f32) -> impl Iterator<Item = f32> {
        let across = axis.other();
        let crossing =
            self.sides().filter(move |(start, end)| (start[across] < line) != (end[across] < line));
        crossing
            .map(move |(start, end)| start.toward(end, (line - start[across]) / (end - start)[across])[axis])
    }

    pub fn surrounds(&self, point: Point) -> bool {
        self.crossings(Axis::X, point.y).filter(|&x| x < point.x).count() % 2 == 1
    }

    /// The sides, cut into edges of at most this length.
    pub fn edges(&self, longest: f32) -> impl Iterator<Item = Edge> {
        self.sides().flat_map(move |(start, end)| {
            let count = ((end - start).length() / longest) as usize + 1;
            let run = (end - start) * (1.0 / count as f32);
            (0..count).map(move |index| Edge { middle: start + run * (index as f32 + 0.5), run })
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outline {
    pub contours: Vec<Contour>,
}

impl Outline {
    pub fn polygons(&self) -> Vec<Polygon> {
        self.contours.iter().map(Contour::polygon).collect()
    }

    /// The bounds of the nodes. Fonts put nodes at a curve's extremes, so these are the bounds of the ink.
    pub fn bounds(&self) -> Rect {
        let nodes = self.contours.iter().flat_map(|contour| &contour.nodes);
        Rect::around(nodes.map(|node| node.point))
    }

    pub fn move_points(&mut self, new_place: impl Fn(Point) -> Point) {
        for node in self.contours.iter_mut().flat_map(|contour| &mut contour.nodes) {
            node.point = new_place(node.point);
        }
    }

    pub fn reverse(&mut self) {
        for contour in &mut self.contours {
            contour.reverse();
        }
    }
}
