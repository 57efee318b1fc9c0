//! Chooses the character to cut a part from.
//!
//! The best donor has the part in the same place, beside siblings that are like the wanted ones, and gives
//! a clean cut. There may be a thousand candidates, so they are narrowed in three steps, each dearer than
//! the last: by the siblings' strokes and structure, by the siblings' glyphs, and by cutting.

use std::sync::Arc;

use super::cut::{Cut, cut};
use super::dictionary::{Dictionary, Occurrence, Role, Summary};
use super::glyphs::Glyphs;
use super::ink::Ink;
use crate::font::Point;
use crate::model::ids::{Axis, Layout};
use crate::model::index::PartId;
use crate::picture::form::Form;
use crate::support::memo::Memo;

/// How many candidates have their siblings' glyphs read, and how many of those may be cut.
const SHORTLIST: usize = 20;
const MAX_CUTS: usize = 12;
/// So many good cuts are compared with each other.
const RIVALS: usize = 4;

// What makes siblings differ, by their summaries. The unit is the difference in strokes over their sum.
const OTHER_OPERATOR_COST: f32 = 0.12;
const OTHER_END_COST: f32 = 0.08;
const OTHER_HEAD_COST: f32 = 0.1;

// What makes them differ by their glyphs. The unit is the difference in bulk along the axis over its sum.
const CROSSWISE_BULK_COST: f32 = 0.3;
const SHAPE_COST: f32 = 0.6;
const SUMMARY_COST: f32 = 0.4;
/// The distance between two shapes of which one has no glyph: that of two unrelated parts.
const UNKNOWN_DISTANCE: f32 = 0.25;

/// A part that has no glyph is looked for down to this depth in other characters.
const MAX_NESTING: usize = 3;
/// So many characters are cut at each depth. That is done once for a part, and may save it from being a dotted box.
const MAX_CUTS_ANYWHERE: usize = 64;

/// A part that has been cut from a character, where it was in that character.
pub struct Donation {
    pub donor: char,
    pub cut: Arc<Cut>,
    /// The bulk of the donor's siblings before the part, and of those after it.
    pub sibling_bulks: [Point; 2],
    /// How unlike the wanted siblings the donor's are. 0 means that they are the same.
    pub mismatch: f32,
}

#[derive(Clone, Copy)]
struct Candidate {
    occurrence: Occurrence,
    siblings: [Summary; 2],
}

/// What has been learnt of one font's donors.
#[derive(Default)]
pub struct DonorMemos {
    candidates: Memo<(Form, Layout, Role), Arc<[Candidate]>>,
    cuts: Memo<Occurrence, Option<Arc<Cut>>>,
    found_anywhere: Memo<Form, Option<(char, Ink)>>,
}

#[derive(Clone, Copy)]
pub struct Donors<'a> {
    pub dictionary: Dictionary<'a>,
    pub glyphs: &'a Glyphs,
    pub memos: &'a DonorMemos,
}

