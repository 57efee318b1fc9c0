//! Picks the parts out of prose, by which of its mentions together make a character.
//!
//! The grammar can only guess which words of a long sentence to set aside. The dictionary knows more: of all that
//! "the ancients put a woman under a roof, as long as all was well" mentions, only two make a common character.
//! So each character that some of the `clues` make is priced by the clues that it uses and those that it leaves out.

use std::cmp::Reverse;

use foldhash::HashSet;

use super::clues::{Clue, MARKED, PLAIN};
use super::lattice::Lattice;
use super::letters::Letters;
use super::token::{Meaning, Mention, Token};
use crate::han;
use crate::like::costs::Cost;
use crate::like::description::{Component, Readership, Word, WordMeaning};
use crate::like::trees::Splits;
use crate::like::wholes::{Whole, wholes_of};

/// What the rarest character costs. Among so many mentions, some are bound to make one by chance.
const RAREST: f32 = 14.0;
/// A character from this commonness on costs nothing.
const EVERYDAY: f32 = 140.0;
const FOREIGN_CHARACTER: Cost = 3;
/// Each part beyond two.
const FURTHER_PART: Cost = 1;
const OTHER_ORDER: Cost = 1;
/// Each clause that ends between the first part and the last, up to so many.
const CLAUSE_BETWEEN: Cost = 2;
const MAX_CLAUSES_BETWEEN: usize = 3;
/// A character that was typed is in another form, as 心 is in 忙.
const OTHER_FORM: Cost = 1;
/// 囗 is a form of 口, but people call it a box.
const MOUTH_AS_ENCLOSURE: Cost = 4;

// What it costs to use one mention for several parts.
const COUNT_APART: Cost = 2;
const NO_COUNT: Cost = 12;
/// Prose repeats itself, so a second mention is seldom a second copy.
const REPEATED_MENTION: Cost = 3;
/// A number beside a mention that the character doesn't bear out.
const UNUSED_COUNT: Cost = 10;
/// A mention that only repeats a part, or shows a character that has it.
const ASIDE_ON_PART: Cost = 1;

/// What a choice among the clues costs.
#[derive(Clone, Copy, Default)]
pub struct Price {
    /// For weak mentions that are used, and strong ones that are not.
    pub doubt: Cost,
    /// For what any choice might have to pay: the prose that is left out, and the character's rarity.
    pub background: Cost,
}

impl Price {
    pub fn total(self) -> Cost {
        self.doubt + self.background
    }

    fn leave_out(&mut self, clue: &Clue<'_>) {
        let weight = clue.strength.weight;
        *(if weight >= PLAIN.weight { &mut self.doubt } else { &mut self.background }) += weight;
    }
}

pub struct Selection<'c> {
    pub whole: Whole,
    /// The clue for each of the whole's parts.
    pub used: Vec<&'c Clue<'c>>,
    pub price: Price,
}

impl Selection<'_> {
    /// Whether each part is what its clue says, and no piece or look-alike of that.
    pub fn is_as_given(&self) -> bool {
        let is_given = |(&part, clue): (&char, &&Clue<'_>)| {
            clue.cost_as(han::class_of(part)) <= Some(clue.meanings[0].1 + 1)
        };
        self.whole.parts.iter().zip(&self.used).all(is_given)
    }

    /// The parts in the order of writing, each with the word that it was given by.
    pub fn components(&self) -> Vec<Component> {
        let component = |(&part, clue): (&char, &&Clue<'_>)| match &clue.token.meaning {
            Meaning::Part(Mention { component: Component::Word(word), .. }) => Component::Word(Word {
                text: word.text.clone(),
                meanings: vec![WordMeaning { part, cost: 0 }],
            }),
            _ => Component::Character(part),
        };
        self.whole.parts.iter().zip(&self.used).map(component).collect()
    }
}

/// The characters that the clues make, the cheapest first.
pub fn selections<'c>(
    clues: &'c [Clue<'c>],
    lattice: &Lattice,
    letters: &Letters<'_>,
    splits: &Splits<'_>,
) -> Vec<Selection<'c>> {
    let count_of = |token: &Token| match token.meaning {
        Meaning::Count { number, .. } if token.cost == 0 => Some(usize::from(number)),
        _ => None,
    };
    let pricer = Pricer {
        splits,
        letters,
        clues,
        counts: lattice.tokens().filter_map(count_of).collect(),
        readership: letters.readership(),
    };

    let classes: HashSet<char> =
        clues.iter().flat_map(|clue| &clue.meanings).map(|&(class, _)| class).collect();
    let mut all: Vec<Selection<'c>> =
        wholes_of(&classes, splits).into_iter().filter_map(|whole| pricer.select(whole)).collect();
    all.sort_by_key(|selection| selection.price.total());
    all
}

/// What the grammar's own choice of tokens costs, but for its character's rarity.
pub fn price_of_tokens(tokens: &[&Token], clues: &[Clue<'_>]) -> Price {
    let is_used = |clue: &&Clue<'_>| tokens.iter().any(|&token| std::ptr::eq(token, clue.token));
    let used: Vec<&Clue<'_>> = clues.iter().filter(is_used).collect();
    let mut price = Price { doubt: used.iter().map(|clue| clue.strength.doubt).sum(), background: 0 };
    price.doubt += FURTHER_PART * used.len().saturating_sub(2) as Cost;
    for clue in clues {
        let is_read = tokens.iter().any(|token| token.is_significant() && clue.overlaps(&token.span));
        let is_repeat = used.iter().any(|other| other.cost_as(clue.meanings[0].0).is_some());
        if !is_read && !is_repeat {
            price.leave_out(clue);
        }
    }
    price
}

pub fn cost_of_rarity(character: char, readership: Option<Readership>) -> Cost {
    let familiarity = (f32::from(han::commonness(character)) / EVERYDAY).min(1.0).sqrt();
    let is_foreign = readership.is_some_and(|readership| !readership.meets(character));
    (RAREST * (1.0 - familiarity)) as Cost + FOREIGN_CHARACTER * Cost::from(is_foreign)
}

fn cost_of_form(clue: &Clue<'_>, part: char) -> Cost {
    match part {
        _ if clue.forms.contains(&part) => 0,
        '囗' => MOUTH_AS_ENCLOSURE,
        _ => OTHER_FORM * Cost::from(!clue.pieces.is_empty()),
    }
}

struct Pricer<'c, 's> {
    splits: &'s Splits<'s>,
    letters: &'s Letters<'s>,
    clues: &'c [Clue<'c>],
    /// The numbers that the text has anywhere.
    counts: Vec<usize>,
    readership: Option<Readership>,
}

