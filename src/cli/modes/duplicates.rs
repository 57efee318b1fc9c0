//! `--duplicates`: compares each row of a proposal with the dictionaries, and with the rows before it.

use std::io::{self, IsTerminal};

use anyhow::{Result, anyhow};
use foldhash::{HashMap, HashSet};

use crate::cli::flags::Flag;
use crate::cli::messages;
use crate::cli::parse::Arguments;
use crate::cli::progress::Progress;
use crate::cli::ranking::{self, OpenDictionary, Ranking, RankingSettings};
use crate::cli::session::Session;
use crate::cli::settings;
use crate::cli::status::Status;
use crate::diagnostic::{excerpt, warn};
use crate::dict::{self, Input, ProposedRow, Spelling};
use crate::like::{self, CLOSE, CandidatePool, Description, RankedEntry};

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

/// An entry of a proposal. Those of later rows are greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct RowEntry {
    pool: usize,
    entry: u32,
}

impl RowEntry {
    fn of(finding: &RankedEntry) -> RowEntry {
        RowEntry { pool: finding.pool, entry: finding.entry }
    }
}

/// What is remembered of the rows that have descriptions in them.
#[derive(Default)]
struct DescribedRows {
    /// The first row that has each description, by its text.
    first_with_text: HashMap<String, RowEntry>,
    /// Those that may still be given more findings.
    unfinished: Vec<UnfinishedRow>,
    /// Each pair of rows that has been reported, the earlier first.
    reported: HashSet<(RowEntry, RowEntry)>,
}

struct UnfinishedRow {
    row: ProposedRow,
    pool: usize,
    /// How many more findings it may have.
    room: usize,
}

impl DescribedRows {
    /// Finds the first row that has one of this row's descriptions word for word.
    fn twin_of(&self, row: &ProposedRow) -> Option<RowEntry> {
        row.descriptions.iter().find_map(|text| self.first_with_text.get(text).copied())
    }

    /// Notes a row that has been checked, and was given these of at most `most` findings.
    fn add(&mut self, row: &ProposedRow, pool: usize, findings: &[RankedEntry], most: usize) {
        if !self.unfinished.is_empty() {
            for finding in findings {
                let pairs =
                    row.entries.iter().map(|&entry| (RowEntry::of(finding), RowEntry { pool, entry }));
                self.reported.extend(pairs);
            }
        }
        for text in &row.descriptions {
            self.first_with_text.entry(text.clone()).or_insert(RowEntry { pool, entry: row.entries[0] });
        }
        if !row.descriptions.is_empty() && findings.len() < most {
            self.unfinished.push(UnfinishedRow { row: row.clone(), pool, room: most - findings.len() });
        }
    }

    /// Whether a finding for a row is a later row, whose own findings did not have this one.
    fn is_new_later_row(&self, unfinished: &UnfinishedRow, finding: &RankedEntry) -> bool {
        let later = RowEntry::of(finding);
        unfinished.row.entries.iter().all(|&entry| {
            let earlier = RowEntry { pool: unfinished.pool, entry };
            earlier < later && !self.reported.contains(&(earlier, later))
        })
    }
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
        for input in &self.proposals {
            proposals.extend(open_proposal(input, &mut dictionaries, &mut session)?);
        }
        // Findings against only some of the dictionaries would pass for all that there are.
        if dictionaries.len() < inputs.len() + self.proposals.len() {
            return Ok(Status::Trouble);
        }

