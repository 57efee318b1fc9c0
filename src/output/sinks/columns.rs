//! Lays out the lines of `--info` in aligned columns that fit a terminal, under a heading.
//!
//! Each column first gets a small base width. The room that is left is then dealt out in rounds,
//! until it is used up or every column is as wide as its widest cell. Cells that are still too wide
//! are cut. All widths are in terminal cells, of which a Han character takes two.

use std::mem;

use unicode_width::UnicodeWidthStr;

use super::frame::{Frame, Outlet};
use crate::han::EntryKind;
use crate::model::eids::Text;
use crate::output::options::PrintOptions;
use crate::output::write::{FAINT, HEADING, Out, WriteResult, colour, cut_list, cut_readings, cut_to_width};

/// The spaces between two columns.
const GAP: usize = 2;

/// A column's heading, and its claim on the width of the terminal.
struct TableColumn {
    heading: &'static str,
    /// The heading when there is no room to spare.
    short_heading: &'static str,
    /// The width that the column gets before any column gets more.
    base_width: usize,
    /// The width that it gains in each round after that.
    growth: usize,
}

/// The columns, in the order in which `info` writes them. A base width holds a typical short cell, and
/// the columns of prose grow fastest because they lose the most by being cut.
#[rustfmt::skip]
const COLUMNS: [TableColumn; COLUMN_COUNT] = [
    TableColumn { heading: "head",        short_heading: "head",       base_width: 8,  growth: 2 },
    TableColumn { heading: "code",        short_heading: "code",       base_width: 7,  growth: 1 },
    TableColumn { heading: "parts",       short_heading: "IDS",        base_width: 6,  growth: 1 },
    TableColumn { heading: "strokes",     short_heading: "str",        base_width: 3,  growth: 0 },
    TableColumn { heading: "readings",    short_heading: "read",       base_width: 18, growth: 4 },
    TableColumn { heading: "meaning",     short_heading: "meaning",    base_width: 10, growth: 4 },
    TableColumn { heading: "differences", short_heading: "difference", base_width: 14, growth: 3 },
];
const COLUMN_COUNT: usize = 7;

// The indices of the columns that are treated specially.
const HEAD: usize = 0;
const CODE_POINTS: usize = 1;
const IDS: usize = 2;
const STROKES: usize = 3;
const READINGS: usize = 4;

/// The columns that a very narrow terminal does without. Those that say least go first.
const DROP_ORDER: [usize; 4] = [CODE_POINTS, STROKES, IDS, READINGS];

/// Rather than go, the readings shrink as far as this, which holds nearly any syllable of pinyin.
const MIN_READINGS_WIDTH: usize = 6;

/// A width for each column. A column of width 0 is left out, along with its gap.
type Widths = [usize; COLUMN_COUNT];

/// An outlet that holds the lines back until it has seen how wide each column is.
pub struct Aligned {
    frame: Frame,
    terminal_width: usize,
    has_colour: bool,
    rows_on_screen: Option<usize>,
    /// The lines so far, with tabs between their cells.
    held_lines: Out,
    held_count: u64,
}

impl Aligned {
    pub fn new(frame: Frame, terminal_width: usize, options: &PrintOptions) -> Self {
        Aligned {
            frame,
            terminal_width,
            has_colour: options.colour,
            rows_on_screen: options.rows_on_screen,
            held_lines: Out::default(),
            held_count: 0,
        }
    }

    /// Writes the heading, the rows that the screen has room for, and a count of any others.
    fn write_table(&mut self, lines: &[&str]) -> WriteResult {
        // A count of one would take the line that the row itself could have.
        let shown_count = match self.rows_on_screen {
            Some(most) if lines.len() > most + 1 => most,
            _ => lines.len(),
        };
        let rows: Vec<Vec<&str>> = lines[..shown_count].iter().map(|line| cells_of(line)).collect();
        let widths = fit_widths(&widest_cells(&rows), self.terminal_width);

        let heading = self.lay_out(&headings(&widths), &widths, |_| Some(HEADING));
        self.frame.out.push(&heading)?;
        for row in &rows {
            let colour_of = |column| matches!(column, CODE_POINTS | STROKES).then_some(FAINT);
            let line = self.lay_out(row, &widths, colour_of);
            self.frame.push_result(&line)?;
        }

        if shown_count < lines.len() {
            let note = format!("and {} more; --top={} shows all", lines.len() - shown_count, lines.len());
            let note = cut_to_width(&note, self.terminal_width);
            colour::paint_text(self.has_colour.then_some(FAINT), note.as_bytes(), &mut self.frame.out.buffer);
            self.frame.out.push(b"\n")?;
        }
        Ok(())
    }

