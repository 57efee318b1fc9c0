//! Writes one row of pictures, each over its caption.

use unicode_width::UnicodeWidthStr;

use super::blocks;
use super::caption::Caption;
use super::graphics::{Graphics, move_to_column};
use super::layout::GAP;
use crate::output::write::{Out, WriteResult, colour};
use crate::picture::Picture;

/// Reversed text stands out in any colours that the terminal may have.
const BUILT_COLOUR: &[u8] = b"\x1b[7m";

/// A picture with its caption.
#[derive(Clone)]
pub struct Tile {
    pub picture: Picture,
    pub caption: Caption,
}

pub struct RowWriter<'a> {
    /// What to draw with, or `None` for block characters.
    pub graphics: Option<&'a Graphics>,
    pub tile_width: usize,
    pub has_colour: bool,
    /// Whether a caption may be placed by moving the cursor. Terminals disagree on the width of the
    /// newest characters, so spaces are only the second best.
    pub moves_cursor: bool,
}

/// What one tile has on one line.
struct Piece {
    text: Vec<u8>,
    width: usize,
}

impl Piece {
    fn plain(text: &str) -> Piece {
        Piece { text: text.into(), width: text.width() }
    }
}

impl RowWriter<'_> {
    pub fn write(&self, tiles: &[Tile], out: &mut Out) -> WriteResult {
        let captions: Vec<Vec<Piece>> = tiles.iter().map(|tile| self.caption_of(tile)).collect();
        match self.graphics {
            Some(graphics) => {
                let pictures: Vec<&Picture> = tiles.iter().map(|tile| &tile.picture).collect();
                graphics.write_row(&pictures, self.tile_width, self.pitch(), tallest(&captions), out)?;
            }
            None => {
                let drawings: Vec<Vec<Piece>> = tiles.iter().map(|tile| self.blocks_of(tile)).collect();
                // Every terminal knows the width of a block.
                RowWriter { moves_cursor: false, ..*self }.write_side_by_side(&drawings, &mut out.buffer);
            }
        }
        self.write_side_by_side(&captions, &mut out.buffer);
        out.flush_if_full()
    }

    /// The columns from the start of one tile to the start of the next.
    fn pitch(&self) -> usize {
        self.tile_width + GAP
    }

    fn blocks_of(&self, tile: &Tile) -> Vec<Piece> {
        let lines = blocks::lines(&tile.picture, self.tile_width);
        lines.iter().map(|line| Piece::plain(line.trim_end())).collect()
    }

    fn caption_of(&self, tile: &Tile) -> Vec<Piece> {
        let mut pieces = vec![self.name_of(tile)];
        pieces.extend(tile.caption.facts(self.tile_width).iter().map(|line| Piece::plain(line)));
        pieces
    }

    /// A long name is cut so as to leave room for the mark of a built picture.
    fn name_of(&self, tile: &Tile) -> Piece {
        let Some(mark) = tile.picture.mark() else {
            return Piece::plain(&tile.caption.name(self.tile_width));
        };
        let name = tile.caption.name(self.tile_width - mark.len() - 1);
        let mut piece = Piece::plain(format!("{name} ").trim_start());
        colour::paint_text(self.has_colour.then_some(BUILT_COLOUR), mark.as_bytes(), &mut piece.text);
        piece.width += mark.len();
        piece
    }

    /// Each tile has a piece for each of its lines.
    fn write_side_by_side(&self, tiles: &[Vec<Piece>], out: &mut Vec<u8>) {
        for line in 0..tallest(tiles) {
            let mut column = 0;
            for (place, pieces) in tiles.iter().enumerate() {
                let Some(piece) = pieces.get(line).filter(|piece| piece.width > 0) else { continue };
                let start = place * self.pitch();
                if self.moves_cursor && place > 0 {
                    out.extend_from_slice(move_to_column(start).as_bytes());
                } else {
                    out.resize(out.len() + start.saturating_sub(column), b' ');
                }
                out.extend_from_slice(&piece.text);
                column = start + piece.width;
            }
            out.push(b'\n');
        }
    }
}

fn tallest(tiles: &[Vec<Piece>]) -> usize {
    tiles.iter().map(Vec::len).max().unwrap_or(0)
}
