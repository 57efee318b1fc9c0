//! Finds the entries that are close to a row. That needs no other row's findings, so any thread can do it.

use super::cells::Readings;
use crate::like::comparer::Comparer;
use crate::like::costs::CLOSE;
use crate::like::description::Description;
use crate::like::rank::RankedEntry;
use crate::model::ids_table::ProposedRow;

/// A row of any of the proposals.
pub struct Row {
    /// The place of its proposal among the pools.
    pub pool: usize,
    pub proposed: ProposedRow,
}

#[derive(Clone)]
pub struct RowComparer<'a, 'p> {
    comparer: Comparer<'p>,
    readings: &'a Readings,
    /// The rows that are not candidates yet. They are the last of all the rows.
    barred: &'a [Row],
    /// How many rows come before those.
    admitted: usize,
}

impl<'a, 'p> RowComparer<'a, 'p> {
    /// `rows` are those of all the proposals, in order. Their pools must have no candidates yet.
    pub fn new(comparer: Comparer<'p>, readings: &'a Readings, rows: &'a [Row]) -> Self {
        RowComparer { comparer, readings, barred: rows, admitted: 0 }
    }

    /// Makes candidates of the first `count` rows. That must be no fewer than the last time.
    pub fn admit_rows(&mut self, count: usize) {
        let (admitted, barred) = self.barred.split_at(count - self.admitted);
        for row in admitted {
            for &entry in &row.proposed.entries {
                self.comparer.pools[row.pool].admit(entry);
            }
        }
        self.barred = barred;
        self.admitted = count;
    }

    /// The candidates that are close to a row of the proposal in `pool`, or `None` if it has nothing to compare.
    pub fn nearest_to(&mut self, row: &ProposedRow, pool: usize, most: usize) -> Option<Vec<RankedEntry>> {
        // The table has kept only the texts that could be read.
        let mut descriptions: Vec<Description> =
            row.descriptions.iter().map(|text| self.readings[text].clone()).collect();
        if !row.is_only_described {
            descriptions
                .extend(row.entries.iter().filter_map(|&entry| self.comparer.pools[pool].describe(entry)));
        }
        if descriptions.is_empty() { None } else { Some(self.comparer.nearest(&descriptions, most, CLOSE)) }
    }
}
