//! Ranks the entries of some dictionaries against descriptions and prints the nearest, for `--like`
//! and `--duplicates`.

use anyhow::{Context, Result};

use super::faults::Faults;
use super::state::Session;
use crate::cli::args::{Arguments, Flag};
use crate::cli::patterns::PatternText;
use crate::cli::settings::{self, DefaultInput, Inputs, SearchSettings};
use crate::han::Condition;
use crate::input::{self, Dictionary, Input, Loaded};
use crate::like::{CandidatePool, Comparer, DEFAULT_RESULTS, RankedAnswer, RankedEntry, Splits};
use crate::model::ids_table::{ProposedRow, Region};
use crate::model::index::{Part, Subtree};
use crate::output::Shape;
use crate::search::{self, Doubts, Nearness, RowLabel};
use crate::support::diagnostic::{excerpt, say};

/// The settings of a mode that ranks.
pub struct RankingSettings {
    pub common: SearchSettings,
    /// What a character must meet to be ranked at all.
    pub conditions: Vec<Condition>,
    /// How many results to list for each description, if `--top` or `-m` says.
    pub most_results: Option<usize>,
    /// The region, which also says what language a question's spelt parts are in.
    pub region: Option<Region>,
}

impl RankingSettings {
    pub fn read(arguments: &Arguments) -> Result<RankingSettings> {
        RankingSettings::read_for(arguments, Inputs::dictionaries(arguments, DefaultInput::BuiltIn)?)
    }

    pub fn read_for(arguments: &Arguments, dictionaries: Inputs) -> Result<RankingSettings> {
        let common = SearchSettings::read(arguments, dictionaries)?;
        let limits = [common.print.top, settings::max_count(arguments)?];
        let most_results =
            limits.into_iter().flatten().min().map(|most| most.try_into().unwrap_or(usize::MAX));
        Ok(RankingSettings {
            common,
            conditions: settings::conditions(arguments)?,
            most_results,
            region: arguments.read(Flag::Region, str::parse)?,
        })
    }

    /// How many results `--like` lists for each description.
    pub fn results_per_answer(&self) -> usize {
        self.most_results.unwrap_or(DEFAULT_RESULTS)
    }
}

/// A dictionary that is in memory, with a sound table of parts.
pub struct OpenDictionary<'a> {
    pub input: &'a Input,
    loaded: Loaded,
}

/// Opens the inputs that can be opened, and reports the others. Faulty entries are reported here, once.
pub fn open_all<'a>(session: &mut Session<'_>, inputs: &'a [Input]) -> Result<Vec<OpenDictionary<'a>>> {
    let mut dictionaries = Vec::new();
    for input in inputs {
        let Some(dictionary) = session.open_dictionary(input)? else { continue };
        dictionaries.extend(load(session, input, dictionary)?);
    }
    Ok(dictionaries)
}

/// Gives a dictionary its table of parts. If that fails, this reports why and returns `None`.
pub fn load<'a>(
    session: &mut Session<'_>,
    input: &'a Input,
    dictionary: Dictionary,
) -> Result<Option<OpenDictionary<'a>>> {
    let name = input.name();
    match dictionary.load().and_then(Loaded::with_parts) {
        Ok(loaded) => {
            let mut faults = Faults::default();
            search::report_faults(&loaded, &mut |position, kind| faults.report(&name, position, kind))?;
            session.conclude_faults(&name, &mut faults);
            Ok(Some(OpenDictionary { input, loaded }))
        }
        Err(error) => session.report(&name, error).map(|()| None),
    }
}

/// Prints the results from some dictionaries.
pub struct Ranking<'a> {
    settings: &'a RankingSettings,
    dictionaries: &'a [OpenDictionary<'a>],
}

