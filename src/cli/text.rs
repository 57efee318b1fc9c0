//! `-t`: selects characters from a dictionary, and then searches running text for them.

use anyhow::{Context, Result};
use foldhash::HashMap;

use super::faults::Faults;
use super::patterns::PatternText;
use super::run::Session;
use super::selectors::Selectors;
use super::settings::{Search, TextSearch};
use super::standard_input::Bookmark;
use crate::diagnostic::say;
use crate::dict::{self, Input, Loaded, ReadOptions};
use crate::eids::Text;
use crate::ordered::Flow;
use crate::output::lines::LinePrinter;
use crate::output::{Shape, SourceLabel, Summary};
use crate::search::{self, Hit, SearchOptions, Selector, Sink, Source, Wants};
use crate::text::{self, CharacterSet, Line, LineSink, Totals};

impl Sink for Vec<char> {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        self.extend(hit.head.and_then(Text::base_character));
        Ok(Flow::Continue)
    }

    fn wants(&self) -> Wants {
        Wants { head: true, ..Wants::default() }
    }
}

/// The different characters of the selected lines, in order of first appearance, with their counts.
struct Vocabulary<'a> {
    set: &'a CharacterSet,
    counts: Vec<(char, u64)>,
    places: HashMap<char, usize>,
}

impl LineSink for Vocabulary<'_> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        for (c, _) in self.set.occurrences(line.text).filter(|_| line.is_selected) {
            let place = *self.places.entry(c).or_insert(self.counts.len());
            self.counts.resize(self.counts.len().max(place + 1), (c, 0));
            self.counts[place].1 += 1;
        }
        Ok(())
    }
}

pub fn run(
    search: &Search,
    own: &TextSearch,
    session: &mut Session<'_>,
    texts: &[PatternText],
) -> Result<()> {
    let selectors = Selectors::compile(search, &search.patterns.compiler(), texts)?;
    let (dictionary, selector) = (open_dictionary(search, &own.dictionary, session)?, selectors.usual());
    let set = select_characters(&own.dictionary, &dictionary, selector, session)?;
    let mut vocabulary = Vocabulary { set: &set, counts: Vec::new(), places: HashMap::default() };
    let (shape, mut has_group) = (search.print.shape, own.marks_groups.then_some(false));
    let is_skipped = own.lines.limit == Some(0) && shape != Shape::Summary(Summary::SourcesWithoutHits);
    for input in search.inputs.iter().filter(|_| !is_skipped) {
        let name = input.name();
        let is_limited = *input == Input::Stdin && own.lines.limit.is_some();
        let bookmark = is_limited.then(|| Bookmark::here(&search.read)).flatten();
        let Some(opened) = session.open_with(input, || dict::open_text(input, &search.read))? else {
            continue;
        };
        let label = search.label_of(input);
        let searched = match shape {
            Shape::Entries => {
                let (out, options) = (session.printer.out(), search.print);
                let (has_group, shows_context_matches) = (&mut has_group, own.lines.invert);
                let printer =
                    &mut LinePrinter { out, options, set: &set, label, has_group, shows_context_matches };
                text::search(opened, &set, own.lines, Some(printer))
            }
            _ if own.lists_characters => text::search(opened, &set, own.lines, Some(&mut vocabulary)),
            _ => text::search(opened, &set, own.lines, None),
        };
        match searched {
            Ok(totals) => {
                conclude(input, totals, shape, session)?;
                if let Some(bookmark) = bookmark.filter(|_| Some(totals.selected) == own.lines.limit) {
                    bookmark.leave_at(totals.end)?;
                }
            }
            Err(error) => session.report(&name, error)?,
        }
        if session.is_decided() {
            break;
        }
    }
    if own.lists_characters {
        session.printer.start_source(SourceLabel { is_shown: false, ..search.label_of(&own.dictionary) });
        search::show_characters(
            &dictionary.with_parts()?,
            selector,
            &vocabulary.counts,
            &mut *session.printer,
        )?;
        session.printer.end_source(vocabulary.counts.len() as u64)?;
    }
    session.printer.end_answer(None)?;
    Ok(session.printer.out().flush()?)
}

fn open_dictionary(search: &Search, input: &Input, session: &mut Session<'_>) -> Result<Loaded> {
    // --format and --encoding describe the text, not this.
    let options = ReadOptions { region: search.read.region, ..ReadOptions::default() };
    let opened = dict::open(input, &options, search.use_index).and_then(|(dictionary, problems)| {
        session.has_trouble |= super::tools::report_problems(&problems);
        dictionary.load()
    });
    opened.with_context(|| format!("--decompose-with={}", input.name()))
}

fn select_characters(
    input: &Input,
    dictionary: &Loaded,
    selector: &Selector,
    session: &mut Session<'_>,
) -> Result<CharacterSet> {
    let (name, mut faults, mut selected) = (input.name(), Faults::default(), Vec::new());
    let on_fault = &mut |position, kind| faults.report(&name, position, kind);
    let outcome = search::search(
        selector,
        SearchOptions::default(),
        Source::Loaded(dictionary),
        &mut selected,
        on_fault,
    );
    session.has_faults |= faults.conclude(&name);
    outcome.result.with_context(|| name.into_owned()).map(|()| CharacterSet::new(selected))
}

fn conclude(input: &Input, totals: Totals, shape: Shape, session: &mut Session<'_>) -> Result<()> {
    session.has_selected |= totals.selected > 0;
    if totals.has_binary_match {
        session.printer.out().flush()?;
        say(format_args!(
            "{}: binary file matches",
            String::from_utf8_lossy(session.search.label_of(input).name)
        ));
    }
    if matches!(shape, Shape::Summary(summary) if summary != Summary::CountOfHeads) {
        session.start_input(input);
        session.printer.end_source(totals.selected)?;
    }
    Ok(())
}
