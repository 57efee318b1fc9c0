//! Searches one source with a selector, for a plain search and for each pattern of a batch.

use std::io::Read;
use std::path::Path;

use anyhow::{Result, anyhow};

use super::faults::Faults;
use super::selectors::Criteria;
use super::state::Session;
use super::statistics;
use crate::cli::args::{Arguments, Flag};
use crate::cli::patterns::Patterns;
use crate::cli::settings::{self, DefaultInput, Inputs, SearchSettings};
use crate::input::{IndexState, Input, Loaded};
use crate::model::index::FilterStages;
use crate::output::{Shape, SourceLabel};
use crate::search::{CodePoints, Outcome, SearchOptions, Selector, Source, Statistics, run};
use crate::support::diagnostic::say;

/// What output calls the list that `-U` makes.
const CODE_POINTS_LABEL: &str = "unicode";

/// The settings of a search of dictionaries by patterns.
pub struct PatternSearch {
    pub common: SearchSettings,
    pub criteria: Criteria,
    /// The list that `-U` makes, which is searched before the inputs.
    pub code_points: Option<CodePoints>,
    pub options: SearchOptions,
    /// End each answer with a line of what each stage let through.
    pub prints_statistics: bool,
    /// Tell each search's plan, and take the lack of a sound index as an error.
    debugs_index: bool,
}

impl PatternSearch {
    pub fn read(arguments: &Arguments, mut patterns: Patterns) -> Result<PatternSearch> {
        let code_points: Option<CodePoints> = arguments.read(Flag::CodePoints, str::parse)?;
        let default_input = if code_points.is_some() { DefaultInput::None } else { DefaultInput::Stdin };
        let inputs = Inputs::dictionaries(arguments, default_input)?;
        let source_count = inputs.list.len() + usize::from(code_points.is_some());
        let is_all_built_in =
            code_points.is_none() && inputs.list.iter().all(|input| *input == Input::BuiltIn);
        // The built-in dictionary writes some side forms in its own way, such as 王 for 𤣩.
        patterns.context.respells = is_all_built_in;

        let mut common = SearchSettings::read(arguments, inputs)?;
        common.advice_on_operands = patterns.advice_on_operands.clone();
        common.print.has_one_source = source_count == 1;
        let options = SearchOptions {
            limit: common.limit,
            stages: FilterStages {
                lambda: !arguments.has(Flag::DisableLambda),
                bdd: !arguments.has(Flag::DisableBdd),
            },
            uses_parts: !arguments.has(Flag::DisableParts),
            tree_match: !arguments.has(Flag::DisableTreeMatch),
            ..common.plain_search_options()
        };
        Ok(PatternSearch {
            common,
            criteria: Criteria {
                patterns,
                invert: arguments.has(Flag::Invert),
                conditions: settings::conditions(arguments)?.into(),
            },
            code_points,
            options,
            prints_statistics: arguments.has(Flag::Statistics),
            debugs_index: arguments.has(Flag::DebugIndex) && !arguments.has(Flag::IgnoreIndices),
        })
    }
}

/// One answer in the making, which may come from several sources.
pub struct Answer<'a, 's> {
    search: &'a PatternSearch,
    pub session: &'a mut Session<'s>,
    /// The sums for all the sources so far.
    pub statistics: Statistics,
}

impl<'a, 's> Answer<'a, 's> {
    pub fn new(search: &'a PatternSearch, session: &'a mut Session<'s>) -> Self {
        Answer { search, session, statistics: Statistics::default() }
    }

    pub fn search_code_points(&mut self, selector: &Selector, list: &CodePoints) -> Result<()> {
        let settings = &self.search.common;
        // IDSgrep doesn't count the list as a file, but a count among other counts needs its name.
        let is_count = matches!(settings.print.shape, Shape::Summary(summary) if summary.is_count());
        self.session.printer.start_source(SourceLabel {
            path: Path::new(CODE_POINTS_LABEL),
            name: CODE_POINTS_LABEL.as_bytes(),
            is_shown: settings.with_filename.unwrap_or(is_count && settings.inputs.may_be_several),
        });
        let outcome = self.run(selector, Source::CodePoints(list), CODE_POINTS_LABEL, &mut Faults::default());
        self.conclude(CODE_POINTS_LABEL, outcome)
    }

    pub fn search_loaded(
        &mut self,
        selector: &Selector,
        input: &Input,
        dictionary: &Loaded,
        faults: &mut Faults,
    ) -> Result<()> {
        let name = input.name();
        self.session.start_input(input);
        if self.search.debugs_index
            && let IndexState::Missing(reason) = dictionary.index_state()
        {
            return self.session.report(&name, anyhow!("--bitvec-debug: there is no usable index: {reason}"));
        }

        let mut outcome = self.run(selector, Source::Loaded(dictionary), &name, faults);
        if outcome.result.is_ok() {
            outcome.result = if self.search.debugs_index && dictionary.index_state() == IndexState::Damaged {
                Err(anyhow!("--bitvec-debug: the index is damaged"))
            } else {
                dictionary.verify()
            };
        }
        self.conclude(&name, outcome)
    }

    /// If the search leaves the stream unfinished, this returns where the last selected entry ends.
    pub fn search_stream(
        &mut self,
        selector: &Selector,
        input: &Input,
        stream: &mut dyn Read,
    ) -> Result<Option<u64>> {
        let name = input.name();
        self.session.start_input(input);
        let outcome = self.run(selector, Source::Stream(stream), &name, &mut Faults::default());
        let stopped_at = outcome.stopped_at;
        self.conclude(&name, outcome)?;
        Ok(stopped_at)
    }

    fn run(&mut self, selector: &Selector, source: Source<'_>, name: &str, faults: &mut Faults) -> Outcome {
        let on_fault = &mut |position, kind| faults.report(name, position, kind);
        let outcome =
            run::search(selector, self.search.options, source, &mut *self.session.printer, on_fault);
        self.session.conclude_faults(name, faults);
        outcome
    }

    fn conclude(&mut self, name: &str, outcome: Outcome) -> Result<()> {
        let Outcome { result, route, statistics, .. } = outcome;
        self.statistics = self.statistics + statistics;
        self.session.note_selected(statistics.selected);
        if self.search.debugs_index {
            say(format_args!("{name}: {}", statistics::trace(route, &statistics)));
        }
        match result {
            Ok(()) => Ok(self.session.printer.end_source(statistics.selected)?),
            // A count or a verdict on part of a file would pass for one on all of it, so there is none.
            Err(error) => self.session.report(name, error),
        }
    }
}
