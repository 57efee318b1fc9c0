//! What can be wrong at one place in an input, and how much it matters.

use std::{error, fmt};

/// A search or an import shows so many problems of one input, and only counts the rest.
pub const PROBLEMS_SHOWN: usize = 5;

/// How bad a problem is, from the least to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Nothing was lost.
    Remark,
    /// A row was skipped. Tables and word lists have such rows as a matter of course.
    BadRow,
    /// A file has only a few rows, and most are bad. It may be searched, but not imported.
    Unfit,
    /// An entry was lost, or most of a file. The exit status is 2.
    Fault,
    /// An entry is past a limit, so nothing after it can be read.
    Fatal,
}

/// Something wrong at one place in an input. It is also an error, for a problem that ends the reading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// The place and the cause, as `FILE:LINE: what`.
    pub message: String,
    pub severity: Severity,
}

impl Problem {
    pub fn new(severity: Severity, message: String) -> Problem {
        Problem { message, severity }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl error::Error for Problem {}

/// Hears of a problem that a stream meets while it is being read, when there is no caller to return it to.
pub type ProblemListener = fn(&Problem);

/// Fewer bad rows than this say little about a file, whatever their share.
const TELLING_BAD_ROWS: usize = 3;

/// How many rows of a table or word list could be read, and how many could not.
#[derive(Clone, Copy, Debug, Default)]
pub struct RowCounts {
    pub good: usize,
    pub bad: usize,
}

impl RowCounts {
    /// The verdict on a file with mostly bad rows, which is likely not in the format that it was taken for.
    pub fn verdict(self) -> Option<Problem> {
        if self.bad <= self.good {
            return None;
        }
        let severity = if self.bad < TELLING_BAD_ROWS { Severity::Unfit } else { Severity::Fault };
        let message =
            format!("{} of its {} rows are bad, which is over half", self.bad, self.good + self.bad);
        Some(Problem { message, severity })
    }
}
