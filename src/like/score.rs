//! Prices the differences between a described figure and an entry's.

use super::align::{Alignment, Grain, Piece, Sought, State, leaves_scrap};
use super::costs::{
    CRUMB, Cost, EXTRA, LACKING, RARE, RARE_LISTED, REPLACED, TWIN, TYPABLE, UNDER_UNKNOWN, UNENCODED,
    UNKNOWN, UNLISTED,
};
use super::figure::{Figure, Role};
use super::placement::{is_same, misplacement};
use crate::han;
use crate::profile::{Class, NO_CLASS};

/// The lowest is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub distance: Cost,
    /// How many parts are in another form than was typed, which only settles a tie.
    pub other_forms: u32,
}

/// In the order of writing, so 林 and 木 come as 森's do.
fn strokes(figure: &Figure) -> impl Iterator<Item = Class> {
    (0..figure.nodes.len()).filter(|&id| figure.is_leaf(id)).map(|id| figure.nodes[id].class)
}

#[derive(Default)]
pub struct Scorer {
    pub alignment: Alignment,
    lacking: Vec<usize>,
    extra: Vec<usize>,
}

impl Scorer {
    /// `None` if the entry has too little to do with the description, or is further than `worst`.
    pub fn score(&mut self, sought: &Sought, entry: &Figure, commonness: u8, worst: Cost) -> Option<Score> {
        let figure = &sought.figure;
        self.alignment.pair_parts(sought, entry, Grain::Fine);
        let is_list = figure.is_list();
        let (mut distance, mut shared, mut other_forms) = (0, 0, 0);
        for piece in &self.alignment.pieces {
            let (said, seen) = (&figure.nodes[piece.sought], &entry.nodes[piece.found]);
            let is_crumb = said.role == Role::Inner && said.ink <= 2;
            let is_torn =
                is_crumb || (seen.ink <= 2 && leaves_scrap(&self.alignment.found, entry, piece.found));
            distance += piece.cost + if is_torn { CRUMB } else { 0 };
            shared += if is_crumb { said.ink } else { 2 * said.ink };
            other_forms += u32::from(
                said.form
                    .is_some_and(|form| Some(form) != seen.form && (!is_list || form as u32 != said.class)),
            );
        }
        let is_unknown =
            |id: &usize| figure.nodes[*id].role == Role::Unknown && self.alignment.sought[*id] == State::Free;
        let unknown: u32 = (0..figure.nodes.len()).filter(is_unknown).map(|id| figure.nodes[id].ink).sum();
        // At least a quarter of the described ink must be there, and odd strokes count half.
        if shared == 0 || 2 * shared < figure.ink() - unknown {
            return None;
        }
        let is_guessed = || {
            self.alignment
                .pieces
                .iter()
                .any(|piece| piece.cost > 0 && matches!(figure.nodes[piece.sought].role, Role::Called(_)))
        };
        if is_same([figure, entry], [0, 0]) && !is_guessed() {
            distance = 0;
        } else {
            distance += self.pair_left_overs(sought, entry);
            if distance > worst {
                return None;
            }
            let is_in_order = is_list && distance == 0 && strokes(figure).eq(strokes(entry));
            distance += misplacement(&self.alignment.pieces, figure, entry, is_in_order);
            if distance == 0 && self.has_twins(figure, entry) {
                distance = TWIN;
            }
        }
        distance += figure.doubt;
        if distance > 0 {
            // Common characters seldom have a part that is not encoded.
            let oddity = if sought.has_unencoded_part() { commonness } else { !commonness };
            distance += distance.min(if is_list { RARE_LISTED } else { RARE }) * u32::from(oddity) / 255;
        }
        Some(Score { distance, other_forms })
    }

    /// Pairs what is left on both sides by its place, and returns the cost of all that is left.
    pub fn pair_left_overs(&mut self, described: &Sought, entry: &Figure) -> Cost {
        let (figure, is_list) = (&described.figure, described.figure.is_list());
        self.lacking.clear();
        self.lacking.extend(self.alignment.lacking(figure));
        self.extra.clear();
        self.extra.extend(self.alignment.extra(entry));
        let (mut cost, mut lacking_ink, mut extra_ink, mut has_unknown) = (0, 0, 0, false);
        for &sought in &self.lacking {
            let said = &figure.nodes[sought];
            let is_unknown = said.role == Role::Unknown;
            let misfit = |&place: &usize| {
                let found = self.extra[place];
                let size = if is_unknown { 0 } else { 16 * entry.nodes[found].ink.abs_diff(said.ink) };
                described.displacement(sought, entry, found) + size
            };
            let Some(place) = (0..self.extra.len()).min_by_key(misfit) else {
                lacking_ink += said.ink;
                continue;
            };
            let found = self.extra.swap_remove(place);
            self.alignment.add(Piece { sought, found, cost: 0 }, figure, entry);
            let seen = &entry.nodes[found];
            let is_opaque = |figure: &Figure, id: usize| {
                figure.is_leaf(id) && figure.nodes[id].form.is_none() && figure.nodes[id].role == Role::Inner
            };
            if is_unknown {
                // A part that someone had to give a name to is hardly one that can be typed.
                let surprise = match seen.form {
                    _ if said.class == NO_CLASS || is_opaque(entry, found) => 0,
                    Some(form) => TYPABLE * (128 + u32::from(han::commonness(form))) / 383,
                    None => seen.ink / 2,
                };
                (cost, has_unknown) = (cost + UNKNOWN + surprise, true);
            } else if is_opaque(figure, sought) || is_opaque(entry, found) {
                let shared = said.ink.min(seen.ink);
                cost += shared * UNENCODED;
                (lacking_ink, extra_ink) = (lacking_ink + said.ink - shared, extra_ink + seen.ink - shared);
            } else {
                (lacking_ink, extra_ink) = (lacking_ink + said.ink, extra_ink + entry.nodes[found].ink);
            }
        }
        let unpaired: u32 = self.extra.iter().map(|&id| entry.nodes[id].ink).sum();
        let replaced = lacking_ink.min(extra_ink);
        let each_extra = match () {
            _ if has_unknown => UNDER_UNKNOWN,
            _ if is_list => UNLISTED,
            _ => EXTRA,
        };
        cost + replaced * REPLACED
            + (lacking_ink - replaced) * LACKING
            + (extra_ink - replaced + unpaired) * each_extra
    }

    /// Whether a named part was matched, piece by piece, with one of another name.
    fn has_twins(&self, figure: &Figure, entry: &Figure) -> bool {
        let named = |figure: &Figure, states: &[State]| -> Vec<(u32, u32)> {
            let split = figure
                .nodes
                .iter()
                .zip(states)
                .filter(|(node, state)| **state == State::Split && node.class != NO_CLASS);
            split.map(|(node, _)| (node.ink_before, node.ink)).collect()
        };
        let seen = named(entry, &self.alignment.found);
        named(figure, &self.alignment.sought).iter().any(|said| seen.contains(said))
    }
}
