//! Selects the characters that `-t` searches for in one place of a phrase.
//!
//! A *stand-in*, such as the compatibility ideograph U+FA19, has no entry. It has the structure, the
//! readings and the meaning of its unified ideograph, 神, and is nearly always selected along with that.
//! But a font or a set may have one of the two without the other. Such a stand-in is tested on its own:
//! as its unified ideograph again, with fonts that have that just if the real ones have the stand-in.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;
use foldhash::HashMap;

use crate::cli::patterns::{Compiler, Patterns};
use crate::font::Font;
use crate::han::{Condition, StandIn, StrokeCounting, stand_ins, unified_ideograph};
use crate::input::Loaded;
use crate::model::eids::syntax::LEAF;
use crate::model::eids::{FaultKind, Position, Text};
use crate::search::{self, SearchOptions, SelectedCharacters, Selector, Source, Test, run};

/// Compiles the tests for one place of a phrase. They are compiled again for each set of fonts that is made up.
pub type Recipe<'a> = Box<dyn Fn(&Compiler<'_>) -> Result<Vec<Test>> + 'a>;

pub struct Chooser<'a> {
    patterns: &'a Patterns,
    recipe: Recipe<'a>,
    /// What the recipe gives, with the conditions.
    pub selector: Selector,
}

/// The characters that have been selected.
#[derive(Default)]
pub struct Choice {
    /// In order, and each once.
    pub members: Vec<char>,
    /// The stand-ins among them that are listed as their unified ideographs.
    pub aliases: Vec<StandIn>,
}

impl Choice {
    pub fn has(&self, character: char) -> bool {
        self.members.binary_search(&character).is_ok()
    }

    fn add(&mut self, characters: Vec<char>) {
        self.members.extend(characters);
        self.members.sort();
        self.members.dedup();
    }
}

impl<'a> Chooser<'a> {
    pub fn new(
        patterns: &'a Patterns,
        compiler: &Compiler<'_>,
        recipe: Recipe<'a>,
        conditions: &Arc<[Condition]>,
    ) -> Result<Self> {
        let selector = Selector::new(recipe(compiler)?, false).with_conditions(conditions);
        Ok(Chooser { patterns, recipe, selector })
    }

    pub fn choose(
        &self,
        dictionary: &mut Loaded,
        on_fault: &mut dyn FnMut(Position, FaultKind),
    ) -> Result<Choice> {
        let mut choice = Choice::default();
        if self.selector.tests.is_empty() {
            return Ok(choice);
        }
        let mut selected = SelectedCharacters::default();
        let source = Source::Loaded(dictionary);
        run::search(&self.selector, SearchOptions::default(), source, &mut selected, on_fault).result?;

        // A plain character finds itself, even if it has no entry.
        let mut plain: Vec<char> = self.selector.tests.iter().flat_map(Test::plain_characters).collect();
        plain.retain(|&character| meets(&self.selector.conditions, character));
        selected.0.extend(plain);
        choice.add(selected.0);

        let mut passed = Vec::new();
        let mut to_test = Vec::new();
        for stand_in in stand_ins() {
            if self.is_told_apart(stand_in) {
                to_test.push(stand_in);
            } else if choice.has(stand_in.unified) {
                passed.push(stand_in.character);
                // What a font lacks is this very character, so a list must not name another.
                choice.aliases.extend((!self.has_fonts()).then_some(stand_in));
            }
        }
        passed.extend(self.test_on_their_own(to_test, dictionary)?);
        choice.add(passed);
        Ok(choice)
    }

    /// Whether a character of which nothing is known would be selected.
    pub fn takes_any_character(&self) -> bool {
        self.selector.conditions.is_empty() && self.selector.tests.iter().any(Test::is_any_character)
    }

    /// Whether the patterns would select a character with no parts just because a font lacks it, as `!#1` does.
    pub fn asks_what_fonts_lack(&self) -> Result<bool> {
        // This is no character, so no font has a glyph for it.
        const ABSENT: char = char::MAX;

        if !self.has_fonts() {
            return Ok(false);
        }
        let selects_with =
            |fonts| -> Result<bool> { Ok(count_selected(&self.selector_with(fonts)?, &[ABSENT])? > 0) };
        let fonts = &self.patterns.context.fonts;
        let lacking = fonts.iter().map(|font| font.with_coverage([(ABSENT, false)])).collect();
        let having = fonts.iter().map(|font| font.with_coverage([(ABSENT, true)])).collect();
        Ok(selects_with(lacking)? && !selects_with(having)?)
    }

