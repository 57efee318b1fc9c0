//! The fonts that pictures are drawn with.
//!
//! `typeface` opens one face of a font file, and `glyph` reads an outline from it. `choice` puts the
//! faces in order of preference, whether they were named or are installed.

mod choice;
mod glyph;
mod typeface;

pub use choice::{FontFile, given_fonts, installed_fonts, is_for_han};
pub use typeface::Typeface;
