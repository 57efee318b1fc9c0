//! Gives entries that were chosen some other way than by a selector.

use anyhow::Result;

use super::candidates::Candidates;
use super::feed::{FaultListener, Feed};
use super::sink::{Hit, Likeness, Sink, Wants};
use super::{SearchOptions, Searcher, Selector};
use crate::dict::{DamagedIndex, Loaded};
use crate::eids::Text;
use crate::index::{IdSet, PartId};
use crate::ordered::Flow;

/// Passes each hit on with how it differs from a description, or how often it is in a text.
struct Annotator<'a> {
    sink: &'a mut dyn Sink,
    likeness: Option<Likeness<'a>>,
    occurrences: Option<u64>,
}

impl Sink for Annotator<'_> {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        self.sink.hit(&Hit { likeness: self.likeness, occurrences: self.occurrences, ..*hit })
    }

    fn wants(&self) -> Wants {
        Wants { order: None, ..self.sink.wants() }
    }
}

/// Gives these entries of a dictionary with a sound table of parts, in this order.
pub fn show(
    dictionary: &Loaded,
    entries: &[(u32, Likeness<'_>)],
    options: SearchOptions,
    sink: &mut dyn Sink,
) -> Result<()> {
    for &(entry, likeness) in entries {
        let annotator = &mut Annotator { sink, likeness: Some(likeness), occurrences: None };
        give(dictionary, &IdSet::from(entry..entry + 1), options, annotator, &mut |_, _| ())?;
    }
    Ok(())
}

/// Gives the first selected entry of each of these characters, with its count.
pub fn show_characters(
    dictionary: &Loaded,
    selector: &Selector,
    counts: &[(char, u64)],
    sink: &mut dyn Sink,
) -> Result<()> {
    let (Some(indexed), Some(table)) = (dictionary.indexed(), dictionary.parts()) else { return Ok(()) };
    let mut searcher = Searcher::new(selector, SearchOptions { limit: Some(1), ..SearchOptions::default() });
    for &(c, count) in counts {
        let is_own =
            |&id: &PartId| id >= table.root_of(0) && table.head(id).and_then(Text::base_character) == Some(c);
        let entries: IdSet =
            table.near_head(Text::Char(c)).filter(is_own).map(|root| table.entry_of(root)).collect();
        let (annotator, ignore) =
            (&mut Annotator { sink, likeness: None, occurrences: Some(count) }, &mut |_, _| ());
        let feed = &mut Feed::new(annotator, ignore, 1, dictionary.origins());
        ignore_damage(searcher.test_entries(&Candidates::of_entries(indexed, entries), feed))?;
    }
    Ok(())
}

/// Tells of each entry that doesn't parse, in a dictionary with a sound table of parts.
pub fn report_faults(dictionary: &Loaded, on_fault: FaultListener<'_>) -> Result<()> {
    struct NoSink;
    impl Sink for NoSink {
        fn hit(&mut self, _: &Hit<'_>) -> Result<Flow> {
            Ok(Flow::Continue)
        }
    }
    let Some(table) = dictionary.parts() else { return Ok(()) };
    let entries: IdSet = table.faults().iter().map(|root| table.entry_of(root)).collect();
    give(dictionary, &entries, SearchOptions::default(), &mut NoSink, on_fault)
}

fn give(
    dictionary: &Loaded,
    entries: &IdSet,
    options: SearchOptions,
    sink: &mut dyn Sink,
    on_fault: FaultListener<'_>,
) -> Result<()> {
    let (Some(indexed), Some(table), false) = (dictionary.indexed(), dictionary.parts(), entries.is_empty())
    else {
        return Ok(());
    };
    let selector = &Selector::new(Vec::new(), true);
    let mut searcher = Searcher::new(selector, options);
    let feed = &mut Feed::new(sink, on_fault, u64::MAX, dictionary.origins());
    if feed.wants().needs_parsing() {
        return ignore_damage(searcher.test_entries(&Candidates::of_entries(indexed, entries.clone()), feed));
    }
    let roots = entries.iter().map(|entry| table.root_of(entry)).collect();
    ignore_damage(searcher.give_decided(indexed, &table, &roots, feed))
}

/// These indices have passed their checksums, so only a forged one can prove to be damaged. Nothing
/// more is given from it.
fn ignore_damage(result: Result<()>) -> Result<()> {
    match result {
        Err(error) if error.is::<DamagedIndex>() => Ok(()),
        result => result,
    }
}
