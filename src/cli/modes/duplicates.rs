//! `--duplicates`: compares each row of a proposal with the dictionaries, and with the rows before it.
//!
//! The rows are compared on every core. Their findings are printed in order, each as soon as it is known.

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::ops::Range;

use anyhow::{Result, anyhow};

use crate::cli::args::{Arguments, Flag};
use crate::cli::session::{OpenDictionary, Progress, Ranking, RankingSettings, Session, ranking};
use crate::cli::status::Status;
use crate::cli::{messages, settings};
use crate::input::{self, Input, Severity};
use crate::like::{
    CandidatePool, CellReader, DescribedRows, RankedEntry, Readings, Row, RowComparer, comparer,
    longest_shortlist,
};
use crate::model::ids_table::ProposedRow;
use crate::support::diagnostic::{excerpt, say, warn};
use crate::support::ordered::{Flow, Workers};
use crate::support::system::is_regular_file;

/// How many findings to list for one row. A reviewer looks at each, and later ones are seldom the duplicate.
const DEFAULT_FINDINGS: usize = 3;
/// Progress is shown after every so many rows, which is several times a second.
const ROWS_PER_REPORT: usize = 256;

pub struct Duplicates {
    settings: RankingSettings,
    /// The files whose rows are checked, as if they were one file.
    proposals: Vec<Input>,
}

/// A proposal that has been opened.
struct OpenProposal<'a> {
    input: &'a Input,
    /// Its place among the ranking's pools.
    pool: usize,
    /// Its rows, if it is a table.
    rows: Option<Vec<ProposedRow>>,
}

impl Duplicates {
    pub fn read(arguments: &Arguments) -> Result<Duplicates> {
        // `-f` has no effect here, but scripts can rely on a font that can't be read being an error.
        settings::fonts(arguments)?;
        let mut settings = RankingSettings::read(arguments)?;
        // `--top` limits the findings of each row, and not those of the whole output.
        settings.common.print.top = None;
        let proposals = arguments.all(Flag::Duplicates).map(|given| Input::named(given.value())).collect();
        Ok(Duplicates { settings, proposals })
    }

    pub fn run(&self) -> Result<Status> {
        let inputs = &self.settings.common.inputs.list;
        let mut session = Session::new(&self.settings.common);
        let mut dictionaries = ranking::open_all(&mut session, inputs)?;
        let mut proposals = Vec::new();
        let readings: Readings = comparer::with_built_in(|built_in| {
            let cells = RefCell::new(CellReader::new(built_in));
            for input in &self.proposals {
                proposals.extend(open_proposal(input, &cells, &mut dictionaries, &mut session)?);
            }
            Ok(cells.into_inner().readings)
        })?;
        // Findings against only some of the dictionaries would pass for all that there are.
        if dictionaries.len() < inputs.len() + self.proposals.len() {
            return Ok(Status::Trouble);
        }

        ranking::with_ranking(&self.settings, &dictionaries, |mut comparer, ranking| {
            let most = self.settings.most_results.unwrap_or(DEFAULT_FINDINGS);
            let mut rows = Vec::new();
            let mut ranges = Vec::new();
            for OpenProposal { input, pool, rows: table_rows } in proposals {
                let start = rows.len();
                let own_rows = table_rows.unwrap_or_else(|| rows_of(&comparer.pools[pool]));
                rows.extend(own_rows.into_iter().map(|proposed| Row { pool, proposed }));
                ranges.push((input, start..rows.len()));
                // A row is a candidate only for the rows after it, so that each pair is reported once.
                comparer.pools[pool].bar_all(longest_shortlist(most.saturating_add(1)));
            }

            let mut workers = Workers::of(RowComparer::new(comparer, &readings, &rows));
            let mut check = Check {
                rows: &rows,
                most,
                described: DescribedRows::default(),
                reporter: Reporter {
                    ranking,
                    progress: Progress::on_terminal(),
                    shares_screen: !is_regular_file(io::stdout()),
                },
            };
            for (input, range) in ranges {
                check.proposal(input, range, &mut workers, &mut session)?;
            }
            check.against_later_rows(&mut workers, &mut session)
        })?;
        let status = session.finish()?;
        // In `--duplicates *.csv`, all the files but the first are dictionaries.
        if status == Status::NothingSelected
            && !inputs.contains(&Input::BuiltIn)
            && io::stderr().is_terminal()
        {
            say("the rows were compared with the files named, and not with the built-in dictionary; \
                 to check several proposals, give each its own --duplicates");
        }
        Ok(status)
    }
}

