//! A finished picture, and the formats that it can be had in.

use std::sync::Arc;

use ab_glyph_rasterizer::{Rasterizer, point};

use super::svg;
use crate::font::{EM, Outline, Point, Segment};
use crate::ocr::Raster;

/// A picture of one character, on its font's em square.
#[derive(Clone, Debug)]
pub struct Picture {
    /// Whether it was put together from parts, and is no font's glyph.
    pub is_built: bool,
    /// Whether it was built from single strokes, or by a guess at ⿻. Such a picture may be unlike its character.
    pub is_rough: bool,
    /// Whether a dotted box stands for some part, or for the whole.
    pub has_missing_part: bool,
    /// The name of the font that the glyph or the parts came from. If a few parts came from other fonts, their
    /// names follow, after commas.
    pub font: String,
    /// The characters that parts were cut from.
    pub donors: Vec<char>,
    pub outline: Outline,
    /// The ink of a picture that was given to `--image`. Such a picture has no outline.
    pub given: Option<Arc<Raster>>,
}

impl Picture {
    /// The side of the square that [`Picture::path_data`] draws in, from the origin at its top left.
    pub const SIDE: u32 = EM as u32;

    pub fn of_glyph(outline: Outline, font: String) -> Picture {
        Picture {
            is_built: false,
            is_rough: false,
            has_missing_part: false,
            font,
            donors: Vec::new(),
            outline,
            given: None,
        }
    }

    pub fn of_ink(ink: Raster) -> Picture {
        Picture { given: Some(Arc::new(ink)), ..Picture::of_glyph(Outline::default(), String::new()) }
    }

    /// The word that warns a reader of a picture that is no font's glyph.
    pub fn mark(&self) -> Option<&'static str> {
        self.is_built.then_some(if self.is_rough { "rough" } else { "built" })
    }

    /// The `d` attribute of an SVG path, which is to be filled by the default, non-zero rule.
    pub fn path_data(&self) -> String {
        svg::path_data(&self.outline)
    }

    /// A whole SVG file, with one filled path.
    pub fn svg(&self) -> String {
        let side = Picture::SIDE;
        let data = self.path_data();
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {side} {side}"><path d="{data}"/></svg>"#
        )
    }

    /// The ink of `side` by `side` pixels, a row at a time from the top. Paper is 0 and full ink is 255.
    pub fn rasterise(&self, side: usize) -> Vec<u8> {
        match &self.given {
            Some(ink) => ink.fitted(side).values.iter().map(|value| (value * 255.0) as u8).collect(),
            None => rasterise(&self.outline, side),
        }
    }
}

// Turns an outline into grey pixels.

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
