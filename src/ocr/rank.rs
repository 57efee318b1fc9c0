//! Settles how a picture is to be read, and puts the nearest characters in order.

use std::mem;

use anyhow::{Context, Result, ensure};
use foldhash::HashSet;

use super::decode::Image;
use super::features::features;
use super::framing;
use super::ink::Inks;
use super::inset::Inset;
use super::neighbours::{self, Cutout};
use super::network::Network;
use super::raster::Raster;
use super::table::{SAME, Score, Table};
use crate::han::{StrokeCounting, commonness};

/// Ink that is smaller than so many pixels is only a speck.
const MIN_SIDE: usize = 6;
/// Every character from this commonness on is favoured alike.
const EVERYDAY: f32 = 128.0;

// These are on the scale of a cosine.

/// What the commonest character gains on one that nobody knows.
const FAVOUR: f32 = 0.2;
/// What the most plausible cutout gains on the least.
const PLAUSIBILITY: f32 = 0.4;
/// What any other way to take the picture must gain on the plainest.
const CHANGE: f32 = 0.04;
/// What the inside of a patch must gain on the whole. A close crop of 田 is also a patch with 士 on it.
const INSET_LEAD: f32 = 0.07;
/// Ink that is so like some character is not tried as paper.
const CLEAR: f32 = 0.8;
/// What is so like some character is seldom several.
const KNOWN: f32 = 0.75;
/// A first result that is less like the picture than this is wrong about half the time, or oftener.
const CLOSE: f32 = 0.65;
/// A first result is sure if it is so near, and so far ahead of the second.
const SURE: f32 = 0.78;
const SURE_LEAD: f32 = 0.13;

/// The plausibility of taking what seems to be the paper for the ink. That always looks a little like something in 囗.
const REVERSED: f32 = 0.7;

/// Which characters a picture is likely to be of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prior {
    Common,
    /// It could not be typed, so no character is favoured.
    Rare,
}

pub struct Recognizer {
    network: Network<'static>,
    table: Table<'static>,
    /// The only characters that may be results, if not all may.
    allowed: Option<HashSet<char>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Match {
    pub character: char,
    /// The cosine of its vector and the picture's.
    likeness: f32,
    /// The same, less any cost of its rarity.
    merit: f32,
}

impl Match {
    /// This is 0 for a perfect match, and about 100 for an unrelated character.
    pub fn distance(self) -> u32 {
        (100.0 * (1.0 - self.merit) + 0.5) as u32
    }

    pub fn is_close(self) -> bool {
        self.likeness >= CLOSE
    }
}

pub struct Recognition {
    /// The best is first.
    pub matches: Vec<Match>,
    /// Whether the first match is right 99 times in 100.
    pub is_sure: bool,
    /// What was taken for the character.
    pub ink: Raster,
}

/// One way to take a picture, and how every character compares with that.
struct Trial {
    cutout: Cutout,
    scores: Vec<Score>,
    /// That of the nearest character, whether or not it is allowed.
    likeness: f32,
    /// How good a way this is, by its best match and its plausibility.
    merit: f32,
    /// That best match.
    first: char,
    /// Whether another way is nearly as good, and gives another character.
    has_rival: bool,
}

impl Trial {
    /// Those of its best match.
    fn strokes(&self) -> usize {
        StrokeCounting::Unihan.strokes(self.first).unwrap_or(0) as usize
    }
}

impl Recognizer {
    pub fn new(allowed: Option<HashSet<char>>) -> Recognizer {
        Recognizer { network: Network::built_in(), table: Table::built_in(), allowed }
    }

    /// Finds at most `most` characters. It fails if the picture has none, or several.
    pub fn recognize(&self, image: &Image, prior: Prior, most: usize) -> Result<Recognition> {
        let trial = self.best_trial(image, prior)?;
        let mut matches = self.nearest(&trial.scores, prior, most.max(2), self.allowed.as_ref());
        // Any line or speck looks like a character of one stroke.
        let is_in_doubt = trial.has_rival || trial.cutout.may_be_half || trial.strokes() <= 1;
        let is_sure = !is_in_doubt && is_sure(&matches, trial.likeness);
        matches.truncate(most);
        Ok(Recognition { matches, is_sure, ink: trial.cutout.ink })
    }

