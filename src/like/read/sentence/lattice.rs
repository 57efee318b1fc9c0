//! Finds every token that each stretch of a question may be. Choosing among them is for `paths`.
//!
//! In 口加巴, 加 gets a token as "plus" and another as a part. Any stretch may also be set aside, at a
//! cost that rises with the signs of a description in it.

use std::ops::Range;

use super::keyword::{Keyword, PartPlace};
use super::letters::{Letters, is_latin};
use super::lexicon::{Listed, Vocabulary};
use super::mentions::MentionFinder;
use super::token::{Meaning, Token};
use crate::han::is_han;
use crate::like::costs::Cost;
use crate::like::read::kana::{is_hiragana, is_katakana};

/// A keyword of one Han character may be a part, or belong to some other word.
const SHORT_KEYWORD: Cost = 1;
/// A number with no measure word, as in 三横, is more often a part.
const BARE_NUMBER: Cost = 4;

// What it costs to set words aside. A lone character is nearly always a part, and a longer run seldom is.
const KANA_OR_SIGNS_ASIDE: Cost = 3;
const ENGLISH_ASIDE: Cost = 2;
const ONE_CHARACTER_ASIDE: Cost = 15;
const TWO_CHARACTERS_ASIDE: Cost = 8;
const MORE_CHARACTERS_ASIDE: Cost = 6;
/// Each so many more characters, or each English word, add 1.
const CHARACTERS_PER_COST: usize = 3;
/// Chatter mostly fills whole clauses. This is for each end of it that is inside one.
const ASIDE_INSIDE_CLAUSE: Cost = 2;
/// What is in brackets mostly repeats or explains, whatever its words are.
const BRACKETS_ASIDE: Cost = 3;
/// Up to so many letters may be set aside from inside a clause. A longer stretch runs to the clause's end.
const MAX_INNER_ASIDE: usize = 14;

// What it adds to set aside something that looks like a description.
const RADICAL_ASIDE: Cost = 14;
const MARKED_PART_ASIDE: Cost = 9;
const PLACE_OR_COUNT_ASIDE: Cost = 3;

/// A note has little chatter, so it is cut in few places. Each letter that is set aside adds 1 to this.
const ASIDE_IN_NOTE: Cost = 12;

/// The tokens that start at each letter.
pub struct Lattice {
    pub tokens_at: Vec<Vec<Token>>,
}

impl Lattice {
    /// Finds the tokens that are understood. There may be no way through them until [`Lattice::allow_setting_aside`].
    pub fn of_words(letters: &Letters<'_>) -> Lattice {
        let mut tokens_at = Vec::with_capacity(letters.len());
        for start in 0..letters.len() {
            let mut tokens = Vec::new();
            if !letters.is_inside_word(start) {
                add_keywords(letters, start, &mut tokens);
                MentionFinder { letters, start, tokens: &mut tokens }.find_all();
            }
            tokens_at.push(tokens);
        }
        Lattice { tokens_at }
    }

    pub fn tokens(&self) -> impl Iterator<Item = &Token> {
        self.tokens_at.iter().flatten()
    }

    pub fn allow_setting_aside(&mut self, letters: &Letters<'_>) {
        let evidence = self.evidence();
        let is_boundary = self.clause_boundaries();
        for start in (0..letters.len()).filter(|&start| !letters.is_inside_word(start)) {
            let mut asides = Vec::new();
            for end in start + 1..=letters.len() {
                let is_allowed = is_boundary[end] || end - start <= MAX_INNER_ASIDE || asides.is_empty();
                if is_allowed && !letters.is_inside_word(end) {
                    let inner_ends = Cost::from(!is_boundary[start]) + Cost::from(!is_boundary[end]);
                    let cost = cost_aside(&letters.chars[start..end], inner_ends);
                    asides.push(aside(start..end, cost + evidence[start..end].iter().sum::<Cost>()));
                }
                if self.has_pause_at(end) {
                    break;
                }
            }
            if let Some(end) = end_of_brackets(letters, start) {
                asides.push(aside(start..end, BRACKETS_ASIDE));
            }
            self.tokens_at[start].extend(asides);
        }
    }

    /// In a note, what is set aside runs to the end of its clause, or to the next part that is surely one.
    pub fn allow_setting_aside_in_note(&mut self, letters: &Letters<'_>) {
        for start in 0..letters.len() {
            // Kana that start no word are the ending of the kanji before them, which is then no part.
            let is_ending = is_hiragana(letters.chars[start])
                && letters.before(start).is_some_and(is_han)
                && self.tokens_at[start].iter().all(|token| token.keyword().is_none());
            // The part that a note starts with is what the rest is about.
            let is_subject = start == 0 && letters.inset_at(start).is_some();
            if is_ending || is_subject || letters.before(start) == Some('「') {
                continue;
            }
            for end in start + 1..=letters.len() {
                let ends_clause = end == letters.len() || self.has_pause_at(end);
                if ends_clause || self.has_sure_part_at(end) {
                    self.tokens_at[start].push(aside(start..end, ASIDE_IN_NOTE + (end - start) as Cost));
                }
                if ends_clause {
                    break;
                }
            }
            if let Some(end) = end_of_brackets(letters, start) {
                self.tokens_at[start].push(aside(start..end, BRACKETS_ASIDE));
            }
        }
    }

