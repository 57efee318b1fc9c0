//! Tells the parts that are too simple to be stretched to fill a place.

use crate::font::Point;

/// A part that is thinner than this is a single stroke, which keeps its thickness.
pub const THIN_PART: f32 = 150.0;
/// Fonts draw 丶 alone at up to this size, which is about twice what it has in a character.
const LARGEST_DOT: f32 = 480.0;

/// Whether a part of this size, drawn as a whole character, is only a dot or two.
pub fn is_dot(size: Point) -> bool {
    size.x.max(size.y) < LARGEST_DOT
}
