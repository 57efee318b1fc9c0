//! Reads one glyph's outline, and puts it on the em square.

use anyhow::{Result, bail, ensure};
use ttf_parser::{CFFError, Face, GlyphId, OutlineBuilder, Tag, loca};

use super::shapes::{Contour, EM, Node, Outline, Point, Polygon, Rect};

/// The densest glyphs of brush fonts have a few thousand points.
const MAX_POINTS: usize = 20_000;
/// The contours of the densest characters are a tenth as long as this. The work on a glyph grows with it.
const MAX_LENGTH: f32 = 400.0 * EM;
/// Even the longest dashes and ligatures stay inside this.
const FARTHEST_INK: Rect = Rect::new(-8.0 * EM, -8.0 * EM, 9.0 * EM, 9.0 * EM);
/// A glyph that leaves its square by more than this is meant to, as a long descender is.
const MAX_OVERSHOOT: f32 = 0.03 * EM;

/// The outline of a glyph, or `None` if it has no ink. The top of the square is `ascent` above the baseline.
pub fn read_outline(face: &Face<'_>, glyph: GlyphId, ascent: f32) -> Result<Option<Outline>> {
    let mut pen = Pen::default();
    if let Some(table) = face.tables().cff {
        match table.outline(glyph, &mut pen) {
            Ok(_) | Err(CFFError::ZeroBBox) => {}
            Err(_) => bail!("is damaged"),
        }
    } else if face.outline_glyph(glyph, &mut pen).is_none() {
        ensure!(pen.points == 0 && !has_lost_contours(face, glyph), "is damaged");
        return Ok(None);
    }
    ensure!(pen.points <= MAX_POINTS, "has more than {MAX_POINTS} points");
    pen.close();

    let mut outline = pen.outline;
    let mut nodes = outline.contours.iter().flat_map(|contour| &contour.nodes);
    ensure!(nodes.all(|node| node.point.length().is_finite()), "is damaged");
    let units = f32::from(face.units_per_em());
    let advance = face.glyph_hor_advance(glyph).map_or(units, f32::from);
    let top_left = Point::new((advance - units) / 2.0, ascent);
    outline.move_points(|point| Point::new(point.x - top_left.x, top_left.y - point.y) * (EM / units));
    ensure!(FARTHEST_INK.contains(outline.bounds()), "reaches far outside its square");

    let overshoot = overshoot(outline.bounds());
    outline.move_points(|point| Point::new(point.x, point.y - overshoot));

    let polygons = outline.polygons();
    let length: f32 =
        polygons.iter().flat_map(Polygon::sides).map(|(start, end)| (end - start).length()).sum();
    ensure!(length <= MAX_LENGTH, "is too intricate to be a character");
    let area: f32 = polygons.iter().map(Polygon::area).sum();
    if area < 0.0 {
        outline.reverse();
    }
    Ok((area.abs() >= 1.0).then_some(outline))
}

/// How far a glyph must move up to lie inside the square, if that is slight. Some fonts fill their squares so
/// nearly that no one baseline suits all their glyphs.
fn overshoot(bounds: Rect) -> f32 {
    let distance = bounds.min.y.min(0.0) + (bounds.max.y - EM).max(0.0);
    if distance.abs() <= MAX_OVERSHOOT { distance } else { 0.0 }
}

/// Whether a TrueType glyph that gave no outline has data for one, or data that lies outside the font.
fn has_lost_contours(face: &Face<'_>, glyph: GlyphId) -> bool {
    let table = |tag| face.raw_face().table(Tag::from_bytes(tag));
    let tables = face.tables();
    let locations = table(b"loca").and_then(|data| {
        loca::Table::parse(tables.maxp.number_of_glyphs, tables.head.index_to_location_format, data)
    });
    let Some(range) = locations.and_then(|locations| locations.glyph_range(glyph)) else { return false };
    // The data starts with the number of contours.
    table(b"glyf").and_then(|glyphs| glyphs.get(range)).is_none_or(|data| !data.starts_with(&[0, 0]))
}

#[derive(Default)]
struct Pen {
    outline: Outline,
    open_contour: Vec<Node>,
    /// How many points have come, which may be more than have been kept.
    points: usize,
}

impl Pen {
    fn segment(&mut self, controls: &[Point], end: Point) {
        self.points += controls.len() + 1;
        if self.points > MAX_POINTS {
            return;
        }
        // A contour must start on its curve, even in a font that draws before it has moved.
        if !self.open_contour.is_empty() {
            self.open_contour.extend(controls.iter().map(|&point| Node { point, is_control: true }));
        }
        self.open_contour.push(Node { point: end, is_control: false });
    }
}

impl OutlineBuilder for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.close();
        self.segment(&[], Point::new(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.segment(&[], Point::new(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.segment(&[Point::new(x1, y1)], Point::new(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.segment(&[Point::new(x1, y1), Point::new(x2, y2)], Point::new(x, y));
    }

    fn close(&mut self) {
        let mut nodes = std::mem::take(&mut self.open_contour);
        if nodes.first() == nodes.last() {
            nodes.pop();
        }
        if nodes.len() >= 3 {
            self.outline.contours.push(Contour { nodes });
        }
    }
}