    fn has_sure_part_at(&self, place: usize) -> bool {
        self.tokens_at[place].iter().any(|token| matches!(token.meaning, Meaning::Part(_)) && token.cost <= 1)
    }

    pub fn has_pause_at(&self, place: usize) -> bool {
        let tokens = self.tokens_at.get(place).map_or(&[][..], Vec::as_slice);
        tokens.iter().any(|token| token.keyword() == Some(Keyword::Pause))
    }

    /// For each place, whether a clause may start or end there: at punctuation, or at the question itself.
    fn clause_boundaries(&self) -> Vec<bool> {
        let mut is_boundary = vec![false; self.tokens_at.len() + 1];
        is_boundary[0] = true;
        is_boundary[self.tokens_at.len()] = true;
        for token in self.tokens() {
            if matches!(token.keyword(), Some(Keyword::Pause | Keyword::Ask)) {
                is_boundary[token.span.start] = true;
                is_boundary[token.span.end] = true;
            }
        }
        is_boundary
    }

    /// For each letter, how strongly it seems to belong to the description.
    fn evidence(&self) -> Vec<Cost> {
        let mut evidence = vec![0; self.tokens_at.len()];
        for token in self.tokens() {
            let is_long = token.span.len() > 1;
            let mut place = token.span.start;
            let weight = match &token.meaning {
                Meaning::Part(mention) if mention.place.is_some() && token.cost == 0 => RADICAL_ASIDE,
                Meaning::Part(mention) if !mention.is_bare && token.cost <= 1 => {
                    // A word that names a part may start at several places, but ends at one.
                    place = token.span.end - 1;
                    MARKED_PART_ASIDE
                }
                Meaning::Keyword(Keyword::Radical(_)) if is_long && place > 0 => {
                    place -= 1;
                    RADICAL_ASIDE
                }
                Meaning::Keyword(Keyword::Place(_) | Keyword::Half(_) | Keyword::Edit(_))
                | Meaning::Count { .. }
                    if is_long =>
                {
                    PLACE_OR_COUNT_ASIDE
                }
                _ => 0,
            };
            evidence[place] = weight.max(evidence[place]);
        }
        evidence
    }
}

fn aside(span: Range<usize>, cost: Cost) -> Token {
    Token { span, meaning: Meaning::SetAside, cost }
}

/// `inner_ends` is how many of the stretch's two ends are inside a clause.
fn cost_aside(stretch: &[char], inner_ends: Cost) -> Cost {
    let characters = stretch.iter().filter(|&&c| is_han(c) || is_katakana(c)).count();
    let english_words = stretch.split(|&c| !is_latin(c)).filter(|word| !word.is_empty()).count();
    let has_hiragana = stretch.iter().any(|&c| is_hiragana(c));
    let base = match characters {
        0 if english_words > 0 => return ENGLISH_ASIDE + english_words as Cost,
        0 => return KANA_OR_SIGNS_ASIDE,
        // One character with kana is a word, such as 見ました.
        1 if !has_hiragana => ONE_CHARACTER_ASIDE,
        1 | 2 => TWO_CHARACTERS_ASIDE,
        _ => MORE_CHARACTERS_ASIDE + (characters / CHARACTERS_PER_COST) as Cost,
    };
    base + inner_ends * ASIDE_INSIDE_CLAUSE
}

fn end_of_brackets(letters: &Letters<'_>, start: usize) -> Option<usize> {
    let close = match letters.chars[start] {
        '(' => ')',
        '[' => ']',
        '【' => '】',
        _ => return None,
    };
    let end = letters.end_of_run(start, |c| c != close);
    (end < letters.len()).then_some(end + 1)
}

/// The keywords that start at a place, each with where it ends.
fn keywords_at<'l>(letters: &'l Letters<'_>, start: usize) -> impl Iterator<Item = (Keyword, usize)> + 'l {
    let initial = letters.get(start).unwrap_or_default();
    let listed = [Vocabulary::Any, letters.language]
        .into_iter()
        .flat_map(move |words| words.words_starting_with(initial));
    listed
        .filter(|listed| !letters.is_note || has_use_in_note(listed))
        .filter_map(move |listed| Some((listed.keyword, letters.end_of(listed.word, start)?)))
}

