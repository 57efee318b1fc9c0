//! Decides which character a description surely means.
//!
//! A wrong character in an edition is worse than a description, since nobody will look at it again. So
//! whatever is in doubt is left, with the nearest characters for a person to choose from.

use std::slice;

use super::case::Case;
use super::finding::found::Flaw;
use super::resolution::{Candidate, Doubt, Resolution};
use crate::han::{self, Condition};
use crate::like::costs::{CLOSE, Cost, PROBABLY_WRONG};
use crate::like::description::Description;
use crate::like::exact_finder::{ExactFinder, ExactMatch};
use crate::like::rank::Ranker;
use crate::like::read::{NoteCode, read_strictly};
use crate::like::shortlist::CandidatePool;
use crate::like::trees::Splits;
use crate::model::eids::Text;

/// So many of the nearest characters are always ranked, so that `--top` changes no verdict.
const LEAST_RANKED: usize = 5;
/// A description that is further than this from its code's character is of another one. docs/reference/resolve.md has
/// how often a sound note is that far.
const CONTRADICTING_DISTANCE: Cost = 60;

/// These mark ruby, notes and accents. Where one is just itself, a text has a note for it, to keep that clear.
const AOZORA_SIGNS: [char; 9] = ['《', '》', '｜', '［', '］', '＃', '※', '〔', '〕'];

/// Which descriptions get candidates. A ranking costs many times more than a verdict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CandidatesFor {
    None,
    Doubtful,
    All,
}

#[derive(Clone, Copy)]
pub struct SolverOptions<'a> {
    /// What a character must meet to be put in the text.
    pub conditions: &'a [Condition],
    pub candidates_for: CandidatesFor,
    pub most_candidates: usize,
    /// The solver may start threads of its own, since no others are at work.
    pub shares_work: bool,
}

impl SolverOptions<'_> {
    pub const VERDICTS_ONLY: Self = SolverOptions {
        conditions: &[],
        candidates_for: CandidatesFor::None,
        most_candidates: 0,
        shares_work: false,
    };
}

struct Ranking {
    /// The nearest characters, the nearest first.
    candidates: Vec<Candidate>,
    /// The entries of those at distance 0.
    exact_entries: Vec<u32>,
}

/// Each thread needs a clone of its own.
#[derive(Clone)]
pub struct Judge<'a> {
    options: SolverOptions<'a>,
    pool: CandidatePool<'a>,
    exact_finder: ExactFinder<'a>,
    ranker: Ranker<'a>,
}

impl<'a> Judge<'a> {
    pub fn new(splits: &'a Splits<'a>, pool: CandidatePool<'a>, options: SolverOptions<'a>) -> Self {
        Judge { options, pool, exact_finder: ExactFinder::new(splits), ranker: Ranker::new(splits) }
    }

    pub fn decide(&mut self, case: &Case) -> Resolution {
        let read = read_strictly(&case.text);
        let by_code = case.code.and_then(|code| self.resolve_by_code(code, read.as_ref().ok()));
        let mut resolution = match (by_code, &read) {
            (Some(resolution), _) => resolution,
            (None, _) if case.is_of_symbol(read.as_ref().ok()) => return Resolution::of(Err(Doubt::Symbol)),
            (None, _) if case.has_odd_part => {
                let candidates = read.as_ref().map(|description| self.rank(description).candidates);
                Resolution {
                    candidates: candidates.unwrap_or_default(),
                    ..Resolution::of(Err(Doubt::Flawed(Flaw::OddPart)))
                }
            }
            (None, _) if case.text.is_empty() => Resolution::of(Err(Doubt::Undescribed)),
            (None, Ok(description)) => self.resolve_by_shape(description),
            (None, Err(fault)) => Resolution::of(Err(Doubt::Unreadable(fault.message.clone()))),
        };

        if let Ok(c) = resolution.verdict
            && !self.options.conditions.iter().all(|condition| condition.accepts(Text::Char(c)))
        {
            resolution.verdict = Err(Doubt::OutsideSet(c));
        }

        if let Ok(description) = &read {
            self.settle_candidates(&mut resolution, description);
        }
        if resolution.verdict.is_err() {
            self.put_first(&case.substitutes, &mut resolution.candidates, read.as_ref().ok());
        }
        resolution
    }

    /// Makes the characters that an edition prints in a glyph's place the first of its candidates.
    fn put_first(
        &mut self,
        substitutes: &[char],
        candidates: &mut Vec<Candidate>,
        description: Option<&Description>,
    ) {
        for &character in substitutes.iter().rev() {
            let Some(&entry) = self.pool.entries_of(character).first() else { continue };
            let distance =
                description.and_then(|shape| self.exact_finder.distance_to(shape, character, &self.pool));
            let distance = distance.unwrap_or(Cost::MAX).min(PROBABLY_WRONG);
            candidates.retain(|candidate| candidate.character != character);
            candidates.insert(
                0,
                Candidate { character, entry, distance, differences: "the edition's substitute".into() },
            );
        }
        candidates.truncate(self.options.most_candidates);
    }

