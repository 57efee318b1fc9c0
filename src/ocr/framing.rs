//! Finds where the character lies in a picture's ink.

use super::raster::{Raster, Window};

/// A pixel with this much ink is part of a stroke. The hairlines of a small character are faint.
pub const SOLID: f32 = 0.3;

/// Solid pixels that touch each other.
struct Blot {
    bounds: Window,
    /// The place of each among the raster's values.
    pixels: Vec<usize>,
}

/// The bounds of all the ink but stray specks.
pub fn bounds(ink: &Raster) -> Option<Window> {
    /// A blot is small if the largest has so many times its pixels.
    const SMALL: usize = 12;
    /// A small blot is a dot of the character if the rest is so many times as large as the gap between them.
    const NEAR: usize = 8;
    /// A blot is only dust if the square of the character's side is so many times its pixels.
    const DUST: usize = 700;

    let blots = blots(ink);
    let most = blots.iter().map(|blot| blot.pixels.len()).max()?;
    let (large, small): (Vec<Blot>, Vec<Blot>) =
        blots.into_iter().partition(|blot| blot.pixels.len() * SMALL >= most);
    let body = large.into_iter().map(|blot| blot.bounds).reduce(|a, b| a.union(&b))?;

    let side = body.longer_side();
    let is_dot =
        |blot: &&Blot| blot.bounds.gap_to(&body) * NEAR <= side && blot.pixels.len() * DUST >= side * side;
    Some(small.iter().filter(is_dot).fold(body.clone(), |bounds, blot| bounds.union(&blot.bounds)))
}

/// How many sides of the window have some of the picture beyond them.
pub fn clear_sides(window: &Window, ink: &Raster) -> usize {
    let Window { columns, rows } = window;
    let sides = [columns.start > 0, rows.start > 0, columns.end < ink.width, rows.end < ink.height];
    sides.into_iter().filter(|&is_clear| is_clear).count()
}

/// The ink without whatever touches the picture's edge, such as a shadow or the edge of a desk.
pub fn without_edge_blots(ink: &Raster) -> Raster {
    let mut inner = ink.clone();
    for blot in blots(ink).iter().filter(|blot| clear_sides(&blot.bounds, ink) < 4) {
        for &pixel in &blot.pixels {
            inner.values[pixel] = 0.0;
        }
    }
    inner
}

fn blots(ink: &Raster) -> Vec<Blot> {
    let mut is_unseen: Vec<bool> = ink.values.iter().map(|&value| value >= SOLID).collect();
    let mut blots = Vec::new();
    let mut pending = Vec::new();
    for start in 0..is_unseen.len() {
        if !std::mem::take(&mut is_unseen[start]) {
            continue;
        }
        let pixel = |x: usize, y: usize| Window { columns: x..x + 1, rows: y..y + 1 };
        let (x, y) = (start % ink.width, start / ink.width);
        let mut blot = Blot { bounds: pixel(x, y), pixels: Vec::new() };
        pending.push((x, y));
        while let Some((x, y)) = pending.pop() {
            blot.bounds = blot.bounds.union(&pixel(x, y));
            blot.pixels.push(y * ink.width + x);
            for row in y.saturating_sub(1)..(y + 2).min(ink.height) {
                for column in x.saturating_sub(1)..(x + 2).min(ink.width) {
                    if std::mem::take(&mut is_unseen[row * ink.width + column]) {
                        pending.push((column, row));
                    }
                }
            }
        }
        blots.push(blot);
    }
    blots
}

/// Whether cropped ink is several characters, in a line or a block. `is_known` says that it looks like some one character.
pub fn is_text(ink: &Raster, is_known: bool) -> bool {
    /// Two characters side by side are less square than this.
    const SQUARE: f32 = 0.54;

    let is_long = Window::whole(ink.width, ink.height).squareness() < SQUARE;
    let most_strokes = match (is_long, is_known) {
        // No flat character has more side by side than 灬.
        (true, true) => 4,
        (true, false) => 1,
        (false, true) => return false,
        (false, false) => 15,
    };
    let lying = if ink.width >= ink.height { ink } else { &ink.transposed() };
    lying.rows().any(|row| strokes_in(row) > most_strokes)
}

/// How many strokes a level line through the ink crosses, on average.
pub fn strokes_abreast(ink: &Raster) -> usize {
    ink.rows().map(strokes_in).sum::<usize>() / ink.height
}

fn strokes_in(row: &[f32]) -> usize {
    row.split(|&value| value < SOLID).filter(|stroke| !stroke.is_empty()).count()
}
