//! TODO

mod column_counts;
mod dialect;
mod header;
mod layout;
mod line_kind;
mod sample;
pub mod survey;

pub use dialect::{Dialect, RecordKind, TableSource};
pub use header::ColumnLabel;
pub use layout::ColumnLayout;
pub use line_kind::{LineKind, starts_with_form};
pub use sample::{MAX_HEADING_LINES, RowSample};
