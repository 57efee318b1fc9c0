//! Carries out a search: each source in turn, with grep's rules for trouble and the exit status.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Instant;

use anyhow::{Error, Result, anyhow};

use super::faults::Faults;
use super::hints::{FoldingHint, PartsHint};
use super::patterns::Language;
use super::same_file::is_standard_output;
use super::selectors::Selectors;
use super::settings::Search;
use super::standard_input::Bookmark;
use super::statistics;
use super::status::Status;
use super::tools::report_problems;
use super::{duplicates, like, text};
use crate::diagnostic::say;
use crate::dict::{self, Dictionary, IndexState, Input, Loaded, Unreadable};
use crate::output::{self, Out, Printer, Shape, SourceLabel, Summary, WriteError};
use crate::search::{self, CodePoints, Outcome, Selector, Source, Statistics};

/// What output calls the list that `-U` makes.
const CODE_POINTS_LABEL: &str = "unicode";

/// The state of a search or a batch, across its sources.
pub struct Session<'a> {
    pub search: &'a Search,
    pub printer: Box<dyn Printer>,
    pub statistics: Statistics,
    pub has_selected: bool,
    pub has_trouble: bool,
    pub has_faults: bool,
    /// Where the last selected entry ends, if the last source was a stream that was left unfinished.
    stopped_at: Option<u64>,
}

pub fn run(search: &Search, out: Out) -> Result<Status> {
    let started = Instant::now();
    let texts = search.patterns.texts()?;
    if search.reads_stdin_by_default && io::stdin().is_terminal() {
        say(match search.text {
            Some(_) => "reading text from the terminal; name a file to search that",
            None => "reading entries from the terminal; to search the built-in dictionary, add -d",
        });
    }
    if search.patterns.language == Language::Description || search.text.is_some() {
        let mut session = Session::new(search, out);
        match (&search.text, &search.proposal) {
            (Some(own), _) => text::run(search, own, &mut session, &texts)?,
            (None, Some(proposal)) => duplicates::run(search, proposal, &mut session)?,
            (None, None) => like::run(search, &mut session, &texts)?,
        }
        return Ok(session.status());
    }
    let selectors = Selectors::compile(search, &search.patterns.compiler(), &texts)?;
    // Like grep, read nothing when nothing can be selected.
    if (search.options.limit == Some(0) || (texts.is_empty() && !search.invert))
        && search.print.shape != Shape::Summary(Summary::SourcesWithoutHits)
    {
        return Ok(Status::NothingSelected);
    }
    let preparation = started.elapsed();

    let mut session = Session::new(search, out);
    let mut hint = FoldingHint::new(search, &texts);
    let mut parts_hint = PartsHint::default();
    if let Some(list) = &search.code_points {
        session.search_code_points(selectors.usual(), list)?;
        hint.try_on(Source::CodePoints(list), session.has_selected);
    }
    for input in &search.inputs {
        if session.is_decided() || session.printer.is_full() {
            break;
        }
        let (selector, faults) = (selectors.for_input(input), &mut Faults::default());
        let is_limited = *input == Input::Stdin && search.options.limit.is_some();
        let bookmark = is_limited.then(|| Bookmark::here(&search.read)).flatten();
        let dictionary = session.open(input)?;
        let bookmark = bookmark.filter(|_| matches!(dictionary, Some(Dictionary::Stream(_))));
        match dictionary {
            Some(Dictionary::Loaded(loaded)) => {
                session.search_input(selector, input, Source::Loaded(&loaded), faults)?;
                if !session.has_selected {
                    parts_hint.see(loaded.text().unwrap_or_default(), *input == Input::BuiltIn);
                }
                hint.try_on(Source::Loaded(&loaded), session.has_selected);
            }
            Some(Dictionary::Stream(stream) | Dictionary::Converted(stream)) => {
                let mut stream = hint.record(parts_hint.watch(stream));
                session.search_input(selector, input, Source::Stream(&mut stream), faults)?;
                if let Some((bookmark, end)) = bookmark.zip(session.stopped_at) {
                    bookmark.leave_after_entry(end)?;
                }
                hint.try_on(Source::Stream(&mut stream.recorded()), session.has_selected);
            }
            None => {}
        }
    }
    session.printer.end_answer(None)?;
    session.printer.out().flush()?;
    if search.statistics {
        statistics::write(&session.statistics, preparation, &search.patterns, &texts, session.printer.out())?;
    }
    if !session.has_selected && parts_hint.is_due(search, &texts) {
        parts_hint.tell();
    } else if session.status() == Status::NothingSelected {
        hint.tell(selectors.usual());
    }
    Ok(session.status())
}

impl<'a> Session<'a> {
    pub fn new(search: &'a Search, out: Out) -> Self {
        let (printer, statistics) = (output::printer(search.print, out), Statistics::default());
        Session {
            search,
            printer,
            statistics,
            has_selected: false,
            has_trouble: false,
            has_faults: false,
            stopped_at: None,
        }
    }

    /// With `-q`, one selected entry settles everything.
    pub fn is_decided(&self) -> bool {
        self.has_selected && self.search.print.shape == Shape::Summary(Summary::Nothing)
    }

