//! Finds the words that only explain a part beside them, so that it is not counted twice.
//!
//! "water radical (氵)", "宀 roof", "mouth (kuchi)" and 月（にくづき） are each one part.

use super::keyword::Keyword;
use super::lattice::Lattice;
use super::letters::{Letters, is_latin};
use super::lexicon::{Vocabulary, is_link_of_gloss};
use super::token::{Meaning, Mention, Token};
use crate::han;
use crate::like::description::Component;
use crate::like::read::guesses;

/// Makes a filler of each gloss, and gives any place in its name to the part. Returns whether there was any.
pub fn join_glosses(lattice: &mut Lattice, letters: &Letters<'_>) -> bool {
    let mut has_gloss = false;
    for start in 0..letters.len() {
        while let Some((gloss, part)) = pair_starting(start, lattice, letters) {
            let place = mention_of(&gloss).and_then(|mention| mention.place);
            for token in lattice.tokens_at[part.span.start].iter_mut().filter(|token| token.span == part.span)
            {
                if let Meaning::Part(mention) = &mut token.meaning {
                    *mention = Mention {
                        component: mention.component.clone(),
                        place: mention.place.or(place),
                        is_bare: false,
                    };
                    token.cost = 0;
                }
            }
            // "radical" after a gloss would have no part to follow.
            let end = letters.end_of(" radical", gloss.span.end).unwrap_or(gloss.span.end);
            for tokens in &mut lattice.tokens_at[gloss.span.clone()] {
                tokens.retain(|token| mention_of(token).is_none());
            }
            let filler =
                Token { span: gloss.span.start..end, meaning: Meaning::Keyword(Keyword::Filler), cost: 0 };
            lattice.tokens_at[gloss.span.start].push(filler);
            has_gloss = true;
        }
    }
    has_gloss
}

fn mention_of(token: &Token) -> Option<&Mention> {
    match &token.meaning {
        Meaning::Part(mention) => Some(mention),
        _ => None,
    }
}

/// The gloss and its part, in that order, if one of them starts here and the other comes next.
fn pair_starting(start: usize, lattice: &Lattice, letters: &Letters<'_>) -> Option<(Token, Token)> {
    let mentions_at = |place: usize| {
        let mut tokens: Vec<&Token> = lattice
            .tokens_at
            .get(place)
            .into_iter()
            .flatten()
            .filter(|token| mention_of(token).is_some())
            .collect();
        tokens.sort_by_key(|token| usize::MAX - token.span.len());
        tokens
    };
    for first in mentions_at(start) {
        for place in places_after(first.span.end, lattice, letters) {
            let is_bracketed = letters.chars[first.span.end..place].contains(&'(');
            for second in mentions_at(place) {
                let (a, b) = (&mention_of(first)?.component, &mention_of(second)?.component);
                if explains(b, a) || (is_bracketed && are_names_of_one(a, b)) {
                    return Some((second.clone(), first.clone()));
                }
                if explains(a, b) {
                    return Some((first.clone(), second.clone()));
                }
            }
        }
    }
    None
}

fn explains(word: &Component, part: &Component) -> bool {
    let Component::Character(c) = part else { return false };
    guesses::may_stand_for(word, *c)
}

fn are_names_of_one(a: &Component, b: &Component) -> bool {
    let class = |component: &Component| component.likeliest_character().map(han::class_of);
    matches!((a, b), (Component::Word(x), Component::Word(y)) if x.text != y.text) && class(a) == class(b)
}

/// Where a gloss may start after a mention. Outside English it must be in brackets, since さんずいに水 is two parts.
fn places_after(end: usize, lattice: &Lattice, letters: &Letters<'_>) -> Vec<usize> {
    /// This lets a reading and "which means" come between.
    const MAX_WORDS_BETWEEN: usize = 3;

    if letters.language != Vocabulary::English {
        let place = letters.end_of_run(end, |c| matches!(c, '」' | '”'));
        return if letters.get(place) == Some('(') { vec![place + 1] } else { Vec::new() };
    }
    let mut places = Vec::new();
    let mut place = end;
    for _ in 0..=MAX_WORDS_BETWEEN {
        let start = letters.end_of_run(place, |c| " ()\"'“”‘=-:,".contains(c));
        // Outside brackets, a comma parts the items of a list.
        let is_listed =
            letters.chars[place..start].contains(&',') && !letters.chars[end..start].contains(&'(');
        place = letters.end_of_run(start, is_latin);
        if is_listed || start == letters.len() {
            break;
        }
        places.push(start);
        let is_grammar = lattice.tokens_at[start].iter().any(Token::is_of_grammar);
        if place == start || (is_grammar && !is_link_of_gloss(&letters.spelling(start..place))) {
            break;
        }
    }
    places
}