    pub fn has_fonts(&self) -> bool {
        !self.patterns.context.fonts.is_empty()
    }

    /// A selector that judges by the patterns alone, as if `-f` had named these fonts.
    fn selector_with(&self, fonts: Vec<Font>) -> Result<Selector> {
        Ok(Selector::new((self.recipe)(&self.patterns.compiler().quiet().with_fonts(fonts))?, false))
    }

    /// Whether a set lets the stand-in through but not its unified ideograph, or a font has only one of them.
    fn is_told_apart(&self, stand_in: StandIn) -> bool {
        let own = Text::Char(stand_in.character);
        let unified = Text::Char(stand_in.unified);
        let fonts = &self.patterns.context.fonts;
        let is_in_set_alone = |condition: &Condition| {
            is_set(condition) && condition.accepts(own) && !condition.accepts(unified)
        };
        fonts.iter().any(|font| font.covers(Some(own)) != font.covers(Some(unified)))
            || self.selector.conditions.iter().any(is_in_set_alone)
    }

    /// Returns those of the stand-ins that are selected.
    fn test_on_their_own(&self, mut stand_ins: Vec<StandIn>, dictionary: &mut Loaded) -> Result<Vec<char>> {
        stand_ins.retain(|&stand_in| meets(&self.selector.conditions, stand_in.character));
        if stand_ins.is_empty() {
            return Ok(Vec::new());
        }
        let rounds = if self.has_fonts() { independent_groups(stand_ins) } else { vec![stand_ins] };
        dictionary.ensure_parts()?;

        let mut passed = Vec::new();
        for round in rounds {
            let selector = self.selector_for(&round)?;
            let unified: Vec<_> = round.iter().map(|stand_in| (stand_in.unified, 0)).collect();
            let mut selected = SelectedCharacters::default();
            search::give_characters(dictionary, &selector, &unified, &mut selected)?;
            for stand_in in round {
                if selected.0.contains(&stand_in.unified) {
                    passed.push(stand_in.character);
                }
            }
        }
        Ok(passed)
    }

    /// A selector that judges the unified ideographs of these stand-ins by the patterns alone, and in their place.
    pub fn selector_for(&self, stand_ins: &[StandIn]) -> Result<Selector> {
        let substitute = |font: &Font| {
            let coverage =
                |stand_in: &StandIn| (stand_in.unified, font.covers(Some(Text::Char(stand_in.character))));
            font.with_coverage(stand_ins.iter().map(coverage))
        };
        self.selector_with(self.patterns.context.fonts.iter().map(substitute).collect())
    }
}

/// Whether a character meets the conditions. A stand-in is in a set that has either it or its unified ideograph.
pub fn meets(conditions: &[Condition], character: char) -> bool {
    conditions.iter().all(|condition| {
        condition.accepts(Text::Char(unified_ideograph(character)))
            || is_set(condition) && condition.accepts(Text::Char(character))
    })
}

/// How many of these characters would be selected, if each had an entry with no parts.
pub fn count_selected(selector: &Selector, characters: &[char]) -> Result<usize> {
    let entries: String =
        characters.iter().map(|&c| format!("<\\x{{{:X}}}>{LEAF}\n", u32::from(c))).collect();
    let mut selected = SelectedCharacters::default();
    let source = Source::Stream(&mut entries.as_bytes());
    run::search(selector, SearchOptions::default(), source, &mut selected, &mut |_, _| ()).result?;
    Ok(selected.0.len())
}

fn is_set(condition: &Condition) -> bool {
    matches!(condition, Condition::InNamedSet(_) | Condition::InSet(_))
}

/// Splits stand-ins into groups that can each be tested with one set of fonts. In a group, no two have
/// the same unified ideograph. And all have equally many strokes, so that none is a part of another.
fn independent_groups(stand_ins: Vec<StandIn>) -> Vec<Vec<StandIn>> {
    let mut earlier_counts: HashMap<char, usize> = HashMap::default();
    let mut groups: BTreeMap<_, Vec<StandIn>> = BTreeMap::new();
    for stand_in in stand_ins {
        let earlier = earlier_counts.entry(stand_in.unified).or_default();
        let strokes = StrokeCounting::Unihan.strokes(stand_in.unified);
        groups.entry((strokes, *earlier)).or_default().push(stand_in);
        *earlier += 1;
    }
    groups.into_values().collect()
}
