//! Files, streams and their names, whatever is in them.

mod bytes;
mod glob;
mod gunzip;
mod problem;
mod signatures;
mod stamping;
mod stream;
#[cfg(unix)]
mod truncation;
mod wildcards;

pub use bytes::{Bytes, Holding, WholeOrStream};
pub use glob::Glob;
pub use gunzip::{GZIP_SIGNATURE, Gunzip};
pub use problem::{PROBLEMS_SHOWN, Problem, ProblemListener, RowCounts, Severity};
pub use signatures::{FileKind, ZIP_SIGNATURE, file_kind};
pub use stamping::{current_stamp, settled_stamp};
pub use stream::{Convert, Converted, Peek, Stream, read_some};
pub use wildcards::{expand_wildcards, has_wildcard};
