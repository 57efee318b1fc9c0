//! The plain search: prints the entries that match, from each source in turn.

use std::io::{self, IsTerminal};
use std::slice;
use std::time::Instant;

use anyhow::Result;

use crate::cli::args::Arguments;
use crate::cli::patterns::PatternText;
use crate::cli::session::{
    Answer, Faults, FoldingHint, PatternSearch, PlainTextHint, Session, StdinPosition, statistics,
};
use crate::cli::settings;
use crate::cli::status::Status;
use crate::input::{Dictionary, Input, Loaded, Stream};
use crate::output::Shape;
use crate::search::{Selector, Source, Test};
use crate::support::diagnostic::say;

pub struct Search {
    search: PatternSearch,
    /// Search for each pattern by itself, so that the results come in the patterns' order.
    takes_patterns_in_turn: bool,
}

/// What is learnt along the way, in case the search finds nothing.
struct Hints<'a> {
    folding: FoldingHint<'a>,
    plain_text: PlainTextHint,
}

impl Search {
    pub fn read(arguments: &mut Arguments) -> Result<Search> {
        let patterns = settings::take_patterns(arguments)?;
        let mut search = PatternSearch::read(arguments, patterns)?;
        let common = &mut search.common;
        // A word list that is converted as it is read doesn't keep the lines that its entries came from.
        let needs_line_numbers = common.print.line_numbers || common.print.shape == Shape::Json;
        common.read.may_stop_early = common.limit.is_some() && !needs_line_numbers;
        Ok(Search { search, takes_patterns_in_turn: arguments.implied.takes_patterns_in_turn })
    }

    pub fn run(&self) -> Result<Status> {
        let PatternSearch { common, criteria, .. } = &self.search;
        let started = Instant::now();
        let texts = criteria.patterns.texts()?;
        if common.inputs.default_to_keyboard() {
            say("reading entries from the terminal; to search the built-in dictionary, add -d");
        }
        let selectors = criteria.selectors(&criteria.patterns.compiler(), &texts, &common.inputs.list)?;
        let can_select = common.limit != Some(0) && (!texts.is_empty() || criteria.invert);
        if !can_select && !common.lists_inputs_without_hits() {
            return Ok(Status::NothingSelected);
        }
        let preparation = started.elapsed();

        let mut session = Session::new(common);
        let mut answer = Answer::new(&self.search, &mut session);
        let folding = FoldingHint::new(&self.search, &texts, self.is_watched());
        let mut hints = Hints { folding, plain_text: PlainTextHint::default() };
        if let Some(list) = &self.search.code_points {
            answer.search_code_points(selectors.usual(), list)?;
            hints.folding.try_on(Source::CodePoints(list), answer.session.has_selected());
        }
        for input in &common.inputs.list {
            if answer.session.is_settled() || answer.session.printer.is_full() {
                break;
            }
            if self.takes_patterns_in_turn {
                self.search_in_turn(input, &texts, &mut answer, &mut hints)?;
            } else {
                search_input(input, selectors.for_input(input), &mut answer, &mut hints)?;
            }
        }

        let totals = answer.statistics;
        let status = session.finish()?;
        if self.search.prints_statistics {
            statistics::write(&totals, preparation, &criteria.patterns, &texts, session.printer.out())?;
        }
        if !session.has_selected() && self.takes_advice() {
            self.advise(&hints, &texts, selectors.usual(), status);
        }
        Ok(status)
    }

    fn search_in_turn(
        &self,
        input: &Input,
        texts: &[PatternText],
        answer: &mut Answer<'_, '_>,
        hints: &mut Hints<'_>,
    ) -> Result<()> {
        let criteria = &self.search.criteria;
        let compiler = criteria.patterns.compiler().quiet();
        for text in texts {
            let selector = criteria.selector(&compiler, slice::from_ref(text))?;
            search_input(input, &selector, answer, hints)?;
        }
        Ok(())
    }

    /// With `-v` or `-q`, finding nothing calls for no advice.
    fn takes_advice(&self) -> bool {
        !self.search.criteria.invert && !self.search.common.is_quiet()
    }

    /// Whether a person is there to read that the search has found nothing.
    fn is_watched(&self) -> bool {
        self.takes_advice() && io::stderr().is_terminal()
    }

    /// Says why a search may have found nothing. A likely mistake is told to a script too.
    fn advise(&self, hints: &Hints<'_>, texts: &[PatternText], selector: &Selector, status: Status) {
        if hints.plain_text.applies(self.search.criteria.patterns.notation, texts) {
            say(
                "no entry in this input has any parts; to search running text or a list of characters, add -t",
            );
            return;
        }
        if status == Status::Trouble {
            return;
        }
        let has_operator_hidden_by_head =
            |test: &Test| matches!(test, Test::Pattern(pattern) if pattern.has_operator_hidden_by_head());
        if selector.tests().iter().any(has_operator_hidden_by_head) {
            say(
                "nothing matched; where a pattern and an entry both have a head, only the head is compared, \
                 so leave the head out to search by structure",
            );
        }
        if hints.folding.would_match() {
            say("nothing matched, but with -i, which takes variant forms as equal, something would");
        }
        if self.is_watched() && !self.search.criteria.conditions.is_empty() {
            say("nothing matched; a filter such as --set may be leaving out what you want");
        }
        if self.is_watched() {
            say(
                "to list the nearest characters, describe what you saw to --like, as in: idsgrep --like 木目心",
            );
        }
    }
}

fn search_input(
    input: &Input,
    selector: &Selector,
    answer: &mut Answer<'_, '_>,
    hints: &mut Hints<'_>,
) -> Result<()> {
    let stdin_position = StdinPosition::before_reading(input, answer.session.settings);
    match answer.session.open_dictionary(input)? {
        Some(Dictionary::Loaded(loaded)) => search_loaded(input, &loaded, selector, answer, hints)?,
        Some(Dictionary::Stream(stream)) => {
            let stopped_at = search_stream(input, stream, selector, answer, hints)?;
            if let (Some(mut stdin_position), Some(end)) = (stdin_position, stopped_at) {
                stdin_position.leave_after_entry(end)?;
            }
        }
        Some(Dictionary::Converted(stream)) => {
            search_stream(input, stream, selector, answer, hints)?;
        }
        None => {}
    }
    Ok(())
}

fn search_loaded(
    input: &Input,
    dictionary: &Loaded,
    selector: &Selector,
    answer: &mut Answer<'_, '_>,
    hints: &mut Hints<'_>,
) -> Result<()> {
    answer.search_loaded(selector, input, dictionary, &mut Faults::default())?;
    let has_selected = answer.session.has_selected();
    if !has_selected {
        match dictionary.text() {
            Some(text) => hints.plain_text.see(text),
            None => hints.plain_text.see_built_in(),
        }
    }
    hints.folding.try_on(Source::Loaded(dictionary), has_selected);
    Ok(())
}

/// If the search leaves the stream unfinished, this returns where the last selected entry ends.
fn search_stream(
    input: &Input,
    stream: Stream,
    selector: &Selector,
    answer: &mut Answer<'_, '_>,
    hints: &mut Hints<'_>,
) -> Result<Option<u64>> {
    let mut stream = hints.folding.record(hints.plain_text.watch(stream));
    let stopped_at = answer.search_stream(selector, input, &mut stream)?;
    hints.folding.try_on(Source::Stream(&mut stream.recorded()), answer.session.has_selected());
    Ok(stopped_at)
}