    pub fn status(&self) -> Status {
        match (self.has_trouble || self.has_faults) && !self.is_decided() {
            true => Status::Trouble,
            false if self.has_selected => Status::Success,
            false => Status::NothingSelected,
        }
    }

    /// `None` after reporting why it can't be searched.
    pub fn open(&mut self, input: &Input) -> Result<Option<Dictionary>> {
        let search = self.search;
        let opened = self.open_with(input, || dict::open(input, &search.read, search.use_index))?;
        Ok(opened.map(|(dictionary, problems)| {
            self.has_trouble |= report_problems(&problems);
            dictionary
        }))
    }

    pub fn open_with<T>(&mut self, input: &Input, open: impl FnOnce() -> Result<T>) -> Result<Option<T>> {
        // Opening may wait, as for a FIFO.
        self.printer.out().flush()?;
        if !self.printer.wants().is_nothing()
            && self.search.options.limit.is_none_or(|limit| limit > 1)
            && is_standard_output(input)
        {
            let error = Unreadable(io::Error::other("input file is also the output"));
            return self.report(&input.name(), error.into()).map(|()| None);
        }
        match open() {
            Ok(opened) => Ok(Some(opened)),
            Err(error) => {
                let is_folder = error.downcast_ref().is_some_and(Unreadable::is_folder);
                let advice = self
                    .search
                    .patterns
                    .stray_value
                    .as_ref()
                    .filter(|_| error.is::<Unreadable>() && !self.search.no_messages);
                self.report(&input.name(), error)?;
                advice.into_iter().for_each(say);
                // grep counts and lists a folder as a file with nothing in it.
                if is_folder
                    && !self.search.print.batch
                    && !self.search.text.as_ref().is_some_and(|text| text.lists_characters)
                {
                    self.start_input(input);
                    self.printer.end_source(0)?;
                }
                Ok(None)
            }
        }
    }

    /// Tells of trouble with one source, which doesn't stop the others. A failed write does.
    pub fn report(&mut self, name: &str, error: Error) -> Result<()> {
        if error.is::<WriteError>() {
            return Err(error);
        }
        self.has_trouble = true;
        self.printer.out().flush()?;
        if !(self.search.no_messages && error.is::<Unreadable>()) {
            super::tools::report(name, &error);
        }
        Ok(())
    }

    pub fn start_input(&mut self, input: &Input) {
        self.printer.start_source(self.search.label_of(input));
    }

    pub fn search_code_points(&mut self, selector: &Selector, list: &CodePoints) -> Result<()> {
        // IDSgrep doesn't count the list as a file, but a count among others needs its name.
        let is_one_of_counts = matches!(self.search.print.shape, Shape::Summary(summary) if summary.is_count())
            && self.search.has_several_files;
        self.printer.start_source(SourceLabel {
            path: Path::new(CODE_POINTS_LABEL),
            name: CODE_POINTS_LABEL.as_bytes(),
            is_shown: self.search.with_filename.unwrap_or(is_one_of_counts),
        });
        let source = Source::CodePoints(list);
        let outcome =
            search::search(selector, self.search.options, source, &mut *self.printer, &mut |_, _| ());
        self.conclude(CODE_POINTS_LABEL, outcome)
    }

    pub fn search_input(
        &mut self,
        selector: &Selector,
        input: &Input,
        source: Source<'_>,
        faults: &mut Faults,
    ) -> Result<()> {
        let name = input.name();
        self.start_input(input);
        let debugged = match source {
            Source::Loaded(dictionary) if self.search.debug_index => Some(dictionary),
            _ => None,
        };
        if let Some(IndexState::Missing(why)) = debugged.map(Loaded::index_state) {
            return self.report(&name, anyhow!("--bitvec-debug: there is no usable index: {why}"));
        }
        let watched = if let Source::Loaded(loaded) = source { Some(loaded) } else { None };
        let on_fault = &mut |position, kind| faults.report(&name, position, kind);
        let mut outcome = search::search(selector, self.search.options, source, &mut *self.printer, on_fault);
        if debugged.map(Loaded::index_state) == Some(IndexState::Damaged) {
            outcome.result = outcome.result.and(Err(anyhow!("--bitvec-debug: the index is damaged")));
        }
        if let Some(loaded) = watched.filter(|_| outcome.result.is_ok()) {
            outcome.result = loaded.verify();
        }
        self.has_faults |= faults.conclude(&name);
        self.conclude(&name, outcome)
    }

    fn conclude(&mut self, name: &str, outcome: Outcome) -> Result<()> {
        let Outcome { result, route, statistics, stopped_at } = outcome;
        self.stopped_at = stopped_at;
        self.statistics = self.statistics + statistics;
        self.has_selected |= statistics.selected > 0;
        if self.search.debug_index {
            say(format_args!("{name}: {}", statistics::trace(route, &statistics)));
        }
        match result {
            Ok(()) => Ok(self.printer.end_source(statistics.selected)?),
            // A count or a verdict on part of a file would pass for one on all of it.
            Err(error) => self.report(name, error),
        }
    }
}
