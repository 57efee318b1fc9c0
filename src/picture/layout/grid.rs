//! Which cells of the em square a shape's edges pass through, for finding free room and collisions.

use crate::font::{EM, Point, Polygon, Rect};

/// A row of cells is one word.
const SIDE: usize = u64::BITS as usize;
pub const CELL: f32 = EM / SIDE as f32;

pub struct Grid {
    rows: [u64; SIDE],
}

fn cell_of(coordinate: f32) -> usize {
    ((coordinate / CELL) as usize).min(SIDE - 1)
}

/// Points along the edges of a shape, with one in nearly every cell that they pass through.
pub fn edge_points(polygons: &[Polygon]) -> Vec<Point> {
    polygons.iter().flat_map(|polygon| polygon.edges(CELL)).map(|edge| edge.middle).collect()
}

impl Grid {
    pub fn of(polygons: &[Polygon]) -> Grid {
        Grid::of_points(edge_points(polygons))
    }

    pub fn of_points(points: impl IntoIterator<Item = Point>) -> Grid {
        let mut rows = [0; SIDE];
        for point in points {
            rows[cell_of(point.y)] |= 1 << cell_of(point.x);
        }
        Grid { rows }
    }

    /// This grid with the neighbours of each marked cell marked too.
    pub fn widened(&self) -> Grid {
        let spread = |row: usize| self.rows[row] | self.rows[row] << 1 | self.rows[row] >> 1;
        Grid {
            rows: std::array::from_fn(|row| {
                spread(row.saturating_sub(1)) | spread(row) | spread((row + 1).min(SIDE - 1))
            }),
        }
    }

    pub fn has(&self, point: Point) -> bool {
        self.rows[cell_of(point.y)] >> cell_of(point.x) & 1 != 0
    }

    /// The unmarked rectangle inside `within` that has the highest score, among those that can grow no wider.
    pub fn best_free_rect(&self, within: Rect, score: impl Fn(Rect) -> f32) -> Option<Rect> {
        let columns = (u64::MAX << cell_of(within.min.x)) & (u64::MAX >> (SIDE - 1 - cell_of(within.max.x)));
        let last_row = cell_of(within.max.y);
        let mut best = None;
        let mut best_score = 0.0;
        for top in cell_of(within.min.y)..=last_row {
            let mut free = columns;
            for bottom in top..=last_row {
                free &= !self.rows[bottom];
                let mut runs = free;
                while runs != 0 {
                    let left = runs.trailing_zeros();
                    let right = left + (runs >> left).trailing_ones();
                    runs &= u64::MAX.unbounded_shl(right);
                    let min = Point::new(left as f32, top as f32) * CELL;
                    let rect = Rect { min, max: Point::new(right as f32, (bottom + 1) as f32) * CELL };
                    if score(rect) > best_score {
                        best_score = score(rect);
                        best = Some(rect);
                    }
                }
            }
        }
        best
    }
}
