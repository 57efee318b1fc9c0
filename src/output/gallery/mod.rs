//! `--draw` and `--html`: shows each result with its picture.
//!
//! ```text
//! hit -> queue (sort, --top) -> painter, on every core -> view -> Out
//! ```
//!
//! A `view` is JSON's `records`, a folder of `files`, or `html` or `terminal` beside this folder. Those two take their facts from a `card`.

mod card;
mod files;
mod illustration;
mod queue;
mod records;
mod view;

pub use card::{Card, CardMaker, code_points_of, printable};
pub use files::SvgFiles;
pub use illustration::Illustration;
pub use queue::{Gallery, ProgressListener};
pub use records::Records;
pub use view::{Ending, ProposedRow, View};
