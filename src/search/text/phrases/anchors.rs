//! Finds the places near which a match may be, far faster than the text could be read a character at a time.
//!
//! An *anchor* is something that every match has within its first few characters. It is a substring if the
//! phrase can be spelt in few ways there, and otherwise a set of characters.

use std::mem;

use super::substring::Substring;
use super::unusual::{UnusualCharacters, is_unusual};
use crate::han::{commonness, is_han};
use crate::search::text::characters::takes_selector;
use crate::search::text::sets::CharacterSet;

/// Each substring costs a pass over the text. Beyond so many, one pass for a set is quicker.
const MAX_SUBSTRINGS: usize = 8;
const MAX_SUBSTRING_CHARACTERS: usize = 6;
/// Each is compared in turn with every unusual character of a text.
const MAX_UNUSUAL: usize = 32;

// Roughly what each of these costs for one character of the text, or for one candidate, in nanoseconds.
const SUBSTRING_COST: f64 = 0.07;
const SET_COST: f64 = 0.7;
const CANDIDATE_COST: f64 = 50.0;
/// Each character that a candidate is from the start of its match adds this.
const REACH_COST: f64 = 8.0;

/// The share of a text that the commonest Han characters have, and that any kana, letter or sign is taken to have.
const TOP_FREQUENCY: f64 = 0.02;
/// A character that is rarer than this costs next to nothing as an anchor.
const RARE_FREQUENCY: f64 = 1e-7;
/// The characters of a phrase follow one another about so much more often than chance would have it.
const AFFINITY: f64 = 8.0;

/// The characters that a match may have in one place. With `None`, it may have nearly any.
pub type Choices = Option<Vec<char>>;

enum Needle {
    Substring(Box<Substring>),
    Set(CharacterSet),
    /// There is nothing to go by, so each place is a candidate.
    Anywhere,
}

pub struct Anchors {
    needles: Vec<Needle>,
    /// A match starts at most so many characters before its anchor.
    pub reach: usize,
    cost: f64,
}

impl Anchors {
    /// Chooses the anchors that promise the quickest search. `places` has the choices for a match's first characters.
    pub fn choose(places: &[Choices]) -> Anchors {
        let mut best = Anchors { needles: vec![Needle::Anywhere], reach: 0, cost: CANDIDATE_COST };
        for last in 0..places.len() {
            for first in last.saturating_sub(MAX_SUBSTRING_CHARACTERS - 1)..=last {
                let anchors = Anchors::of_substrings(&places[first..=last], last, best.cost);
                best = anchors.unwrap_or(best);
            }
        }
        for (reach, choices) in places.iter().enumerate() {
            best = Anchors::of_set(choices, reach, best.cost).unwrap_or(best);
        }
        best
    }

    /// Returns `None` unless these anchors would cost less than `cost_to_beat`.
    fn of_substrings(places: &[Choices], reach: usize, cost_to_beat: f64) -> Option<Anchors> {
        let mut usual = vec![String::new()];
        // Each rare spelling is an anchor by itself, so that it doesn't multiply the usual ones.
        let mut rare = Vec::new();
        let mut unusual = UnusualCharacters::default();
        let mut frequency = 1.0 / AFFINITY;
        for (index, choices) in places.iter().enumerate() {
            let mut common = Vec::new();
            for &c in choices.as_ref().filter(|choices| choices.len() <= MAX_UNUSUAL)? {
                match c {
                    _ if is_unusual(c) => unusual.members.push(c),
                    _ if frequency_of(c) < RARE_FREQUENCY => rare.push(c.to_string()),
                    _ => common.push(c),
                }
            }
            usual =
                usual.iter().flat_map(|start| common.iter().map(move |c| format!("{start}{c}"))).collect();
            if usual.len() + rare.len() > MAX_SUBSTRINGS {
                return None;
            }
            frequency *= AFFINITY * total_frequency(&common);
            unusual.has_selectors |= index + 1 < places.len() && common.iter().any(|&c| takes_selector(c));
        }

        let mut substrings = [usual, rare].concat();
        // The unusual characters need some substring to be sought along with.
        if substrings.is_empty() {
            substrings.extend(unusual.members.pop().map(String::from));
        }
        let passes = substrings.len() as f64 + if unusual.is_empty() { 0.0 } else { 0.5 };
        let cost = SUBSTRING_COST * passes + frequency * candidate_cost(reach);
        if cost >= cost_to_beat {
            return None;
        }
        let needles =
            substrings.iter().map(|text| substring(text.as_bytes(), mem::take(&mut unusual))).collect();
        Some(Anchors { needles, reach, cost })
    }

    fn of_set(choices: &Choices, reach: usize, cost_to_beat: f64) -> Option<Anchors> {
        let choices = choices.as_ref()?;
        let cost = SET_COST + total_frequency(choices) * candidate_cost(reach);
        if cost >= cost_to_beat {
            return None;
        }
        Some(Anchors { needles: vec![Needle::Set(CharacterSet::new(choices)?)], reach, cost })
    }

    /// Makes each place that starts with these bytes a candidate too. Only one such may be added.
    pub fn add(&mut self, bytes: &[u8]) {
        self.needles.push(substring(bytes, UnusualCharacters::default()));
    }

    /// Whether an anchor is only ever found where one of the characters starts that it was made from.
    pub fn are_exact(&self) -> bool {
        !self.needles.iter().any(|needle| matches!(needle, Needle::Anywhere))
    }

    pub fn in_text<'a>(&'a self, text: &'a [u8]) -> AnchorCursor<'a> {
        AnchorCursor { needles: &self.needles, text, next: [None; _] }
    }
}

fn substring(bytes: &[u8], unusual: UnusualCharacters) -> Needle {
    Needle::Substring(Box::new(Substring::new(bytes, unusual)))
}

fn candidate_cost(reach: usize) -> f64 {
    CANDIDATE_COST + REACH_COST * reach as f64
}

/// A guess at the character's share of a text.
fn frequency_of(c: char) -> f64 {
    if is_han(c) {
        TOP_FREQUENCY * (f64::from(commonness(c)) / f64::from(u8::MAX)).powi(8)
    } else {
        TOP_FREQUENCY
    }
}

/// Even the largest set leaves out the spaces and punctuation.
fn total_frequency(characters: &[char]) -> f64 {
    const MOST: f64 = 0.8;

    let add = |total: f64, &c| Some(total + frequency_of(c)).filter(|&total| total < MOST);
    characters.iter().try_fold(0.0, add).unwrap_or(MOST)
}

/// Goes through the anchors of one text, in order.
pub struct AnchorCursor<'a> {
    needles: &'a [Needle],
    text: &'a [u8],
    /// Where each needle was last found, or the text's length if it is not there any more.
    next: [Option<usize>; MAX_SUBSTRINGS + 1],
}

impl AnchorCursor<'_> {
    /// The first anchor from a place on. No call may ask for an earlier place than the last did.
    #[inline]
    pub fn first_from(&mut self, place: usize) -> Option<usize> {
        let rest = &self.text[place..];
        let mut first = self.text.len();
        for (needle, next) in self.needles.iter().zip(&mut self.next) {
            let found = next.filter(|&found| found >= place).unwrap_or_else(|| {
                let skipped = match needle {
                    Needle::Substring(substring) => substring.find(rest),
                    Needle::Set(set) => set.find(rest),
                    Needle::Anywhere => Some(0),
                };
                place + skipped.unwrap_or(rest.len())
            });
            *next = Some(found);
            first = first.min(found);
        }
        (first < self.text.len()).then_some(first)
    }
}
