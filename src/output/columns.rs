//! Lays the lines of `--info` out in aligned columns that fit a terminal.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::colour::{self, FAINT};
use super::frame::{Frame, Outlet};
use super::out::Out;
use super::{Printed, WriteError};
use crate::eids::Text;

const GAP: usize = 2;
const CODE_POINTS: usize = 1;
const STROKES: usize = 3;
/// For each column, the width that it gets before any gets more, and its share of what is then left.
/// They are the head, code points, IDS, strokes, readings, meaning, and how a character differs.
const CLAIMS: [(usize, usize); 7] = [(8, 1), (7, 1), (8, 2), (3, 0), (8, 2), (10, 4), (14, 4)];

/// The text, or as much of it as leaves room for an ellipsis in so many cells.
pub fn cut_to_width(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.to_owned();
    }
    let mut used = 1;
    let fits = |c: &char| {
        used += c.width().unwrap_or(0);
        used <= width
    };
    let kept: String = text.chars().take_while(fits).collect();
    kept.trim_end().to_owned() + if width > 0 { "…" } else { "" }
}

/// Holds the lines back until it has seen how wide each column is.
pub struct Aligned {
    frame: Frame,
    width: usize,
    has_colour: bool,
    held: Out,
    rows: u64,
}

impl Aligned {
    pub fn new(frame: Frame, width: usize, has_colour: bool) -> Self {
        Aligned { frame, width, has_colour, held: Out::default(), rows: 0 }
    }

    fn widths(&self, rows: &[Vec<&str>]) -> [usize; CLAIMS.len()] {
        let wanted: [usize; CLAIMS.len()] = std::array::from_fn(|column| {
            rows.iter().filter_map(|row| row.get(column)).map(|cell| cell.width()).max().unwrap_or(0)
        });
        let total = |widths: &[usize]| {
            widths.iter().filter(|&&width| width > 0).map(|width| width + GAP).sum::<usize>()
        };
        let (mut widths, room) =
            (std::array::from_fn(|column| wanted[column].min(CLAIMS[column].0)), self.width + GAP);
        // On a very narrow terminal, the columns that say least go first.
        for column in [CODE_POINTS, STROKES, 4, 2] {
            if total(&widths) > room {
                widths[column] = 0;
            }
        }
        loop {
            let before = widths;
            for (column, &(_, share)) in
                CLAIMS.iter().enumerate().rev().filter(|&(column, _)| before[column] > 0)
            {
                widths[column] +=
                    share.min(wanted[column] - widths[column]).min(room.saturating_sub(total(&widths)));
            }
            if widths == before {
                return widths;
            }
        }
    }
}

impl Outlet for Aligned {
    fn start_result(&mut self) -> &mut Out {
        &mut self.held
    }

    fn end_result(&mut self, _: Option<Text<'_>>) -> Printed {
        self.rows += 1;
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.rows >= self.frame.room()
    }

    fn release(&mut self) -> Result<&mut Frame, WriteError> {
        let text = String::from_utf8_lossy(&std::mem::take(&mut self.held.buffer)).into_owned();
        let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split('\t').collect()).collect();
        let widths = self.widths(&rows);
        for row in rows {
            let (mut line, mut owed) = (Vec::new(), 0);
            for (column, (cell, width)) in
                row.into_iter().zip(widths).enumerate().filter(|(_, (_, width))| *width > 0)
            {
                let cell = cut_to_width(cell, width);
                let before = if column == STROKES { width - cell.width() } else { 0 };
                // Spaces are written only when something follows them.
                if !cell.is_empty() {
                    line.resize(line.len() + std::mem::take(&mut owed) + before, b' ');
                    let is_faint = self.has_colour && matches!(column, CODE_POINTS | STROKES);
                    colour::paint(is_faint.then_some(FAINT), &mut line, |line| line.extend(cell.bytes()));
                }
                owed += width + GAP - if cell.is_empty() { 0 } else { before + cell.width() };
            }
            line.push(b'\n');
            self.frame.result(&line)?;
        }
        self.rows = 0;
        Ok(&mut self.frame)
    }

    fn frame(&mut self) -> &mut Frame {
        &mut self.frame
    }
}
