//! Points, rectangles and outlines on the em square.

mod geometry;
mod outline;

pub use geometry::{BODY, EM, Point, Rect, Stretch};
pub use outline::{Contour, Edge, Node, Outline, Polygon, Segment};
