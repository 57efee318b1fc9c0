//! Draws a row of pictures with the terminal's own graphics.

use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::bitmap::{Bitmap, Inks};
use super::replies::{CURSOR_QUESTIONS, Replies};
use super::tmux::{self, ScreenPlace};
use super::{kitty, sixel, tty};
use crate::output::medium::Protocol;
use crate::output::write::{Out, RESET, WriteError, WriteResult};
use crate::picture::Picture;

/// Thirty strokes can be told apart in a picture of so many pixels.
const WANTED_SIDE: usize = 90;
/// Larger cells mean a finer screen, where a picture must have more pixels to look as large.
const MIN_ROWS: usize = 5;
const MAX_ROWS: usize = 7;
/// iTerm2 gives its sizes in points, which are two pixels on most of its screens.
const ITERM2_SCALE: usize = 2;

/// tmux answers as soon as it has read the pictures before the question.
const PATIENCE_WITH_TMUX: Duration = Duration::from_secs(3);

const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";
/// Ends the sequence of any protocol. It is there twice, since in tmux a cut may have left an escape that takes the first.
const END_SEQUENCE: &str = "\x1b\\\x1b\\";

pub struct Graphics {
    pub protocol: Protocol,
    pub cell_width: usize,
    pub cell_height: usize,
    pub inks: Inks,
    pub is_in_tmux: bool,
}

impl Graphics {
    fn rows(&self) -> usize {
        WANTED_SIDE.div_ceil(self.cell_height).clamp(MIN_ROWS, MAX_ROWS)
    }

    /// What brings the terminal back to plain text, wherever a picture was cut short.
    pub fn way_out(&self) -> Vec<u8> {
        let mut for_terminal = END_SEQUENCE.to_owned();
        if self.protocol == Protocol::Kitty {
            for_terminal += kitty::LAST_CHUNK;
        }
        let is_passed_through = self.is_in_tmux && self.protocol != Protocol::Sixel;
        if is_passed_through {
            for_terminal = format!("{END_SEQUENCE}{}", tmux::passed_through(&for_terminal));
        }
        [for_terminal.as_bytes(), RESET].concat()
    }

    /// The sequence that shows a picture at the cursor, in at most so many columns.
    fn sequence(&self, picture: &Picture, max_columns: usize) -> String {
        let rows = self.rows();
        let height = rows * self.cell_height;
        let columns = height.div_ceil(self.cell_width).min(max_columns);
        let width = columns * self.cell_width;
        let png = |scale: usize| Bitmap::of(picture, width * scale, height * scale).png(&self.inks);

        match (self.protocol, self.is_in_tmux) {
            (Protocol::Kitty, false) => kitty::picture(&png(1), columns, rows),
            (Protocol::Kitty, true) => kitty::picture_in_tmux(&png(1), columns, rows),
            (Protocol::Iterm2, _) => iterm2_picture(&png(ITERM2_SCALE), columns, rows),
            (Protocol::Sixel, _) => {
                // Some terminals fill out the last band, which would then reach into the caption.
                let height = height - height % sixel::BAND_HEIGHT;
                // tmux redraws a picture in its own way, which may lose what is clear.
                let inks = Inks { is_paper_clear: self.inks.is_paper_clear && !self.is_in_tmux, ..self.inks };
                sixel::picture(&Bitmap::of(picture, width.min(height), height), &inks)
            }
        }
    }

    /// Shows the pictures side by side, one every `pitch` columns, and leaves the cursor on the line below.
    ///
    /// Terminals differ in where a picture leaves the cursor. So the screen is first scrolled to make room
    /// for the row and its caption, and then each picture starts from the one saved place.
    pub fn write_row(
        &self,
        pictures: &[&Picture],
        tile_width: usize,
        pitch: usize,
        caption_lines: usize,
        out: &mut Out,
    ) -> WriteResult {
        let room = self.rows() + caption_lines;
        out.push(format!("{}\x1b[{room}A{SAVE_CURSOR}", "\n".repeat(room)).as_bytes())?;

        let is_placed_past_tmux = self.protocol == Protocol::Iterm2 && self.is_in_tmux;
        let row_start = if is_placed_past_tmux { row_start_outside_tmux(out)? } else { None };
        for (place, picture) in pictures.iter().enumerate() {
            let column = place * pitch;
            let mut sequence = self.sequence(picture, tile_width);
            if let Some(start) = row_start {
                let movement = format!("\x1b[{};{}H", start.line + 1, start.column + column + 1);
                sequence = format!("{SAVE_CURSOR}{movement}{sequence}{RESTORE_CURSOR}");
            }
            if is_placed_past_tmux {
                sequence = tmux::passed_through(&sequence);
            }
            out.push(format!("{}{sequence}{RESTORE_CURSOR}", move_to_column(column)).as_bytes())?;
        }
        out.push("\n".repeat(self.rows()).as_bytes())
    }
}

/// Where the cursor's line starts on the real terminal. tmux leaves that terminal's own cursor anywhere when it
/// passes a sequence through, so the sequence must move it.
fn row_start_outside_tmux(out: &mut Out) -> Result<Option<ScreenPlace>, WriteError> {
    out.flush()?;
    let replies = Replies::read(&tty::ask(CURSOR_QUESTIONS, Replies::are_complete, PATIENCE_WITH_TMUX));
    let Some(line) = replies.cursor_line else { return Ok(None) };
    let corner = tmux::pane_corner();
    Ok(corner.map(|corner| ScreenPlace { line: corner.line + line.saturating_sub(1), ..corner }))
}

/// The leftmost column is 0.
pub fn move_to_column(column: usize) -> String {
    format!("\x1b[{}G", column + 1)
}

// iTerm2's inline images: <https://iterm2.com/documentation-images.html>.

/// Shows a PNG over so many cells from the cursor.
fn iterm2_picture(png: &[u8], columns: usize, rows: usize) -> String {
    let arguments =
        format!("inline=1;size={};width={columns};height={rows};preserveAspectRatio=1", png.len());
    format!("\x1b]1337;File={arguments}:{}\x07", BASE64_STANDARD.encode(png))
}
