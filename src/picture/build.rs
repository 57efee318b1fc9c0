//! Builds a drawing of a form, by choosing where each part comes from.
//!
//! A part is cut from a donor that has it in the same place, if there is one. Otherwise it is drawn as a
//! whole character, and the layout squeezes it. That drawing is the first of these that can be had:
//!
//! 1. its own glyph, or that of a character with just the same parts;
//! 2. its own parts put together, if they are whole characters that only stand beside each other;
//! 3. a cut from a character that has it anywhere;
//! 4. another font's glyph;
//! 5. its own parts put together, however they lie;
//! 6. a dotted box.

use std::cell::Cell;

use super::drawing::Drawing;
use super::form::Form;
use super::layout::{
    Member, Precedent, arrange, enclose, grow_room, is_dot, lay_over, make_room, natural_room, overlap,
};
use super::parts::{Donation, Donors, Glyphs, Ink, without_strokes};
use super::walls::usual_room;
use crate::font::{BODY, Point, Rect};
use crate::han::{StrokeCounting, unified_form};
use crate::model::ids::{Axis, Layout, Side, Walls};

/// The dotted box, which is a little smaller than a character.
const MISSING_BOX: Rect = Rect::new(100.0, 100.0, 900.0, 900.0);
/// The size of a part inside a dotted box.
const FRAMED_SCALE: f32 = 0.8;
/// A part with up to so many strokes is all a dotted box if some of it is. Loose strokes would only confuse.
const SMALL_PART_STROKES: u32 = 5;
/// A character with up to this bulk each way has strokes of full weight.
const SPARSE_BULK: f32 = 3.5;
/// A donor with no more room than this holds only a dot, as 发 does, and is no model for a bulky inner part.
const DOT_ROOM: f32 = 260.0;
/// Where an inner part goes in the dotted box that stands for its outer one.
const ROOM_IN_MISSING_PART: Rect = Rect::new(0.18, 0.18, 0.82, 0.82);
/// A part that was cut from a character is enlarged toward a character's size, but by no more than this.
const MAX_ENLARGEMENT: f32 = 2.2;
/// A donor whose outer part differs by less than this from ours has as much say in where the inner part goes.
const LIKE_OUTER_MISMATCH: f32 = 0.01;
/// Parts cross in so many ways that a donor is followed only if its other part differs by less than this from ours.
const LIKE_CROSSING_MISMATCH: f32 = 0.45;

pub struct Builder<'a> {
    pub donors: Donors<'a>,
    /// The fonts to turn to for a part that the first can't give.
    pub all_fonts: &'a [Glyphs],
    /// Something has been put together from single strokes, or by a guess at how two parts cross.
    pub is_rough: Cell<bool>,
}