impl Donors<'_> {
    /// The best donation of the part at `position` among these.
    pub fn in_place(self, layout: Layout, parts: &[Form], position: usize) -> Option<Donation> {
        let wanted = Form::siblings(layout, parts, position);
        let summaries =
            wanted.each_ref().map(|sibling| sibling.as_ref().map(Summary::of).unwrap_or_default());
        let candidates = self.candidates(&parts[position], layout, Role::of(position, parts.len()));
        let rough_cost = |candidate: &Candidate| -> f32 {
            summaries.iter().zip(&candidate.siblings).map(|(a, b)| summary_mismatch(a, b)).sum()
        };
        let mut rough: Vec<_> =
            candidates.iter().map(|found| (rough_cost(found), found.occurrence)).collect();
        keep_cheapest(&mut rough, SHORTLIST);

        let mut shortlist = Vec::new();
        for (rough_cost, occurrence) in rough {
            let offered =
                Form::siblings(layout, &self.dictionary.form(occurrence.parent).parts, occurrence.position);
            let pairs = wanted.iter().flatten().zip(offered.iter().flatten());
            let mismatch: f32 = pairs.map(|(a, b)| self.glyph_mismatch(a, b, layout)).sum();
            shortlist.push((mismatch + rough_cost * SUMMARY_COST, (occurrence, offered)));
        }
        keep_cheapest(&mut shortlist, MAX_CUTS);

        let cuts = shortlist.into_iter().filter_map(|(mismatch, (occurrence, offered))| {
            Some(Donation {
                cut: self.cut_from_entry(occurrence)?,
                donor: self.dictionary.character(occurrence.parent)?,
                sibling_bulks: offered
                    .map(|form| form.map(|form| self.glyphs.bulk(&form)).unwrap_or_default()),
                mismatch,
            })
        });
        best_of(cuts)
    }

    /// A character of the font that has just these parts, put together in this way. One that has other parts in
    /// some region won't do, since the font may have that form: 臭 has 犬 in China and 大 in Japan.
    pub fn whole(self, form: &Form) -> Option<char> {
        let spelt_alike = self.dictionary.spelt_like(form);
        let mut characters = spelt_alike.iter().filter_map(|id| self.dictionary.character(id));
        characters
            .find(|&character| self.glyphs.of_character(character).is_some() && self.has_one_form(character))
    }

    /// Whether all the character's forms have the same parts at the top.
    fn has_one_form(self, character: char) -> bool {
        let heads_of_parts = |form: Form| form.parts.iter().map(|part| part.head.clone()).collect::<Vec<_>>();
        let mut forms = self.dictionary.forms_of(character).map(heads_of_parts);
        let first = forms.next();
        forms.all(|other| Some(&other) == first.as_ref())
    }

    /// A part from whichever character gives it most cleanly, in any place, and that character.
    pub fn anywhere(self, part: &Form) -> Option<(char, Ink)> {
        self.memos.found_anywhere.get_or_make(part.clone(), |_| {
            // The first level has the places of the part, the next those of its parents, and so on.
            let mut levels: Vec<Vec<Occurrence>> = Vec::new();
            let mut children = self.dictionary.parts_like(part);
            for _ in 0..MAX_NESTING {
                let level = self.dictionary.occurrences(&children, |_, _| true);
                let in_donors = level.iter().filter(|occurrence| self.is_donor(occurrence.parent));
                let cuts = in_donors.take(MAX_CUTS_ANYWHERE).filter_map(|&top| {
                    let cut = Arc::new(self.cut_along(&self.path_down(top, &levels)?)?);
                    let donor = self.dictionary.character(top.parent)?;
                    Some(Donation { donor, cut, sibling_bulks: Default::default(), mismatch: 0.0 })
                });
                if let Some(Donation { donor, cut, .. }) = best_of(cuts) {
                    return Some((donor, cut.part.clone()));
                }
                let parents = level.iter().map(|occurrence| occurrence.parent);
                children = parents.filter(|&id| !self.dictionary.is_entry(id)).collect();
                levels.push(level);
            }
            None
        })
    }

    /// The steps from an occurrence down through the levels below it, of which the lowest is first.
    fn path_down(self, top: Occurrence, levels: &[Vec<Occurrence>]) -> Option<Vec<Occurrence>> {
        let mut path = vec![top];
        for level in levels.iter().rev() {
            let child = self.dictionary.child(*path.last()?);
            path.push(*level.iter().find(|occurrence| occurrence.parent == child)?);
        }
        Some(path)
    }

    fn candidates(self, part: &Form, layout: Layout, role: Role) -> Arc<[Candidate]> {
        // A part with a head is looked up by that alone.
        let key = if part.head.is_some() {
            Form { head: part.head.clone(), ..Form::default() }
        } else {
            part.clone()
        };
        self.memos.candidates.get_or_make((key, layout, role), |_| {
            let parts = self.dictionary.parts_like(part);
            let occurrences = self.dictionary.occurrences(&parts, |a, b| (a, b) == (layout, role));
            let in_font = occurrences.into_iter().filter(|occurrence| self.is_donor(occurrence.parent));
            in_font
                .map(|occurrence| Candidate { occurrence, siblings: self.dictionary.siblings(occurrence) })
                .collect()
        })
    }

    fn is_donor(self, id: PartId) -> bool {
        self.dictionary.is_entry(id)
            && self.dictionary.character(id).is_some_and(|character| self.glyphs.typeface.has(character))
    }

    fn cut_from_entry(self, occurrence: Occurrence) -> Option<Arc<Cut>> {
        self.memos.cuts.get_or_make(occurrence, |_| self.cut_along(&[occurrence]).map(Arc::new))
    }

    /// Cuts an entry's glyph down to a part, a level at a time. The flaw is the worst on the way.
    fn cut_along(self, path: &[Occurrence]) -> Option<Cut> {
        let glyph = self.glyphs.of_character(self.dictionary.character(path[0].parent)?)?;
        let mut latest: Option<Cut> = None;
        for step in path {
            let ink = latest.as_ref().map_or(&glyph.ink, |cut| &cut.part);
            let form = self.dictionary.form(step.parent);
            let mut next = cut(self.glyphs, ink, &form, step.position)?;
            if !may_be_trusted(&next) || self.has_other_form(&next, &form, step.position) {
                return None;
            }
            if let Some(outer) = latest {
                next.flaw = next.flaw.max(outer.flaw);
                next.sibling_flaw = next.sibling_flaw.max(outer.sibling_flaw);
            }
            latest = Some(next);
        }
        latest
    }

    /// Whether the font has drawn another region's part here, as it has if 神 is taken for ⿰示申 but has 礻.
    fn has_other_form(self, cut: &Cut, form: &Form, position: usize) -> bool {
        let Some(donor) = form.character() else { return false };
        let flaw_as = |form: &Form| cut.flaw_as(&self.glyphs.likeness(&form.parts[position]));
        let is_rival = |other: &Form| {
            other.layout == form.layout
                && other.parts.len() == form.parts.len()
                && other.parts[position] != form.parts[position]
        };
        self.dictionary.forms_of(donor).filter(is_rival).any(|other| flaw_as(&other) < flaw_as(form))
    }

    fn glyph_mismatch(self, a: &Form, b: &Form, layout: Layout) -> f32 {
        let bulks = [a, b].map(|form| self.glyphs.bulk(form));
        let differ = |axis: Axis| relative_difference(bulks[0][axis], bulks[1][axis]);
        let bulk_cost = match layout {
            Layout::Sequence(axis) => differ(axis) + differ(axis.other()) * CROSSWISE_BULK_COST,
            _ => differ(Axis::X).midpoint(differ(Axis::Y)),
        };
        let distance = match [a, b].map(|form| self.glyphs.of_part(form)) {
            [Some(a), Some(b)] => a.signature().distance(b.signature()),
            _ if a == b => 0.0,
            _ => UNKNOWN_DISTANCE,
        };
        bulk_cost + distance * SHAPE_COST
    }
}

