//! A grid of grey values, and the few operations that the steps of reading share.

use std::ops::Range;

#[derive(Clone, Debug)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
    /// A row at a time, from the top.
    pub values: Vec<f32>,
}

/// A rectangle of pixels. It is never empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Window {
    pub fn whole(width: usize, height: usize) -> Window {
        Window { columns: 0..width, rows: 0..height }
    }

    pub fn longer_side(&self) -> usize {
        self.columns.len().max(self.rows.len())
    }

    pub fn shorter_side(&self) -> usize {
        self.columns.len().min(self.rows.len())
    }

    /// The shorter side as a share of the longer one.
    pub fn squareness(&self) -> f32 {
        self.shorter_side() as f32 / self.longer_side() as f32
    }

    /// With some paper round it.
    pub fn with_margin(&self) -> Window {
        let margin = self.longer_side() / 6 + 2;
        let widen = |range: &Range<usize>| range.start.saturating_sub(margin)..range.end + margin;
        Window { columns: widen(&self.columns), rows: widen(&self.rows) }
    }

    pub fn transposed(&self) -> Window {
        Window { columns: self.rows.clone(), rows: self.columns.clone() }
    }

    #[inline]
    pub fn union(&self, other: &Window) -> Window {
        let join = |a: &Range<usize>, b: &Range<usize>| a.start.min(b.start)..a.end.max(b.end);
        Window { columns: join(&self.columns, &other.columns), rows: join(&self.rows, &other.rows) }
    }

    /// How many pixels lie between two windows, on the axis where they are further apart.
    pub fn gap_to(&self, other: &Window) -> usize {
        let gap = |a: &Range<usize>, b: &Range<usize>| a.start.max(b.start).saturating_sub(a.end.min(b.end));
        gap(&self.columns, &other.columns).max(gap(&self.rows, &other.rows))
    }
}

impl Raster {
    #[inline(always)]
    pub fn from_fn(width: usize, height: usize, mut value: impl FnMut(usize, usize) -> f32) -> Raster {
        let mut values = vec![0.0; width * height];
        for (row, values) in values.chunks_exact_mut(width).enumerate() {
            for (column, place) in values.iter_mut().enumerate() {
                *place = value(column, row);
            }
        }
        Raster { width, height, values }
    }

    #[inline]
    pub fn at(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.width + column]
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[f32] {
        &self.values[row * self.width..][..self.width]
    }

    pub fn rows(&self) -> impl Iterator<Item = &[f32]> {
        self.values.chunks_exact(self.width)
    }

    pub fn sum(&self) -> f32 {
        self.values.iter().sum()
    }

    #[inline(always)]
    pub fn map(&self, change: impl Fn(f32) -> f32) -> Raster {
        self.zip(self, |value, _| change(value))
    }

    /// Combines the values of two rasters of one size.
    #[inline(always)]
    pub fn zip(&self, other: &Raster, combine: impl Fn(f32, f32) -> f32) -> Raster {
        let mut combined = self.clone();
        for (value, &other) in combined.values.iter_mut().zip(&other.values) {
            *value = combine(*value, other);
        }
        combined
    }

    pub fn cropped(&self, window: &Window) -> Raster {
        let Window { columns, rows } = window;
        Raster::from_fn(columns.len(), rows.len(), |x, y| self.at(columns.start + x, rows.start + y))
    }

    /// Swaps rows and columns. So work along an axis is written once, for whole rows, which the compiler vectorises.
    pub fn transposed(&self) -> Raster {
        Raster::from_fn(self.height, self.width, |column, row| self.at(row, column))
    }

    /// A square of bytes, in which 255 is full ink.
    pub fn of_bytes(side: usize, bytes: &[u8]) -> Raster {
        Raster::from_fn(side, side, |column, row| f32::from(bytes[row * side + column]) / 255.0)
    }

    /// A square of another size, with all of this in its middle.
    pub fn fitted(&self, side: usize) -> Raster {
        let step = self.width.max(self.height) as f32 / side as f32;
        let edges = |length: usize| -> Vec<f32> {
            (0..=side).map(|edge| length as f32 / 2.0 + step * (edge as f32 - side as f32 / 2.0)).collect()
        };
        self.resampled(&edges(self.width), &edges(self.height))
    }

    /// Does as [`Raster::resampled_rows`] on both axes.
    pub fn resampled(&self, column_edges: &[f32], row_edges: &[f32]) -> Raster {
        self.transposed().resampled_rows(column_edges).transposed().resampled_rows(row_edges)
    }

    /// Makes a new row of what lies between each two of `edges`, which are rising heights in this raster. Beyond the
    /// raster, all is zero.
    fn resampled_rows(&self, edges: &[f32]) -> Raster {
        let height = edges.len() - 1;
        let mut values = vec![0.0; self.width * height];
        for (new_row, edges) in values.chunks_exact_mut(self.width).zip(edges.windows(2)) {
            let centre = edges[0].midpoint(edges[1]);
            // Each row counts less the further it is from the centre, which serves both to shrink and to enlarge.
            let reach = (edges[1] - edges[0]).max(1.0);
            let rows = (centre - reach) as usize..((centre + reach) as usize + 1).min(self.height);
            for row in rows {
                let weight = (1.0 - (row as f32 + 0.5 - centre).abs() / reach).max(0.0) / reach;
                for (new, old) in new_row.iter_mut().zip(self.row(row)) {
                    *new += weight * old;
                }
            }
        }
        Raster { width: self.width, height, values }
    }
}

/// The value that this share of the values lie below, or zero if there are none.
pub fn quantile(mut values: Vec<f32>, share: f32) -> f32 {
    if values.is_empty() {
        return 0.0;
    }
    let place = ((values.len() - 1) as f32 * share) as usize;
    *values.select_nth_unstable_by(place, f32::total_cmp).1
}
