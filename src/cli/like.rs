//! `--like`: opens the dictionaries, and prints the nearest entries for each description.

use anyhow::{Result, anyhow};

use super::faults::Faults;
use super::patterns::PatternText;
use super::run::Session;
use super::settings::Search;
use crate::dict::{self, Input, Loaded};
use crate::like::{CandidatePool, Cost, Description, RankedEntry, Ranker, Splits};
use crate::output::Shape;
use crate::search::{self, Likeness};

const DEFAULT_RESULTS: u64 = 10;

/// Each with a sound table of parts. Their faulty entries are reported here, once.
pub fn open_all<'s>(session: &mut Session<'_>, inputs: &'s [Input]) -> Result<Vec<(&'s Input, Loaded)>> {
    let mut dictionaries = Vec::new();
    for input in inputs {
        let Some(dictionary) = session.open(input)? else { continue };
        let name = input.name();
        match dictionary.load().and_then(Loaded::with_parts) {
            Ok(loaded) => {
                let mut faults = Faults::default();
                search::report_faults(&loaded, &mut |position, kind| faults.report(&name, position, kind))?;
                session.has_faults |= faults.conclude(&name);
                dictionaries.push((input, loaded));
            }
            Err(error) => session.report(&name, error)?,
        }
    }
    Ok(dictionaries)
}

pub struct Finder<'a> {
    pub search: &'a Search,
    dictionaries: &'a [(&'a Input, Loaded)],
    pub pools: Vec<CandidatePool<'a>>,
    pub ranker: Ranker<'a>,
}

/// Gives `work` a finder over these dictionaries.
pub fn with_finder<T>(
    search: &Search,
    dictionaries: &[(&Input, Loaded)],
    work: impl FnOnce(&mut Finder<'_>) -> Result<T>,
) -> Result<T> {
    let built_in = dict::built_in_index(None);
    let splits = Splits::new(&built_in);
    let pools =
        dictionaries.iter().map(|(_, loaded)| CandidatePool::new(loaded, &splits, &search.conditions));
    let pools = pools.collect::<Option<_>>().ok_or_else(|| anyhow!("a dictionary has no table of parts"))?;
    work(&mut Finder { search, dictionaries, pools, ranker: Ranker::new(&splits) })
}

pub fn run(search: &Search, session: &mut Session<'_>, texts: &[PatternText]) -> Result<()> {
    let compiler = search.patterns.compiler();
    let descriptions: Vec<Description> =
        texts.iter().map(|text| compiler.describe(text)).collect::<Result<_>>()?;
    let dictionaries = open_all(session, &search.inputs)?;
    with_finder(search, &dictionaries, |finder| finder.answer(&descriptions, session))?;
    session.printer.end_answer(None)?;
    Ok(session.printer.out().flush()?)
}

impl Finder<'_> {
    /// Several descriptions are other ways to say one thing, so they make one list.
    pub fn answer(&mut self, descriptions: &[Description], session: &mut Session<'_>) -> Result<()> {
        let most = self.search.most_results.unwrap_or(DEFAULT_RESULTS).try_into().unwrap_or(usize::MAX);
        let findings = self.ranker.nearest(descriptions, &mut self.pools, most, Cost::MAX);
        self.print(&findings, None, session)
    }

    /// `row` is the head of the row that was described.
    pub fn print(
        &self,
        findings: &[RankedEntry],
        row: Option<&str>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        session.has_selected |= !findings.is_empty();
        if !matches!(self.search.print.shape, Shape::Summary(_)) {
            let mut runs = findings.chunk_by(|a, b| a.pool == b.pool);
            return runs.try_for_each(|run| self.show(run[0].pool, run.iter(), row, session));
        }
        (0..self.pools.len()).try_for_each(|pool| {
            self.show(pool, findings.iter().filter(|found| found.pool == pool), row, session)
        })
    }

    fn show<'f>(
        &self,
        pool: usize,
        findings: impl Iterator<Item = &'f RankedEntry>,
        row: Option<&str>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        let (input, loaded) = &self.dictionaries[pool];
        session.start_input(input);
        let entries: Vec<_> = findings
            .map(|found| {
                (found.entry, Likeness { distance: found.distance, differences: &found.differences, row })
            })
            .collect();
        search::show(loaded, &entries, self.search.options, &mut *session.printer)?;
        Ok(session.printer.end_source(entries.len() as u64)?)
    }
}
