//! Weighs each mention of a part by the signs that it is one, and not just a word of the prose round it.
//!
//! In 意味を表す「日」と音を表す「青」, any of the kanji could be a part. Two are quoted, 音 stands alone, 表 has an
//! ending, and 意 and 味 make a word. Nothing is decided here: `selection` sets the weights against the dictionary.

use std::cmp::Reverse;
use std::ops::Range;

use super::context::{Context, Neighbours, is_like, is_of, is_of_layout, is_radical};
use super::keyword::Keyword;
use super::lattice::Lattice;
use super::letters::{Letters, is_latin};
use super::lexicon::{Vocabulary, is_commonplace};
use super::token::{Meaning, Mention, Token};
use crate::han::{self, Resemblance, StrokeCounting};
use crate::like::costs::{self, Cost};
use crate::like::description::Component;
use crate::like::read::guesses;
use crate::like::read::kana::is_hiragana;
use crate::like::trees::Splits;

/// How much a mention looks like a part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Strength {
    /// What it costs to leave it out.
    pub weight: Cost,
    /// What it costs to take it as a part.
    pub doubt: Cost,
}

/// It is quoted, typed among English words, or called a radical.
pub const MARKED: Strength = Strength { weight: 12, doubt: 0 };
/// It is a character that stands alone, or a name beside a word of the grammar.
pub const PLAIN: Strength = Strength { weight: 7, doubt: 0 };
/// It is a part's name, anywhere.
const NAMED: Strength = Strength { weight: 5, doubt: 0 };
/// It would be one of those, but it is in the middle of a remark.
const IN_REMARK: Strength = Strength { weight: 2, doubt: 1 };
const POSSIBLE: Strength = Strength { weight: 1, doubt: 2 };
/// It seems to belong to some longer word.
const UNLIKELY: Strength = Strength { weight: 0, doubt: 6 };
/// The question says that the character does not have it.
const DENIED: Strength = Strength { weight: 0, doubt: 12 };

// What it costs to take a mention for something else than it says.
const RADICAL_FORM: Cost = 1;
/// Someone who types 马 among English words has not mistaken it for 馬.
const OTHER_SPELLING: Cost = 4;
const REGIONAL_FORM: Cost = 2;
const PIECE_THAT_IS_ASKED_FOR: Cost = 2;
const SOMETHING_LIKE_IT: Cost = 4;

/// A longer text is judged by its strongest mentions.
const MAX_CLUES: usize = 40;
/// A clause with so many words that are not understood is a remark.
const WORDS_OF_REMARK: usize = 4;
/// A word for a change is about a character if it is in its clause, or within so many letters of that.
const REACH_OF_EDIT: usize = 10;
/// Fewer letters than this lie between two mentions that are two copies of a part.
const GAP_BETWEEN_COPIES: usize = 4;

pub struct Clue<'l> {
    pub token: &'l Token,
    pub strength: Strength,
    /// The class of each part that it may stand for, with what that costs.
    pub meanings: Vec<(char, Cost)>,
    /// Those parts in the forms that it names.
    pub forms: Vec<char>,
    /// If it is a character, the classes of its largest pieces.
    pub pieces: Vec<char>,
    /// The number that stands beside it.
    pub count: Option<u8>,
}

impl Clue<'_> {
    pub fn cost_as(&self, class: char) -> Option<Cost> {
        self.meanings.iter().filter(|&&(meaning, _)| meaning == class).map(|&(_, cost)| cost).min()
    }

    pub fn overlaps(&self, span: &Range<usize>) -> bool {
        self.token.span.start < span.end && span.start < self.token.span.end
    }
}

/// The clues in the order of the text. Where some overlap, only the strongest has any weight.
pub fn clues<'l>(lattice: &'l Lattice, letters: &Letters<'_>, splits: &Splits<'_>) -> Vec<Clue<'l>> {
    let context = Context { lattice, letters };
    let mut all: Vec<Clue<'l>> = lattice.tokens().filter_map(|token| context.clue(token, splits)).collect();
    all.sort_by_key(|clue| {
        (Reverse(clue.strength.weight), clue.strength.doubt, Reverse(clue.token.span.len()))
    });
    all.truncate(MAX_CLUES);

    for index in 0..all.len() {
        let (stronger, rest) = all.split_at_mut(index);
        let clue = &mut rest[0];
        match stronger.iter().find(|other| other.overlaps(&clue.token.span)) {
            Some(other) if other.token.span == clue.token.span => clue.strength.weight = 0,
            Some(_) => clue.strength = Strength { weight: 0, doubt: clue.strength.doubt.max(UNLIKELY.doubt) },
            None => {}
        }
    }
    all.sort_by_key(|clue| clue.token.span.start);
    count_copies(&mut all);
    all
}

