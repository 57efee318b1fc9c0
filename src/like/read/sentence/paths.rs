//! Finds the likeliest ways to cut a question into tokens.
//!
//! It is a beam search from left to right. A path costs what its tokens do, and more where one token
//! is unlikely after another. Only a fixed number of paths is kept at each letter, so the work grows
//! no faster than the question's length, however ambiguous it is.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::fast::FixedState;

use super::keyword::Keyword;
use super::lattice::Lattice;
use super::letters::Letters;
use super::token::{Meaning, Token};
use crate::han::is_han;
use crate::like::costs::Cost;

/// How many paths are kept at each letter. More would find stranger readings, and take longer.
const BEAM_WIDTH: usize = 20;
/// A path that is this much less likely than the best at the same letter is dropped.
const MAX_EXCESS: Cost = 30;

/// Two different bare characters side by side are more often a word than two parts.
const PARTS_RUN_TOGETHER: Cost = 3;
/// A bare character that touches what is set aside more likely belongs to it.
const PART_TOUCHES_ASIDE: Cost = 7;
/// Once the question has been asked, the description is mostly over.
const PART_AFTER_QUESTION: Cost = 6;
/// A word that lacks the neighbour that it needs, as 加 does at the end of 口加.
const OUT_OF_PLACE: Cost = 7;

pub struct TokenPath<'l> {
    pub tokens: Vec<&'l Token>,
    pub cost: Cost,
}

/// What the last token means for the next one. Fillers leave it as it was.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum After {
    ClauseStart,
    BarePart,
    MarkedPart,
    /// A part must come next, as after 一个.
    Count,
    /// The clause can't end here, as after 加 or 是.
    Connective,
    PartPlace,
    /// A verb that must be followed by the question, as in 念什么.
    Verb,
    Question,
    Aside,
    Other,
}

/// The last token of a path, and the way back to its start.
#[derive(Clone, Copy)]
struct Step<'l> {
    token: Option<&'l Token>,
    /// The index of the step before, among those that end where this one's token starts.
    previous: usize,
    cost: Cost,
    after: After,
    /// A hash of the significant tokens so far. Paths that differ only in their fillers say the same.
    content: u64,
}

/// Returns the likeliest paths through the lattice, the best first.
pub fn likeliest_paths<'l>(lattice: &'l Lattice, letters: &Letters<'_>) -> Vec<TokenPath<'l>> {
    let mut steps_at: Vec<Vec<Step<'l>>> = vec![Vec::new(); letters.len() + 1];
    steps_at[0].push(Step { token: None, previous: 0, cost: 0, after: After::ClauseStart, content: 0 });

    for start in 0..letters.len() {
        prune(&mut steps_at[start]);
        let (done, ahead) = steps_at.split_at_mut(start + 1);
        for token in &lattice.tokens_at[start] {
            for (previous, step) in done[start].iter().enumerate() {
                if let Some(next) = extend(step, previous, token, letters) {
                    keep_if_better(&mut ahead[token.span.end - start - 1], next);
                }
            }
        }
    }

    let mut endings = Vec::new();
    for step in &steps_at[letters.len()] {
        let cost = step.cost + cost_of_ending_clause(step.after);
        keep_if_better(&mut endings, Step { cost, after: After::ClauseStart, ..*step });
    }
    prune(&mut endings);
    endings.iter().map(|last| trace_back(last, &steps_at)).collect()
}

fn prune(steps: &mut Vec<Step<'_>>) {
    steps.sort_by_key(|step| step.cost);
    steps.truncate(BEAM_WIDTH);
    if let Some(best) = steps.first().map(|step| step.cost) {
        steps.retain(|step| step.cost <= best + MAX_EXCESS);
    }
}

/// Of the paths that say the same and expect the same, only the likeliest is kept.
fn keep_if_better<'l>(steps: &mut Vec<Step<'l>>, new: Step<'l>) {
    match steps.iter_mut().find(|step| step.content == new.content && step.after == new.after) {
        Some(known) if new.cost < known.cost => *known = new,
        Some(_) => {}
        None => steps.push(new),
    }
}

fn trace_back<'l>(last: &Step<'l>, steps_at: &[Vec<Step<'l>>]) -> TokenPath<'l> {
    let mut tokens = Vec::new();
    let mut step = last;
    while let Some(token) = step.token {
        tokens.push(token);
        step = &steps_at[token.span.start][step.previous];
    }
    tokens.reverse();
    TokenPath { tokens, cost: last.cost }
}

fn extend<'l>(step: &Step<'l>, previous: usize, token: &'l Token, letters: &Letters<'_>) -> Option<Step<'l>> {
    let cost = step.cost + token.cost + cost_after(step, token, letters)?;
    let content = if token.is_significant() { with_token(step.content, token) } else { step.content };
    Some(Step { token: Some(token), previous, cost, after: state_after(step.after, token), content })
}

