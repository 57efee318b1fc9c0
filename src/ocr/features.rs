//! Describes a character's ink by how much edge it has in each direction, in each cell of a grid.

use std::f32::consts::SQRT_2;

use super::raster::Raster;

/// The cells along each side of the grid.
pub const GRID: usize = 16;
pub const DIRECTIONS: usize = 8;
pub const FEATURES: usize = GRID * GRID * DIRECTIONS;
/// The features are scaled so that this is their root mean square.
pub const USUAL_FEATURE: f32 = 64.0;

/// The pixels along each side of a cell.
const CELL: usize = 4;
/// The side of the square that the ink is stretched onto. It has a pixel more all round, for the gradient.
const SIDE: usize = GRID * CELL + 2;
/// The paper that is left on each side of that square, so that the outermost strokes have both their edges.
const MARGIN: f32 = 3.0;

/// The directions of each cell in turn, a row at a time from the top.
pub type Features = [u8; FEATURES];

/// `ink` has been cropped to the character.
pub fn features(ink: &Raster) -> Features {
    let amounts = edges_by_cell(&stretched(ink));
    let amounts = amounts.as_flattened();
    let mean = amounts.iter().sum::<f32>() / FEATURES as f32;
    let mut features = [0; FEATURES];
    for (feature, amount) in features.iter_mut().zip(amounts) {
        // Square roots keep a bold stroke from drowning a hairline.
        *feature = ((amount / mean).sqrt() * USUAL_FEATURE + 0.5) as u8;
    }
    features
}

/// Stretches the ink so that its strokes are spread more evenly. That takes out much of what differs between hands.
fn stretched(ink: &Raster) -> Raster {
    ink.resampled(&even_edges(&ink.transposed()), &even_edges(ink))
}

/// The heights in the ink at which each row of the square starts and ends.
fn even_edges(ink: &Raster) -> Vec<f32> {
    // A flat character stays somewhat flat, which tells 曰 from 日.
    let flatness = (ink.height as f32 / ink.width as f32).min(1.0).sqrt();
    let extent = flatness * (SIDE as f32 - 2.0 * MARGIN);
    let start = (SIDE as f32 - extent) / 2.0;

    let shares = shares_of_rows(ink);
    let (mut row, mut above) = (0, 0.0);
    let height_at = |edge: usize| {
        let wanted = (edge as f32 - start) / extent;
        while row + 1 < shares.len() && above + shares[row] < wanted {
            above += shares[row];
            row += 1;
        }
        row as f32 + (wanted - above) / shares[row]
    };
    (0..=SIDE).map(height_at).collect()
}

/// The share of the square's height that each row is to have. Half is shared out equally, and half by the edges nearby.
fn shares_of_rows(ink: &Raster) -> Vec<f32> {
    let change = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f32>();
    let paper = vec![0.0; ink.width];
    let rows: Vec<&[f32]> = [&paper[..]].into_iter().chain(ink.rows()).chain([&paper[..]]).collect();
    let edges: Vec<f32> =
        rows.windows(3).map(|rows| change(rows[0], rows[1]) + change(rows[1], rows[2])).collect();

    let reach = ink.height / 6;
    let mean_near = |row: usize| {
        let near = &edges[row.saturating_sub(reach)..(row + reach + 1).min(edges.len())];
        near.iter().sum::<f32>() / near.len() as f32
    };
    let densities: Vec<f32> = (0..ink.height).map(mean_near).collect();
    let total: f32 = densities.iter().sum();
    densities.iter().map(|density| (density / total).midpoint(1.0 / ink.height as f32)).collect()
}

fn edges_by_cell(square: &Raster) -> Vec<[f32; DIRECTIONS]> {
    // A pixel counts toward the two nearest cells on each axis. The cells beyond the grid are dropped afterwards.
    const PADDED: usize = GRID + 2;
    let nearest_cells = |pixel: usize| {
        let place = pixel + CELL / 2;
        let share = ((place % CELL) as f32 + 0.5) / CELL as f32;
        [(place / CELL, 1.0 - share), (place / CELL + 1, share)]
    };

    let mut cells = [[[0.0; DIRECTIONS]; PADDED]; PADDED];
    for y in 0..SIDE - 2 {
        let [above, level, below] = [y, y + 1, y + 2].map(|row| square.row(row));
        let mut of_row = [[0.0; DIRECTIONS]; PADDED];
        for x in 0..SIDE - 2 {
            // This is Sobel's gradient.
            let column_sum = |x: usize| above[x] + 2.0 * level[x] + below[x];
            let row_sum = |row: &[f32]| row[x] + 2.0 * row[x + 1] + row[x + 2];
            let amounts = by_direction(column_sum(x + 2) - column_sum(x), row_sum(below) - row_sum(above));
            let [(left, to_left), (right, to_right)] = nearest_cells(x);
            add(&mut of_row[left], to_left, amounts);
            add(&mut of_row[right], to_right, amounts);
        }
        for (row, weight) in nearest_cells(y) {
            for (cell, &amounts) in cells[row].iter_mut().zip(&of_row) {
                add(cell, weight, amounts);
            }
        }
    }
    cells[1..=GRID].iter().flat_map(|row| &row[1..=GRID]).copied().collect()
}

/// Splits a gradient between the two nearest of the eight directions. The other six come out negative.
#[inline(always)]
fn by_direction(right: f32, down: f32) -> [f32; DIRECTIONS] {
    let (left, up) = (-right, -down);
    let straight = |along: f32, across: f32| along - across.abs();
    let diagonal = |a: f32, b: f32| SQRT_2 * a.min(b);
    [
        straight(right, down),
        straight(down, right),
        straight(left, down),
        straight(up, right),
        diagonal(right, down),
        diagonal(left, down),
        diagonal(left, up),
        diagonal(right, up),
    ]
}

#[inline(always)]
fn add(sums: &mut [f32; DIRECTIONS], weight: f32, amounts: [f32; DIRECTIONS]) {
    for direction in 0..DIRECTIONS {
        sums[direction] += weight * amounts[direction].max(0.0);
    }
}
