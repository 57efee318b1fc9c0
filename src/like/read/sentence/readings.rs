//! Runs the steps of reading a sentence, and prices the readings against each other.

use super::keyword::{Edit, Keyword, PartPlace};
use super::lattice::Lattice;
use super::layout::{UNUSED_LABEL, layouts};
use super::letters::Letters;
use super::paths::{TokenPath, likeliest_paths};
use super::phrases::gather;
use super::roles::assignments;
use super::token::{Meaning, Token};
use crate::han::is_han;
use crate::like::costs::Cost;
use crate::like::description::{Arrangement, Component, Description, Likelihood};
use crate::support::diagnostic::{Diagnostic, excerpt};

/// The most readings of one sentence that the ranker tries.
pub const MAX_READINGS: usize = 16;
/// A reading that is this much less likely than the best is dropped.
const MAX_EXCESS: Cost = 30;
/// A reading that is at most this much less likely than the best is just as sound, and may be exact.
pub const SOUND_EXCESS: Cost = 4;
/// A path with more parts, counts and edits than this is no question that a person asks, and is not worked out.
const MAX_TOKENS: usize = 60;

/// Nobody asks for the character that they have just typed.
const ONE_TYPED_CHARACTER: Cost = 25;
/// Someone may ask for a radical by its name, but a question with one part more often has lost another.
const ONE_NAMED_PART: Cost = 15;
/// So it is with a side of a character.
const ONE_SIDE: Cost = 6;
/// Most questions give so many parts. Each further one is likelier to be a word of some remark.
const USUAL_PARTS: usize = 2;
const FURTHER_PART: Cost = 3;
/// A note's writer more likely gave a layout than left it open.
const LOOSE_NOTE: Cost = 2;
/// One cutting has many layouts, and they mustn't crowd out the other cuttings.
const MAX_READINGS_PER_PATH: usize = 5;

/// How sure it is that a text is a sentence, and no list of parts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    /// Its only words of grammar may all be parts, as in 口加巴.
    Possible,
    /// It names a radical, or has a word that can't be parts, as in 三个木.
    Sure,
}

pub struct Sentence {
    /// The readings, the likeliest first. There is at least one.
    pub readings: Vec<Description>,
    pub certainty: Certainty,
}

/// A reading, before it is known whether it is among the likeliest.
pub struct Candidate<'p> {
    pub shape: Component,
    altered: Vec<char>,
    pub path: &'p TokenPath<'p>,
    pub cost: Cost,
    /// Where the shape lies, if it is just a radical whose name says.
    pub place: Option<PartPlace>,
    pub phrase_count: usize,
    /// Whether the words say more than the shape does, or leave its layout to be guessed.
    pub is_loose: bool,
}

impl Candidate<'_> {
    /// A warning for each thing that is set aside.
    pub fn warnings(&self, letters: &Letters<'_>) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        for token in self.path.tokens.iter().filter(|token| matches!(token.meaning, Meaning::SetAside)) {
            let message = format!("'{}' is set aside", excerpt(letters.typed(token.span.clone())));
            warnings.push(Diagnostic::new(letters.offset(token.span.start), message));
        }
        warnings
    }
}

/// Returns `None` if the text has no word of any language's grammar, or no part.
pub fn read_sentence(text: &str) -> Option<Sentence> {
    let letters = Letters::of_question(text);
    let mut lattice = Lattice::of_words(&letters);
    // Most descriptions are plain lists of parts, and are spared the rest.
    lattice.tokens_at.iter().flatten().find_map(|token| certainty_from(token, &letters))?;
    lattice.allow_setting_aside(&letters);

    let paths = likeliest_paths(&lattice, &letters);
    let candidates = likeliest_candidates(&paths, &letters);
    let best = candidates.first()?;
    let certainty_of =
        |path: &TokenPath<'_>| path.tokens.iter().filter_map(|token| certainty_from(token, &letters)).max();
    let certainty = certainty_of(best.path).or_else(|| {
        let has_grammar = candidates.iter().any(|candidate| certainty_of(candidate.path).is_some());
        has_grammar.then_some(Certainty::Possible)
    })?;

    let best_cost = best.cost;
    let readings =
        candidates.into_iter().map(|candidate| describe(candidate, best_cost, &letters, text)).collect();
    Some(Sentence { readings, certainty })
}

