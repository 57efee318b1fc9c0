//! Decides which character a description surely means.
//!
//! A wrong character in an edition is worse than a description, since nobody will look at it again. So
//! whatever is in doubt is left, with the nearest characters for a person to choose from.

use std::rc::Rc;
use std::slice;

use foldhash::HashMap;

use super::filter::Occurrence;
use super::found::Notation;
use super::resolution::{Candidate, Doubt, Resolution};
use crate::eids::Text;
use crate::han::{self, Condition};
use crate::like::{
    CLOSE, CandidatePool, Cost, Description, ExactFinder, ExactMatch, NoteBody, NoteCode, Ranker, Splits,
    read_formal,
};

/// The resolutions are kept until they fill about this much, and then all dropped. That is room for every
/// description that a large canon has, and still little for an endless pipe.
const MAX_REMEMBERED_BYTES: usize = 6 << 20;
/// Roughly the memory of a resolution or a candidate, besides its text.
const BYTES_PER_RECORD: usize = 128;
/// The most that the pool may keep of what it has looked up, for the same reason.
const MAX_POOL_BYTES: usize = 6 << 20;

/// So many of the nearest characters are always ranked, so that `--top` changes no verdict.
const LEAST_RANKED: usize = 5;
/// A description that is further than this from its code's character is of another one. docs/resolve.md has
/// how often a sound note is that far.
const CONTRADICTING_DISTANCE: Cost = 60;

/// Which descriptions get candidates. A ranking costs many times more than a verdict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CandidatesFor {
    Doubtful,
    All,
}

pub struct SolverOptions<'a> {
    /// What a character must meet to be put in the text.
    pub conditions: &'a [Condition],
    pub candidates_for: CandidatesFor,
    pub most_candidates: usize,
}

struct Ranking {
    /// The nearest characters, the nearest first.
    candidates: Vec<Candidate>,
    /// The entries of those at distance 0.
    exact_entries: Vec<u32>,
}

pub struct Solver<'a> {
    options: SolverOptions<'a>,
    pool: CandidatePool<'a>,
    exact_finder: ExactFinder<'a>,
    ranker: Ranker<'a>,
    /// The resolutions so far, by a key from [`Solver::resolve`].
    remembered: HashMap<Box<str>, Rc<Resolution>>,
    remembered_bytes: usize,
}

impl<'a> Solver<'a> {
    pub fn new(splits: &'a Splits<'a>, mut pool: CandidatePool<'a>, options: SolverOptions<'a>) -> Self {
        pool.limit_cache(MAX_POOL_BYTES);
        Solver {
            options,
            pool,
            exact_finder: ExactFinder::new(splits),
            ranker: Ranker::new(splits),
            remembered: HashMap::default(),
            remembered_bytes: 0,
        }
    }

    pub fn resolve(&mut self, occurrence: &Occurrence<'_>) -> Rc<Resolution> {
        if let Some(flaw) = occurrence.flaw {
            return Rc::new(Resolution::of(Err(Doubt::Flawed(flaw))));
        }
        if occurrence.notation != Notation::Aozora {
            return self.remembered_or_solved(occurrence.content, occurrence.content, None);
        }

        // Each note has its own page and line, so those are no part of the key.
        let body = NoteBody::read(occurrence.content);
        let note = body.plain_note();
        let key = match body.code {
            Some(NoteCode { character, is_bare }) => format!("{note}{character:?}{is_bare}"),
            None => note.clone(),
        };
        self.remembered_or_solved(&key, &note, body.code)
    }

    fn remembered_or_solved(&mut self, key: &str, text: &str, code: Option<NoteCode>) -> Rc<Resolution> {
        if let Some(resolution) = self.remembered.get(key) {
            return Rc::clone(resolution);
        }
        let resolution = Rc::new(self.solve(text, code));

        self.remembered_bytes += key.len() + BYTES_PER_RECORD * (1 + resolution.candidates.len());
        if self.remembered_bytes > MAX_REMEMBERED_BYTES {
            self.remembered.clear();
            self.remembered_bytes = 0;
        }
        self.remembered.insert(key.into(), Rc::clone(&resolution));
        resolution
    }

    fn solve(&mut self, text: &str, code: Option<NoteCode>) -> Resolution {
        let read = read_formal(text);
        let by_code = code.and_then(|code| self.resolve_by_code(code, read.as_ref().ok()));
        let mut resolution = match (by_code, &read) {
            (Some(resolution), _) => resolution,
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
        resolution
    }

    /// Leaves a resolution with just the candidates that are wanted of it.
    fn settle_candidates(&mut self, resolution: &mut Resolution, description: &Description) {
        let needs_person = resolution.verdict.is_err() || resolution.is_contradicted;
        if !needs_person && self.options.candidates_for == CandidatesFor::Doubtful {
            resolution.candidates = Vec::new();
            return;
        }
        // A code or a look-up finds a character without a ranking.
        let has_character = matches!(resolution.verdict, Ok(_) | Err(Doubt::OutsideSet(_)));
        if has_character && resolution.candidates.is_empty() {
            resolution.candidates = self.rank(description).candidates;
        }
        resolution.candidates.truncate(self.options.most_candidates);
    }

    /// Returns `None` if the code doesn't settle the matter.
    fn resolve_by_code(&mut self, code: NoteCode, description: Option<&Description>) -> Option<Resolution> {
        let Some(c) = code.character else { return Some(Resolution::of(Err(Doubt::NoKanji))) };

        // Prose that was set aside may explain any difference, and a symbol has no parts.
        let shape = description.filter(|description| !description.is_partial && description.has_layout());
        let distance = shape.and_then(|shape| self.exact_finder.distance_to(shape, c, &self.pool));
        if code.is_bare && distance.is_none_or(|distance| distance > CLOSE) {
            return None;
        }
        let is_contradicted = shape.zip(distance).is_some_and(|(shape, distance)| {
            distance > CONTRADICTING_DISTANCE
                || (distance > CLOSE && !self.exact_finder.find(shape, &self.pool).is_empty())
        });
        Some(Resolution { is_contradicted, ..Resolution::of(Ok(c)) })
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
        Resolution { candidates: ranking.candidates, ..Resolution::of(choose(&matches, description)) }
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
