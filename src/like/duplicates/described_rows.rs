//! Keeps track of the rows that have descriptions, whose findings depend on those of other rows.

use foldhash::{HashMap, HashSet};

use crate::like::rank::RankedEntry;
use crate::model::ids_table::ProposedRow;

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
pub struct DescribedRows {
    /// The first row that has each description, by its text.
    first_with_text: HashMap<String, RowEntry>,
    /// Those that may still be given more findings.
    pub unfinished: Vec<UnfinishedRow>,
    /// Each pair of rows that has been reported, the earlier first.
    reported: HashSet<(RowEntry, RowEntry)>,
}

pub struct UnfinishedRow {
    pub row: ProposedRow,
    pub pool: usize,
    /// How many more findings it may have.
    pub room: usize,
}

impl DescribedRows {
    /// Finds the first row that has one of this row's descriptions word for word.
    fn twin_of(&self, row: &ProposedRow) -> Option<RowEntry> {
        row.descriptions.iter().find_map(|text| self.first_with_text.get(text).copied())
    }

    /// Adds to a row's findings the first row that has the same words, if there is one.
    pub fn list_twin(&self, row: &ProposedRow, findings: &mut Vec<RankedEntry>, most: usize) {
        if let Some(twin) = self.twin_of(row) {
            add_twin(twin, findings, most);
        }
    }

    /// Notes a row that has been checked, and was given these of at most `most` findings.
    pub fn add(&mut self, row: &ProposedRow, pool: usize, findings: &[RankedEntry], most: usize) {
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
    pub fn is_new_later_row(&self, unfinished: &UnfinishedRow, finding: &RankedEntry) -> bool {
        let later = RowEntry::of(finding);
        unfinished.row.entries.iter().all(|&entry| {
            let earlier = RowEntry { pool: unfinished.pool, entry };
            earlier < later && !self.reported.contains(&(earlier, later))
        })
    }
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
        RankedEntry { pool: twin.pool, entry: twin.entry, distance, differences, ..RankedEntry::default() },
    );
    findings.truncate(most);
}