/// What one token shows of whether its text is a sentence.
pub fn certainty_from(token: &Token, letters: &Letters<'_>) -> Option<Certainty> {
    let first = letters.chars[token.span.start];
    let is_one_letter = token.span.len() == 1;
    match &token.meaning {
        Meaning::SetAside => None,
        Meaning::Part(mention) if mention.place.is_some() => Some(Certainty::Sure),
        // The formal reader knows the other ways to give a part, but for 成功的成, 古い and "trees".
        Meaning::Part(_) if is_one_letter => None,
        Meaning::Part(_) => Some(Certainty::Possible),
        // Lists of parts have these too, and in one a question mark is an unknown part.
        Meaning::Keyword(_) if " ,、?+-()[]".contains(first) => None,
        Meaning::Keyword(_) | Meaning::Count { .. } if is_one_letter && is_han(first) => {
            Some(Certainty::Possible)
        }
        Meaning::Keyword(Keyword::Pause | Keyword::Filler) if is_one_letter => Some(Certainty::Possible),
        Meaning::Keyword(_) | Meaning::Count { .. } => Some(Certainty::Sure),
    }
}

pub fn likeliest_candidates<'p>(paths: &'p [TokenPath<'p>], letters: &Letters<'_>) -> Vec<Candidate<'p>> {
    let mut candidates = Vec::new();
    let mut best_cost = Cost::MAX - MAX_EXCESS;
    for path in paths {
        if path.cost > best_cost + MAX_EXCESS {
            break;
        }
        let first_new = candidates.len();
        add_candidates(path, letters, &mut candidates);
        best_cost = candidates[first_new..].iter().map(|candidate| candidate.cost).fold(best_cost, Cost::min);
    }

    candidates.sort_by_key(|candidate| candidate.cost);
    let mut kept: Vec<Candidate<'p>> = Vec::new();
    for candidate in candidates {
        if kept.len() == MAX_READINGS || candidate.cost > best_cost + MAX_EXCESS {
            break;
        }
        let of_same_path = kept.iter().filter(|other| std::ptr::eq(other.path, candidate.path)).count();
        if of_same_path < MAX_READINGS_PER_PATH && kept.iter().all(|other| other.shape != candidate.shape) {
            kept.push(candidate);
        }
    }
    kept
}

fn add_candidates<'p>(path: &'p TokenPath<'p>, letters: &Letters<'_>, candidates: &mut Vec<Candidate<'p>>) {
    let is_wanted = |token: &&Token| token.is_significant() || token.keyword() == Some(Keyword::Pause);
    let tokens: Vec<&Token> = path.tokens.iter().copied().filter(is_wanted).collect();
    if tokens.iter().filter(|token| adds_work(token)).count() > MAX_TOKENS {
        return;
    }
    // 田の横棒が横につきぬけた puts nothing in place of 横棒, though its start reads so.
    let has_implied_edit = tokens.iter().any(|token| token.keyword() == Some(Keyword::Edit(Edit::Is)));
    if has_implied_edit && path.tokens.iter().any(|token| matches!(token.meaning, Meaning::SetAside)) {
        return;
    }
    for assignment in assignments(&tokens) {
        let sentence = gather(&tokens, &assignment.roles, letters);
        if letters.is_note && sentence.has_unused_words {
            continue;
        }
        let phrase_count = sentence.phrases.len();
        for block in layouts(&sentence.phrases, sentence.layout) {
            let is_list =
                phrase_count > 1 && matches!(block.component, Component::Joined(Arrangement::Unspecified, _));
            let is_loose = sentence.is_loose || is_list || block.cost >= UNUSED_LABEL;
            let cost_of_number = match block.component {
                // The prose of a note is often just one operand of a formula.
                _ if letters.is_note => Cost::from(is_loose) * LOOSE_NOTE,
                Component::Character(_) => ONE_TYPED_CHARACTER,
                Component::Word(_) => ONE_NAMED_PART,
                Component::SideOf(..) => ONE_SIDE,
                _ => FURTHER_PART * phrase_count.saturating_sub(USUAL_PARTS) as Cost,
            };
            let cost = path.cost + assignment.cost + sentence.cost + block.cost + cost_of_number;
            candidates.push(Candidate {
                shape: block.component,
                altered: sentence.altered.clone(),
                path,
                cost,
                place: sentence.place_of_only_phrase(),
                phrase_count,
                is_loose,
            });
        }
    }
}

/// A word for a place only marks or narrows a part, so a sentence may have any number of those.
fn adds_work(token: &Token) -> bool {
    token.is_significant()
        && !matches!(token.keyword(), Some(Keyword::Of | Keyword::Place(_) | Keyword::Half(_)))
}

fn describe(candidate: Candidate<'_>, best_cost: Cost, letters: &Letters<'_>, text: &str) -> Description {
    let warnings = candidate.warnings(letters);
    let excess = candidate.cost - best_cost;
    Description {
        shape: candidate.shape,
        is_partial: !warnings.is_empty(),
        warnings,
        is_note: false,
        text_length: text.len(),
        likelihood: Some(Likelihood {
            doubt: if excess > SOUND_EXCESS { excess } else { 0 },
            excess,
            readership: letters.readership(),
            ruled_out: candidate.altered,
        }),
    }
}
