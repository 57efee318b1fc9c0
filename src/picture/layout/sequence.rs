//! Sets parts side by side, or one above another.
//!
//! Each part asks for a size: the one that it had in its donor, or else its share by bulk. Neighbours are
//! then set as closely as their profiles allow, and what is over or short is shared out, mostly among the
//! parts whose sizes were least sure.

use super::small_parts::THIN_PART;
use crate::font::{BODY, EM, Point, Polygon, Rect};
use crate::model::ids::Axis;
use crate::picture::drawing::Drawing;

/// Neighbours take up this share of the slack between their profiles. All of it would knit them together.
const INTERLOCK: f32 = 0.7;
/// The spacing of parts that have no donors: the gap between their boxes, plus the slack that is taken up.
const USUAL_SPACING: Point = Point::new(28.0, 36.0);
/// The ink of neighbours stays this far apart, so that they can be told from each other.
const LEAST_GAP: f32 = 8.0;
/// Parts that can't grow, as in ⿱一一, are moved apart, but by no more than this.
const MAX_EXTRA_GAP: f32 = 330.0;

/// How far a donor's part follows the change from its share of the donor's bulk to its share of this one's.
const BULK_CORRECTION: f32 = 0.6;
/// The doubt in a part's size is its donor's mismatch and this much more.
const LEAST_DOUBT: f32 = 0.1;
/// The doubt in the size of a part that has no donor.
const DOUBT_WITHOUT_DONOR: f32 = 1.6;
/// No part is stretched to more than this many times its size, or squeezed to less than this of what it asked for.
const MAX_GROWTH: f32 = 1.6;
const MAX_SHRINKING: f32 = 0.3;
/// Sizes and gaps depend on each other, and agree well after so many rounds.
const ROUNDS: usize = 3;

/// A part with this much bulk across the axis keeps its full breadth when it is squeezed. One with less, such
/// as 口, gives up some to keep its proportions.
const FULL_BREADTH_BULK: f32 = 4.2;
const BREADTH_GIVEN_UP: f32 = 0.9;

/// How a part stood in the donor that it was cut from.
pub struct Precedent {
    /// The shapes of the siblings before it and after it. Either may be empty.
    pub siblings: [Vec<Polygon>; 2],
    /// The bulk of all those siblings along the axis.
    pub sibling_bulk: f32,
    pub mismatch: f32,
}

pub struct Member {
    /// The part where its donor had it, or else at a character's full size.
    pub drawing: Drawing,
    pub bulk: Point,
    pub precedent: Option<Precedent>,
}

/// A member with what it asks for along the axis.
struct Slot {
    drawing: Drawing,
    profile: Profile,
    /// Where it would start and end, if it were the first or the last.
    outer_edges: [f32; 2],
    size: f32,
    size_limits: [f32; 2],
    doubt: f32,
    /// The spacing that its donor had before it and after it.
    spacings: [Option<f32>; 2],
}

pub fn arrange(axis: Axis, members: Vec<Member>) -> Drawing {
    let total_bulk: f32 = members.iter().map(|member| member.bulk[axis]).sum();
    let mut slots: Vec<Slot> =
        members.into_iter().map(|member| Slot::new(axis, member, total_bulk)).collect();
    let start = slots[0].outer_edges[0];
    let room = slots[slots.len() - 1].outer_edges[1] - start;

    let gaps =
        |slots: &[Slot]| -> Vec<f32> { slots.windows(2).map(|two| gap(axis, &two[0], &two[1])).collect() };
    let spare = |slots: &[Slot]| room - slots.iter().map(|slot| slot.size).chain(gaps(slots)).sum::<f32>();
    for _ in 0..ROUNDS {
        let spare = spare(&slots);
        let total_give: f32 = slots.iter().map(Slot::give).sum();
        for slot in &mut slots {
            let [least, most] = slot.size_limits;
            slot.size = (slot.size + spare * slot.give() / total_give).min(most).max(least);
        }
    }

    let extra_gap = (spare(&slots) / (slots.len() - 1) as f32).clamp(0.0, MAX_EXTRA_GAP);
    let gaps = gaps(&slots).into_iter().chain([0.0]);
    let mut whole = Drawing::default();
    let mut position = start;
    for (mut slot, gap) in slots.into_iter().zip(gaps) {
        let mut rect = slot.drawing.bounds();
        rect.min[axis] = position;
        rect.max[axis] = position + slot.size;
        slot.drawing.fit(rect);
        whole.add(slot.drawing);
        position += slot.size + gap + extra_gap;
    }

    // If the parts couldn't be made to fill the room, they are centred in it or squeezed into it.
    let mut rect = whole.bounds();
    let size = rect.size()[axis].min(room);
    rect.min[axis] = start + (room - size) / 2.0;
    rect.max[axis] = rect.min[axis] + size;
    whole.fit(rect);
    whole
}

