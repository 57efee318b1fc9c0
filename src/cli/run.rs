//! Carries out a search: each source in turn, with grep's rules for trouble and the exit status.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::time::Instant;

use anyhow::{Error, Result};

use super::patterns::PatternText;
use super::same_file::is_standard_output;
use super::settings::Search;
use super::statistics;
use super::status::Status;
use super::tools::report_problems;
use crate::dict::{self, Dictionary, Input, Loaded, Unreadable};
use crate::output::{Out, PrintOptions, Printer, Shape, WriteError, say};
use crate::search::{CodePoints, SearchOptions, Searcher, Selector, Sink, Statistics};

/// What output calls the list that `-U` makes.
const CODE_POINTS_LABEL: &str = "unicode";

pub enum Source<'a> {
    CodePoints(&'a CodePoints),
    Loaded(&'a Input, &'a Loaded),
    Stream(&'a Input, &'a mut dyn io::Read),
}

/// The state of a search or a batch, across its sources.
pub struct Run<'a> {
    search: &'a Search,
    pub printer: Printer,
    pub statistics: Statistics,
    has_selected: bool,
    pub has_trouble: bool,
}

pub fn run(search: &Search, out: Out) -> Result<Status> {
    let started = Instant::now();
    let texts = search.patterns.texts()?;
    let compiler = search.patterns.compiler();
    let tests: Vec<_> = texts.iter().map(|text| compiler.compile(text)).collect::<Result<_>>()?;
    // Like grep, read nothing when nothing can be selected.
    if (search.options.limit == 0 || (tests.is_empty() && !search.invert))
        && search.print.shape != Shape::Names(false)
    {
        return Ok(Status::NothingSelected);
    }
    let selector = Selector::new(tests, search.invert);
    let preparation = started.elapsed();
    if search.reads_stdin_by_default && io::stdin().is_terminal() {
        say("reading entries from the terminal; to search the built-in dictionary, add -d");
    }

    let mut run = Run::new(search, out);
    let mut hint = FoldingHint::new(search, &texts);
    if let Some(list) = &search.code_points {
        run.search_source(&selector, Source::CodePoints(list), &mut hint)?;
    }
    for input in &search.inputs {
        if run.is_decided() {
            break;
        }
        match run.open(input)? {
            Some(Dictionary::Loaded(loaded)) => {
                run.search_source(&selector, Source::Loaded(input, &loaded), &mut hint)?
            }
            Some(Dictionary::Stream(mut stream)) => {
                run.search_source(&selector, Source::Stream(input, &mut stream), &mut hint)?
            }
            None => {}
        }
    }
    run.printer.finish()?;
    if search.statistics {
        statistics::write(&run.statistics, preparation, &search.patterns, &texts, &mut run.printer.out)?;
    }
    if hint.would_match && !run.has_selected {
        say("nothing matched, but with -i, which takes variant forms as equal, something would");
    }
    Ok(run.status())
}

/// Finds out whether `-i` would have matched, while that is worth telling.
#[derive(Default)]
pub struct FoldingHint {
    selector: Option<Selector>,
    would_match: bool,
}

impl FoldingHint {
    fn new(search: &Search, texts: &[PatternText]) -> FoldingHint {
        let is_wanted = !search.patterns.context.fold_variants
            && !search.invert
            && search.print.shape != Shape::Nothing
            && io::stderr().is_terminal();
        let compile = || {
            let compiler = search.patterns.compiler().quiet().folding();
            texts.iter().map(|text| compiler.compile(text).ok()).collect::<Option<Vec<_>>>()
        };
        FoldingHint {
            selector: is_wanted.then(compile).flatten().map(|tests| Selector::new(tests, false)),
            would_match: false,
        }
    }
}

impl<'a> Run<'a> {
    pub fn new(search: &'a Search, out: Out) -> Self {
        let printer = Printer::new(search.print, out);
        Run { search, printer, statistics: Statistics::default(), has_selected: false, has_trouble: false }
    }

    /// With `-q`, one selected entry settles everything.
    pub fn is_decided(&self) -> bool {
        self.has_selected && self.search.print.shape == Shape::Nothing
    }

