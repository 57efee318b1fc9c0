//! Runs the steps of reading a question, and sets the grammar's readings against those that `selection` finds.

use std::ops::Range;

use super::clues::{Clue, clues};
use super::glosses::join_glosses;
use super::keyword::Keyword;
use super::lattice::Lattice;
use super::letters::Letters;
use super::paths::{TokenPath, likeliest_paths};
use super::readings::{
    Candidate, Certainty, SOUND_EXCESS, add_candidates, certainty_from, likeliest_candidates,
};
use super::selection::{Price, Selection, cost_of_rarity, price_of_tokens, selections};
use super::token::{Meaning, Token};
use crate::han;
use crate::like::costs::Cost;
use crate::like::description::{Arrangement, Component, Description, Likelihood};
use crate::like::read::guesses;
use crate::like::trees::Splits;

/// A sentence of no more tokens than this, with two parts and nothing set aside, is taken at its word.
const MAX_PLAIN_TOKENS: usize = 6;
/// So many of the cheapest selections are checked against the words for places.
const MAX_LAID_OUT: usize = 12;
/// So many of those become readings.
const MAX_SELECTIONS: usize = 5;
const AGAINST_LAYOUT: Cost = 5;
/// What a selection pays if the grammar has understood every word.
const AGAINST_GRAMMAR: Cost = 4;
/// The rarity to expect of a reading whose character is not known yet.
const USUAL_RARITY: Cost = 5;
/// A reading that pays this much for its choice of words is doubtful, however well it fits.
const DOUBTFUL: Cost = 10;

pub struct Sentence {
    /// There is at least one.
    pub readings: Vec<Description>,
    pub certainty: Certainty,
    /// Whether the text can't be a list of parts, as it has a gloss or is speech in katakana.
    pub is_no_list: bool,
}

/// Returns `None` if the text has no word of any language's grammar, or no part.
pub fn read_sentence(text: &str, splits: &Splits<'_>) -> Option<Sentence> {
    let letters = Letters::of_question(text);
    let mut lattice = Lattice::of_words(&letters);
    // Most descriptions are plain lists of parts, and are spared the rest.
    lattice.tokens().find_map(|token| certainty_from(token, &letters))?;
    let has_gloss = join_glosses(&mut lattice, &letters);
    lattice.allow_setting_aside(&letters);

    let paths = likeliest_paths(&lattice, &letters);
    let candidates = likeliest_candidates(&paths, &letters);
    let best = candidates.first()?;
    let certainty_of =
        |path: &TokenPath<'_>| path.tokens.iter().filter_map(|token| certainty_from(token, &letters)).max();
    let certainty = certainty_of(best.path).or_else(|| {
        let has_grammar =
            has_gloss || candidates.iter().any(|candidate| certainty_of(candidate.path).is_some());
        has_grammar.then_some(Certainty::Possible)
    })?;

    let reader = Reader { lattice: &lattice, letters: &letters, text_length: text.len() };
    let mut readings: Vec<Description> =
        candidates.iter().map(|candidate| reader.describe(candidate, best.cost)).collect();
    let is_short = best.path.tokens.len() <= MAX_PLAIN_TOKENS && best.altered.is_empty();
    let is_plain =
        is_short && !readings[0].is_partial && (best.phrase_count == 2 || certainty == Certainty::Possible);
    if !is_plain {
        reader.add_selections(&candidates, &mut readings, splits);
    }
    Some(Sentence { readings, certainty, is_no_list: has_gloss || letters.is_speech })
}

struct Reader<'a> {
    lattice: &'a Lattice,
    letters: &'a Letters<'a>,
    text_length: usize,
}

impl<'a> Reader<'a> {
    fn describe(&self, candidate: &Candidate<'_>, best_cost: Cost) -> Description {
        let mut asides: Vec<Range<usize>> = candidate.asides().collect();
        let is_vague = |token: &&Token| matches!(token.keyword(), Some(Keyword::Like | Keyword::Size));
        let is_partial =
            !asides.is_empty() || candidate.has_idle_word || candidate.path.tokens.iter().any(is_vague);
        let is_idle = |token: &&&Token| {
            token.keyword() == Some(Keyword::Size) || (candidate.has_idle_word && token.is_of_layout())
        };
        asides.extend(candidate.path.tokens.iter().filter(is_idle).map(|token| token.span.clone()));
        asides.sort_by_key(|span| span.start);

        let excess = candidate.cost - best_cost;
        let doubt = if excess > SOUND_EXCESS { excess } else { 0 };
        let likelihood =
            Likelihood { doubt, excess, ruled_out: candidate.altered.clone(), ..Likelihood::default() };
        Description { is_partial, ..self.description(candidate.shape.clone(), asides, likelihood) }
    }

