//! The dotted box that stands for a part that can't be had.

use super::geometry::{Axis, Point, Rect};
use super::outline::{Contour, Node, Outline};

/// The dots are large enough to see in a small picture, and far enough apart not to look like a stroke.
const DOT_SIDE: f32 = 34.0;
const DOT_PITCH: f32 = 85.0;

/// Square dots round the inside of a rectangle. They are filled, as font editors import no strokes.
pub fn dotted_box(rect: Rect) -> Outline {
    let side = DOT_SIDE.min(rect.size().x / 3.0).min(rect.size().y / 3.0);
    let dot_size = Point::new(side, side);
    let centres = Rect::centred(rect.centre(), rect.size() - dot_size);
    let [columns, rows] = Axis::BOTH.map(|axis| ((centres.size()[axis] / DOT_PITCH + 0.5) as usize).max(1));

    let mut contours = Vec::new();
    for row in 0..=rows {
        for column in 0..=columns {
            if row % rows == 0 || column % columns == 0 {
                let shares = Point::new(column as f32 / columns as f32, row as f32 / rows as f32);
                contours
                    .push(rectangle(Rect::centred(centres.min + centres.size().scaled(shares), dot_size)));
            }
        }
    }
    Outline { contours }
}

pub fn rectangle(Rect { min, max }: Rect) -> Contour {
    let corners = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
    Contour { nodes: corners.map(|point| Node { point, is_control: false }).into() }
}