/// The best of the first few donations. A character with several forms counts once.
fn best_of(donations: impl Iterator<Item = Donation>) -> Option<Donation> {
    let mut rivals: Vec<Donation> = Vec::new();
    for donation in donations {
        if rivals.iter().all(|rival| rival.donor != donation.donor) {
            rivals.push(donation);
        }
        if rivals.len() == RIVALS {
            break;
        }
    }
    let costed: Vec<(&Cut, f32)> = rivals.iter().map(|rival| (&*rival.cut, rival.mismatch)).collect();
    let best = most_trusted(&costed)?;
    Some(rivals.swap_remove(best))
}

fn summary_mismatch(a: &Summary, b: &Summary) -> f32 {
    if a.head.is_some() && a.head == b.head || a.strokes + b.strokes == 0 {
        return 0.0;
    }
    let other_ends = a.ends.iter().zip(b.ends).filter(|&(&a, b)| a.is_none() || a != b).count();
    let operator_cost = if a.layout == b.layout { 0.0 } else { OTHER_OPERATOR_COST };
    let strokes_cost = relative_difference(a.strokes as f32, b.strokes as f32);
    OTHER_HEAD_COST + strokes_cost + operator_cost + other_ends as f32 * OTHER_END_COST
}

fn relative_difference(a: f32, b: f32) -> f32 {
    (a - b).abs() / (a + b)
}

/// Leaves the cheapest few, in order.
fn keep_cheapest<T>(costed: &mut Vec<(f32, T)>, count: usize) {
    if costed.len() > count {
        costed.select_nth_unstable_by(count, |a, b| a.0.total_cmp(&b.0));
        costed.truncate(count);
    }
    costed.sort_by(|a, b| a.0.total_cmp(&b.0));
}

// Decides which cuts of a part can be trusted.
//
// A stray stroke makes a cut only a little less like the part's own glyph, which was never quite like it.
// But it makes the cut plainly unlike those from other donors. A cut's *dissent* is its difference from the
// rival that is most like it.

/// A cut with a greater flaw is likely to have a stroke too many or too few.
const MAX_FLAW: f32 = 0.125;
/// The dissent of a cut that has no rival, and the most that any has.
const MAX_DISSENT: f32 = 0.05;
/// How much of its dissent counts toward a cut's flaw.
const DISSENT_FLAW: f32 = 0.6;

/// Some parts change shape in their place, as 穴 does on top. Such a cut may have this flaw, if its siblings
/// are nearly perfect and a rival agrees with it closely.
const MAX_FLAW_IF_CONFIRMED: f32 = 0.19;
const CLEAN_SIBLING_FLAW: f32 = 0.065;
const CLOSE_AGREEMENT: f32 = 0.02;

// What flaw and dissent cost, on the scale of a mismatch between siblings.
const FLAW_COST: f32 = 3.0;
const DISSENT_COST: f32 = 6.0;

/// Whether a cut is good enough to be compared with its rivals.
fn may_be_trusted(cut: &Cut) -> bool {
    cut.flaw <= MAX_FLAW || can_be_confirmed(cut)
}

fn can_be_confirmed(cut: &Cut) -> bool {
    cut.flaw <= MAX_FLAW_IF_CONFIRMED && cut.sibling_flaw <= CLEAN_SIBLING_FLAW
}

/// The number of the best of these cuts from different donors, each with the mismatch of its siblings.
fn most_trusted(rivals: &[(&Cut, f32)]) -> Option<usize> {
    let mut costs = Vec::new();
    for (number, &(cut, mismatch)) in rivals.iter().enumerate() {
        let others = rivals[..number].iter().chain(&rivals[number + 1..]);
        let dissent = others.map(|(other, _)| cut.difference(other)).fold(MAX_DISSENT, f32::min);
        let is_confirmed = dissent <= CLOSE_AGREEMENT && can_be_confirmed(cut);
        if is_confirmed || cut.flaw + dissent * DISSENT_FLAW <= MAX_FLAW {
            costs.push((number, mismatch + cut.flaw * FLAW_COST + dissent * DISSENT_COST));
        }
    }
    costs.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map(|(number, _)| number)
}