impl<'c> Pricer<'c, '_> {
    fn select(&self, whole: Whole) -> Option<Selection<'c>> {
        let classes: Vec<char> = whole.parts.iter().map(|&part| han::class_of(part)).collect();
        let mut price = Price { doubt: 0, background: cost_of_rarity(whole.character, self.readership) };
        price.doubt += FURTHER_PART * classes.len().saturating_sub(2) as Cost;

        let mut used: Vec<&'c Clue<'c>> = Vec::new();
        for (index, &class) in classes.iter().enumerate() {
            let copies = classes.iter().filter(|&&other| other == class).count();
            let repetition = REPEATED_MENTION * Cost::from(classes[..index].contains(&class));
            let fresh = self.best_unused(class, &used, copies).map(|(clue, cost)| (clue, cost + repetition));
            let copy = classes[..index]
                .iter()
                .position(|&earlier| earlier == class)
                .map(|first| (used[first], self.cost_of_copy(used[first], copies)));
            let (clue, cost) = copy.into_iter().chain(fresh).min_by_key(|&(_, cost)| cost)?;
            used.push(clue);
            price.doubt += cost + cost_of_form(clue, whole.parts[index]);
        }
        if !used.is_sorted_by_key(|clue| clue.token.span.start) {
            price.doubt += OTHER_ORDER;
        }
        price.doubt += CLAUSE_BETWEEN * self.clauses_between(&used).min(MAX_CLAUSES_BETWEEN) as Cost;
        // Mentions that were all marked as parts are few, so they seldom make a character by chance.
        if used.iter().all(|clue| clue.strength == MARKED) {
            price.background = price.background.div_ceil(2);
        }

        let inner: Vec<char> =
            whole.parts.iter().flat_map(|&part| self.splits.pieces_of(part)).map(han::class_of).collect();
        for clue in
            self.clues.iter().filter(|clue| !used.iter().any(|other| other.overlaps(&clue.token.span)))
        {
            let (class, least) = clue.meanings[0];
            let likeliest =
                || clue.meanings.iter().filter(|&&(_, cost)| cost <= least + 1).map(|&(class, _)| class);
            let is_inside = likeliest().any(|class| whole.has(class));
            let is_cut_off =
                used.iter().any(|other| other.pieces.contains(&class) && !whole.has(other.meanings[0].0));
            if class == whole.character {
                // It may be the answer, but it is oftener a part whose own parts have been told too.
                price.doubt += clue.strength.weight / 3;
            } else if is_inside || is_cut_off {
                let copies = classes.iter().filter(|&&other| other == class).count();
                let has_other_count =
                    copies > 0 && clue.count.is_some_and(|count| usize::from(count) > copies);
                price.doubt += UNUSED_COUNT * Cost::from(has_other_count);
            } else if likeliest().any(|class| inner.contains(&class)) {
                price.doubt += clue.strength.weight / 2;
            } else if clue.pieces.iter().any(|piece| classes.contains(piece)) {
                price.doubt += ASIDE_ON_PART + clue.strength.weight / 2;
            } else {
                price.leave_out(clue);
            }
        }
        // A character is not made of its own pieces for the asking: the sentence has cut it to make another.
        if used.iter().any(|clue| clue.meanings[0].0 == han::class_of(whole.character)) {
            return None;
        }
        Some(Selection { whole, used, price })
    }

    fn clauses_between(&self, used: &[&Clue<'_>]) -> usize {
        let starts = || used.iter().map(|clue| clue.token.span.start);
        let between = &self.letters.chars[starts().min().unwrap_or(0)..starts().max().unwrap_or(0)];
        between.iter().filter(|&&c| "、,;:。.!?".contains(c)).count()
    }

    /// The clue that serves best for a part of which the character has so many copies, and what it costs.
    fn best_unused(&self, class: char, used: &[&Clue<'_>], copies: usize) -> Option<(&'c Clue<'c>, Cost)> {
        let free =
            self.clues.iter().filter(|clue| !used.iter().any(|other| other.overlaps(&clue.token.span)));
        let priced = free.filter_map(|clue| {
            let has_other_count = clue.count.is_some_and(|count| usize::from(count) != copies);
            Some((
                clue,
                clue.cost_as(class)? + clue.strength.doubt + UNUSED_COUNT * Cost::from(has_other_count),
            ))
        });
        priced.min_by_key(|&(clue, cost)| {
            let weight = clue.strength.weight;
            (cost + PLAIN.weight.saturating_sub(weight), clue.count.is_none(), Reverse(weight))
        })
    }

    fn cost_of_copy(&self, clue: &Clue<'_>, copies: usize) -> Cost {
        match clue.count {
            Some(count) if usize::from(count) == copies => 0,
            _ if self.counts.contains(&copies) => COUNT_APART,
            _ => NO_COUNT,
        }
    }
}
