//! The fonts that pictures are drawn with.
//!
//! `folders` lists the installed files, and `choice` puts faces in order of preference, whether they are
//! installed or were named. `typeface` is one open face. It finds a glyph with `character_map`, and reads it
//! with `glyph`, under the eye of `watchdog`. `em_square` says where the glyphs lie.

mod character_map;
mod choice;
mod cmap;
mod coverage;
mod em_square;
mod folders;
mod glyph;
mod shapes;
mod typeface;
mod watchdog;

pub use choice::{FontFile, given_fonts, installed_fonts, main_font};
pub use coverage::Font;
pub use shapes::{Axis, BODY, Contour, EM, Edge, Node, Outline, Point, Polygon, Rect, Segment, Stretch};
pub use typeface::Typeface;