    pub fn status(&self) -> Status {
        match (self.has_trouble || self.printer.has_faults) && !self.is_decided() {
            true => Status::Trouble,
            false if self.has_selected => Status::Success,
            false => Status::NothingSelected,
        }
    }

    /// `None` after reporting why it can't be searched.
    pub fn open(&mut self, input: &Input) -> Result<Option<Dictionary>> {
        // Opening may wait, as for a FIFO.
        self.printer.out.flush()?;
        if self.printer.wants().text && self.search.options.limit > 1 && is_standard_output(input) {
            let error = Unreadable(io::Error::other("input file is also the output"));
            return self.report(&input.name(), error.into()).map(|()| None);
        }
        match dict::open(input, &self.search.read, self.search.use_index) {
            Ok((dictionary, problems)) => {
                self.has_trouble |= report_problems(&problems);
                Ok(Some(dictionary))
            }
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
                if is_folder && !self.search.print.batch {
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
        self.printer.out.flush()?;
        if !(self.search.no_messages && error.is::<Unreadable>()) {
            super::tools::report(name, &error);
        }
        Ok(())
    }

    fn start_input(&mut self, input: &Input) {
        self.printer.start_source(
            input.label(),
            &input.name(),
            self.search.with_filename.unwrap_or(self.search.has_several_files),
        );
    }

    pub fn search_source(
        &mut self,
        selector: &Selector,
        mut source: Source<'_>,
        hint: &mut FoldingHint,
    ) -> Result<()> {
        let name = match source {
            Source::Loaded(input, _) | Source::Stream(input, _) => {
                self.start_input(input);
                input.name()
            }
            Source::CodePoints(_) => {
                // IDSgrep doesn't count the list as a file, but a count among others needs its name.
                let is_one_of_counts =
                    self.search.print.shape == Shape::Count && self.search.has_several_files;
                self.printer.start_source(
                    Path::new(CODE_POINTS_LABEL),
                    CODE_POINTS_LABEL,
                    self.search.with_filename.unwrap_or(is_one_of_counts),
                );
                CODE_POINTS_LABEL.into()
            }
        };
        let folded = hint.selector.as_ref().filter(|_| !self.has_selected && !hint.would_match);
        let mut searcher = Searcher::new(selector, self.search.options);
        if let (Source::Stream(..), Some(folded)) = (&source, folded) {
            searcher.also_try(folded);
        }
        let outcome = if self.search.options.limit == 0 {
            Ok(())
        } else {
            source.search(&mut searcher, &mut self.printer)
        };
        let statistics = searcher.statistics();
        self.statistics += statistics;
        self.has_selected |= statistics.tree_hits > 0;
        match outcome {
            Ok(()) => self.printer.end_source(statistics.tree_hits)?,
            // A count or a verdict on part of a file would pass for one on all of it.
            Err(error) => return self.report(&name, error),
        }
        if let Some(folded) = folded.filter(|_| !self.has_selected) {
            hint.would_match = searcher.other_matched() || self.selects_any(folded, source);
        }
        Ok(())
    }

    fn selects_any(&self, selector: &Selector, mut source: Source<'_>) -> bool {
        let mut searcher =
            Searcher::new(selector, SearchOptions { limit: 1, debug_index: false, ..self.search.options });
        let mut silent =
            Printer::new(PrintOptions { shape: Shape::Nothing, ..self.search.print }, Out::default());
        silent.repeats_search = true;
        !matches!(source, Source::Stream(..))
            && source.search(&mut searcher, &mut silent).is_ok()
            && searcher.statistics().tree_hits > 0
    }
}

impl<'a> Source<'a> {
    fn search<'s>(&mut self, searcher: &mut Searcher<'s>, printer: &mut Printer) -> Result<()>
    where
        'a: 's,
    {
        match self {
            Source::CodePoints(list) => searcher.search_code_points(list, printer),
            Source::Loaded(_, loaded) => searcher.search_loaded(loaded, printer),
            Source::Stream(_, stream) => searcher.search_stream(stream, printer),
        }
    }
}
