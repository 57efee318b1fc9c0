//! The counts that `--statistics` and `--bitvec-debug` print.

use std::ops::Add;

use crate::matching::pattern::MemoCounts;
use crate::model::index::FilterCounts;

/// How many entries reached each stage of a search.
#[derive(Clone, Copy, Debug, Default)]
pub struct Statistics {
    pub filters: FilterCounts,
    /// The entries that were tested, with those that a scan passed over as plain lines.
    pub tested: u64,
    pub selected: u64,
    /// How often the tree matcher looked for a result that it had remembered, and found one.
    pub memo: MemoCounts,
}

impl Add for Statistics {
    type Output = Statistics;

    fn add(self, other: Statistics) -> Statistics {
        Statistics {
            filters: self.filters + other.filters,
            tested: self.tested + other.tested,
            selected: self.selected + other.selected,
            memo: MemoCounts {
                checks: self.memo.checks + other.memo.checks,
                hits: self.memo.hits + other.memo.hits,
            },
        }
    }
}
