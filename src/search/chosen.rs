//! Gives a sink entries that the caller has already chosen, such as those that `--like` has ranked.
//!
//! There is nothing to plan here, so there is no route. Each function takes a dictionary with a sound
//! table of parts, which [`Loaded::with_parts`] makes sure of.

use anyhow::Result;

use super::routes::{
    Candidates, Emitter, FaultListener, Passage, Searcher, parse_first_entry, test_candidates,
};
use super::select::{SearchOptions, Selector};
use super::sink::{Hit, HitFields, Nearness, Sink};
use crate::input::{DamagedIndex, IndexedEntries, IndexedText, Loaded, read_entries};
use crate::model::eids::{Dialect, LineCounter, Parser, Text};
use crate::model::index::{IdSet, Members, Parts};
use crate::support::ordered::Flow;

/// Gives the entries with these numbers, in this order, each with how it compares with a description.
/// The entries are few, and a full sink drops what it is given, so its wish to stop is not heeded.
pub fn give_ranked(
    dictionary: &Loaded,
    entries: &[(u32, Nearness<'_>)],
    options: SearchOptions,
    sink: &mut dyn Sink,
) -> Result<()> {
    let annotated = entries.iter().map(|&(entry, nearness)| (entry, Some(nearness), None));
    give_entries(dictionary, annotated, options, sink)
}

/// Likewise, but each entry comes with how often its head is in a text.
pub fn give_counted(dictionary: &Loaded, entries: &[(u32, u64)], sink: &mut dyn Sink) -> Result<()> {
    let annotated = entries.iter().map(|&(entry, count)| (entry, None, Some(count)));
    give_entries(dictionary, annotated, SearchOptions::default(), sink)
}

fn give_entries<'n>(
    dictionary: &Loaded,
    entries: impl Iterator<Item = (u32, Option<Nearness<'n>>, Option<u64>)>,
    options: SearchOptions,
    sink: &mut dyn Sink,
) -> Result<()> {
    let Some(indexed) = dictionary.indexed() else { return Ok(()) };
    let Some(table) = indexed.parts() else { return Ok(()) };
    let mut ignore_fault = |_, _| ();

    for (entry, nearness, occurrences) in entries {
        let mut annotator = Annotator { sink, nearness, occurrences };
        let mut emitter = Emitter::new(&mut annotator, &mut ignore_fault, None, dictionary.origins());
        ignore_damage(give_entry(indexed, &table, entry, options.dialect, &mut emitter))?;
    }
    Ok(())
}

/// Gives the first selected entry of each of these characters, with the character's count.
pub fn give_characters(
    dictionary: &Loaded,
    selector: &Selector,
    counts: &[(char, u64)],
    sink: &mut dyn Sink,
) -> Result<()> {
    let annotated = counts.iter().map(|&(character, count)| (character, None, Some(count)));
    give_first_entries(dictionary, selector, annotated, sink)
}

/// Likewise, but each character comes with how it compares with a picture.
pub fn give_ranked_characters(
    dictionary: &Loaded,
    selector: &Selector,
    characters: &[(char, Nearness<'_>)],
    sink: &mut dyn Sink,
) -> Result<()> {
    let annotated = characters.iter().map(|&(character, nearness)| (character, Some(nearness), None));
    give_first_entries(dictionary, selector, annotated, sink)
}

fn give_first_entries<'n>(
    dictionary: &Loaded,
    selector: &Selector,
    characters: impl Iterator<Item = (char, Option<Nearness<'n>>, Option<u64>)>,
    sink: &mut dyn Sink,
) -> Result<()> {
    let Some(indexed) = dictionary.indexed() else { return Ok(()) };
    let Some(table) = indexed.parts() else { return Ok(()) };
    let options = SearchOptions { limit: Some(1), ..SearchOptions::default() };
    let mut searcher = Searcher::new(selector, options);
    let mut ignore_fault = |_, _| ();

    for (character, nearness, occurrences) in characters {
        let candidates = Candidates::of_entries(indexed, entries_of_character(&table, character));
        let mut annotator = Annotator { sink, nearness, occurrences };
        let mut emitter =
            Emitter::new(&mut annotator, &mut ignore_fault, options.limit, dictionary.origins());
        ignore_damage(test_candidates(&mut searcher, &candidates, &mut emitter))?;
    }
    Ok(())
}

/// Whether the dictionary has an entry for the character.
pub fn has_character(dictionary: &Loaded, character: char) -> bool {
    dictionary.parts().is_some_and(|table| !entries_of_character(&table, character).is_empty())
}

/// Tells the listener of each entry that doesn't parse.
pub fn report_faults(dictionary: &Loaded, on_fault: FaultListener<'_>) -> Result<()> {
    let Some(indexed) = dictionary.indexed() else { return Ok(()) };
    let Some(table) = indexed.parts() else { return Ok(()) };
    let Some(find_entry) = indexed.entry_finder() else { return Ok(()) };
    let mut parser = Parser::new(Dialect::DICTIONARY);
    let mut lines = LineCounter::default();

    // The index says only which entries are faulty. Parsing them again shows where and why.
    for root in table.faults().iter() {
        let Ok(start) = find_entry(table.entry_of(root)) else { break };
        if let Err(fault) = parse_first_entry(&mut parser, &start.text[start.offset..]) {
            on_fault(lines.position(start.text, start.offset + fault.offset), fault.kind);
        }
    }
    Ok(())
}

/// Hands one entry to the emitter's sink. The entry is parsed only if the table can't give what the sink wants.
fn give_entry(
    indexed: &IndexedText,
    table: &Parts<'_>,
    entry: u32,
    dialect: Dialect,
    emitter: &mut Emitter<'_>,
) -> Result<()> {
    let wanted_fields = emitter.wanted_fields();
    if wanted_fields.needs_parsing() {
        let mut spelt = Vec::new();
        let batch = indexed.fetch(vec![entry], &mut spelt)?;
        if let Some(entries) = batch.spelt_entries {
            emitter.start_spelt_text(entries);
        }
        parse_and_give(batch.text, batch.starts[0], dialect, emitter)?;
        return Ok(());
    }

    let roots = [table.root_of(entry)];
    let may_have_glosses = true;
    let request = wanted_fields.entry_request(may_have_glosses);
    read_entries(indexed, table, Members::of_list(&roots), request, |entries| match entries {
        IndexedEntries::Read(block) => emitter.give_block(block, None),
        IndexedEntries::Unparsed(start) => parse_and_give(start.text, start.offset, dialect, emitter),
    })
}

/// Gives the entry at `start`. A faulty one is passed over, since [`report_faults`] tells of those.
fn parse_and_give(text: &[u8], start: usize, dialect: Dialect, emitter: &mut Emitter<'_>) -> Result<Flow> {
    let mut parser = Parser::new(dialect);
    match parse_first_entry(&mut parser, &text[start..]) {
        Ok(length) => emitter.give_parsed(&mut parser, Passage::whole(text), start..start + length),
        Err(_) => Ok(Flow::Continue),
    }
}

/// The entries whose head is this character, with or without a variation selector.
fn entries_of_character(table: &Parts<'_>, character: char) -> IdSet {
    let first_root = table.root_of(0);
    let has_character = |id| table.head(id).and_then(Text::base_character) == Some(character);
    table
        .near_head(Text::Char(character))
        .filter(|&id| id >= first_root && has_character(id))
        .map(|root| table.entry_of(root))
        .collect()
}

/// These indices have passed their checksums, so only a forged one can prove to be damaged. Nothing
/// more is given from it.
fn ignore_damage(result: Result<()>) -> Result<()> {
    match result {
        Err(error) if error.is::<DamagedIndex>() => Ok(()),
        result => result,
    }
}

/// A sink that adds to each hit how it differs from a description, or how often it is in a text.
struct Annotator<'a> {
    sink: &'a mut dyn Sink,
    nearness: Option<Nearness<'a>>,
    occurrences: Option<u64>,
}

impl Sink for Annotator<'_> {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        self.sink.hit(&Hit { nearness: self.nearness, occurrences: self.occurrences, ..*hit })
    }

    fn wanted_fields(&self) -> HitFields {
        // The hits come in the caller's order, so any sorting is left to the sink.
        HitFields { order: None, ..self.sink.wanted_fields() }
    }
}
