//! Works out a file's separator and header, and what each of its columns holds.
//!
//! `dialect` finds the separator. `sample` takes some rows from all over the file, and finds its `header`. From
//! those, `survey` decides by their `column_counts` what each column holds, which gives a `layout`. `line_kind`
//! judges a single line, for those who must tell whether a file is a table at all.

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