/// The check of all the proposals' rows.
struct Check<'a> {
    rows: &'a [Row],
    /// The most findings for one row.
    most: usize,
    described: DescribedRows,
    reporter: Reporter<'a>,
}

impl Check<'_> {
    /// Compares the rows of one proposal with the dictionaries, and each with all the rows before it.
    fn proposal(
        &mut self,
        input: &Input,
        range: Range<usize>,
        workers: &mut Workers<RowComparer<'_, '_>>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        if session.is_settled() && !range.is_empty() {
            return Ok(());
        }
        let most = self.most;
        let rows = &self.rows[range.clone()];
        let compare = |comparer: &mut RowComparer<'_, '_>, index: usize| {
            comparer.admit_rows(range.start + index);
            comparer.nearest_to(&rows[index].proposed, rows[index].pool, most)
        };

        let mut unchecked = Vec::new();
        let flow = workers.run(rows.len(), compare, |index, nearest| {
            let Row { pool, proposed: row } = &rows[index];
            if nearest.is_none() {
                unchecked.push(row.name.as_str());
            }
            let mut findings = nearest.unwrap_or_default();
            self.described.list_twin(row, &mut findings, most);
            self.described.add(row, *pool, &findings, most);
            self.reporter.print(&findings, row, *pool, session)?;

            let done = index + 1;
            if done % ROWS_PER_REPORT == 0 {
                self.reporter.progress.show(format_args!("compared {done} of {} rows", rows.len()));
            }
            Ok(if session.is_settled() && done < rows.len() { Flow::Stop } else { Flow::Continue })
        })?;
        self.reporter.progress.clear();
        if flow == Flow::Stop {
            return Ok(());
        }
        report_unchecked(&input.name(), &unchecked, rows.len(), session)
    }

    /// A description may leave open what no form can, as `[門@龜]` does the kind of enclosure. A later row that
    /// fits it may then be far from its form, so the description is compared with the later rows too.
    fn against_later_rows(
        &self,
        workers: &mut Workers<RowComparer<'_, '_>>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        if session.is_settled() {
            return Ok(());
        }
        let unfinished = &self.described.unfinished;
        let row_count = self.rows.len();
        // The row is a candidate itself by now, and takes up one place.
        let most = self.most.saturating_add(1);
        let compare = |comparer: &mut RowComparer<'_, '_>, index: usize| {
            comparer.admit_rows(row_count);
            comparer.nearest_to(&unfinished[index].row, unfinished[index].pool, most).unwrap_or_default()
        };

        workers.run(unfinished.len(), compare, |index, mut findings| {
            findings.retain(|finding| self.described.is_new_later_row(&unfinished[index], finding));
            findings.truncate(unfinished[index].room);
            if !findings.is_empty() {
                self.reporter.print(&findings, &unfinished[index].row, unfinished[index].pool, session)?;
            }

            let done = index + 1;
            if done % ROWS_PER_REPORT == 0 {
                let all = unfinished.len();
                self.reporter.progress.show(format_args!("compared {done} of {all} with later rows"));
            }
            Ok(if session.is_settled() { Flow::Stop } else { Flow::Continue })
        })?;
        Ok(())
    }
}

