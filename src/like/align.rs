//! Pairs the parts of a described figure with those of an entry's, the largest first.

use super::costs::{ALIKE, Cost, DRAWN, GUESS, VARIANT};
use super::description::Joint;
use super::figure::{Figure, Role, Word};
use crate::han::{self, Resemblance};
use crate::profile::{Class, NO_CLASS};

/// A class that may stand for a described part.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    pub class: Class,
    pub cost: Cost,
    /// It costs nothing if it stands beside something.
    pub is_side_form: bool,
}

impl Choice {
    /// Whether it is as likely to be meant as the part that was named.
    pub fn is_close(&self) -> bool {
        self.is_side_form || self.cost < ALIKE
    }
}

/// A described figure, made ready to be compared with many entries.
pub struct Sought {
    pub figure: Figure,
    /// By node, its own class and then what else it may be.
    pub choices: Vec<Vec<Choice>>,
    /// The nodes that have choices, the largest first, each with a bit for the classes among them.
    order: Vec<(usize, u64)>,
    /// Of equal parts, those nearest this position are taken. By default, those in the described place.
    pub leaning: Option<u32>,
}

#[inline]
fn class_bit(class: Class) -> u64 {
    1 << (class.wrapping_mul(0x9E37_79B1) >> 26)
}

impl Sought {
    pub fn new(mut figure: Figure, words: &[Word]) -> Sought {
        figure.lay_out();
        let choices: Vec<Vec<Choice>> =
            (0..figure.nodes.len()).map(|id| choices_for(&figure, id, words)).collect();
        let bits = |id: usize| choices[id].iter().fold(0, |bits, choice| bits | class_bit(choice.class));
        let mut order: Vec<(usize, u64)> =
            (0..choices.len()).map(|id| (id, bits(id))).filter(|pair| pair.1 != 0).collect();
        // What the person gave goes before the pieces of what they gave, unless those are much larger.
        let rank =
            |id: usize| 2 * figure.nodes[id].ink + if figure.nodes[id].role == Role::Inner { 0 } else { 3 };
        order.sort_by_key(|&(id, _)| std::cmp::Reverse(rank(id)));
        Sought { figure, choices, order, leaning: None }
    }

    pub fn has_unencoded_part(&self) -> bool {
        self.figure.nodes.iter().any(|node| node.role == Role::Unknown && node.class != NO_CLASS)
    }

    /// How far an entry's node is from where a described one was said to be, up to about 256.
    #[inline]
    pub fn displacement(&self, id: usize, entry: &Figure, found: usize) -> u32 {
        let along = entry.position(found).abs_diff(self.leaning.unwrap_or_else(|| self.figure.position(id)));
        match self.leaning {
            Some(_) => along / 8,
            None if self.figure.is_list() => along,
            None => {
                let (said, seen) = (self.figure.centre(id), entry.centre(found));
                along / 4 + (said[0].abs_diff(seen[0]) + said[1].abs_diff(seen[1])) / 3
            }
        }
    }
}

fn choices_for(figure: &Figure, id: usize, words: &[Word]) -> Vec<Choice> {
    let node = &figure.nodes[id];
    let plain = |class, cost| Choice { class, cost, is_side_form: false };
    let mut choices: Vec<Choice> = match node.role {
        Role::Called(word) => words[word as usize]
            .1
            .iter()
            .map(|&(part, cost)| plain(han::class_of(part).into(), cost))
            .collect(),
        _ if node.class == NO_CLASS => return Vec::new(),
        _ => vec![plain(node.class, 0)],
    };
    let (own, base) = (char::from_u32(node.class).filter(|_| node.class != NO_CLASS), choices[0].cost);
    for (class, resemblance) in own.into_iter().flat_map(han::look_alikes) {
        let cost = match resemblance {
            Resemblance::Side | Resemblance::Drawn => DRAWN,
            Resemblance::Alike => ALIKE,
            Resemblance::Variant => VARIANT,
        };
        // Someone who gives one whole character wants its look-alikes next.
        let cost = if id == 0 { cost.min(GUESS) } else { cost };
        // A stroke or two inside a larger part are like too much else.
        if node.role != Role::Inner || node.ink > 2 || resemblance != Resemblance::Alike {
            choices.push(Choice {
                class: class.into(),
                cost: base + cost,
                is_side_form: resemblance == Resemblance::Side,
            });
        }
    }
    choices
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum State {
    Free,
    /// Something below it is in a piece.
    Split,
    /// It is in a piece.
    Used,
}

/// A described node, and the entry's node that stands for it.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    pub sought: usize,
    pub found: usize,
    pub cost: Cost,
}

/// Whether the odd strokes of a part are paired too.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grain {
    Fine,
    Coarse,
}

#[derive(Default)]
pub struct Alignment {
    pub pieces: Vec<Piece>,
    /// By node of each figure.
    pub sought: Vec<State>,
    pub found: Vec<State>,
}

fn take(states: &mut [State], figure: &Figure, mut id: usize) {
    states[figure.span(id)].fill(State::Used);
    while id > 0 {
        id = figure.nodes[id].parent as usize;
        if std::mem::replace(&mut states[id], State::Split) == State::Split {
            break;
        }
    }
}

