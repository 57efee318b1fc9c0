//! A picture in the making: pieces of glyphs, each of which knows how far it has been stretched.

use super::weight::restore_weight;
use crate::font::{Contour, Node, Outline, Point, Polygon, Rect, Stretch};
use crate::model::ids::Axis;

/// Thinner strokes than this would break up where they taper.
const MAX_LIGHTENING: f32 = 0.72;

#[derive(Clone)]
enum PieceKind {
    Strokes {
        /// The stems of the font that they came from.
        stems: Point,
        /// How far they have been stretched since.
        scale: Point,
        /// What their thickness is to be multiplied by, apart from that.
        lightening: f32,
    },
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
    /// The numbers of the fonts that gave a part which the main font lacks.
    pub other_fonts: Vec<usize>,
}

impl Drawing {
    pub fn of_strokes(outline: Outline, stems: Point) -> Drawing {
        let kind = PieceKind::Strokes { stems, scale: Point::new(1.0, 1.0), lightening: 1.0 };
        Drawing { pieces: vec![Piece { outline, kind }], ..Drawing::default() }
    }

    pub fn missing(rect: Rect) -> Drawing {
        let outline = Outline { contours: vec![rectangle(rect)] };
        Drawing { pieces: vec![Piece { outline, kind: PieceKind::Missing }], ..Drawing::default() }
    }

    pub fn has_missing_part(&self) -> bool {
        self.pieces.iter().any(|piece| matches!(piece.kind, PieceKind::Missing))
    }

    pub fn is_all_missing(&self) -> bool {
        self.pieces.iter().all(|piece| matches!(piece.kind, PieceKind::Missing))
    }

    pub fn add(&mut self, other: Drawing) {
        self.pieces.extend(other.pieces);
        add_new(&mut self.donors, other.donors);
        add_new(&mut self.other_fonts, other.other_fonts);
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

    /// Makes the strokes thinner, by a factor.
    pub fn lighten(&mut self, factor: f32) {
        for piece in &mut self.pieces {
            if let PieceKind::Strokes { lightening, .. } = &mut piece.kind {
                *lightening = (*lightening * factor).max(MAX_LIGHTENING);
            }
        }
    }

    /// Moves each contour by an amount that depends on its bounds.
    pub fn shift_contours(&mut self, shift: impl Fn(Rect) -> Point) {
        for contour in self.pieces.iter_mut().flat_map(|piece| &mut piece.outline.contours) {
            let shift = shift(Rect::around(contour.nodes.iter().map(|node| node.point)));
            for node in &mut contour.nodes {
                node.point = node.point + shift;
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
                PieceKind::Strokes { stems, scale, lightening } => {
                    restore_weight(&mut outline, scale, stems, lightening)
                }
                PieceKind::Missing => outline = dotted_box(outline.bounds()),
            }
            whole.contours.extend(outline.contours);
        }
        whole
    }
}

fn add_new<T: PartialEq>(list: &mut Vec<T>, more: Vec<T>) {
    for item in more {
        if !list.contains(&item) {
            list.push(item);
        }
    }
}

// The dotted box that stands for a part that can't be had.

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
