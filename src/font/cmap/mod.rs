//! Reads a font's `cmap` table, to find the characters that the font covers and their glyphs.
//!
//! The table has several *subtables*, each of which maps the codes of one encoding to glyphs, in one of
//! several formats. `subtables` chooses among them, and `formats` reads one. `lookup` finds one
//! character's glyph.
//!
//! ttf-parser's own subtable readers don't serve for coverage. They list characters that map to the
//! missing glyph, drop format 4 glyphs numbered from 32,768, misplace format 2's single bytes, and walk
//! a damaged format 12 range one code at a time up to four billion.

mod big_endian;
mod collector;
mod formats;
mod lookup;
mod subtables;

pub use collector::{Coverage, make_room};
pub use lookup::glyph_id;
pub use subtables::coverage;
