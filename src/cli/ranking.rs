//! Ranks the entries of some dictionaries against descriptions and prints the nearest, for `--like`
//! and `--duplicates`.

use anyhow::{Context, Result};

use super::faults::Faults;
use super::flags::Flag;
use super::parse::Arguments;
use super::patterns::PatternText;
use super::session::Session;
use super::settings::{self, DefaultInput, Inputs, SearchSettings};
use crate::dict::{self, Dictionary, Input, Loaded, ReadOptions, Region};
use crate::han::Condition;
use crate::like::{CandidatePool, Cost, Description, Question, RankedEntry, Ranker, Splits};
use crate::output::Shape;
use crate::search::{self, Nearness};

/// So many results fit any screen, and nearly always include the one that was meant.
const DEFAULT_RESULTS: usize = 10;

/// The settings of a mode that ranks.
pub struct RankingSettings {
    pub common: SearchSettings,
    /// What a character must meet to be ranked at all.
    conditions: Vec<Condition>,
    /// How many results to list for each description, if `--top` or `-m` says.
    pub most_results: Option<usize>,
    /// The region, which also says what language a question's spelt parts are in.
    pub region: Option<Region>,
}

impl RankingSettings {
    pub fn read(arguments: &Arguments) -> Result<RankingSettings> {
        let inputs = Inputs::dictionaries(arguments, DefaultInput::BuiltIn)?;
        let common = SearchSettings::read(arguments, inputs)?;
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

/// A question, and the text that it was read from.
pub struct Asked {
    pub text: PatternText,
    pub question: Question,
}

/// How near the nearest entry is, and to which reading.
pub struct FirstResult {
    pub distance: Cost,
    pub reading: Description,
}

/// The reading of a question that fits some character of the built-in dictionary best.
pub fn winning_reading(mut question: Question) -> Result<Description> {
    if question.has_one_reading() {
        return Ok(question.readings.swap_remove(0));
    }
    let use_index = true;
    let (dictionary, _problems) = dict::open(&Input::BuiltIn, &ReadOptions::default(), use_index)?;
    let dictionary = dictionary.load()?;
    let built_in = dict::built_in_index(None);
    let splits = Splits::new(&built_in);
    let mut pools =
        [CandidatePool::new(&dictionary, &splits, &[]).context("the dictionary has no table of parts")?];

    let mut ranker = Ranker::new(&splits);
    let mut readings = ranker.choose_readings(question, &pools);
    let results = ranker.nearest(&readings, &mut pools, DEFAULT_RESULTS, Cost::MAX);
    Ok(readings.swap_remove(results.first().map_or(0, |first| first.description)))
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

/// Some dictionaries, made ready for ranking.
pub struct Ranking<'a> {
    settings: &'a RankingSettings,
    dictionaries: &'a [OpenDictionary<'a>],
    /// The candidates of each dictionary.
    pub pools: Vec<CandidatePool<'a>>,
    ranker: Ranker<'a>,
}

/// Lends `work` a ranking of these dictionaries. It can't be returned, as it borrows tables that are made here.
pub fn with_ranking<T>(
    settings: &RankingSettings,
    dictionaries: &[OpenDictionary<'_>],
    work: impl FnOnce(&mut Ranking<'_>) -> Result<T>,
) -> Result<T> {
    let built_in = dict::built_in_index(None);
    let splits = Splits::new(&built_in);
    let mut pools = Vec::new();
    for dictionary in dictionaries {
        let pool = CandidatePool::new(&dictionary.loaded, &splits, &settings.conditions);
        pools.push(pool.context("a dictionary has no table of parts")?);
    }
    let result = work(&mut Ranking { settings, dictionaries, pools, ranker: Ranker::new(&splits) })?;

    for dictionary in dictionaries {
        dictionary.loaded.verify().with_context(|| dictionary.input.name().to_string())?;
    }
    Ok(result)
}

impl Ranking<'_> {
    /// The entries nearest to any of the descriptions, up to a number and a distance.
    pub fn nearest(&mut self, descriptions: &[Description], most: usize, farthest: Cost) -> Vec<RankedEntry> {
        self.ranker.nearest(descriptions, &mut self.pools, most, farthest)
    }

    /// The readings of a question that are worth ranking, the likeliest first.
    pub fn choose_readings(&self, question: Question) -> Vec<Description> {
        self.ranker.choose_readings(question, &self.pools)
    }

    /// Prints the answer of `--like`, after the warnings of the readings that won. Several questions are
    /// ways to say one thing, so they make one list. Returns the first result, if there is any.
    pub fn answer(
        &mut self,
        questions: Vec<Asked>,
        session: &mut Session<'_>,
    ) -> Result<Option<FirstResult>> {
        let mut readings = Vec::new();
        let mut ranges = Vec::new();
        for Asked { text, question } in questions {
            let start = readings.len();
            readings.extend(self.choose_readings(question));
            ranges.push((text, start..readings.len()));
        }
        let most = self.settings.most_results.unwrap_or(DEFAULT_RESULTS);
        let results = self.nearest(&readings, most, Cost::MAX);

        for (text, range) in ranges {
            let winner = results.iter().map(|result| result.description).find(|index| range.contains(index));
            text.warn(&readings[winner.unwrap_or(range.start)].warnings);
        }
        self.print(&results, None, session)?;
        Ok(results.first().map(|first| FirstResult {
            distance: first.distance,
            reading: readings.swap_remove(first.description),
        }))
    }

    /// `row` names the row of a proposal that the results are for.
    pub fn print(&self, results: &[RankedEntry], row: Option<&str>, session: &mut Session<'_>) -> Result<()> {
        session.note_selected(results.len() as u64);
        if matches!(self.settings.common.print.shape, Shape::Summary(_)) {
            // Each dictionary gets one count or verdict, even if none of the results is from it.
            for pool in 0..self.pools.len() {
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
        row: Option<&str>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        let mut entries = Vec::new();
        for result in results {
            let nearness = Nearness { distance: result.distance, differences: &result.differences, row };
            entries.push((result.entry, nearness));
        }
        let dictionary = &self.dictionaries[pool];
        let options = self.settings.common.plain_search_options();
        session.start_input(dictionary.input);
        search::give_ranked(&dictionary.loaded, &entries, options, &mut *session.printer)?;
        Ok(session.printer.end_source(entries.len() as u64)?)
    }
}