/// Lends `work` a comparer of these dictionaries, and what prints its results. A comparer can't be returned, as
/// it borrows tables that are made here.
pub fn with_ranking<T>(
    settings: &RankingSettings,
    dictionaries: &[OpenDictionary<'_>],
    work: impl FnOnce(Comparer<'_>, &Ranking<'_>) -> Result<T>,
) -> Result<T> {
    let built_in = input::built_in_index(None);
    let splits = Splits::new(&built_in);
    let mut pools = Vec::new();
    for dictionary in dictionaries {
        let pool = CandidatePool::new(&dictionary.loaded, &splits, &settings.conditions);
        pools.push(pool.context("a dictionary has no table of parts")?);
    }
    let result = work(Comparer::new(pools, &splits), &Ranking { settings, dictionaries })?;

    for dictionary in dictionaries {
        dictionary.loaded.verify().with_context(|| dictionary.input.name().to_string())?;
    }
    Ok(result)
}

impl Ranking<'_> {
    /// Prints the answer of `--like`, after the warnings of the readings that won. `texts` are its questions.
    pub fn print_answer(
        &self,
        answer: &RankedAnswer,
        texts: &[PatternText],
        session: &mut Session<'_>,
    ) -> Result<()> {
        for (text, reading) in texts.iter().zip(answer.winning_readings()) {
            text.warn(&reading.all_warnings());
        }
        self.print(&answer.results, None, session)?;
        if answer.results.is_empty() {
            self.explain_lack_of_results(answer, texts);
        }
        Ok(())
    }

    /// Nearly any description has some result, so a bare status of 1 would leave its writer guessing.
    fn explain_lack_of_results(&self, answer: &RankedAnswer, texts: &[PatternText]) {
        let RankingSettings { common, conditions, most_results, .. } = self.settings;
        if common.is_quiet() || common.no_messages || *most_results == Some(0) || self.dictionaries.is_empty()
        {
            return;
        }
        let entry = if conditions.is_empty() { "entry" } else { "entry that passes the filters" };
        for (PatternText { origin, line, .. }, reading) in texts.iter().zip(answer.winning_readings()) {
            let parts = excerpt(&reading.shape.to_string());
            say(format_args!("{origin}:{line}: nothing was found, since no {entry} has any part of {parts}"));
        }
    }

    /// Tells the printer the first form of a row of the proposal in `pool`, to draw beside the findings that follow.
    pub fn start_row(&self, row: &ProposedRow, pool: usize, session: &mut Session<'_>) {
        if let Some(table) = self.dictionaries[pool].loaded.parts()
            && let Some(&entry) = row.entries.first()
        {
            let root = Part { table: &table, id: table.root_of(entry) };
            session.printer.start_row(self.label_of(row, pool), Subtree::Stored(root));
        }
    }

    /// The name and the sheet of a row of the proposal in `pool`.
    pub fn label_of<'r>(&self, row: &'r ProposedRow, pool: usize) -> RowLabel<'r> {
        let origins = self.dictionaries[pool].loaded.origins();
        let sheet = row.entries.first().and_then(|&entry| origins.of_line(u64::from(entry) + 1).sheet);
        RowLabel { name: &row.name, sheet, facts: &[] }
    }

    /// `row` is the row of a proposal that the results are for.
    pub fn print(
        &self,
        results: &[RankedEntry],
        row: Option<RowLabel<'_>>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        session.note_selected(results.len() as u64);
        if matches!(self.settings.common.print.shape, Shape::Summary(_)) {
            // Each dictionary gets one count or verdict, even if none of the results is from it.
            for pool in 0..self.dictionaries.len() {
                self.print_from(pool, results.iter().filter(|result| result.pool == pool), row, session)?;
            }
        } else {
            for run in results.chunk_by(|a, b| a.pool == b.pool) {
                self.print_from(run[0].pool, run.iter(), row, session)?;
            }
        }
        Ok(())
    }

    fn print_from<'r>(
        &self,
        pool: usize,
        results: impl Iterator<Item = &'r RankedEntry>,
        row: Option<RowLabel<'_>>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        let mut entries = Vec::new();
        for result in results {
            // A finding has its verdict instead.
            let doubts = row
                .is_none()
                .then_some(Doubts { is_doubtful: result.is_doubtful, set_aside: &result.set_aside });
            let nearness = Nearness {
                distance: result.distance,
                differences: &result.differences,
                row,
                doubts,
                is_sure: None,
            };
            entries.push((result.entry, nearness));
        }
        let dictionary = &self.dictionaries[pool];
        let options = self.settings.common.plain_search_options();
        session.start_input(dictionary.input);
        search::give_ranked(&dictionary.loaded, &entries, options, &mut *session.printer)?;
        Ok(session.printer.end_source(entries.len() as u64)?)
    }
}
