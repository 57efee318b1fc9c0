//! Selects the characters that `-t` searches for, and lists those that it has found.
//!
//! A *stand-in*, such as the compatibility ideograph U+FA19, has no entry. It has the structure, the
//! readings and the meaning of its unified ideograph, 神, and is nearly always selected along with that.
//! But a font or a set may have one of the two without the other. Such a stand-in is tested on its own:
//! as its unified ideograph again, with fonts that have that just if the real ones have the stand-in.

use std::collections::BTreeMap;
use std::sync::Arc;

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use crate::cli::patterns::PatternText;
use crate::cli::session::Criteria;
use crate::font::Font;
use crate::han::{Condition, StandIn, StrokeCounting, stand_ins};
use crate::input::{Bytes, Loaded, Origin, Origins};
use crate::model::eids::syntax::LEAF;
use crate::model::eids::{FaultKind, Position, Text};
use crate::search::{self, CharacterSet, Hit, HitFields, SearchOptions, Selector, Sink, Source, run};
use crate::support::ordered::Flow;

pub struct Chooser<'a> {
    pub criteria: &'a Criteria,
    pub texts: &'a [PatternText],
    /// The texts, compiled with the criteria.
    pub selector: &'a Selector,
}

impl Chooser<'_> {
    pub fn choose(
        &self,
        dictionary: &mut Loaded,
        on_fault: &mut dyn FnMut(Position, FaultKind),
    ) -> Result<CharacterSet> {
        let mut selected = SelectedCharacters::default();
        let source = Source::Loaded(dictionary);
        run::search(self.selector, SearchOptions::default(), source, &mut selected, on_fault).result?;
        let mut set = CharacterSet::new(selected.0);

        let named = self.named_characters();
        let mut to_test = Vec::new();
        for stand_in in stand_ins() {
            let StandIn { character, unified } = stand_in;
            if self.is_told_apart(stand_in) {
                to_test.push(stand_in);
            } else if set.has(unified) {
                // What a font lacks is this very character, so a list must not name another.
                if self.has_fonts() {
                    set.insert(character);
                } else {
                    set.insert_as_unified(stand_in);
                }
            }
            if named.contains(&character) && self.meets_conditions(stand_in) {
                set.insert(character);
            }
        }
        for character in self.test_on_their_own(to_test, dictionary)? {
            set.insert(character);
        }
        Ok(set)
    }

    /// Whether the patterns would select a character with no parts just because a font lacks it, as `!#1` does.
    pub fn asks_what_fonts_lack(&self) -> Result<bool> {
        // This is no character, so no font has a glyph for it.
        const ABSENT: char = char::MAX;

        if !self.has_fonts() {
            return Ok(false);
        }
        let patterns = &self.criteria.patterns;
        let selects_with = |fonts| -> Result<bool> {
            let selector =
                self.criteria.selector(&patterns.compiler().quiet().with_fonts(fonts), self.texts)?;
            Ok(count_selected(&selector.with_conditions(&Arc::default()), &[ABSENT])? > 0)
        };
        let fonts = &patterns.context.fonts;
        let lacking = fonts.iter().map(|font| font.with_coverage([(ABSENT, false)])).collect();
        let having = fonts.iter().map(|font| font.with_coverage([(ABSENT, true)])).collect();
        Ok(selects_with(lacking)? && !selects_with(having)?)
    }

    fn has_fonts(&self) -> bool {
        !self.criteria.patterns.context.fonts.is_empty()
    }

    /// The characters that are each a whole pattern. One finds itself, even if it has no entry.
    fn named_characters(&self) -> HashSet<char> {
        self.texts.iter().filter_map(|pattern| pattern.text.trim().parse().ok()).collect()
    }

    /// Whether a set lets the stand-in through but not its unified ideograph, or a font has only one of them.
    fn is_told_apart(&self, stand_in: StandIn) -> bool {
        let own = Text::Char(stand_in.character);
        let unified = Text::Char(stand_in.unified);
        let fonts = &self.criteria.patterns.context.fonts;
        let is_in_set_alone = |condition: &Condition| {
            is_set(condition) && condition.accepts(own) && !condition.accepts(unified)
        };
        fonts.iter().any(|font| font.covers(Some(own)) != font.covers(Some(unified)))
            || self.criteria.conditions.iter().any(is_in_set_alone)
    }

    /// A stand-in is in a set that has either it or its unified ideograph.
    fn meets_conditions(&self, stand_in: StandIn) -> bool {
        self.criteria.conditions.iter().all(|condition| {
            condition.accepts(Text::Char(stand_in.unified))
                || is_set(condition) && condition.accepts(Text::Char(stand_in.character))
        })
    }

    /// Returns those of the stand-ins that are selected.
    fn test_on_their_own(&self, mut stand_ins: Vec<StandIn>, dictionary: &mut Loaded) -> Result<Vec<char>> {
        stand_ins.retain(|&stand_in| self.meets_conditions(stand_in));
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
    fn selector_for(&self, stand_ins: &[StandIn]) -> Result<Selector> {
        let patterns = &self.criteria.patterns;
        let substitute = |font: &Font| {
            let coverage =
                |stand_in: &StandIn| (stand_in.unified, font.covers(Some(Text::Char(stand_in.character))));
            font.with_coverage(stand_ins.iter().map(coverage))
        };
        let fonts = patterns.context.fonts.iter().map(substitute).collect();
        let compiler = patterns.compiler().quiet().with_fonts(fonts);
        Ok(self.criteria.selector(&compiler, self.texts)?.with_conditions(&Arc::default()))
    }

    /// Gives the sink an entry for each of the characters that were found, with its count.
    pub fn list(&self, dictionary: &Loaded, counts: &[(char, u64)], sink: &mut dyn Sink) -> Result<()> {
        let by_character: HashMap<char, StandIn> =
            stand_ins().into_iter().map(|stand_in| (stand_in.character, stand_in)).collect();
        let is_stand_in = |(character, _): &(char, u64)| by_character.contains_key(character);

        for run in counts.chunk_by(|a, b| !is_stand_in(a) && !is_stand_in(b)) {
            let (first, _) = run[0];
            match by_character.get(&first) {
                Some(&stand_in) => {
                    let made_up = self.made_up_dictionary(stand_in, dictionary)?;
                    search::give_characters(&made_up, &every_entry(), run, sink)?;
                }
                None => search::give_characters(dictionary, self.selector, run, sink)?,
            }
        }
        Ok(())
    }

    /// A dictionary of one entry: the first selected one of the unified ideograph, with the stand-in for its head.
    fn made_up_dictionary(&self, stand_in: StandIn, dictionary: &Loaded) -> Result<Loaded> {
        let StandIn { character, unified } = stand_in;
        let mut first = FirstEntry::default();
        search::give_characters(dictionary, &self.selector_for(&[stand_in])?, &[(unified, 0)], &mut first)?;
        if first.text.is_empty() {
            search::give_characters(dictionary, &every_entry(), &[(unified, 0)], &mut first)?;
        }

        // The head comes just after the bracket that opens the entry, unless it is escaped.
        let entry = if first.text.chars().nth(1) == Some(unified) {
            first.text.replacen(unified, &character.to_string(), 1) + "\n"
        } else {
            format!("【{character}】{LEAF}\n")
        };
        let origins = Origins::Converted(vec![first.origin]);
        Loaded::new(Bytes::Owned(entry.into_bytes()), Err("it is made up"), origins).with_parts()
    }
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

fn every_entry() -> Selector {
    Selector::new(Vec::new(), true)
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

/// A sink that keeps the character of each selected entry.
#[derive(Default)]
struct SelectedCharacters(Vec<char>);

impl Sink for SelectedCharacters {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if let Some(character) = hit.head.and_then(Text::base_character) {
            self.0.push(character);
        }
        Ok(Flow::Continue)
    }

    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, ..HitFields::default() }
    }
}

/// A sink that keeps the first selected entry.
#[derive(Default)]
struct FirstEntry {
    text: String,
    origin: Origin,
}

impl Sink for FirstEntry {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if let Some(written) = hit.written {
            self.text = String::from_utf8_lossy(written.entry).into_owned();
            self.origin = hit.origin;
        }
        Ok(Flow::Stop)
    }

    fn wanted_fields(&self) -> HitFields {
        HitFields { text: true, origin: true, ..HitFields::default() }
    }
}
