//! `--duplicates`: compares each row of a file with the dictionaries, and with the rows before it.

use std::io::{self, IsTerminal};

use anyhow::{Context, Result, ensure};

use super::like::{self, Finder};
use super::progress::Progress;
use super::run::Session;
use super::settings::Search;
use crate::dict::Input;
use crate::eids::Text;
use crate::like::{CLOSE, Description};

const DEFAULT_FINDINGS: u64 = 3;
const ROWS_PER_REPORT: usize = 256;

pub fn run(search: &Search, proposal: &Input, session: &mut Session<'_>) -> Result<()> {
    let mut dictionaries = like::open_all(session, &search.inputs)?;
    let own = dictionaries.len();
    dictionaries.extend(like::open_all(session, std::slice::from_ref(proposal))?);
    // Findings against only some of the dictionaries would pass for all that there are.
    if dictionaries.len() <= search.inputs.len() {
        return Ok(());
    }
    like::with_finder(search, &dictionaries, |finder| check_rows(finder, own, session))
        .with_context(|| proposal.name().into_owned())?;
    session.printer.end_answer(None)?;
    Ok(session.printer.out().flush()?)
}

fn check_rows(finder: &mut Finder<'_>, own: usize, session: &mut Session<'_>) -> Result<()> {
    let most = finder.search.most_results.unwrap_or(DEFAULT_FINDINGS).try_into().unwrap_or(usize::MAX);
    let entries: Vec<(u32, Option<Text<'_>>)> = finder.pools[own].heads().collect();
    let rows: Vec<_> = entries.chunk_by(|a, b| a.1.is_some() && a.1 == b.1).collect();
    let (progress, mut has_parts) = (Progress::on_terminal(), rows.is_empty());
    finder.pools[own].bar_all();
    for (number, row) in rows.iter().enumerate() {
        let descriptions: Vec<Description> =
            row.iter().filter_map(|&(entry, _)| finder.pools[own].describe(entry)).collect();
        has_parts |= !descriptions.is_empty();
        let findings = finder.ranker.nearest(&descriptions, &mut finder.pools, most, CLOSE);
        if !findings.is_empty() && io::stdout().is_terminal() {
            progress.clear();
        }
        let head = row[0].1.map_or_else(|| format!("#{}", row[0].0 + 1), |head| head.to_string());
        finder.print(&findings, Some(&head), session)?;
        if session.is_decided() {
            break;
        }
        row.iter().for_each(|&(entry, _)| finder.pools[own].admit(entry));
        if number % ROWS_PER_REPORT == ROWS_PER_REPORT - 1 {
            progress.show(format_args!("compared {} of {} rows", number + 1, rows.len()));
        }
    }
    progress.clear();
    ensure!(has_parts, "no row of it has an IDS or a character to compare");
    Ok(())
}
