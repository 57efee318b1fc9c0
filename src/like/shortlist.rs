//! Picks the few entries that are worth aligning.
//!
//! Every entry gets a byte of votes: for each described part that it has, the more the rarer the part
//! is; for having about the right number of strokes; and for having just the described strokes.

use std::rc::Rc;

use super::align::{Choice, Sought};
use super::costs::ALIKE;
use super::description::Joint;
use super::figure::{Figure, Role};
use super::pool::{CandidatePool, Sign};
use super::splits::Han;
use super::votes::{Holders, Votes};
use crate::han;
use crate::profile::{CharacterFacts, Class, NO_CLASS, Tally};

/// The votes that all the parts share. With the rest they fit a byte.
const PART_VOTES: f32 = 120.0;
const BAG_VOTES: u8 = 80;
const INK_VOTES: u8 = 48;
/// Each part that a good share of the entries have takes a pass over them all.
const MAX_COMMON_PARTS: usize = 7;
const MAX_PARTS: usize = 40;
/// In bits.
const MAX_RARITY: f32 = 6.0;
const TYPED_WEIGHT: f32 = 1.6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Quick,
    /// It also votes for having a part twice, which takes longer to find out.
    Thorough,
}

impl Effort {
    pub fn shortlist_length(self) -> usize {
        if self == Effort::Quick { 64 } else { 400 }
    }
}

/// Something to vote for: having any of these parts.
struct Term {
    holders: Vec<Rc<Holders>>,
    weight: f32,
}

/// As the profile has it, and so without the marks of operators.
fn tally(figure: &Figure, id: usize) -> Tally {
    let node = &figure.nodes[id];
    let below = figure
        .children(id)
        .skip(usize::from(matches!(node.joint, Joint::Altered(_))))
        .map(|child| tally(figure, child))
        .reduce(Tally::plus);
    below.map_or(Tally::of_leaf(node.class, node.ink), |tally| tally.named(node.class, &Han))
}

/// The fewest and the most strokes that the described character may have, given the forms of its parts.
fn ink_range(sought: &Sought) -> (u8, u8) {
    let (mut least, mut most) = (sought.figure.ink(), sought.figure.ink());
    for (node, choices) in
        sought.figure.nodes.iter().zip(&sought.choices).filter(|pair| pair.0.role != Role::Inner)
    {
        let likely = choices.iter().filter(|choice| choice.cost <= ALIKE);
        let forms = likely.filter_map(|choice| char::from_u32(choice.class)).flat_map(han::forms_of);
        let inks = forms.filter_map(|form| Han.strokes(form)).chain([node.ink]);
        let (fewest, largest) =
            inks.fold((u32::MAX, 0), |(fewest, largest), ink| (fewest.min(ink), largest.max(ink)));
        least = least.saturating_sub(node.ink - fewest);
        most += match node.role {
            Role::Unknown => 8,
            Role::Called(_) if node.class == NO_CLASS => (largest - node.ink).min(4),
            _ => 0,
        };
    }
    (least.min(255) as u8, most.min(255) as u8)
}

/// A term before its holders are known.
struct Wish {
    signs: Vec<Sign>,
    is_typed: bool,
    ink: u32,
}

/// Each part is wished for as it is, and again as it is or as it looks.
fn wishes_for(sought: &Sought, id: usize, effort: Effort) -> [Wish; 2] {
    let (nodes, own) = (&sought.figure.nodes, &sought.choices[id]);
    let (ink, is_typed) = (nodes[id].ink, nodes[id].role != Role::Inner);
    let has_twin = |earlier: &Vec<Choice>| earlier.first().is_some_and(|first| first.class == own[0].class);
    let is_twice = effort == Effort::Thorough && ink > 1 && sought.choices[..id].iter().any(has_twin);
    // The look-alike of a part, or another split of it, stands for all that is in that part.
    let above = std::iter::successors(Some(id), |&id| (id > 0).then(|| nodes[id].parent as usize)).skip(1);
    let stand_ins = above.take(MAX_PARTS).flat_map(|above| {
        sought.choices[above]
            .iter()
            .skip(usize::from(effort == Effort::Quick && !nodes[above].has_other_splits))
    });
    [false, true].map(|is_loose| {
        let own = own.iter().filter(|choice| choice.is_close() || (is_loose && (is_typed || ink > 4)));
        let classes = own.chain(stand_ins.clone().filter(|_| !is_twice)).map(|choice| choice.class);
        let signs = match nodes[id]
            .form
            .filter(|&form| is_typed && !is_loose && Class::from(form) != nodes[id].class)
        {
            // 亻 tells far more than 人 does, which is inside 木 and 大 too.
            Some(form) => vec![Sign::Form(form)],
            None => classes.map(if is_twice { Sign::Twice } else { Sign::Once }).collect(),
        };
        Wish { signs, is_typed, ink }
    })
}

