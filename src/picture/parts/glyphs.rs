//! One font's glyphs as parts: which code a part is found under, how much room it needs, and how it looks.

use std::sync::{Arc, OnceLock};

use super::ink::{Ink, stroke_lengths};
use super::signature::Signature;
use crate::font::{BODY, Edge, Point, Rect, Stretch, Typeface};
use crate::han::{class_of, drawn_shape, forms_of, respelling};
use crate::model::ids::{Axis, Layout};
use crate::picture::form::Form;
use crate::picture::walls::usual_room;
use crate::support::memo::Memo;

/// A part needs room for each stroke that lies across an axis, and for this many more.
const SPARE_BULK: f32 = 0.8;
/// The bulk of a part of which nothing is known. Most such parts have three to five strokes.
const UNKNOWN_BULK: Point = Point::new(3.0, 3.0);
/// Strokes are counted over at least this much of a glyph, so that the ends of 一 aren't a stroke.
const LEAST_BREADTH: f32 = 500.0;
/// How much of the inner part's bulk adds to that of the part round it, or across it.
const SHARED_BULK: f32 = 0.65;
/// The share of its slot that each part of a sketch leaves empty.
const SKETCH_GAP: f32 = 0.06;

/// The thickness of upright and of level strokes, in a font that has no 十 to measure.
const USUAL_STEMS: Point = Point::new(65.0, 55.0);

pub struct Glyph {
    pub ink: Ink,
    pub bulk: Point,
    signature: OnceLock<Signature>,
}

impl Glyph {
    pub fn signature(&self) -> &Signature {
        self.signature.get_or_init(|| Signature::of(self.ink.edges(), self.ink.bounds()))
    }
}

/// What a part should look like.
pub enum Likeness {
    /// Like one of these: its own glyph, and that of its side form.
    Glyphs(Vec<Arc<Glyph>>),
    /// Like its own glyph, or else like a side form that the font has no glyph for, as 竹 is like 𥫗.
    GlyphOrSideForm(Arc<Glyph>),
    /// Roughly like its parts' glyphs, squeezed into boxes.
    Sketch(Box<Signature>),
    Unknown,
}

pub struct Glyphs {
    pub typeface: Typeface,
    read: Memo<char, Option<Arc<Glyph>>>,
    stems: OnceLock<Point>,
}

impl Glyphs {
    pub fn new(typeface: Typeface) -> Glyphs {
        Glyphs { typeface, read: Memo::default(), stems: OnceLock::new() }
    }

    /// The glyph of just this character. A damaged one is taken as none.
    pub fn of_character(&self, character: char) -> Option<Arc<Glyph>> {
        if !self.typeface.has(character) {
            return None;
        }
        self.read.get_or_make(character, |_| {
            let ink = Ink::of(self.typeface.outline(character).ok()??);
            let lengths = stroke_lengths(ink.edges());
            let size = ink.bounds().size();
            let strokes_across = |axis: Axis| lengths[axis.other()] / size[axis.other()].max(LEAST_BREADTH);
            let bulk = Point::from_fn(|axis| strokes_across(axis) + SPARE_BULK);
            Some(Arc::new(Glyph { ink, bulk, signature: OnceLock::new() }))
        })
    }

    /// The glyph of a part's head, or of another code for the same shape, as ⺕ is for 𫜹.
    pub fn of_part(&self, part: &Form) -> Option<Arc<Glyph>> {
        let character = part.character()?;
        self.of_character(character)
            .or_else(|| same_shapes(character).find_map(|code| self.of_character(code)))
    }

    /// How much room a part needs along each axis, in strokes.
    pub fn bulk(&self, part: &Form) -> Point {
        if let Some(glyph) = self.of_part(part) {
            return glyph.bulk;
        }
        let bulks: Vec<Point> = part.parts.iter().map(|part| self.bulk(part)).collect();
        match part.layout {
            None => UNKNOWN_BULK,
            Some(Layout::Sequence(axis)) => sequence_bulk(axis, &bulks),
            Some(Layout::Enclosure(_) | Layout::Overlay) => {
                let [a, b] = [bulks[0], bulks[1]];
                Point::from_fn(|axis| {
                    a[axis].max(b[axis]) + (a[axis].min(b[axis]) - SPARE_BULK) * SHARED_BULK
                })
            }
            Some(_) => bulks[0],
        }
    }

