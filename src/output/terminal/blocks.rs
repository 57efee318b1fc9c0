//! Draws a picture with block characters, which need no escape code and take the terminal's own colours.
//!
//! A cell is split into four dots, each twice as high as it is wide. That is so coarse that a serif font's
//! level strokes cover less than half of any dot. So a dot is also set where it lies on the crest of a thin stroke.

use crate::picture::Picture;

/// The character for each set of dots. The bits are upper left, upper right, lower left and lower right.
const QUADRANTS: [char; 16] =
    [' ', '▘', '▝', '▀', '▖', '▌', '▞', '▛', '▗', '▚', '▐', '▜', '▄', '▙', '▟', '█'];

/// A dot with this much ink, out of 255, is set whatever is round it. It is over half, to keep narrow gaps open.
const SOLID: u8 = 150;
/// A crest has at least this much ink. Less is the tip of a stroke.
const FAINTEST_CREST: u8 = 50;

/// The lines of a picture that is so many columns wide, and half as many lines high. The number must be even.
pub fn lines(picture: &Picture, columns: usize) -> Vec<String> {
    let dots = Dots::of(picture, columns);
    let cell = |line: isize, column: isize| {
        let corners = [(0, 0), (1, 0), (0, 1), (1, 1)];
        let is_set = corners.map(|(right, down)| dots.is_set(2 * column + right, 2 * line + down));
        QUADRANTS[is_set.iter().rfold(0, |bits, &is_set| 2 * bits + usize::from(is_set))]
    };
    let columns = columns as isize;
    (0..columns / 2).map(|line| (0..columns).map(|column| cell(line, column)).collect()).collect()
}

/// The amount of ink on each dot, a row at a time from the top.
struct Dots {
    rows: Vec<Vec<u8>>,
}

impl Dots {
    fn of(picture: &Picture, columns: usize) -> Dots {
        let side = 2 * columns;
        let merge_rows = |pair: &[u8]| {
            let (upper, lower) = pair.split_at(side);
            upper.iter().zip(lower).map(|(&upper, &lower)| upper.midpoint(lower)).collect()
        };
        Dots { rows: picture.rasterise(side).chunks(2 * side).map(merge_rows).collect() }
    }

    /// There is no ink outside the picture.
    fn ink(&self, x: isize, y: isize) -> u8 {
        let (Ok(x), Ok(y)) = (usize::try_from(x), usize::try_from(y)) else { return 0 };
        self.rows.get(y).and_then(|row| row.get(x)).copied().unwrap_or(0)
    }

    fn is_set(&self, x: isize, y: isize) -> bool {
        let across = [-2, -1, 0, 1, 2].map(|step| self.ink(x + step, y));
        let down = [-2, -1, 0, 1, 2].map(|step| self.ink(x, y + step));
        self.ink(x, y) >= SOLID || is_crest(across) || is_crest(down)
    }
}

/// Whether the middle one of five dots in a line has the most ink of a stroke that crosses the line.
fn is_crest([far_before, before, ink, after, far_after]: [u8; 5]) -> bool {
    // The ink must fall by a quarter on both sides. Along the fringe of a thick stroke it only wavers.
    let valley = ink - ink / 4;
    let stands_out = before.min(far_before) <= valley && after.min(far_after) <= valley;
    // Of two equal neighbours only the first is a crest, so that the stroke is one dot thick.
    ink >= FAINTEST_CREST && stands_out && ink > before && ink >= after
}