/// To within 0.01. The standard one would load libm, which slows every start.
fn log2(number: f32) -> f32 {
    let (bits, one) = (number.to_bits(), 1 << 23);
    let fraction = (bits % one) as f32 / one as f32;
    (bits / one) as f32 - 127.0 + fraction + 0.346 * fraction * (1.0 - fraction)
}

fn terms(
    figures: &[Sought],
    names: &[(Class, &str)],
    pool: &mut CandidatePool<'_>,
    effort: Effort,
) -> Vec<Term> {
    let mut wishes: Vec<Wish> = Vec::new();
    for sought in figures {
        let is_telling = |&id: &usize| {
            let node = &sought.figure.nodes[id];
            !sought.choices[id].is_empty() && (node.role != Role::Inner || node.ink > 1)
        };
        let ids = (0..sought.choices.len()).filter(is_telling).take(4 * MAX_PARTS);
        for wish in ids.flat_map(|id| wishes_for(sought, id, effort)) {
            let is_known =
                |known: &Wish| (known.signs[0], known.signs.len()) == (wish.signs[0], wish.signs.len());
            wishes.extend((!wish.signs.is_empty() && !wishes.iter().any(is_known)).then_some(wish));
        }
    }
    wishes.sort_by_key(|wish| std::cmp::Reverse((wish.is_typed, wish.ink)));
    let (entries, mut common, mut terms) = (pool.profile().inks.len(), 0, Vec::new());
    for Wish { signs, is_typed, ink } in wishes.into_iter().take(MAX_PARTS) {
        if common >= MAX_COMMON_PARTS && ink <= 3 && !is_typed {
            break;
        }
        let holders: Vec<_> = signs.into_iter().map(|sign| pool.holders(sign, names)).collect();
        let count: usize = holders.iter().map(|holders| holders.count()).sum();
        common += usize::from(count > entries / 32);
        // A part's own rarity is mostly that of its pieces, which have votes too, so it is capped.
        let rarity = log2((entries + 1) as f32 / (count as f32 + 0.5)).clamp(0.5, MAX_RARITY);
        terms.extend(
            (count > 0)
                .then_some(Term { holders, weight: rarity * if is_typed { TYPED_WEIGHT } else { 1.0 } }),
        );
    }
    terms
}

/// At most `length` entries, the likeliest first. `names` has the classes that are no characters.
pub fn shortlist(
    (figures, names): (&[Sought], &[(Class, &str)]),
    pool: &mut CandidatePool<'_>,
    effort: Effort,
    length: usize,
    votes: &mut Votes,
) -> Vec<u32> {
    let (terms, profile) = (terms(figures, names, pool, effort), pool.profile());
    votes.start(profile.inks.len());
    let scale = PART_VOTES / terms.iter().map(|term| term.weight).sum::<f32>();
    terms.iter().for_each(|term| votes.cast(&term.holders, (term.weight * scale) as u8));
    let inks =
        figures.iter().map(ink_range).fold((u8::MAX, 0), |all, one| (all.0.min(one.0), all.1.max(one.1)));
    match figures.iter().any(Sought::has_unencoded_part) {
        true => votes.favour(profile, inks, INK_VOTES, |commonness| (commonness & 1) << 4),
        false => votes.favour(profile, inks, INK_VOTES, |commonness| commonness >> 5),
    }
    let mut tallies: Vec<Tally> = figures.iter().map(|sought| tally(&sought.figure, 0)).collect();
    tallies.dedup();
    let mut exact: Vec<usize> = tallies.iter().flat_map(|tally| profile.sharing_a_bag(tally)).collect();
    exact.sort_unstable();
    exact.dedup();
    for entry in exact {
        let votes = votes.get_mut(entry);
        *votes = (*votes).max(INK_VOTES).saturating_add(BAG_VOTES);
    }
    votes.mask(&pool.eligible);
    votes.leaders(length)
}
