//! `--duplicates`: reads the `cells` of a proposal, and compares each of its rows with the dictionaries and with the other rows.

mod cells;
mod described_rows;
mod row_comparer;

pub use cells::{CellReader, Readings};
pub use described_rows::DescribedRows;
pub use row_comparer::{Row, RowComparer};
