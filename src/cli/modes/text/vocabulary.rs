//! Counts the different matches in some texts, and lists them as entries.

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::chooser::{Choice, Chooser};
use crate::han::{StandIn, unified_ideograph};
use crate::input::{Bytes, Decompositions, Loaded, Origin, Origins, Written};
use crate::model::eids::syntax::LEAF;
use crate::model::eids::{OwnedText, Text, push_head};
use crate::search::text::{Reading, characters_of};
use crate::search::{self, Hit, HitFields, Line, LineFields, LineSink, Selector, Sink};
use crate::support::ordered::Flow;

/// A longer match is listed with no structure, which keeps its entry within the limits of EIDS.
const MAX_WORD_BYTES: usize = 1000;

#[derive(Default)]
pub struct Vocabulary {
    /// Each match with its count, in order of first appearance.
    pub counts: Vec<(OwnedText, u64)>,
    /// Where each match is in `counts`.
    places: HashMap<OwnedText, usize>,
}

impl Vocabulary {
    #[inline]
    fn add(&mut self, head: OwnedText, appearances: u64) {
        let place = *self.places.entry(head).or_insert_with_key(|head| {
            self.counts.push((head.clone(), 0));
            self.counts.len() - 1
        });
        let (_, count) = &mut self.counts[place];
        *count += appearances;
    }

    pub fn add_all(&mut self, other: Vocabulary) {
        for (head, count) in other.counts {
            self.add(head, count);
        }
    }

    /// Counts each stand-in as its unified ideograph, unless it is one that must be told apart.
    pub fn with_stand_ins_unified(self, choice: &Choice, is_told_apart: impl Fn(char) -> bool) -> Vocabulary {
        let in_phrase =
            |c| if unified_ideograph(c) == c || is_told_apart(c) { c } else { unified_ideograph(c) };
        let mut merged = Vocabulary::default();
        for (head, count) in self.counts {
            let head = match head {
                OwnedText::Char(c) if choice.has(c) => {
                    let alias = choice.aliases.iter().find(|alias| alias.character == c);
                    OwnedText::Char(alias.map_or(c, |alias| alias.unified))
                }
                _ => Text::new(&head.as_text().to_str().chars().map(in_phrase).collect::<String>()).into(),
            };
            merged.add(head, count);
        }
        merged
    }

    /// Gives the sink an entry for each match, with its count. A phrase's is like that of a word in a word list.
    pub fn list(
        &self,
        dictionary: &Loaded,
        singles: &Chooser<'_>,
        choice: &Choice,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let own_entry = |head: &OwnedText| {
            let character = head.as_text().as_char()?;
            search::has_character(dictionary, character).then_some(character)
        };
        let others = self.counts.iter().map(|(head, _)| head).filter(|head| own_entry(head).is_none());
        let made_up = made_up_dictionary(others.collect(), dictionary, singles)?;

        let every_entry = Selector::of_every_entry();
        let mut next_made_up = 0;
        let selector_of = |c| if choice.has(c) { &singles.selector } else { &every_entry };
        let is_like = |(a, _): &(OwnedText, u64), (b, _): &(OwnedText, u64)| {
            own_entry(a).map(|c| choice.has(c)) == own_entry(b).map(|c| choice.has(c))
        };
        for run in self.counts.chunk_by(is_like) {
            let characters: Vec<_> =
                run.iter().filter_map(|(head, count)| Some((own_entry(head)?, *count))).collect();
            if let Some(&(first, _)) = characters.first() {
                search::give_characters(dictionary, selector_of(first), &characters, sink)?;
                continue;
            }
            let entries: Vec<_> = (next_made_up..).zip(run.iter().map(|&(_, count)| count)).collect();
            search::give_counted(&made_up, &entries, sink)?;
            next_made_up += run.len() as u32;
        }
        Ok(())
    }
}