/// Prose may come back to a part, but 男と男 and 男、女、男 give two of it.
fn count_copies(clues: &mut [Clue<'_>]) {
    let is_typed = |clue: &&mut Clue<'_>| {
        let is_character =
            matches!(clue.token.meaning, Meaning::Part(Mention { component: Component::Character(_), .. }));
        is_character && clue.strength.weight > POSSIBLE.weight
    };
    let mut typed: Vec<&mut Clue<'_>> = clues.iter_mut().filter(is_typed).collect();
    typed.sort_by_key(|clue| clue.meanings[0].0);
    let are_copies = |a: &&mut Clue<'_>, b: &&mut Clue<'_>| {
        a.meanings[0].0 == b.meanings[0].0 && b.token.span.start < a.token.span.end + GAP_BETWEEN_COPIES
    };
    for copies in typed.chunk_by_mut(are_copies).filter(|copies| copies.len() > 1) {
        let count = copies.len() as u8;
        for clue in copies {
            clue.count.get_or_insert(count);
        }
    }
}

impl<'l> Context<'l, '_> {
    fn clue(&self, token: &'l Token, splits: &Splits<'_>) -> Option<Clue<'l>> {
        let Meaning::Part(mention) = &token.meaning else { return None };
        let neighbours = self.neighbours_of(token);
        let strength = self.in_its_clause(self.strength(token, mention, &neighbours), token, &neighbours);
        let mut clue = Clue {
            token,
            strength,
            meanings: Vec::new(),
            forms: Vec::new(),
            pieces: Vec::new(),
            count: self.count_beside(&neighbours),
        };

        match &mention.component {
            Component::Word(word) => clue.meanings.extend(word.meanings.iter().map(|meaning| {
                (meaning.part, meaning.cost.min(meaning.cost.saturating_sub(2).max(costs::STAND_IN)))
            })),
            Component::Character(c) => {
                clue.meanings.push((*c, 0));
                let cost = if self.letters.language == Vocabulary::Chinese || neighbours.have(is_radical) {
                    RADICAL_FORM
                } else {
                    OTHER_SPELLING
                };
                let forms = guesses::radical_forms(*c).into_iter();
                clue.meanings.extend(
                    forms.map(|form| {
                        (form, if han::are_forms_of_one(form, *c) { cost } else { RADICAL_FORM })
                    }),
                );
                if strength.weight >= PLAIN.weight {
                    clue.pieces = splits.pieces_of(*c).into_iter().map(han::class_of).collect();
                    self.add_pieces(*c, &neighbours, &mut clue);
                }
            }
            _ => return None,
        }
        if let Some(dots) = clue.count.and_then(|count| guesses::dots(&mention.component, count)) {
            clue.meanings.extend(dots.chars().map(|part| (part, 0)));
            clue.count = None;
        }
        clue.forms = clue.meanings.iter().map(|&(part, _)| part).collect();
        for (part, _) in &mut clue.meanings {
            *part = han::class_of(*part);
        }
        for (class, cost) in clue.meanings.clone().into_iter().filter(|&(_, cost)| cost <= costs::STAND_IN) {
            for (other, resemblance) in han::look_alikes(class) {
                match resemblance {
                    Resemblance::Side | Resemblance::Drawn => {
                        clue.meanings.push((other, cost + REGIONAL_FORM))
                    }
                    _ if neighbours.have(is_like) => clue.meanings.push((other, cost + SOMETHING_LIKE_IT)),
                    _ => {}
                }
            }
        }
        Some(clue)
    }

    /// 海の右側 and 清 with something replaced ask for a piece of the character, and 物みたいな may mean its larger one.
    fn add_pieces(&self, whole: char, neighbours: &Neighbours<'_>, clue: &mut Clue<'_>) {
        let strokes = |c| StrokeCounting::Unihan.strokes(c).unwrap_or(0);
        let clause = self.clause_of(clue.token);
        let nearby = clause.start.saturating_sub(REACH_OF_EDIT)..clause.end + REACH_OF_EDIT;
        let words =
            self.lattice.tokens().filter(|token| token.span.len() > 1 && nearby.contains(&token.span.start));
        let is_cut = words.filter_map(Token::keyword).any(|keyword| {
            matches!(keyword, Keyword::Edit(_))
                || (matches!(keyword, Keyword::Half(_) | Keyword::Place(_)) && neighbours.have(is_of))
        });
        for &piece in &clue.pieces {
            if is_cut {
                clue.meanings.push((
                    piece,
                    PIECE_THAT_IS_ASKED_FOR + Cost::from(!neighbours.have(is_of)) * SOMETHING_LIKE_IT,
                ));
            }
            if neighbours.have(is_like) && 2 * strokes(piece) >= strokes(whole) {
                clue.meanings.push((piece, SOMETHING_LIKE_IT));
            }
        }
    }

    fn strength(&self, token: &Token, mention: &Mention, neighbours: &Neighbours<'_>) -> Strength {
        let Range { start, end } = token.span;
        if self.is_denied(neighbours) {
            return DENIED;
        }
        let is_in_keyword = self.lattice.tokens().any(|other| {
            let is_longer =
                other.span.start <= start && end <= other.span.end && other.span.len() > token.span.len();
            is_longer && other.keyword().is_some()
        });
        let is_called_radical = neighbours.after.iter().any(|next| {
            matches!(next.keyword(), Some(Keyword::Radical(_)))
                && (next.span.len() > 1 || self.ends_word(next.span.end))
        });
        match &mention.component {
            _ if is_in_keyword => UNLIKELY,
            Component::Word(word) if is_latin(self.letters.chars[start]) => {
                let is_name = word.meanings[0].cost < costs::GUESS;
                let is_quoted = self.letters.before(start).is_some_and(|c| "\"'“‘".contains(c));
                // "Two" is nearly always a number, and so is "little" an adjective if a part follows it.
                let has_at = |place: usize, is_wanted: fn(&Meaning) -> bool| {
                    self.lattice
                        .tokens_at
                        .get(place)
                        .into_iter()
                        .flatten()
                        .any(|other| is_wanted(&other.meaning))
                };
                let is_number = has_at(start, |meaning| matches!(meaning, Meaning::Count { .. }));
                let is_adjective =
                    has_at(start, |meaning| matches!(meaning, Meaning::Keyword(Keyword::Size)))
                        && has_at(end + 1, |meaning| matches!(meaning, Meaning::Part(_)));
                let is_placed =
                    is_quoted || neighbours.have(is_of_layout) || self.count_beside(neighbours).is_some();
                match (is_name && !is_commonplace(&word.text), is_placed) {
                    _ if is_called_radical || (is_name && mention.place.is_some()) => MARKED,
                    _ if (is_number || is_adjective) && !is_quoted => Strength { weight: 0, doubt: 4 },
                    (true, true) => PLAIN,
                    (true, false) => NAMED,
                    (false, true) => Strength { weight: if is_quoted { PLAIN.weight } else { 3 }, doubt: 0 },
                    (false, false) => POSSIBLE,
                }
            }
            _ if is_called_radical && token.cost <= 2 => MARKED,
            _ if mention.is_bare => self.strength_of_bare(start),
            // These are typed among English words, quoted, given by a word that has them, or named as radicals.
            _ if token.cost == 0 => MARKED,
            Component::Character(_) if self.letters.chars[end - 1] == '字' => {
                self.strength_of_called_so(start)
            }
            Component::Character(_)
                if self.letters.before(start) == Some('「') && self.letters.get(end) == Some('」') =>
            {
                PLAIN
            }
            Component::Character(_) if is_hiragana(self.letters.chars[end - 1]) => {
                if neighbours.after.iter().any(|next| next.span.len() > 1) { NAMED } else { POSSIBLE }
            }
            _ if token.cost <= 2 => PLAIN,
            _ if token.cost <= 3 => POSSIBLE,
            _ => Strength { weight: 1, doubt: token.cost / 2 },
        }
    }

    /// A mention is stronger if it is joined to a radical, and weaker if it is in the middle of a remark.
    fn in_its_clause(&self, strength: Strength, token: &Token, neighbours: &Neighbours<'l>) -> Strength {
        if strength == MARKED || strength == DENIED {
            return strength;
        }
        let is_likely = strength.weight >= NAMED.weight;
        if self.follows_radical(neighbours) && self.ends_word(token.span.end) {
            return if is_likely { MARKED } else { PLAIN };
        }
        let is_tied = neighbours.have(is_of_layout)
            || neighbours.have(is_like)
            || self.count_beside(neighbours).is_some();
        let is_in_remark = || self.unread_words_near(token) >= WORDS_OF_REMARK;
        // Someone who can type two of the parts seldom gives a third in English.
        let is_outranked = is_latin(self.letters.chars[token.span.start]) && self.has_two_typed_characters();
        if is_likely && (is_outranked || (!is_tied && is_in_remark())) { IN_REMARK } else { strength }
    }

    fn strength_of_bare(&self, place: usize) -> Strength {
        let is_keyword =
            self.lattice.tokens_at[place].iter().any(|token| token.span.len() == 1 && token.is_of_grammar());
        match (self.starts_word(place), self.ends_word(place + 1)) {
            (true, true) if is_keyword => Strength { weight: 0, doubt: 3 },
            (true, true) => PLAIN,
            _ if is_keyword => UNLIKELY,
            (false, false) => UNLIKELY,
            (true, false) if self.letters.get(place + 1).is_some_and(is_hiragana) => POSSIBLE,
            _ if self.letters.language == Vocabulary::Chinese => Strength { weight: 2, doubt: 1 },
            _ => Strength { weight: 0, doubt: 4 },
        }
    }

    /// 有字 is 有, but 名字 and 漢字 are words.
    fn strength_of_called_so(&self, place: usize) -> Strength {
        if self.letters.language == Vocabulary::Chinese && self.starts_word(place) { PLAIN } else { UNLIKELY }
    }
}