/// Mixes a token into a hash. A part counts by where it ends, so that 功的成 and 成功的成 are one.
fn with_token(content: u64, token: &Token) -> u64 {
    let mut hasher = FixedState::default().build_hasher();
    content.hash(&mut hasher);
    match &token.meaning {
        Meaning::Part(mention) => (&mention.component, mention.place).hash(&mut hasher),
        Meaning::Keyword(keyword) => keyword.hash(&mut hasher),
        Meaning::Count { number, follows_part } => (number, follows_part).hash(&mut hasher),
        Meaning::SetAside => {}
    }
    hasher.finish()
}

fn state_after(before: After, token: &Token) -> After {
    let keyword = match &token.meaning {
        Meaning::Part(mention) if mention.is_bare => return After::BarePart,
        Meaning::Part(_) => return After::MarkedPart,
        Meaning::Count { follows_part: false, .. } => return After::Count,
        Meaning::Count { .. } => return After::Other,
        Meaning::SetAside => return After::Aside,
        Meaning::Keyword(keyword) => *keyword,
    };
    let is_after_part = matches!(before, After::BarePart | After::MarkedPart);
    match keyword {
        Keyword::Pause => After::ClauseStart,
        Keyword::Ask => After::Question,
        Keyword::Verb if before != After::Question => After::Verb,
        Keyword::Radical(_) | Keyword::OtherFormAfter => After::MarkedPart,
        Keyword::Filler | Keyword::Link | Keyword::Like if is_after_part => After::MarkedPart,
        Keyword::Link | Keyword::Like if before == After::ClauseStart && token.cost > 0 => After::Connective,
        Keyword::Filler if before == After::Aside => After::Other,
        Keyword::Filler | Keyword::Link | Keyword::Like | Keyword::Particle | Keyword::Verb => before,
        Keyword::Plus | Keyword::OtherForm | Keyword::Modifier | Keyword::Size => After::Connective,
        Keyword::Place(_) | Keyword::Half(_) | Keyword::Toward(_) => After::PartPlace,
        _ => After::Other,
    }
}

fn cost_of_ending_clause(after: After) -> Cost {
    match after {
        After::Count | After::Connective | After::Verb => OUT_OF_PLACE,
        _ => 0,
    }
}

/// What it costs for a token to come next, or `None` if it can't.
fn cost_after(step: &Step<'_>, token: &Token, letters: &Letters<'_>) -> Option<Cost> {
    let after = step.after;
    let is_after_part = matches!(after, After::BarePart | After::MarkedPart);
    let first = letters.chars[token.span.start];
    let touches_han = is_han(first) && letters.before(token.span.start).is_some_and(is_han);

    let keyword = match &token.meaning {
        Meaning::Keyword(keyword) => *keyword,
        _ if after == After::Verb => return None,
        Meaning::SetAside => {
            return match after {
                After::Aside => None,
                After::BarePart if touches_han => Some(PART_TOUCHES_ASIDE),
                After::Count | After::Connective => Some(OUT_OF_PLACE),
                _ => Some(0),
            };
        }
        // In 琴の二つの王, there are not two of 琴.
        Meaning::Count { follows_part: true, .. }
            if step.token.and_then(Token::keyword) == Some(Keyword::Of) =>
        {
            return Some(OUT_OF_PLACE);
        }
        Meaning::Count { .. } => return Some(if after == After::Count { OUT_OF_PLACE } else { 0 }),
        Meaning::Part(mention) => {
            let repeats = letters.before(token.span.start) == Some(first);
            return Some(match after {
                After::Question => PART_AFTER_QUESTION,
                After::Aside if mention.is_bare && touches_han => PART_TOUCHES_ASIDE,
                After::BarePart if mention.is_bare && !repeats => PARTS_RUN_TOGETHER,
                _ => 0,
            });
        }
    };

    let is_short = token.span.len() == 1 && is_han(first);
    match keyword {
        Keyword::Ask | Keyword::Verb if after == After::Verb => Some(0),
        _ if after == After::Verb => None,
        Keyword::Pause | Keyword::Ask | Keyword::Verb => Some(cost_of_ending_clause(after)),
        Keyword::Radical(_) | Keyword::OtherFormAfter if !is_after_part => None,
        // A small word of one character is a part where nothing else can be, as in 一个有.
        Keyword::Link | Keyword::Like if is_short && after == After::Count => Some(OUT_OF_PLACE / 2),
        Keyword::Modifier | Keyword::Size if is_short && after == After::BarePart => Some(OUT_OF_PLACE / 2),
        Keyword::Particle if after != After::Question => Some(OUT_OF_PLACE),
        Keyword::Plus if matches!(after, After::ClauseStart | After::Count) && is_short => {
            Some(OUT_OF_PLACE / 2)
        }
        Keyword::Place(_) | Keyword::Of | Keyword::At if after == After::Count && is_short => {
            Some(OUT_OF_PLACE)
        }
        _ => Some(0),
    }
}