/// A note asks nothing, and what it says vaguely must not pass for understood.
fn has_use_in_note(listed: &Listed) -> bool {
    let is_of_asking = matches!(listed.keyword, Keyword::Ask | Keyword::Verb | Keyword::Particle);
    !is_of_asking && !listed.is_vague && listed.keyword != Keyword::Place(PartPlace::Corner)
}

fn add_keywords(letters: &Letters<'_>, start: usize, tokens: &mut Vec<Token>) {
    let first = letters.chars[start];
    if first == ' ' {
        // English has spaces between all its words. In Chinese and Japanese one is punctuation.
        let keyword = if letters.language == Vocabulary::English { Keyword::Filler } else { Keyword::Pause };
        tokens.push(Token { span: start..start + 1, meaning: Meaning::Keyword(keyword), cost: 0 });
        return;
    }
    if is_unknown_part(letters, start) {
        MentionFinder { letters, start, tokens }.listed_name(start + 1, Keyword::Unknown);
        return;
    }
    for (keyword, end) in keywords_at(letters, start) {
        let is_short = end == start + 1 && is_han(first);
        let meaning = match keyword {
            Keyword::Name(..) | Keyword::Unknown => {
                MentionFinder { letters, start, tokens }.listed_name(end, keyword);
                continue;
            }
            Keyword::Number(number) => {
                add_counts(letters, number, start..end, tokens);
                continue;
            }
            Keyword::Times => {
                add_multiplier(letters, start..end, tokens);
                continue;
            }
            Keyword::Measure | Keyword::MeasureAfter | Keyword::Ending(_) => continue,
            // 目へん is 目 itself, and only 目のへん is a side of it.
            Keyword::Half(_) if is_suffix_of_radical(letters, start, end) => continue,
            Keyword::Commonplace
            | Keyword::LinkOfGloss
            | Keyword::Enclosure(_)
            | Keyword::Form(_)
            | Keyword::SignOfFormula
            | Keyword::SignOfKanji
            | Keyword::SignOfSymbol
            | Keyword::SignOfLayout => {
                continue;
            }
            Keyword::CountAfter(number) => Meaning::Count { number, follows_part: true },
            _ => Meaning::Keyword(keyword),
        };
        tokens.push(Token { span: start..end, meaning, cost: if is_short { SHORT_KEYWORD } else { 0 } });
    }
}

fn is_suffix_of_radical(letters: &Letters<'_>, start: usize, end: usize) -> bool {
    let is_radical = |(keyword, other_end)| matches!(keyword, Keyword::Radical(Some(_))) && other_end == end;
    !letters.is_note
        && letters.before(start).is_some_and(is_han)
        && keywords_at(letters, start).any(is_radical)
}

/// A `?` that follows no word is a part, as in `water ?`. But some people put a space before a question's mark.
fn is_unknown_part(letters: &Letters<'_>, place: usize) -> bool {
    let stands_alone = letters.chars[place] == '?' && matches!(letters.before(place), None | Some(' ' | '+'));
    if !stands_alone {
        return false;
    }
    let is_last = letters.end_of_run(place, |c| c == '?' || c == ' ') == letters.len();
    let asks_at = |start: usize| {
        !letters.is_inside_word(start)
            && keywords_at(letters, start).any(|(keyword, _)| keyword == Keyword::Ask)
    };
    !(is_last && (0..place).any(asks_at))
}

/// Adds the counts that start with a number: 三个, 三つ, "three times" and plain "three".
fn add_counts(letters: &Letters<'_>, number: u8, span: Range<usize>, tokens: &mut Vec<Token>) {
    let is_english = letters.language == Vocabulary::English;
    let cost = if is_english { 0 } else { BARE_NUMBER };
    // In a note, a numeral with no measure word is a part.
    if !letters.is_note || span.len() > 1 {
        tokens.push(Token {
            span: span.clone(),
            meaning: Meaning::Count { number, follows_part: false },
            cost,
        });
    }

    let measure_start = letters.end_of_run(span.end, |c| c == ' ' && is_english);
    for (keyword, end) in keywords_at(letters, measure_start) {
        if matches!(keyword, Keyword::Measure | Keyword::MeasureAfter) {
            let meaning = Meaning::Count { number, follows_part: keyword == Keyword::MeasureAfter };
            tokens.push(Token { span: span.start..end, meaning, cost: 0 });
        }
    }
}

/// Adds the count in 木×3.
fn add_multiplier(letters: &Letters<'_>, sign: Range<usize>, tokens: &mut Vec<Token>) {
    for (keyword, end) in keywords_at(letters, letters.end_of_run(sign.end, |c| c == ' ')) {
        if let Keyword::Number(number) = keyword {
            let meaning = Meaning::Count { number, follows_part: true };
            tokens.push(Token { span: sign.start..end, meaning, cost: 0 });
        }
    }
}
