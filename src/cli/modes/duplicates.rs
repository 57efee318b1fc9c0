//! `--duplicates`: compares each row of a proposal with the dictionaries, and with the rows before it.

use std::io::{self, IsTerminal};

use anyhow::{Result, anyhow};

use crate::cli::flags::Flag;
use crate::cli::parse::Arguments;
use crate::cli::progress::Progress;
use crate::cli::ranking::{self, Ranking, RankingSettings};
use crate::cli::session::Session;
use crate::cli::settings;
use crate::cli::status::Status;
use crate::dict::Input;
use crate::like::{CLOSE, CandidatePool, Description};

/// How many findings to list for one row. A reviewer looks at each, and later ones are seldom the duplicate.
const DEFAULT_FINDINGS: usize = 3;
/// Progress is shown after every so many rows, which is several times a second.
const ROWS_PER_REPORT: usize = 256;

pub struct Duplicates {
    settings: RankingSettings,
    /// The files whose rows are checked, as if they were one file.
    proposals: Vec<Input>,
}

/// One proposed character. It has an entry for each form that its row gives.
struct ProposalRow {
    name: String,
    entries: Vec<u32>,
}

impl Duplicates {
    pub fn read(arguments: &Arguments) -> Result<Duplicates> {
        // `-f` has no effect here, but scripts can rely on a font that can't be read being an error.
        settings::fonts(arguments)?;
        let mut settings = RankingSettings::read(arguments)?;
        // `--top` limits the findings of each row, and not those of the whole output.
        settings.common.print.top = None;
        // A row that is only roughly ⿰木目 is not the same as 相.
        settings.common.read.keeps_variation_marks = true;
        let proposals = arguments.all(Flag::Duplicates).map(|given| Input::named(given.value())).collect();
        Ok(Duplicates { settings, proposals })
    }

    pub fn run(&self) -> Result<Status> {
        let inputs = &self.settings.common.inputs.list;
        let mut session = Session::new(&self.settings.common);
        let mut dictionaries = ranking::open_all(&mut session, inputs)?;
        dictionaries.extend(ranking::open_all(&mut session, &self.proposals)?);
        // Findings against only some of the dictionaries would pass for all that there are.
        if dictionaries.len() < inputs.len() + self.proposals.len() {
            return Ok(Status::Trouble);
        }

        ranking::with_ranking(&self.settings, &dictionaries, |ranking| {
            // A row becomes a candidate once it has been checked, so that each pair is reported once.
            for pool in &mut ranking.pools[inputs.len()..] {
                pool.bar_all();
            }
            for (place, proposal) in self.proposals.iter().enumerate() {
                self.check_proposal(proposal, inputs.len() + place, ranking, &mut session)?;
            }
            Ok(())
        })?;
        session.finish()
    }

    /// `pool` is the proposal's place among the ranking's pools.
    fn check_proposal(
        &self,
        proposal: &Input,
        pool: usize,
        ranking: &mut Ranking<'_>,
        session: &mut Session<'_>,
    ) -> Result<()> {
        let most = self.settings.most_results.unwrap_or(DEFAULT_FINDINGS);
        let rows = rows_of(&ranking.pools[pool]);
        let progress = Progress::on_terminal();
        let mut has_compared = false;
        for (number, row) in (1..).zip(&rows) {
            if session.is_settled() {
                return Ok(());
            }
            let descriptions: Vec<Description> =
                row.entries.iter().filter_map(|&entry| ranking.pools[pool].describe(entry)).collect();
            has_compared |= !descriptions.is_empty();

            let findings = ranking.nearest(&descriptions, most, CLOSE);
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

        if !rows.is_empty() && !has_compared {
            session.report(&proposal.name(), anyhow!("no row of it has an IDS or a character to compare"))?;
        }
        Ok(())
    }
}

/// Neighbouring entries with the same head are one row. An entry with no head is named by its number.
fn rows_of(proposal: &CandidatePool<'_>) -> Vec<ProposalRow> {
    let mut rows: Vec<ProposalRow> = Vec::new();
    let mut previous_head = None;
    for (entry, head) in proposal.heads() {
        match rows.last_mut() {
            Some(row) if head.is_some() && head == previous_head => row.entries.push(entry),
            _ => {
                let name = head.map_or_else(|| format!("#{}", entry + 1), |head| head.to_string());
                rows.push(ProposalRow { name, entries: vec![entry] });
            }
        }
        previous_head = head;
    }
    rows
}
