//! Shares the terminal's width among the tiles of a row. A *tile* is a picture with its caption.

use super::graphics::Graphics;

/// The spaces between two tiles.
pub const GAP: usize = 2;
/// The width to fill when the output is no terminal.
const PIPE_WIDTH: usize = 80;
/// Even the narrowest terminal gets tiles that hold a code point and the mark of a built picture.
const NARROWEST_TILE: usize = 16;

/// One or two pictures alone get tiles as wide as this. Blocks can then show the densest characters, in
/// no more lines than a small screen has.
const WIDEST_TILE: usize = 38;

/// How wide a tile may be, and how many make a good row.
struct Preference {
    min_width: usize,
    max_width: usize,
    per_row: usize,
}

/// With graphics it is the caption that needs the width. Five to a row makes two rows of ten results.
const WITH_GRAPHICS: Preference = Preference { min_width: 18, max_width: 26, per_row: 5 };
/// A picture of blocks has a dot from top to bottom for each of its columns. Under 24, level strokes run together.
const WITH_BLOCKS: Preference = Preference { min_width: 24, max_width: 32, per_row: 3 };

pub struct Layout {
    /// What to draw with, or `None` for block characters.
    pub graphics: Option<Graphics>,
    /// This is even, as blocks need.
    pub tile_width: usize,
    pub tiles_per_row: usize,
    /// The terminal's width, and a gap for the last tile, which has none after it.
    room: usize,
}

impl Layout {
    pub fn new(graphics: Option<Graphics>, terminal_width: Option<usize>) -> Layout {
        let preference = if graphics.is_some() { WITH_GRAPHICS } else { WITH_BLOCKS };
        let room = terminal_width.unwrap_or(PIPE_WIDTH) + GAP;
        let most = (room / (preference.min_width + GAP)).max(1);
        let tiles_per_row = preference.per_row.clamp(room / (preference.max_width + GAP), most);
        let tile_width = (room / tiles_per_row - GAP).clamp(NARROWEST_TILE, preference.max_width);
        Layout { graphics, tile_width: tile_width - tile_width % 2, tiles_per_row, room }
    }

    /// The width of each tile, in an answer that has only so many.
    pub fn tile_width_for_only(&self, tiles: usize) -> usize {
        let width = (self.room / tiles - GAP).clamp(self.tile_width, WIDEST_TILE);
        width - width % 2
    }
}