impl Slot {
    fn new(axis: Axis, member: Member, total_bulk: f32) -> Slot {
        let Member { mut drawing, bulk, precedent } = member;
        let bounds = drawing.bounds();
        let own_size = bounds.size()[axis];
        let share = bulk[axis] / total_bulk;
        let is_thin = own_size < THIN_PART && bulk[axis] < bulk[axis.other()].max(FULL_BREADTH_BULK / 2.0);

        let mut outer_edges = [bounds.min[axis], bounds.max[axis]];
        let mut size;
        let mut doubt = DOUBT_WITHOUT_DONOR;
        if let Some(precedent) = &precedent {
            let donor_share = bulk[axis] / (bulk[axis] + precedent.sibling_bulk);
            size = own_size * (1.0 + (share / donor_share - 1.0) * BULK_CORRECTION);
            doubt = precedent.mismatch + LEAST_DOUBT;
        } else {
            size = own_size.min(BODY.size()[axis] * share);
            // The margins of its glyph shrink with it.
            outer_edges[0] = BODY.min[axis] + (outer_edges[0] - BODY.min[axis]) * share;
            outer_edges[1] = BODY.max[axis] + (outer_edges[1] - BODY.max[axis]) * share;
            if !is_thin {
                drawing.fit(narrowed(bounds, axis.other(), bulk, share));
            }
        }
        let mut size_limits = [size * MAX_SHRINKING, own_size * MAX_GROWTH];
        if is_thin {
            size = own_size;
            size_limits = [size; 2];
        }

        let polygons = drawing.polygons();
        let spacings = match &precedent {
            Some(Precedent { siblings: [before, after], .. }) => {
                [spacing(axis, before, &polygons), spacing(axis, &polygons, after)]
            }
            None => [None; 2],
        };
        Slot {
            drawing,
            profile: Profile::of(&polygons, axis),
            outer_edges,
            size,
            size_limits,
            doubt,
            spacings,
        }
    }

    /// How much of what is over or short falls to this slot.
    fn give(&self) -> f32 {
        let [least, most] = self.size_limits;
        if least < most { (self.size * self.doubt).max(f32::EPSILON) } else { f32::EPSILON }
    }
}

/// The bounds of a part that is to be squeezed to `share`, once it has given up some of its breadth.
fn narrowed(bounds: Rect, across: Axis, bulk: Point, share: f32) -> Rect {
    let simplicity = (1.0 - bulk[across] / FULL_BREADTH_BULK).max(0.0);
    // A part that reaches the edges, such as 艹 or 亠, is meant to span its neighbours.
    let compactness = (1.0 - bounds.size()[across] / BODY.size()[across]).max(0.0).sqrt();
    let mut size = bounds.size();
    size[across] *=
        1.0 - (simplicity + compactness).min(1.0) * compactness * (1.0 - share) * BREADTH_GIVEN_UP;
    Rect::centred(bounds.centre(), size)
}

/// The spacing of two shapes where they stand, if there are both.
fn spacing(axis: Axis, first: &[Polygon], second: &[Polygon]) -> Option<f32> {
    let bounds = |polygons: &[Polygon]| polygons.iter().map(Polygon::bounds).reduce(Rect::union);
    let [before, after] = [bounds(first)?, bounds(second)?];
    let slack =
        Profile::of(first, axis).slack(&Profile::of(second, axis), before.size()[axis], after.size()[axis]);
    Some(after.min[axis] - before.max[axis] + slack * INTERLOCK)
}

/// The gap between the boxes of two neighbours, which is negative if they interlock.
fn gap(axis: Axis, first: &Slot, second: &Slot) -> f32 {
    let mut sum = USUAL_SPACING[axis] / DOUBT_WITHOUT_DONOR;
    let mut total_trust = 1.0 / DOUBT_WITHOUT_DONOR;
    for (spacing, doubt) in [(first.spacings[1], first.doubt), (second.spacings[0], second.doubt)] {
        if let Some(spacing) = spacing {
            sum += spacing / doubt;
            total_trust += 1.0 / doubt;
        }
    }
    let slack = first.profile.slack(&second.profile, first.size, second.size);
    (sum / total_trust - slack * INTERLOCK).max(LEAST_GAP - slack)
}

// The two sides of a shape as seen along an axis, which tell how closely a neighbour can be set.

/// The em square is cut into so many bands along the axis, each thinner than a stroke.
const BANDS: usize = 40;
const BAND_WIDTH: f32 = EM / BANDS as f32;

struct Profile {
    /// For each band, how far its ink is from the start of the shape and from its end, in shares of its size.
    insets: [[f32; 2]; BANDS],
}

impl Profile {
    pub fn of(polygons: &[Polygon], axis: Axis) -> Profile {
        let bounds = polygons.iter().fold(Rect::EMPTY, |bounds, polygon| bounds.union(polygon.bounds()));
        let size = bounds.size()[axis].max(1.0);
        let mut insets = [[1.0f32; 2]; BANDS];
        for edge in polygons.iter().flat_map(|polygon| polygon.edges(BAND_WIDTH)) {
            let band = ((edge.middle[axis.other()] / BAND_WIDTH) as usize).min(BANDS - 1);
            let share = (edge.middle[axis] - bounds.min[axis]) / size;
            let [from_start, from_end] = &mut insets[band];
            *from_start = from_start.min(share);
            *from_end = from_end.min(1.0 - share);
        }
        Profile { insets }
    }

    /// How far the next shape's box can reach into this one's before their ink meets, if they have these sizes.
    pub fn slack(&self, next: &Profile, size: f32, next_size: f32) -> f32 {
        let mut slack = size.min(next_size);
        for (band, [_, from_end]) in self.insets.iter().enumerate() {
            for [from_start, _] in &next.insets[band.saturating_sub(1)..(band + 2).min(BANDS)] {
                slack = slack.min(from_end * size + from_start * next_size);
            }
        }
        slack
    }
}
