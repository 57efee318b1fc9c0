//! TODO

mod cells;
mod described_rows;
mod row_comparer;

pub use cells::{CellReader, Readings};
pub use described_rows::DescribedRows;
pub use row_comparer::{Row, RowComparer};