    fn description(
        &self,
        shape: Component,
        asides: Vec<Range<usize>>,
        likelihood: Likelihood,
    ) -> Description {
        Description {
            asides: asides.into_iter().map(|span| self.letters.aside(span)).collect(),
            is_partial: true,
            likelihood: Some(Likelihood { readership: self.letters.readership(), ..likelihood }),
            ..Description::of(shape, self.text_length)
        }
    }

    /// Adds the readings that pick their parts by the dictionary. Those of the grammar that set words aside are
    /// then priced in the same way, so that the two kinds can be compared.
    fn add_selections(
        &self,
        candidates: &[Candidate<'_>],
        readings: &mut Vec<Description>,
        splits: &Splits<'_>,
    ) {
        let clues = clues(self.lattice, self.letters, splits);
        let selections = selections(&clues, self.lattice, self.letters, splits);
        let mut selected: Vec<(Price, Component, &Selection<'_>)> =
            selections.iter().take(MAX_LAID_OUT).map(|each| self.lay_out(each)).collect();
        selected.sort_by_key(|(price, ..)| price.total());

        let prices: Vec<Price> =
            candidates.iter().map(|candidate| self.price(candidate, &clues, &selections)).collect();
        let all_prices = prices.iter().chain(selected.iter().map(|(price, ..)| price));
        let background = all_prices.min_by_key(|price| price.total()).map_or(0, |price| price.background);
        let charge = |likelihood: &mut Likelihood, price: Price| {
            likelihood.doubt += price.total() - background;
            likelihood.is_doubtful = price.doubt >= DOUBTFUL;
        };

        for (reading, price) in readings.iter_mut().zip(prices).filter(|(reading, _)| reading.is_partial) {
            charge(reading.likelihood.get_or_insert_default(), price);
        }
        let is_understood = !readings[0].is_partial;
        let mut shapes = Vec::new();
        for (price, shape, selection) in selected {
            if shapes.len() < MAX_SELECTIONS && !shapes.contains(&shape) {
                let mut likelihood = Likelihood { is_selected: true, ..Likelihood::default() };
                charge(&mut likelihood, price);
                likelihood.doubt += AGAINST_GRAMMAR * Cost::from(is_understood);
                shapes.push(shape.clone());
                readings.push(self.description(shape, self.asides_of(selection), likelihood));
            }
        }
        readings.sort_by_key(Description::doubt);
    }

    fn price(&self, candidate: &Candidate<'_>, clues: &[Clue<'_>], selections: &[Selection<'_>]) -> Price {
        let tokens = &candidate.path.tokens;
        let parts: Vec<&Token> =
            tokens.iter().copied().filter(|token| matches!(token.meaning, Meaning::Part(_))).collect();
        let has_same_parts = |selection: &&Selection<'_>| {
            let is_used = |token: &&Token| selection.used.iter().any(|clue| clue.token.span == token.span);
            selection.used.len() == parts.len() && parts.iter().all(is_used) && selection.is_as_given()
        };
        let rarity =
            |selection: &Selection<'_>| cost_of_rarity(selection.whole.character, self.letters.readership());
        let mut price = price_of_tokens(tokens, clues);
        price.background += selections.iter().find(has_same_parts).map_or(USUAL_RARITY, rarity);
        price
    }

    /// A selection's parts lie as the sentence says, if its character bears that out. Otherwise they are a list.
    fn lay_out<'s>(&self, selection: &'s Selection<'s>) -> (Price, Component, &'s Selection<'s>) {
        let mut price = selection.price;
        let mut arrangement = Arrangement::Unspecified;
        if let [first, second] = selection.used[..]
            && !std::ptr::eq(first, second)
        {
            let path = TokenPath { tokens: self.tokens_around(&[first.token, second.token]), cost: 0 };
            let mut candidates = Vec::new();
            add_candidates(&path, self.letters, &mut candidates);
            let least = candidates.iter().map(|candidate| candidate.cost).min().unwrap_or(0);
            candidates.retain(|candidate| candidate.cost <= least + SOUND_EXCESS / 2);

            let actual = selection.whole.arrangement;
            let fits = |candidate: &Candidate<'_>| match &candidate.shape {
                Component::Joined(said, parts) => {
                    is_alike(*said, actual) && stands_for(&parts[0], selection.whole.parts[0])
                }
                _ => false,
            };
            let is_laid_out = |candidate: &Candidate<'_>| !candidate.is_loose && !candidate.has_idle_word;
            if candidates.iter().any(fits) {
                arrangement = actual;
            } else if !candidates.is_empty() && candidates.iter().all(is_laid_out) {
                price.doubt += AGAINST_LAYOUT;
            }
        }
        (price, Component::Joined(arrangement, selection.components()), selection)
    }

    /// These parts, and the words for places in their clauses. Where words overlap, the longest is taken.
    fn tokens_around<'t>(&self, parts: &[&'t Token]) -> Vec<&'t Token>
    where
        'a: 't,
    {
        let mut tokens = self.cut_round(parts);
        let is_pause = |token: &&Token| token.keyword() == Some(Keyword::Pause);
        let is_part = |token: &&Token| matches!(token.meaning, Meaning::Part(_));
        tokens = tokens
            .split_inclusive(is_pause)
            .filter(|clause| clause.iter().any(is_part))
            .flatten()
            .copied()
            .collect();
        tokens.retain(|token| {
            !matches!(token.meaning, Meaning::Count { .. } | Meaning::Keyword(Keyword::Edit(_)))
        });
        tokens
    }

    /// These parts, and the longest words of the grammar between them.
    fn cut_round<'t>(&self, parts: &[&'t Token]) -> Vec<&'t Token>
    where
        'a: 't,
    {
        let mut tokens = Vec::new();
        let mut place = 0;
        while let Some(starting) = self.lattice.tokens_at.get(place) {
            let is_free = |token: &&Token| {
                token.is_of_grammar() && parts.iter().all(|part| !token.span.contains(&part.span.start))
            };
            let part = parts.iter().copied().find(|part| part.span.start == place);
            let is_radical = |token: &Token| {
                matches!(token.keyword(), Some(Keyword::Radical(_)))
                    && parts.iter().any(|part| part.span.end == place)
            };
            let token = part.or_else(|| {
                starting
                    .iter()
                    .filter(is_free)
                    .max_by_key(|token| (token.span.len(), is_radical(token), token.is_of_layout()))
            });
            place = token.map_or(place + 1, |token| token.span.end);
            tokens.extend(token);
        }
        tokens
    }

    /// The stretches between the selected parts that have any word which is not of the grammar, from the first
    /// such word to the last.
    fn asides_of(&self, selection: &Selection<'_>) -> Vec<Range<usize>> {
        let parts: Vec<&Token> = selection.used.iter().map(|clue| clue.token).collect();
        let tokens = self.cut_round(&parts);
        let is_unread = |place: &usize| !tokens.iter().any(|token| token.span.contains(place));
        let unread: Vec<usize> = (0..self.letters.len()).filter(is_unread).collect();
        let are_together =
            |a: &usize, b: &usize| !parts.iter().any(|part| (*a..*b).contains(&part.span.start));
        unread.chunk_by(are_together).map(|places| places[0]..places[places.len() - 1] + 1).collect()
    }
}

/// People say "above" and "beside" of parts that enclose, too.
fn is_alike(said: Arrangement, actual: Arrangement) -> bool {
    match (said, actual) {
        (Arrangement::Unspecified, _) => false,
        (Arrangement::Enclosure(_), Arrangement::Enclosure(_)) => true,
        (_, Arrangement::Enclosure(operator)) => !['⿴', '⿵'].contains(&operator),
        _ => said == actual,
    }
}

fn stands_for(component: &Component, part: char) -> bool {
    let class = han::class_of(part);
    match component {
        Component::Character(c) => {
            guesses::radical_forms(*c).into_iter().any(|form| han::class_of(form) == class)
        }
        _ => guesses::may_stand_for(component, part),
    }
}