impl LineSink for Vocabulary {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        for found in line.matches.iter().filter(|_| line.is_selected) {
            let head = match &found.reading {
                Reading::AsWritten => without_selectors(&line.text[found.place.clone()]),
                Reading::Spelt(characters) => Text::new(characters).into(),
                Reading::Continued => continue,
            };
            self.add(head, 1);
        }
        Ok(())
    }

    fn wanted_fields(&self) -> LineFields {
        LineFields { matches: true, readings: true, ..LineFields::default() }
    }
}

#[inline]
fn without_selectors(written: &[u8]) -> OwnedText {
    match characters_of(written).next() {
        Some(only) if only.length == written.len() => OwnedText::Char(only.base),
        _ => Text::new(&characters_of(written).map(|character| character.base).collect::<String>()).into(),
    }
}

/// A dictionary with an entry for each of these heads, in order.
fn made_up_dictionary(heads: Vec<&OwnedText>, dictionary: &Loaded, singles: &Chooser<'_>) -> Result<Loaded> {
    let words = heads.iter().filter(|head| matches!(head, OwnedText::Long(_)));
    let characters: HashSet<char> =
        words.flat_map(|word| word.as_text().to_str().chars().collect::<Vec<_>>()).collect();
    let mut parts = Entries::default();
    let counts: Vec<_> = characters.into_iter().map(|character| (character, 0)).collect();
    search::give_characters(dictionary, &Selector::of_every_entry(), &counts, &mut parts)?;
    let decompositions = Decompositions::of(&parts.text);

    let mut entries = Entries::default();
    for head in heads {
        match head {
            OwnedText::Char(character) => entries.add_character(*character, dictionary, singles)?,
            OwnedText::Long(bytes) if bytes.len() > MAX_WORD_BYTES => entries.add_leaf(head.as_text()),
            OwnedText::Long(_) => {
                decompositions.push_entry(&head.as_text().to_str(), "", &mut entries.text);
                entries.origins.push(Origin::default());
            }
        }
    }
    Loaded::new(Bytes::Owned(entries.text), Err("it is made up"), Origins::Converted(entries.origins))
        .with_parts()
}

/// Some entries, one a line. As a sink, it keeps those that it is given.
#[derive(Default)]
struct Entries {
    text: Vec<u8>,
    origins: Vec<Origin>,
}

impl Entries {
    /// A stand-in gets the first selected entry of its unified ideograph, with itself for the head.
    fn add_character(&mut self, character: char, dictionary: &Loaded, singles: &Chooser<'_>) -> Result<()> {
        let unified = unified_ideograph(character);
        let mut found = Entries::default();
        if unified != character {
            let selector = singles.selector_for(&[StandIn { character, unified }])?;
            search::give_characters(dictionary, &selector, &[(unified, 0)], &mut found)?;
            search::give_characters(dictionary, &Selector::of_every_entry(), &[(unified, 0)], &mut found)?;
        }

        // The head comes just after the bracket that opens the entry, unless it is escaped.
        let text = String::from_utf8_lossy(&found.text);
        match text.lines().next().filter(|entry| entry.chars().nth(1) == Some(unified)) {
            Some(entry) => {
                self.text.extend((entry.replacen(unified, &character.to_string(), 1) + "\n").as_bytes());
                self.origins.push(found.origins[0]);
            }
            None => self.add_leaf(Text::Char(character)),
        }
        Ok(())
    }

    fn add_leaf(&mut self, head: Text<'_>) {
        push_head(&head.to_str(), true, &mut self.text);
        self.text.extend([LEAF as u8, b'\n']);
        self.origins.push(Origin::default());
    }
}

impl Sink for Entries {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if let Some(Written { entry, .. }) = hit.written {
            self.text.extend(entry.iter().map(|&byte| if byte == b'\n' { b' ' } else { byte }));
            self.text.push(b'\n');
            self.origins.push(hit.origin);
        }
        Ok(Flow::Continue)
    }

    fn wanted_fields(&self) -> HitFields {
        HitFields { text: true, origin: true, ..HitFields::default() }
    }
}