/// Prints findings, and keeps them apart from the line of progress.
struct Reporter<'a> {
    ranking: &'a Ranking<'a>,
    progress: Progress,
    /// Whether the findings may reach the screen, if only through a pipe.
    shares_screen: bool,
}

impl Reporter<'_> {
    fn print(
        &self,
        findings: &[RankedEntry],
        row: &ProposedRow,
        pool: usize,
        session: &mut Session<'_>,
    ) -> Result<()> {
        if self.shares_screen && !findings.is_empty() {
            self.progress.clear();
        }
        if !findings.is_empty() {
            self.ranking.start_row(row, pool, session);
        }
        self.ranking.print(findings, Some(self.ranking.label_of(row, pool)), session)?;
        session.flush()
    }
}

/// Opens a proposal and adds it to `dictionaries`. If it can't be read, this reports why and returns `None`.
fn open_proposal<'a>(
    input: &'a Input,
    cells: &RefCell<CellReader<'_>>,
    dictionaries: &mut Vec<OpenDictionary<'a>>,
    session: &mut Session<'_>,
) -> Result<Option<OpenProposal<'a>>> {
    let opened = session.open(input, |session| {
        let progress = Progress::on_terminal();
        let spell = |text: &str| {
            let mut cells = cells.borrow_mut();
            let spelling = cells.spell(text)?;
            if cells.readings.len().is_multiple_of(ROWS_PER_REPORT) {
                progress.show(format_args!("read {} descriptions", cells.readings.len()));
            }
            Ok(spelling)
        };
        let proposal =
            input::open_proposal(input, &session.settings.read, session.settings.use_index, &spell)?;
        progress.clear();
        if messages::show_problems(&proposal.problems) {
            session.note_trouble();
        }
        if proposal.problems.iter().any(|problem| problem.severity > Severity::Remark) {
            session.printer.add_caveat(format!("{} has bad rows, which were not checked.", input.name()));
        }
        Ok(proposal)
    })?;
    let Some(proposal) = opened else {
        return Ok(None);
    };

    let pool = dictionaries.len();
    dictionaries.extend(ranking::load(session, input, proposal.dictionary)?);
    Ok(Some(OpenProposal { input, pool, rows: proposal.rows }))
}

/// Tells of the rows that had nothing to compare, since no finding would otherwise pass for an all-clear.
fn report_unchecked(name: &str, unchecked: &[&str], rows: usize, session: &mut Session<'_>) -> Result<()> {
    session.flush()?;
    if !unchecked.is_empty() {
        session
            .printer
            .add_caveat(format!("Not checked in {name}, for lack of an IDS: {}.", unchecked.join(", ")));
    }
    match unchecked {
        [] if rows == 0 => warn(format_args!("{name}: it has no rows, so nothing was checked")),
        [] => {}
        _ if unchecked.len() == rows => {
            session.report(name, anyhow!("no row of it has an IDS or a character to compare"))?;
        }
        [row] => {
            warn(format_args!("{name}: the row named {} has no IDS, so it was not checked", excerpt(row)))
        }
        [first, ..] => warn(format_args!(
            "{name}: {} rows have no IDS, so they were not checked; the first is {}",
            unchecked.len(),
            excerpt(first)
        )),
    }
    Ok(())
}

/// The rows of a proposal that is no table. Neighbouring entries with the same head are one row, and an
/// entry with no head is named by its number.
fn rows_of(proposal: &CandidatePool<'_>) -> Vec<ProposedRow> {
    let mut rows: Vec<ProposedRow> = Vec::new();
    let mut previous_head = None;
    for (entry, head) in proposal.heads() {
        match rows.last_mut() {
            Some(row) if head.is_some() && head == previous_head => row.entries.push(entry),
            _ => {
                let name = head.map_or_else(|| format!("#{}", entry + 1), |head| head.to_string());
                rows.push(ProposedRow { name, entries: vec![entry], ..ProposedRow::default() });
            }
        }
        previous_head = head;
    }
    rows
}
