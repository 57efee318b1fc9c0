//! Takes each path through the later steps, and prices the readings against each other.

use std::ops::Range;

use super::keyword::{Edit, Keyword, PartPlace};
use super::layout::{UNUSED_LABEL, layouts};
use super::letters::Letters;
use super::paths::TokenPath;
use super::phrases::gather;
use super::roles::assignments;
use super::token::{Meaning, Token};
use crate::han::is_han;
use crate::like::costs::Cost;
use crate::like::description::{Arrangement, Component};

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

/// A reading, before it is known whether it is among the likeliest.
pub struct Candidate<'p> {
    pub shape: Component,
    pub altered: Vec<char>,
    pub path: &'p TokenPath<'p>,
    pub cost: Cost,
    /// Where the shape lies, if it is just a radical whose name says.
    pub place: Option<PartPlace>,
    pub phrase_count: usize,
    /// Whether the words say more than the shape does, or leave its layout to be guessed.
    pub is_loose: bool,
    /// Whether the shape doesn't bear out some word for a place, a count or a change.
    pub has_idle_word: bool,
}

impl Candidate<'_> {
    /// The stretches of letters that are not understood.
    pub fn asides(&self) -> impl Iterator<Item = Range<usize>> {
        let asides = self.path.tokens.iter().filter(|token| matches!(token.meaning, Meaning::SetAside));
        asides.map(|token| token.span.clone())
    }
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

pub fn add_candidates<'p>(
    path: &'p TokenPath<'p>,
    letters: &Letters<'_>,
    candidates: &mut Vec<Candidate<'p>>,
) {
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
            let has_idle_word =
                assignment.has_unused_place || sentence.has_idle_word() || block.cost >= UNUSED_LABEL;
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
                has_idle_word,
            });
        }
    }
}

/// A word for a place only marks or narrows a part, so a sentence may have any number of those.
fn adds_work(token: &Token) -> bool {
    token.is_significant()
        && !matches!(token.keyword(), Some(Keyword::Of | Keyword::Place(_) | Keyword::Half(_)))
}