    pub fn likeness(&self, part: &Form) -> Likeness {
        if let Some(glyph) = self.of_part(part) {
            let Some(side_form) = part.character().and_then(side_form) else {
                return Likeness::Glyphs(vec![glyph]);
            };
            return match self.of_part(&Form::of_character(side_form)) {
                Some(other) => Likeness::Glyphs(vec![glyph, other]),
                None => Likeness::GlyphOrSideForm(glyph),
            };
        }
        let mut edges = Vec::new();
        match self.sketch(part, BODY, &mut edges) {
            Some(()) => Likeness::Sketch(Box::new(Signature::of(edges.into_iter(), BODY))),
            None => Likeness::Unknown,
        }
    }

    /// Adds the edges of a part that fills `slot`. Returns `None` if some of it can't be had so simply.
    fn sketch(&self, part: &Form, slot: Rect, edges: &mut Vec<Edge>) -> Option<()> {
        if let Some(glyph) = self.of_part(part) {
            let bounds = glyph.ink.bounds();
            let size = Point::from_fn(|axis| bounds.size()[axis].max(LEAST_BREADTH));
            let stretch = Stretch::between(Rect::centred(bounds.centre(), size), slot);
            for Edge { middle, run } in glyph.ink.edges() {
                edges.push(Edge { middle: stretch.apply(middle), run: run.scaled(stretch.scale) });
            }
            return Some(());
        }
        match part.layout? {
            Layout::Sequence(axis) => {
                let bulks: Vec<f32> = part.parts.iter().map(|part| self.bulk(part)[axis]).collect();
                let room_per_bulk = slot.size()[axis] / bulks.iter().sum::<f32>();
                let mut start = slot.min[axis];
                for (part, bulk) in part.parts.iter().zip(bulks) {
                    let mut own_slot = slot;
                    own_slot.min[axis] = start + bulk * room_per_bulk * SKETCH_GAP / 2.0;
                    start += bulk * room_per_bulk;
                    own_slot.max[axis] = start - bulk * room_per_bulk * SKETCH_GAP / 2.0;
                    self.sketch(part, own_slot, edges)?;
                }
                Some(())
            }
            Layout::Enclosure(walls) => {
                self.sketch(&part.parts[0], slot, edges)?;
                self.sketch(&part.parts[1], slot.part(usual_room(walls)), edges)
            }
            Layout::Overlay => part.parts.iter().try_for_each(|part| self.sketch(part, slot, edges)),
            Layout::Variation | Layout::Subtraction => self.sketch(&part.parts[0], slot, edges),
            Layout::Mirror | Layout::HalfTurn => None,
        }
    }

    /// The thickness of the font's upright strokes along x, and of its level ones along y.
    pub fn stems(&self) -> Point {
        *self
            .stems
            .get_or_init(|| Point::from_fn(|axis| self.measure_stem(axis).unwrap_or(USUAL_STEMS[axis])))
    }

    fn measure_stem(&self, axis: Axis) -> Option<f32> {
        /// This far across 十, a line meets one arm, and is clear of the other and of any serif.
        const ARM: Point = Point::new(0.25, 0.75);

        let cross = self.of_character('十')?.ink.outline();
        let line = cross.bounds().part(Rect { min: ARM, max: ARM }).min[axis.other()];
        let polygons = cross.polygons();
        let crossings: Vec<f32> = polygons.iter().flat_map(|polygon| polygon.crossings(axis, line)).collect();
        let [first, second] = crossings[..] else { return None };
        Some((first - second).abs())
    }
}

/// The bulk of parts that follow each other along an axis.
pub fn sequence_bulk(axis: Axis, bulks: &[Point]) -> Point {
    let mut bulk = Point::default();
    bulk[axis] = bulks.iter().map(|bulk| bulk[axis] - SPARE_BULK / 2.0).sum::<f32>() + SPARE_BULK / 2.0;
    bulk[axis.other()] = bulks.iter().map(|bulk| bulk[axis.other()]).fold(0.0, f32::max);
    bulk
}

/// The other codes that Unicode has for the shape of a character: radical signs, strokes and the like.
pub fn same_shapes(character: char) -> impl Iterator<Item = char> {
    let own = drawn_shape(character);
    let forms = forms_of(class_of(own)).filter(move |&form| drawn_shape(form) == own);
    std::iter::once(own).chain(forms).filter(move |&form| form != character)
}

/// The shape that the built-in dictionary writes as this character, such as 訁 for 言.
fn side_form(character: char) -> Option<char> {
    forms_of(class_of(character)).find(|&form| respelling(form) == Some(character))
}
