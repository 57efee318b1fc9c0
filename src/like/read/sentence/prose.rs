//! Reads the prose of a note, or the words inside a formula, with the same words and steps as a question.
//!
//! An asker chats, and wants the best guess. An editor means every word, and `--resolve` acts on what an
//! editor wrote. So here each word is either used or set aside with a warning, and a reading that guesses
//! at anything says so.

use super::keyword::Keyword;
use super::lattice::Lattice;
use super::letters::{Inset, Letters};
use super::paths::likeliest_paths;
use super::readings::{Candidate, Certainty, SOUND_EXCESS, certainty_from, likeliest_candidates};
use super::token::{Mention, Token};
use crate::like::costs::Cost;
use crate::like::description::Aside;

pub struct ProseReading {
    pub mention: Mention,
    pub asides: Vec<Aside>,
    /// Whether the words say more than the component does, or leave its layout to be guessed.
    pub is_loose: bool,
    /// Whether some word is surely one of the grammar, and no part.
    pub has_grammar: bool,
    /// Whether only chance put the likeliest reading before this one.
    pub is_as_plain: bool,
    /// How much less likely the reading is than the likeliest.
    pub excess: Cost,
}

/// Returns the readings of the text from `start` on, the likeliest first. There are none if it gives no part.
pub fn read_prose(text: &str, start: usize, insets: &[Inset]) -> Vec<ProseReading> {
    let letters = Letters::of_note(text, start, insets);
    let mut lattice = Lattice::of_words(&letters);
    lattice.allow_setting_aside_in_note(&letters);
    let paths = likeliest_paths(&lattice, &letters);
    let candidates = likeliest_candidates(&paths, &letters);

    let Some(best) = candidates.first() else { return Vec::new() };
    let mut readings: Vec<ProseReading> =
        candidates.iter().map(|candidate| describe(candidate, best, &letters)).collect();
    if readings.first().is_some_and(|best| best.asides.is_empty() && !best.is_loose) {
        readings.retain(|reading| reading.excess <= SOUND_EXCESS && reading.asides.is_empty());
    }
    readings
}

fn describe(candidate: &Candidate<'_>, best: &Candidate<'_>, letters: &Letters<'_>) -> ProseReading {
    let is_grammar = |token: &&Token| {
        matches!(token.keyword(), Some(Keyword::Radical(_)))
            || certainty_from(token, letters) == Some(Certainty::Sure)
    };
    // The layouts of two parts come with the most literal first.
    let is_less_literal = std::ptr::eq(candidate.path, best.path) && candidate.phrase_count <= 2;
    ProseReading {
        asides: candidate.asides().map(|span| letters.aside(span)).collect(),
        is_loose: candidate.is_loose,
        has_grammar: candidate.path.tokens.iter().any(is_grammar),
        is_as_plain: candidate.cost == best.cost && !is_less_literal,
        excess: candidate.cost - best.cost,
        mention: Mention { place: candidate.place, ..Mention::of(candidate.shape.clone()) },
    }
}