        ranking::with_ranking(&self.settings, &dictionaries, |ranking| {
            // A row becomes a candidate once it has been checked, so that each pair is reported once.
            for pool in &mut ranking.pools[inputs.len()..] {
                pool.bar_all();
            }
            let mut described = DescribedRows::default();
            for proposal in proposals {
                self.check_proposal(proposal, &mut described, ranking, &mut session)?;
            }
            self.check_against_later_rows(&described, ranking, &mut session)
        })?;
        session.finish()
    }

    fn most_findings(&self) -> usize {
        self.settings.most_results.unwrap_or(DEFAULT_FINDINGS)
    }

    /// A description may leave open what no form can, as `[門@龜]` does the kind of enclosure. A later row that
    /// fits it may then be far from its form, so the description is compared with the later rows too.
    fn check_against_later_rows(
        &self,
        described: &DescribedRows,
        ranking: &mut Ranking<'_>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        for unfinished in &described.unfinished {
            if session.is_settled() {
                break;
            }
            // The row is a candidate itself by now, and takes up one place.
            let most = self.most_findings().saturating_add(1);
            let mut findings =
                nearest_to(&unfinished.row, unfinished.pool, most, ranking).unwrap_or_default();
            findings.retain(|finding| described.is_new_later_row(unfinished, finding));
            findings.truncate(unfinished.room);
            if !findings.is_empty() {
                ranking.print(&findings, Some(&unfinished.row.name), session)?;
            }
        }
        Ok(())
    }

    fn check_proposal(
        &self,
        proposal: OpenProposal<'_>,
        described: &mut DescribedRows,
        ranking: &mut Ranking<'_>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        let most = self.most_findings();
        let pool = proposal.pool;
        let rows = proposal.rows.unwrap_or_else(|| rows_of(&ranking.pools[pool]));
        let progress = Progress::on_terminal();
        let mut unchecked = Vec::new();

        for (number, row) in (1..).zip(&rows) {
            if session.is_settled() {
                return Ok(());
            }
            let nearest = nearest_to(row, pool, most, ranking);
            if nearest.is_none() {
                unchecked.push(row.name.as_str());
            }

            let mut findings = nearest.unwrap_or_default();
            if let Some(twin) = described.twin_of(row) {
                add_twin(twin, &mut findings, most);
            }
            described.add(row, pool, &findings, most);
            if !findings.is_empty() && io::stdout().is_terminal() {
                progress.clear();
            }
            ranking.print(&findings, Some(&row.name), session)?;

            for &entry in &row.entries {
                ranking.pools[pool].admit(entry);
            }
            if number % ROWS_PER_REPORT == 0 {
                progress.show(format_args!("compared {number} of {} rows", rows.len()));
            }
        }
        progress.clear();
        report_unchecked(&proposal.input.name(), &unchecked, rows.len(), session)
    }
}

/// Opens a proposal and adds it to `dictionaries`. If it can't be read, this reports why and returns `None`.
fn open_proposal<'a>(
    input: &'a Input,
    dictionaries: &mut Vec<OpenDictionary<'a>>,
    session: &mut Session<'_>,
) -> Result<Option<OpenProposal<'a>>> {
    let opened = session.open(input, |session| {
        let proposal =
            dict::open_proposal(input, &session.settings.read, session.settings.use_index, &spell)?;
        if messages::show_problems(&proposal.problems) {
            session.note_trouble();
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

/// Reads a cell as `--like` would. The error says why it is no description.
fn read_description(text: &str) -> Result<Description, String> {
    let question = like::read_question(text, None).map_err(|fault| fault.message)?;
    ranking::winning_reading(question).map_err(|error| error.to_string())
}

/// Gives a described row a form, with which the rows after it can be compared.
fn spell(text: &str) -> Result<Spelling, String> {
    let description = read_description(text)?;
    let warnings = description.warnings.iter().map(|warning| warning.message.clone()).collect();
    Ok(Spelling { tokens: like::spell(&description), warnings })
}

/// The entries that are close to a row of the proposal in `pool`, or `None` if it has nothing to compare.
fn nearest_to(
    row: &ProposedRow,
    pool: usize,
    most: usize,
    ranking: &mut Ranking<'_>,
) -> Option<Vec<RankedEntry>> {
    // The table has kept only the texts that could be read.
    let mut descriptions: Vec<Description> =
        row.descriptions.iter().flat_map(|text| read_description(text)).collect();
    if !row.is_only_described {
        descriptions.extend(row.entries.iter().filter_map(|&entry| ranking.pools[pool].describe(entry)));
    }
    if descriptions.is_empty() { None } else { Some(ranking.nearest(&descriptions, most, CLOSE)) }
}

/// Makes sure that a twin is listed, unless a nearer finding takes its place.
///
/// A vague description, such as `mu xin`, may be far from the form that was guessed for the very same words.
fn add_twin(twin: RowEntry, findings: &mut Vec<RankedEntry>, most: usize) {
    if findings.iter().any(|finding| RowEntry::of(finding) == twin) {
        return;
    }
    // The same words need not mean the same strokes, so this is the least distance that promises nothing.
    let distance = 1;
    let differences = "has the same description".into();
    let place = findings.partition_point(|finding| finding.distance < distance);
    findings.insert(
        place,
        RankedEntry { pool: twin.pool, entry: twin.entry, distance, differences, description: 0 },
    );
    findings.truncate(most);
}

/// Tells of the rows that had nothing to compare, since no finding would otherwise pass for an all-clear.
fn report_unchecked(name: &str, unchecked: &[&str], rows: usize, session: &mut Session<'_>) -> Result<()> {
    session.flush()?;
    match unchecked {
        [] if rows == 0 => warn(format_args!("{name}: it has no rows, so nothing was checked")),
        [] => {}
        _ if unchecked.len() == rows => {
            session.report(name, anyhow!("no row of it has an IDS or a character to compare"))?;
        }
        [row] => warn(format_args!("{name}: {} has no IDS, so it was not checked", excerpt(row))),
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
