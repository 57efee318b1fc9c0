//! A picture in the making: pieces of glyphs, each of which knows how far it has been stretched.

use super::dotted_box::{dotted_box, rectangle};
use super::geometry::{Point, Rect, Stretch};
use super::outline::{Outline, Polygon};
use super::weight::restore_weight;

#[derive(Clone)]
enum PieceKind {
    /// Strokes from a font with these stems, which have since been stretched by `scale`.
    Strokes { stems: Point, scale: Point },
    /// A rectangle that is to become a dotted box.
    Missing,
}

#[derive(Clone)]
struct Piece {
    outline: Outline,
    kind: PieceKind,
}

#[derive(Clone, Default)]
pub struct Drawing {
    pieces: Vec<Piece>,
    pub donors: Vec<char>,
}

impl Drawing {
    pub fn of_strokes(outline: Outline, stems: Point) -> Drawing {
        let kind = PieceKind::Strokes { stems, scale: Point::new(1.0, 1.0) };
        Drawing { pieces: vec![Piece { outline, kind }], donors: Vec::new() }
    }

    pub fn missing(rect: Rect) -> Drawing {
        let outline = Outline { contours: vec![rectangle(rect)] };
        Drawing { pieces: vec![Piece { outline, kind: PieceKind::Missing }], donors: Vec::new() }
    }

    pub fn has_missing_part(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece.kind, PieceKind::Missing))
    }

    pub fn add(&mut self, other: Drawing) {
        self.pieces.extend(other.pieces);
        for donor in other.donors {
            if !self.donors.contains(&donor) {
                self.donors.push(donor);
            }
        }
    }

    pub fn bounds(&self) -> Rect {
        self.pieces.iter().fold(Rect::EMPTY, |bounds, piece| bounds.union(piece.outline.bounds()))
    }

    pub fn polygons(&self) -> Vec<Polygon> {
        self.pieces.iter().flat_map(|piece| piece.outline.polygons()).collect()
    }

    /// Stretches the drawing so that its ink just fills a rectangle.
    pub fn fit(&mut self, rect: Rect) {
        let stretch = Stretch::between(self.bounds(), rect);
        self.warp(stretch.scale, |point| stretch.apply(point));
    }

    /// Moves every point, in a way that multiplies the thickness of most strokes by `factors`.
    pub fn warp(&mut self, factors: Point, new_place: impl Fn(Point) -> Point) {
        for piece in &mut self.pieces {
            piece.outline.move_points(&new_place);
            if let PieceKind::Strokes { scale, .. } = &mut piece.kind {
                *scale = scale.scaled(factors);
            }
        }
    }

    /// Swaps left and right, or top and bottom, by multiplying by -1 about the centre.
    pub fn flip(&mut self, signs: Point) {
        let centre = self.bounds().centre();
        for piece in &mut self.pieces {
            piece.outline.move_points(|point| centre + (point - centre).scaled(signs));
            if signs.x * signs.y < 0.0 {
                piece.outline.reverse();
            }
        }
    }

    pub fn finish(self) -> Outline {
        let mut whole = Outline::default();
        for Piece { mut outline, kind } in self.pieces {
            match kind {
                PieceKind::Strokes { stems, scale } => restore_weight(&mut outline, scale, stems),
                PieceKind::Missing => outline = dotted_box(outline.bounds()),
            }
            whole.contours.extend(outline.contours);
        }
        whole
    }
}