    /// Leaves a resolution with just the candidates that are wanted of it.
    fn settle_candidates(&mut self, resolution: &mut Resolution, description: &Description) {
        let needs_person = resolution.verdict.is_err() || resolution.is_contradicted;
        let is_wanted = match self.options.candidates_for {
            CandidatesFor::None => false,
            CandidatesFor::Doubtful => needs_person,
            CandidatesFor::All => true,
        };
        if !is_wanted {
            resolution.candidates = Vec::new();
            return;
        }
        // A code or a look-up finds a character without a ranking. A symbol's name has no parts to rank by.
        let has_han = matches!(resolution.verdict, Ok(c) | Err(Doubt::OutsideSet(c)) if han::is_han(c));
        if (has_han || resolution.is_contradicted) && resolution.candidates.is_empty() {
            resolution.candidates = self.rank(description).candidates;
        }
        resolution.candidates.truncate(self.options.most_candidates);
    }

    /// Returns `None` if the code doesn't settle the matter.
    fn resolve_by_code(&mut self, code: NoteCode, description: Option<&Description>) -> Option<Resolution> {
        let c = code.character;
        if AOZORA_SIGNS.contains(&c) {
            return Some(Resolution::of(Err(Doubt::Markup(c))));
        }

        // Prose that was set aside may explain any difference, and a symbol has no parts.
        let shape = description.filter(|description| !description.is_partial && description.has_layout());
        let distance = shape.and_then(|shape| self.exact_finder.distance_to(shape, c, &self.pool));
        if code.is_bare && distance.is_none_or(|distance| distance > CLOSE) {
            return None;
        }
        let is_contradicted = shape.is_some_and(|shape| match distance {
            Some(distance) if distance <= CLOSE => false,
            Some(distance) if distance > CONTRADICTING_DISTANCE => true,
            // A symbol has no distance, and is what a code becomes if it loses a digit.
            Some(_) | None => !self.exact_finder.find(shape, &self.pool).is_empty(),
        });
        Some(Resolution { mark: code.mark, is_contradicted, ..Resolution::of(Ok(c)) })
    }

    fn resolve_by_shape(&mut self, description: &Description) -> Resolution {
        if description.is_note && !description.is_partial && !description.has_layout() {
            let candidates = self.rank(description).candidates;
            return Resolution { candidates, ..Resolution::of(Err(Doubt::NoLayout)) };
        }

        // Most descriptions are settled by a look-up. A rival that it misses has other forms, and so would lose.
        let mut matches = self.exact_finder.find(description, &self.pool);
        if let Ok(c) = choose(&matches, description)
            && matches.iter().any(|found| found.has_very_forms)
        {
            return Resolution::of(Ok(c));
        }

        let ranking = self.rank(description);
        matches.extend(self.exact_finder.find_among(description, &ranking.exact_entries, &self.pool));
        let has_other_form = !matches.iter().any(|found| found.has_very_forms);
        Resolution {
            candidates: ranking.candidates,
            has_other_form,
            ..Resolution::of(choose(&matches, description))
        }
    }

    fn rank(&mut self, description: &Description) -> Ranking {
        let most = self.options.most_candidates.max(LEAST_RANKED);
        let pools = slice::from_mut(&mut self.pool);
        let ranked = self.ranker.nearest(slice::from_ref(description), pools, most, Cost::MAX);

        let mut candidates = Vec::new();
        let mut exact_entries = Vec::new();
        for result in ranked {
            let Some(character) = self.pool.character(result.entry) else { continue };
            if result.distance == 0 {
                exact_entries.push(result.entry);
            }
            candidates.push(Candidate {
                character,
                entry: result.entry,
                distance: result.distance,
                differences: result.differences,
            });
        }
        Ranking { candidates, exact_entries }
    }
}

/// Chooses the one character that is at distance 0, or else the one of them with the very forms that were written.
fn choose(matches: &[ExactMatch], description: &Description) -> Result<char, Doubt> {
    let has_very_forms = matches.iter().any(|found| found.has_very_forms);
    let mut best = matches.iter().filter(|found| found.has_very_forms == has_very_forms);
    let first = best.next().ok_or(Doubt::NoneIsExact)?.character;

    // The dictionary writes 牜 as 牛, so the left of 特 may be either.
    let may_be_side_form = description.is_piece()
        && han::class_of(first) == first
        && han::forms_of(first).any(|form| han::shape_of(form) != first);
    if may_be_side_form || best.any(|other| other.character != first) {
        Err(Doubt::SeveralAreExact)
    } else if han::has_rough_form(first) {
        Err(Doubt::RoughForm(first))
    } else {
        Ok(first)
    }
}