/// The highest nodes that no piece has touched.
fn left_over<'a>(states: &'a [State], figure: &'a Figure) -> impl Iterator<Item = usize> + 'a {
    let is_loose = |id: usize| figure.nodes[id].joint == Joint::Loose && !figure.is_leaf(id);
    let mut next = 0;
    std::iter::from_fn(move || {
        while let Some(&state) = states.get(next) {
            let id = next;
            let is_whole = state == State::Used || (state == State::Free && !is_loose(id));
            next = if is_whole { figure.span(id).end } else { id + 1 };
            if is_whole && state == State::Free && figure.nodes[id].ink > 0 {
                return Some(id);
            }
        }
        None
    })
}

/// Whether a node was cut out of a named part, and has left only a scrap of it.
pub fn leaves_scrap(states: &[State], figure: &Figure, id: usize) -> bool {
    let parent = figure.nodes[id].parent as usize;
    let is_scrap = |child: usize| {
        states[child] == State::Free && (figure.nodes[child].ink <= 2 || figure.nodes[child].form.is_none())
    };
    parent > 0 && figure.nodes[parent].form.is_some() && figure.children(parent).any(is_scrap)
}

impl Alignment {
    pub fn pair_parts(&mut self, sought: &Sought, entry: &Figure, grain: Grain) {
        let figure = &sought.figure;
        self.pieces.clear();
        for (states, length) in [(&mut self.sought, figure.nodes.len()), (&mut self.found, entry.nodes.len())]
        {
            states.clear();
            states.resize(length, State::Free);
        }
        let present = entry.nodes.iter().fold(0, |bits, node| bits | class_bit(node.class));
        for &(id, bits) in &sought.order {
            let node = &figure.nodes[id];
            let is_skipped = grain == Grain::Coarse && node.role == Role::Inner && node.ink <= 2;
            if bits & present != 0 && self.sought[id] == State::Free && !is_skipped {
                self.best_for(sought, id, entry, present)
                    .into_iter()
                    .for_each(|piece| self.add(piece, figure, entry));
            }
        }
    }

    pub fn add(&mut self, piece: Piece, figure: &Figure, entry: &Figure) {
        take(&mut self.sought, figure, piece.sought);
        take(&mut self.found, entry, piece.found);
        self.pieces.push(piece);
    }

    /// Gives up the pieces that are not wanted.
    pub fn retain(
        &mut self,
        figure: &Figure,
        entry: &Figure,
        is_wanted: impl Fn(&Alignment, &Piece) -> bool,
    ) {
        let kept: Vec<Piece> = self.pieces.iter().copied().filter(|piece| is_wanted(self, piece)).collect();
        self.pieces.clear();
        self.sought.fill(State::Free);
        self.found.fill(State::Free);
        kept.into_iter().for_each(|piece| self.add(piece, figure, entry));
    }

    #[inline]
    fn best_for(&self, sought: &Sought, id: usize, entry: &Figure, present: u64) -> Option<Piece> {
        let (figure, mut best) = (&sought.figure, None);
        for choice in sought.choices[id].iter().filter(|choice| class_bit(choice.class) & present != 0) {
            let is_own = choice.class == figure.nodes[id].class;
            // A look-alike must not take what another described part is exactly.
            let is_spoken_for = || {
                let rival = |(other, state): (usize, &State)| {
                    *state == State::Free
                        && figure.nodes[other].class == choice.class
                        && !figure.span(id).contains(&other)
                };
                !is_own && self.sought.iter().enumerate().any(rival)
            };
            for (found, node) in entry.nodes.iter().enumerate() {
                if node.class != choice.class || self.found[found] != State::Free || is_spoken_for() {
                    continue;
                }
                let parent = &entry.nodes[node.parent as usize];
                let is_free = choice.is_side_form && parent.joint == Joint::Row && found > 0;
                let cost = if is_free { choice.cost.saturating_sub(DRAWN) } else { choice.cost };
                // Breaking up a named part of the entry is a last resort.
                let breaks = u32::from(
                    self.found[node.parent as usize] == State::Free
                        && node.parent > 0
                        && parent.class != NO_CLASS,
                );
                let misfit = 8 * cost
                    + 32 * breaks
                    + sought.displacement(id, entry, found)
                    + 16 * u32::from(node.form != figure.nodes[id].form)
                    + if figure.nodes[id].class == NO_CLASS {
                        40 * 12u32.saturating_sub(node.ink)
                    } else {
                        0
                    };
                if best.is_none_or(|(least, _)| misfit < least) {
                    best = Some((misfit, Piece { sought: id, found, cost }));
                }
            }
        }
        best.map(|best| best.1)
    }

    pub fn lacking<'a>(&'a self, figure: &'a Figure) -> impl Iterator<Item = usize> + 'a {
        left_over(&self.sought, figure)
    }

    pub fn extra<'a>(&'a self, entry: &'a Figure) -> impl Iterator<Item = usize> + 'a {
        left_over(&self.found, entry)
    }
}