    /// Returns the line for one row, with each cell cut or padded to the width of its column.
    fn lay_out(
        &self,
        row: &[&str],
        widths: &Widths,
        colour_of: impl Fn(usize) -> Option<&'static [u8]>,
    ) -> Vec<u8> {
        let mut line = Vec::new();
        // Spaces are written only when something follows them, so that no line ends in spaces.
        let mut pending_spaces = 0;

        for (column, (cell, &width)) in row.iter().zip(widths).enumerate() {
            if width == 0 {
                continue;
            }
            let cell = match column {
                CODE_POINTS => cut_list(cell, width),
                READINGS => cut_readings(cell, width),
                _ => cut_to_width(cell, width),
            };
            if cell.is_empty() {
                pending_spaces += width + GAP;
                continue;
            }

            // Numbers are aligned on the right.
            let indent = if column == STROKES { width - cell.width() } else { 0 };
            line.resize(line.len() + pending_spaces + indent, b' ');

            let colour = if self.has_colour { colour_of(column) } else { None };
            colour::paint_text(colour, cell.as_bytes(), &mut line);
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

    fn end_result(&mut self, _head: Option<Text<'_>>, _kind: EntryKind) -> WriteResult {
        self.held_count += 1;
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.held_count >= self.frame.results_left()
    }

    fn release(&mut self) -> WriteResult {
        let bytes = mem::take(&mut self.held_lines.buffer);
        let text = String::from_utf8_lossy(&bytes);
        let lines: Vec<&str> = text.lines().collect();
        self.held_count = 0;
        if lines.is_empty() { Ok(()) } else { self.write_table(&lines) }
    }

    fn frame(&mut self) -> &mut Frame {
        &mut self.frame
    }
}

fn cells_of(line: &str) -> Vec<&str> {
    let mut cells: Vec<&str> = line.split('\t').collect();
    // A word is its own IDS, and saying it twice would take room from its meaning.
    if cells.get(IDS) == Some(&cells[HEAD]) && cells[HEAD].chars().count() > 1 {
        cells[IDS] = "";
    }
    cells
}

/// The heading of each column, in full where that fits.
fn headings(widths: &Widths) -> [&'static str; COLUMN_COUNT] {
    std::array::from_fn(|column| {
        let TableColumn { heading, short_heading, .. } = COLUMNS[column];
        if heading.width() <= widths[column] { heading } else { short_heading }
    })
}

/// The width of the widest cell in each column. Unless they are all empty, its short heading counts too.
fn widest_cells(rows: &[Vec<&str>]) -> Widths {
    let mut widths = [0; COLUMN_COUNT];
    for row in rows {
        for (widest, cell) in widths.iter_mut().zip(row) {
            *widest = cell.width().max(*widest);
        }
    }
    for (widest, column) in widths.iter_mut().zip(&COLUMNS) {
        if *widest > 0 {
            *widest = column.short_heading.width().max(*widest);
        }
    }
    widths
}

/// Shares the terminal's width among the columns. None gets more than its width in `wanted`, except to
/// have its full heading.
fn fit_widths(wanted: &Widths, terminal_width: usize) -> Widths {
    // `total_width` counts a gap after the last column too, and that one is never written.
    let room = terminal_width + GAP;

    let mut widths: Widths = std::array::from_fn(|column| wanted[column].min(COLUMNS[column].base_width));
    for column in DROP_ORDER {
        let excess = total_width(&widths).saturating_sub(room);
        if column == READINGS && widths[column] >= MIN_READINGS_WIDTH + excess {
            widths[column] -= excess;
        } else if excess > 0 {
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
            widths[column] += COLUMNS[column].growth.min(still_wanted).min(room_left);
        }

        if widths == before_round {
            break;
        }
    }

    for (index, column) in COLUMNS.iter().enumerate() {
        let lacking = column.heading.width().saturating_sub(widths[index]);
        if widths[index] > 0 && total_width(&widths) + lacking <= room {
            widths[index] += lacking;
        }
    }
    widths
}

/// The width of all the columns that are shown, with a gap after each.
fn total_width(widths: &Widths) -> usize {
    widths.iter().filter(|&&width| width > 0).map(|width| width + GAP).sum()
}
