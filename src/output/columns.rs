//! Lays out the lines of `--info` in aligned columns that fit a terminal.
//!
//! Each column first gets a small base width. The room that is left is then dealt out in rounds,
//! until it is used up or every column is as wide as its widest cell. Cells that are still too wide
//! are cut. All widths are in terminal cells, of which a Han character takes two.

use std::mem;

use unicode_width::UnicodeWidthStr;

use super::colour::{self, FAINT};
use super::frame::{Frame, Outlet};
use super::out::{Out, WriteResult};
use crate::eids::Text;

/// The spaces between two columns.
const GAP: usize = 2;

const ELLIPSIS: char = '…';
const ELLIPSIS_WIDTH: usize = 1;

/// A column's claim on the width of the terminal.
struct Claim {
    /// The width that the column gets before any column gets more.
    base_width: usize,
    /// The width that it gains in each round after that.
    growth: usize,
}

/// The claim of each column, in the order in which `info` writes them. A base width holds a typical
/// short cell, and the columns of prose grow fastest because they lose the most by being cut.
const CLAIMS: [Claim; COLUMN_COUNT] = [
    Claim { base_width: 8, growth: 1 },  // head
    Claim { base_width: 7, growth: 1 },  // code points
    Claim { base_width: 8, growth: 2 },  // IDS
    Claim { base_width: 3, growth: 0 },  // strokes
    Claim { base_width: 8, growth: 2 },  // readings
    Claim { base_width: 10, growth: 4 }, // meaning
    Claim { base_width: 14, growth: 4 }, // how the character differs from a description
];
const COLUMN_COUNT: usize = 7;

// The indices of the columns that are treated specially.
const CODE_POINTS: usize = 1;
const IDS: usize = 2;
const STROKES: usize = 3;
const READINGS: usize = 4;

/// The columns that a very narrow terminal does without. Those that say least go first.
const DROP_ORDER: [usize; 4] = [CODE_POINTS, STROKES, READINGS, IDS];

/// A width for each column. A column of width 0 is left out, along with its gap.
type Widths = [usize; COLUMN_COUNT];

/// An outlet that holds the lines back until it has seen how wide each column is.
pub struct Aligned {
    frame: Frame,
    terminal_width: usize,
    has_colour: bool,
    /// The lines so far, with tabs between their cells.
    held_lines: Out,
    held_count: u64,
}

impl Aligned {
    pub fn new(frame: Frame, terminal_width: usize, has_colour: bool) -> Self {
        Aligned { frame, terminal_width, has_colour, held_lines: Out::default(), held_count: 0 }
    }

    /// Returns the line for one row, with each cell cut or padded to the width of its column.
    fn lay_out(&self, row: &[&str], widths: &Widths) -> Vec<u8> {
        let mut line = Vec::new();
        // Spaces are written only when something follows them, so that no line ends in spaces.
        let mut pending_spaces = 0;

        for (column, (cell, &width)) in row.iter().zip(widths).enumerate() {
            if width == 0 {
                continue;
            }
            let cell = cut_to_width(cell, width);
            if cell.is_empty() {
                pending_spaces += width + GAP;
                continue;
            }

            // Numbers are aligned on the right.
            let indent = if column == STROKES { width - cell.width() } else { 0 };
            line.resize(line.len() + pending_spaces + indent, b' ');

            let is_faint = self.has_colour && matches!(column, CODE_POINTS | STROKES);
            colour::paint_text(is_faint.then_some(FAINT), cell.as_bytes(), &mut line);
            pending_spaces = width + GAP - (indent + cell.width());
        }

        line.push(b'\n');
        line
    }
}

impl Outlet for Aligned {
    fn start_result(&mut self) -> &mut Out {
        &mut self.held_lines
    }

    fn end_result(&mut self, _head: Option<Text<'_>>) -> WriteResult {
        self.held_count += 1;
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.held_count >= self.frame.results_left()
    }

    fn release(&mut self) -> WriteResult {
        let bytes = mem::take(&mut self.held_lines.buffer);
        let text = String::from_utf8_lossy(&bytes);
        let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split('\t').collect()).collect();

        let widths = fit_widths(&widest_cells(&rows), self.terminal_width);
        for row in &rows {
            let line = self.lay_out(row, &widths);
            self.frame.push_result(&line)?;
        }

        self.held_count = 0;
        Ok(())
    }

    fn frame(&mut self) -> &mut Frame {
        &mut self.frame
    }
}

/// The width of the widest cell in each column.
fn widest_cells(rows: &[Vec<&str>]) -> Widths {
    let mut widths = [0; COLUMN_COUNT];
    for row in rows {
        for (widest, cell) in widths.iter_mut().zip(row) {
            *widest = cell.width().max(*widest);
        }
    }
    widths
}

/// Shares the terminal's width among the columns. None gets more than its width in `wanted`.
fn fit_widths(wanted: &Widths, terminal_width: usize) -> Widths {
    // `total_width` counts a gap after the last column too, and that one is never written.
    let room = terminal_width + GAP;

    let mut widths: Widths = std::array::from_fn(|column| wanted[column].min(CLAIMS[column].base_width));
    for column in DROP_ORDER {
        if total_width(&widths) > room {
            widths[column] = 0;
        }
    }

    loop {
        let before_round = widths;
        for column in (0..COLUMN_COUNT).rev() {
            if widths[column] == 0 {
                continue;
            }
            let still_wanted = wanted[column] - widths[column];
            let room_left = room.saturating_sub(total_width(&widths));
            widths[column] += CLAIMS[column].growth.min(still_wanted).min(room_left);
        }

        if widths == before_round {
            return widths;
        }
    }
}

/// The width of all the columns that are shown, with a gap after each.
fn total_width(widths: &Widths) -> usize {
    widths.iter().filter(|&&width| width > 0).map(|width| width + GAP).sum()
}

/// Returns `text` if it fits in `width` cells, and otherwise as much of it as fits with an ellipsis.
pub fn cut_to_width(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }

    let mut kept = String::new();
    for c in text.chars() {
        kept.push(c);
        // The whole is measured, since a variation selector can widen the character before it.
        if kept.width() + ELLIPSIS_WIDTH > width {
            kept.pop();
            break;
        }
    }

    kept.truncate(kept.trim_end().len());
    if width >= ELLIPSIS_WIDTH {
        kept.push(ELLIPSIS);
    }
    kept
}