impl Builder<'_> {
    /// Draws an entry by its own tree, whatever its head is known to look like elsewhere.
    pub fn entry(&self, form: &Form) -> Drawing {
        let dictionary = self.donors.dictionary;
        let form = dictionary.with_leaves_opened(form);
        let is_built_in =
            form.character().is_some_and(|head| dictionary.forms_of(head).any(|known| known == form));
        // A radical's sign or a compatibility ideograph is best drawn as the character that it is another code for.
        let is_other_code = form.character().is_some_and(|head| unified_form(head) != head);
        if (form.parts.is_empty() || is_other_code || is_built_in && !is_plain(&form))
            && let Some(drawing) = self.ready_made(&form)
        {
            return drawing;
        }
        self.put_together(&form)
    }

    fn glyphs(&self) -> &Glyphs {
        self.donors.glyphs
    }

    fn strokes(&self, ink: &Ink, donor: Option<char>) -> Drawing {
        let mut drawing = Drawing::of_strokes(ink.outline(), self.glyphs().stems());
        drawing.donors.extend(donor);
        drawing
    }

    fn donated(&self, donation: &Donation) -> Drawing {
        self.strokes(&donation.cut.part, Some(donation.donor))
    }

    /// Draws a part at the size of a whole character.
    fn part(&self, part: &Form) -> Drawing {
        if let Some(drawing) = self.ready_made(part) {
            return drawing;
        }
        let drawing = self.put_together(part);
        let strokes = part.character().and_then(|character| StrokeCounting::Unihan.strokes(character));
        if drawing.has_missing_part() && strokes.is_some_and(|strokes| strokes <= SMALL_PART_STROKES) {
            return Drawing::missing(MISSING_BOX);
        }
        drawing
    }

    /// A part in one piece, unless it can't be had so, or would look better put together.
    fn ready_made(&self, part: &Form) -> Option<Drawing> {
        if let Some(glyph) = self.glyphs().of_part(part) {
            return Some(self.strokes(&glyph.ink, None));
        }
        if part.head.is_none()
            && let Some(twin) = self.donors.whole(part)
        {
            return Some(self.strokes(&self.glyphs().of_character(twin)?.ink, Some(twin)));
        }
        if self.has_plain_parts(part) {
            return None;
        }
        if let Some((donor, ink)) = self.donors.anywhere(part) {
            let mut drawing = self.strokes(&ink, Some(donor));
            let size = ink.bounds().size();
            let enlarged =
                |axis| (size[axis] * MAX_ENLARGEMENT).min(MISSING_BOX.size()[axis]).max(size[axis]);
            drawing.fit(Rect::centred(BODY.centre(), Point::from_fn(enlarged)));
            return Some(drawing);
        }
        self.all_fonts.iter().enumerate().find_map(|(number, font)| {
            let mut drawing = Drawing::of_strokes(font.of_part(part)?.ink.outline(), font.stems());
            drawing.other_fonts.push(number);
            Some(drawing)
        })
    }

    /// Whether a part can be put together from the main font's glyphs, without going down to single strokes.
    fn has_plain_parts(&self, form: &Form) -> bool {
        let is_at_hand = |part: &Form| self.glyphs().of_part(part).is_some() || self.has_plain_parts(part);
        is_plain(form) && form.parts.iter().all(is_at_hand)
    }

    fn put_together(&self, form: &Form) -> Drawing {
        if form.layout == Some(Layout::Overlay) || has_loose_strokes(form) {
            self.is_rough.set(true);
        }
        let Some(layout) = form.layout else { return Drawing::missing(MISSING_BOX) };
        let parts = &form.parts[..];
        let flipped = |signs| {
            let mut drawing = self.part(&parts[0]);
            drawing.flip(signs);
            drawing
        };
        match layout {
            Layout::Sequence(axis) => self.sequence(axis, parts),
            Layout::Enclosure(walls) => self.enclosure(walls, parts),
            Layout::Overlay => {
                // Each part has the weight of a character with only its own strokes.
                let mut drawing = self.overlap(parts);
                let bulk = self.glyphs().bulk(&Form::joining(layout, parts));
                drawing.lighten((SPARSE_BULK / bulk.x.midpoint(bulk.y)).sqrt().min(1.0));
                drawing
            }
            Layout::Mirror => flipped(Point::new(-1.0, 1.0)),
            Layout::HalfTurn => flipped(Point::new(-1.0, -1.0)),
            Layout::Variation => self.part(&parts[0]),
            Layout::Subtraction => self.subtraction(&parts[0], &parts[1]),
        }
    }

    fn sequence(&self, axis: Axis, parts: &[Form]) -> Drawing {
        let parts = self.regrouped(axis, parts);
        let member = |(position, part): (usize, &Form)| {
            let bulk = self.glyphs().bulk(part);
            let Some(donation) = self.donors.in_place(Layout::Sequence(axis), &parts, position) else {
                return Member { drawing: self.part(part), bulk, precedent: None };
            };
            let precedent = Precedent {
                siblings: donation.cut.siblings.each_ref().map(|ink| ink.outline().polygons()),
                sibling_bulk: donation.sibling_bulks.iter().map(|bulk| bulk[axis]).sum(),
                mismatch: donation.mismatch,
            };
            Member { drawing: self.donated(&donation), bulk, precedent: Some(precedent) }
        };
        arrange(axis, parts.iter().enumerate().map(member).collect())
    }

    /// The same sequence in the largest parts that the font has: ⿱艹⿱日大 and ⿳艹日大 are both drawn as 莫 would be.
    fn regrouped(&self, axis: Axis, parts: &[Form]) -> Vec<Form> {
        let layout = Layout::Sequence(axis);
        let mut flat = Vec::new();
        for (position, part) in parts.iter().enumerate() {
            let is_opened = part.layout == Some(layout)
                && self.glyphs().of_part(part).is_none()
                && self.donors.in_place(layout, parts, position).is_none();
            if is_opened {
                flat.extend(self.regrouped(axis, &part.parts));
            } else {
                flat.push(part.clone());
            }
        }

        let mut position = 0;
        while flat.len() > 2 && position + 1 < flat.len() {
            let pair = Form::joining(layout, &flat[position..position + 2]);
            if let Some(twin) = self.donors.whole(&pair) {
                flat.splice(position..position + 2, [Form { head: Form::of_character(twin).head, ..pair }]);
            } else {
                position += 1;
            }
        }
        flat
    }

    fn enclosure(&self, walls: Walls, parts: &[Form]) -> Drawing {
        let layout = Layout::Enclosure(walls);
        let [outer_bulk, inner_bulk] = [0, 1].map(|position| self.glyphs().bulk(&parts[position]));
        let shares = |inner: Point| Point::from_fn(|axis| inner[axis] / (inner[axis] + outer_bulk[axis]));

        let mut outer;
        let mut room;
        let has_room = |donation: &Donation| {
            let size = donation.cut.siblings[1].bounds().size();
            size.x.max(size.y) > DOT_ROOM || inner_bulk.x.max(inner_bulk.y) < SPARSE_BULK
        };
        if let Some(donation) = self.donors.in_place(layout, parts, 0).filter(has_room) {
            outer = self.donated(&donation);
            let growth =
                Point::from_fn(|axis| shares(inner_bulk)[axis] / shares(donation.sibling_bulks[1])[axis]);
            room = grow_room(&mut outer, donation.cut.siblings[1].bounds(), growth);
        } else {
            outer = self.part(&parts[0]);
            if outer.is_all_missing() {
                // The inner part leans toward the open sides, to show how it is enclosed.
                let room = BODY.part(ROOM_IN_MISSING_PART.toward(usual_room(walls), 0.5));
                return enclose(Drawing::missing(BODY), self.part(&parts[1]), room);
            }
            let natural = natural_room(&outer, walls, shares(inner_bulk));
            let is_split = parts[0].layout.is_some_and(|own| matches!(own, Layout::Sequence(_)))
                && walls == Walls::ALL_ROUND;
            if (natural.is_none() || is_split)
                && self.has_plain_parts(&parts[0])
                && let Some(regrouped) = inner_part_moved_down(walls, &parts[0], &parts[1])
            {
                return self.put_together(&regrouped);
            }
            room = natural.unwrap_or_else(|| make_room(&mut outer, walls, shares(inner_bulk)));
        }

        let Some(donation) = self.donors.in_place(layout, parts, 1) else {
            return enclose(outer, self.part(&parts[1]), room);
        };
        // The inner part's own donor knows better how large it should be, as 口 is small even in a large room.
        let donors_place = donation.cut.part.bounds();
        if donation.mismatch < LIKE_OUTER_MISMATCH {
            room = room.toward(donors_place, 0.5);
        } else {
            let size = Point::from_fn(|axis| room.size()[axis].min(donors_place.size()[axis]));
            room = room.toward(Rect::centred(room.centre(), size), 0.5);
        }
        enclose(outer, self.donated(&donation), room)
    }

    /// A donor serves only if the other part lies in the first one's spaces there, as 从 does in 巫.
    fn overlap(&self, parts: &[Form]) -> Drawing {
        let drawings = [0, 1].map(|position| self.part(&parts[position]));
        // Where a donor has room for a dot, this character may have a stroke.
        if drawings.iter().any(|drawing| is_dot(drawing.bounds().size())) {
            return overlap(drawings);
        }
        let donations = (0..2)
            .filter_map(|position| Some((self.donors.in_place(Layout::Overlay, parts, position)?, position)));
        let alike = donations.filter(|(donation, _)| donation.mismatch < LIKE_CROSSING_MISMATCH);
        match alike.min_by(|a, b| a.0.mismatch.total_cmp(&b.0.mismatch)) {
            Some((donation, position)) => {
                let place = donation.cut.siblings[1 - position].bounds();
                lay_over(self.donated(&donation), drawings[1 - position].clone(), place)
            }
            None => overlap(drawings),
        }
    }

    /// If the strokes can't be told from the rest, the whole is drawn, with a dotted box to say that it isn't right.
    fn subtraction(&self, whole: &Form, strokes: &Form) -> Drawing {
        if let Some(ink) = without_strokes(self.glyphs(), whole, strokes) {
            return self.strokes(&ink, whole.character());
        }
        if let Some(rest) = without_part(whole, strokes) {
            return self.part(&rest);
        }
        let mut drawing = self.part(whole);
        drawing.fit(Rect::centred(BODY.centre(), drawing.bounds().size() * FRAMED_SCALE));
        drawing.add(Drawing::missing(BODY));
        drawing
    }
}

