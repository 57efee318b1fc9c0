//! Turns an outline into grey pixels.

use ab_glyph_rasterizer::{Rasterizer, point};

use crate::font::{EM, Outline, Point, Segment};

/// The ink of each pixel of the em square, from 0 to 255, a row at a time from the top.
pub fn rasterise(outline: &Outline, side: usize) -> Vec<u8> {
    // The rasteriser smears a line that leaves its grid along a whole row. So points are kept inside, and
    // there is a spare column for the lines on the right edge.
    let mut rasteriser = Rasterizer::new(side + 1, side);
    let pixel = |place: Point| {
        let inside = Point::from_fn(|axis| (place[axis] / EM).clamp(0.0, 1.0) * side as f32);
        point(inside.x, inside.y)
    };
    for contour in &outline.contours {
        let mut pen = pixel(contour.start());
        for segment in contour.segments() {
            let end = pixel(segment.end());
            match segment {
                Segment::Line(_) => rasteriser.draw_line(pen, end),
                Segment::Quadratic(control, _) => rasteriser.draw_quad(pen, pixel(control), end),
                Segment::Cubic(first, second, _) => {
                    rasteriser.draw_cubic(pen, pixel(first), pixel(second), end);
                }
            }
            pen = end;
        }
    }

    let mut pixels = Vec::with_capacity(side * side);
    rasteriser.for_each_pixel_2d(|column, _, coverage| {
        if (column as usize) < side {
            pixels.push((coverage.min(1.0) * 255.0 + 0.5) as u8);
        }
    });
    pixels
}
