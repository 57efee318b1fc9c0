//! A glyph, or some of one, as its separate blobs of ink.

use std::sync::Arc;

use crate::font::{Contour, Edge, Outline, Point, Polygon, Rect};

/// No edge is longer than a cell of a signature is wide, in a part of half a character's width.
const EDGE_LENGTH: f32 = 75.0;
/// A glyph with more contours is taken as one blob, since sorting out its holes would take long.
const MAX_CONTOURS: usize = 200;

/// An outer contour with its holes.
#[derive(Debug)]
pub struct Blob {
    /// The outer contour is first.
    pub contours: Vec<Contour>,
    pub bounds: Rect,
    pub edges: Vec<Edge>,
}

impl Blob {
    fn add(&mut self, contour: Contour, polygon: &Polygon) {
        self.contours.push(contour);
        self.bounds = self.bounds.union(polygon.bounds());
        for edge in polygon.edges(EDGE_LENGTH) {
            // Curves and serifs give many tiny edges, and the work of cutting grows with their number.
            match self.edges.last_mut() {
                Some(last) if continues(*last, edge) => {
                    *last = Edge { middle: last.middle + edge.run * 0.5, run: last.run + edge.run };
                }
                _ => self.edges.push(edge),
            }
        }
    }

    fn empty() -> Blob {
        Blob { contours: Vec::new(), bounds: Rect::EMPTY, edges: Vec::new() }
    }
}

/// Whether the second edge starts where the first ends and goes much the same way, and together they are short.
fn continues(first: Edge, second: Edge) -> bool {
    let both = first.run + second.run;
    let gap = second.middle - first.middle - both * 0.5;
    first.run.dot(second.run) > first.run.cross(second.run).abs()
        && both.length() <= EDGE_LENGTH
        && gap.length() < 1.0
}

#[derive(Clone, Debug, Default)]
pub struct Ink {
    pub blobs: Vec<Arc<Blob>>,
}

impl Ink {
    pub fn of(outline: Outline) -> Ink {
        let polygons = outline.polygons();
        let areas: Vec<f32> = polygons.iter().map(Polygon::area).collect();
        // A hole belongs to the smallest outer contour round it.
        let owner = |index: usize| {
            if polygons.len() > MAX_CONTOURS {
                return 0;
            }
            if areas[index] >= 0.0 {
                return index;
            }
            let is_round_it = |&outer: &usize| {
                areas[outer] > -areas[index] && polygons[outer].surrounds(polygons[index].corners[0])
            };
            let around = (0..polygons.len()).filter(is_round_it);
            around.min_by(|&a, &b| areas[a].total_cmp(&areas[b])).unwrap_or(index)
        };

        let mut blobs: Vec<Blob> = polygons.iter().map(|_| Blob::empty()).collect();
        let mut contours: Vec<(usize, Contour)> = outline.contours.into_iter().enumerate().collect();
        contours.sort_by_key(|&(index, _)| areas[index] < 0.0);
        for (index, contour) in contours {
            blobs[owner(index)].add(contour, &polygons[index]);
        }
        Ink { blobs: blobs.into_iter().filter(|blob| !blob.contours.is_empty()).map(Arc::new).collect() }
    }

    /// The blobs whose numbers pass a test.
    pub fn select(&self, is_wanted: impl Fn(usize) -> bool) -> Ink {
        let wanted = self.blobs.iter().enumerate().filter(|&(index, _)| is_wanted(index));
        Ink { blobs: wanted.map(|(_, blob)| Arc::clone(blob)).collect() }
    }

    pub fn bounds(&self) -> Rect {
        self.blobs.iter().fold(Rect::EMPTY, |bounds, blob| bounds.union(blob.bounds))
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.blobs.iter().flat_map(|blob| &blob.edges).copied()
    }

    pub fn edge_count(&self) -> usize {
        self.blobs.iter().map(|blob| blob.edges.len()).sum()
    }

    pub fn holes(&self) -> usize {
        self.blobs.iter().map(|blob| blob.contours.len() - 1).sum()
    }

    pub fn outline(&self) -> Outline {
        Outline { contours: self.blobs.iter().flat_map(|blob| &blob.contours).cloned().collect() }
    }
}

/// How far the strokes with these edges run along each axis, all told. A stroke has two edges.
pub fn stroke_lengths(edges: impl Iterator<Item = Edge>) -> Point {
    edges.fold(Point::default(), |sum, edge| sum + Point::new(edge.run.x.abs(), edge.run.y.abs())) * 0.5
}