/// Whether a form's layout says all about how its parts lie. It doesn't if they cross, or are single strokes.
fn is_plain(form: &Form) -> bool {
    matches!(form.layout, Some(Layout::Sequence(_) | Layout::Enclosure(_))) && !has_loose_strokes(form)
}

/// Whether some part is a single stroke, whose size and place no layout tells. 一 always spans its room.
fn has_loose_strokes(form: &Form) -> bool {
    let is_stroke = |c: char| c != '一' && StrokeCounting::Unihan.strokes(c) == Some(1);
    form.parts.iter().filter_map(Form::character).any(is_stroke)
}

// Other ways to write a form, which are easier to draw.

/// The same character, with the inner part joined to one of the outer part's own parts.
///
/// 麻 has no room left for 石, but ⿸麻石 is ⿸广⿱林石. Likewise ⿺礼口 is ⿰礻⿺乚口, and ⿴衣果 is ⿳亠果𧘇.
fn inner_part_moved_down(walls: Walls, outer: &Form, inner: &Form) -> Option<Form> {
    let layout = outer.layout?;
    let mut parts = outer.parts.to_vec();
    match layout {
        Layout::Enclosure(own_walls) if own_walls == walls => {
            let axis = if walls.has(Side::Bottom) && walls.has(Side::Left) != walls.has(Side::Right) {
                Axis::X
            } else {
                Axis::Y
            };
            let mut pair = [parts[1].clone(), inner.clone()];
            if walls.along(axis) == [false, true] {
                pair.reverse();
            }
            parts[1] = Form::joining(Layout::Sequence(axis), &pair);
        }
        Layout::Sequence(axis) if walls.along(axis) == [true, true] && parts.len() == 2 => {
            parts.insert(1, inner.clone());
        }
        Layout::Sequence(axis) => {
            let position = match walls.along(axis) {
                [true, false] => parts.len() - 1,
                [false, true] if axis == Axis::X => 0,
                _ => return None,
            };
            parts[position] =
                Form::joining(Layout::Enclosure(walls), &[parts[position].clone(), inner.clone()]);
        }
        _ => return None,
    }
    Some(Form::joining(layout, &parts))
}

/// What is left of a form that has these strokes as one of its own parts, as 大 is of 太 without 丶.
fn without_part(whole: &Form, strokes: &Form) -> Option<Form> {
    let mut parts = whole.parts.to_vec();
    parts.remove(parts.iter().rposition(|part| part == strokes)?);
    let layout = whole.layout.filter(|&layout| layout != Layout::Subtraction && !parts.is_empty())?;
    Some(Form::joining(layout, &parts))
}
