//! Decides which cuts of a part can be trusted.
//!
//! A stray stroke makes a cut only a little less like the part's own glyph, which was never quite like it.
//! But it makes the cut plainly unlike those from other donors. A cut's *dissent* is its difference from the
//! rival that is most like it.

use super::cut::Cut;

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
pub fn may_be_trusted(cut: &Cut) -> bool {
    cut.flaw <= MAX_FLAW || can_be_confirmed(cut)
}

fn can_be_confirmed(cut: &Cut) -> bool {
    cut.flaw <= MAX_FLAW_IF_CONFIRMED && cut.sibling_flaw <= CLEAN_SIBLING_FLAW
}

/// The number of the best of these cuts from different donors, each with the mismatch of its siblings.
pub fn most_trusted(rivals: &[(&Cut, f32)]) -> Option<usize> {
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
