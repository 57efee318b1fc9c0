//! Says how alike two shapes are, however each has been stretched.
//!
//! A shape is stretched to fill a square grid, and each cell adds up how far the edges near it run in each
//! of four directions. A stroke's thickness hardly counts, and a stroke where the other shape has none
//! counts heavily.

use std::f32::consts::SQRT_2;

use crate::font::{Edge, Point, Rect};

/// The cells along each side. A finer grid would mind how a part's strokes shift from one character to another.
const SIDE: usize = 6;
/// Level, upright, falling and rising.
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
        edges.for_each(|edge| {
            let lengths = by_direction(edge.run.scaled(scale));
            let place = (edge.middle - centre).scaled(scale);
            let (column, right) = between_cells(place.x);
            let (row, lower) = between_cells(place.y);
            // The edge is shared among the four cells round it.
            let mut add = |cell: usize, share: f32| {
                for direction in 0..DIRECTIONS {
                    cells[cell][direction] += lengths[direction] * share;
                }
            };
            let cell = row * SIDE + column;
            add(cell, (1.0 - lower) * (1.0 - right));
            add(cell + 1, (1.0 - lower) * right);
            add(cell + SIDE, lower * (1.0 - right));
            add(cell + SIDE + 1, lower * right);
        });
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
#[inline]
fn by_direction(run: Point) -> [f32; DIRECTIONS] {
    let diagonal = run.x.abs().min(run.y.abs());
    let falling = if run.x * run.y > 0.0 { diagonal } else { 0.0 };
    [run.x.abs() - diagonal, run.y.abs() - diagonal, falling * SQRT_2, (diagonal - falling) * SQRT_2]
}

/// For a coordinate from -0.5 to 0.5, the cell before it, and how far it is on the way to the next.
#[inline]
fn between_cells(coordinate: f32) -> (usize, f32) {
    let place = ((coordinate + 0.5) * SIDE as f32 - 0.5).clamp(0.0, (SIDE - 1) as f32);
    let cell = (place as u8).min(SIDE as u8 - 2);
    (cell.into(), place - f32::from(cell))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::drawing::rectangle;

    fn signature(bars: &[Rect], scale: Point) -> Signature {
        let bars = bars.iter().map(|bar| Rect { min: bar.min.scaled(scale), max: bar.max.scaled(scale) });
        let polygons: Vec<_> = bars.clone().map(|bar| rectangle(bar).polygon()).collect();
        Signature::of(
            polygons.iter().flat_map(|polygon| polygon.edges(20.0)),
            bars.fold(Rect::EMPTY, Rect::union),
        )
    }

    #[test]
    fn squeezing_hardly_counts_but_a_stroke_more_does() {
        let bars = [
            Rect::new(0.0, 0.0, 900.0, 60.0),
            Rect::new(420.0, 0.0, 480.0, 900.0),
            Rect::new(0.0, 840.0, 900.0, 900.0),
        ];
        let whole = signature(&bars, Point::new(1.0, 1.0));
        assert!(whole.distance(&signature(&bars, Point::new(0.4, 0.9))) < 0.001);
        assert!(whole.distance(&signature(&bars[..2], Point::new(1.0, 1.0))) > 0.1);
    }
}
