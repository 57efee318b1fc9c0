//! Finds fonts, and reads which characters they have and how those look.
//!
//! `coverage` is the set of characters that a pattern's `#1` asks about, which it reads from the `cmap`.
//!
//! For pictures, `folders` lists the installed files, and `choice` puts faces in order of preference. A `typeface` is one
//! open face. It reads a `glyph` as `shapes`, and `em_square` says where the glyphs lie.

mod choice;
mod cmap;
mod coverage;
mod em_square;
mod folders;
mod glyph;
mod shapes;
mod typeface;

pub use choice::{FontFile, given_fonts, installed_fonts, main_font};
pub use coverage::Font;
pub use shapes::{BODY, Contour, EM, Edge, Node, Outline, Point, Polygon, Rect, Segment, Stretch};
pub use typeface::Typeface;
