//! Says how alike two shapes are, however each has been stretched.
//!
//! A shape is stretched to fill a square grid, and each cell adds up how far the edges near it run in each
//! of four directions. A stroke's thickness hardly counts, and a stroke where the other shape has none
//! counts heavily.

use std::f32::consts::SQRT_2;

use crate::picture::geometry::{Point, Rect};
use crate::picture::outline::Edge;

/// The cells along each side. A finer grid would mind how a part's strokes shift from one character to another.
const SIDE: usize = 6;
const HORIZONTAL: usize = 0;
const VERTICAL: usize = 1;
const FALLING: usize = 2;
const RISING: usize = 3;
const DIRECTIONS: usize = 4;

/// A shape is taken to be at least this wide for its height, and this high for its width, so that 一 isn't
/// stretched into a block.
const LEAST_ASPECT: f32 = 0.22;

#[derive(Clone, Debug)]
pub struct Signature {
    /// The square roots of the lengths, by which a little ink differs more from none than from much.
    roots: [f32; SIDE * SIDE * DIRECTIONS],
    total_length: f32,
}

impl Signature {
    pub fn of(edges: impl Iterator<Item = Edge>, bounds: Rect) -> Signature {
        let size = bounds.size();
        let scale = Point::from_fn(|axis| 1.0 / size[axis].max(size[axis.other()] * LEAST_ASPECT).max(1.0));
        let centre = bounds.centre();

        let mut cells = [[0.0; DIRECTIONS]; SIDE * SIDE];
        for edge in edges {
            let lengths = by_direction(edge.run.scaled(scale));
            let place = (edge.middle - centre).scaled(scale);
            let (column, right_share) = between_cells(place.x);
            let (row, lower_share) = between_cells(place.y);
            for (row, row_share) in [(row, 1.0 - lower_share), (row + 1, lower_share)] {
                for (column, share) in [(column, 1.0 - right_share), (column + 1, right_share)] {
                    for (sum, length) in cells[row * SIDE + column].iter_mut().zip(lengths) {
                        *sum += length * row_share * share;
                    }
                }
            }
        }
        let lengths = cells.as_flattened();
        Signature {
            roots: std::array::from_fn(|index| lengths[index].sqrt()),
            total_length: lengths.iter().sum(),
        }
    }

    /// 0 for the same shape, and 1 for shapes with nothing in common.
    pub fn distance(&self, other: &Signature) -> f32 {
        let squares: f32 = self.roots.iter().zip(&other.roots).map(|(a, b)| (a - b) * (a - b)).sum();
        squares / (self.total_length + other.total_length).max(f32::EPSILON)
    }
}

/// Splits a run between the two of the four directions that it lies between.
fn by_direction(run: Point) -> [f32; DIRECTIONS] {
    let diagonal = run.x.abs().min(run.y.abs());
    let mut lengths = [0.0; DIRECTIONS];
    lengths[HORIZONTAL] = run.x.abs() - diagonal;
    lengths[VERTICAL] = run.y.abs() - diagonal;
    lengths[if run.x * run.y > 0.0 { FALLING } else { RISING }] = diagonal * SQRT_2;
    lengths
}

/// For a coordinate from -0.5 to 0.5, the cell before it, and how far it is on the way to the next.
fn between_cells(coordinate: f32) -> (usize, f32) {
    let place = ((coordinate + 0.5) * SIDE as f32 - 0.5).clamp(0.0, (SIDE - 1) as f32);
    let cell = (place as usize).min(SIDE - 2);
    (cell, place - cell as f32)
}