    fn best_trial(&self, image: &Image, prior: Prior) -> Result<Trial> {
        let inks = Inks::of(image);
        let outer = self.best_trial_of(&inks, prior);
        let Some(inset) = Inset::of(&inks) else { return outer };
        let to_beat = match &outer {
            Ok(outer) if !inset.is_dwarfed => KNOWN.max(outer.likeness + INSET_LEAD),
            _ => KNOWN,
        };
        match self.best_trial_of(&Inks::within(image, inset.window), prior) {
            Ok(inner) if inner.likeness >= to_beat && inner.strokes() > 1 => Ok(inner),
            _ => outer,
        }
    }

    fn best_trial_of(&self, inks: &Inks, prior: Prior) -> Result<Trial> {
        let mut inks = inks.rasters.iter().filter_map(|ink| {
            Some((ink, framing::bounds(ink).filter(|bounds| bounds.longer_side() >= MIN_SIDE)?))
        });
        let (ink, bounds) = inks.next().context("the picture is blank")?;
        let plainest = self.try_cutout(neighbours::whole(ink, &bounds), prior);

        let mut others = neighbours::cutouts(ink, &bounds);
        if plainest.likeness < CLEAR {
            let reversed =
                |(ink, bounds)| Cutout { plausibility: REVERSED, ..neighbours::whole(ink, &bounds) };
            others.extend(inks.map(reversed));
        }
        let mut best = Trial { merit: plainest.merit + CHANGE, ..plainest };
        let mut rivals = Vec::new();
        for cutout in others {
            // Not even a perfect match would make a rival of some.
            if 1.0 + PLAUSIBILITY * cutout.plausibility + SURE_LEAD > best.merit {
                let mut trial = self.try_cutout(cutout, prior);
                if trial.merit > best.merit {
                    mem::swap(&mut trial, &mut best);
                }
                rivals.push((trial.first, trial.merit));
            }
        }
        best.has_rival =
            rivals.iter().any(|&(first, merit)| first != best.first && merit + SURE_LEAD > best.merit);

        // To the network, a fine texture has no more shape than 一 has.
        let is_texture = framing::strokes_abreast(&best.cutout.ink) > best.strokes() + 1;
        ensure!(
            !is_texture && !framing::is_text(&best.cutout.ink, best.likeness >= KNOWN),
            "the picture seems to have more than one character; crop it to one"
        );
        Ok(best)
    }

    fn try_cutout(&self, cutout: Cutout, prior: Prior) -> Trial {
        let scores = self.table.scores(&self.network.vector_of(&features(&cutout.ink)));
        let highest = scores.iter().fold(Score::MIN, |highest, &score| highest.max(score));
        let best = self.nearest(&scores, prior, 1, None)[0];
        let merit = best.merit + PLAUSIBILITY * cutout.plausibility;
        Trial {
            cutout,
            scores,
            likeness: f32::from(highest) / SAME,
            merit,
            first: best.character,
            has_rival: false,
        }
    }

    fn nearest(
        &self,
        scores: &[Score],
        prior: Prior,
        most: usize,
        allowed: Option<&HashSet<char>>,
    ) -> Vec<Match> {
        let keep_best = |matches: &mut Vec<Match>| {
            matches.sort_by(|a, b| b.merit.total_cmp(&a.merit));
            matches.truncate(most);
        };
        let mut matches = Vec::new();
        // A row that scores less than this can't be a result. It rises as better ones are found.
        let mut cutoff = Score::MIN;
        for (row, &score) in scores.iter().enumerate() {
            if score < cutoff {
                continue;
            }
            let character = self.table.character(row);
            if allowed.is_some_and(|allowed| !allowed.contains(&character)) {
                continue;
            }
            let likeness = f32::from(score) / SAME;
            matches.push(Match { character, likeness, merit: likeness - cost_of_rarity(character, prior) });
            if matches.len() >= most.saturating_mul(2) {
                keep_best(&mut matches);
                cutoff = (matches[most - 1].merit * SAME) as Score;
            }
        }
        keep_best(&mut matches);
        matches
    }
}

fn cost_of_rarity(character: char, prior: Prior) -> f32 {
    match prior {
        Prior::Common => FAVOUR * (1.0 - (f32::from(commonness(character)) / EVERYDAY).min(1.0).sqrt()),
        Prior::Rare => 0.0,
    }
}

/// A character that only a filter or its commonness has put first is not sure. `highest` is the likeness of the nearest of all.
fn is_sure(matches: &[Match], highest: f32) -> bool {
    /// Twins differ by this little, and the commoner of them is the one that is meant.
    const TWINS: f32 = 0.02;

    let Some(first) = matches.first() else { return false };
    let lead = matches.get(1).map_or(1.0, |second| first.merit - second.merit);
    first.likeness >= SURE && lead >= SURE_LEAD && first.likeness + TWINS >= highest
}
