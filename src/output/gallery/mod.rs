//! `--draw` and `--html`: shows each result with its picture.
//!
//! ```text
//! hit -> gallery (queue, sort, --top) -> painter, on every core -> view -> Out
//! ```
//!
//! | view | shows |
//! |---|---|
//! | `records` | JSON, for `--draw --json` |
//! | `page` | a page of HTML |
//! | `terminal` | rows of pictures, in the terminal's graphics or in block characters |
//!
//! The last two take their facts from a `card`.

mod card;
mod illustration;
mod queue;
mod records;
mod view;

pub use card::{Card, CardMaker, code_points_of, printable};
pub use illustration::Illustration;
pub use queue::{Gallery, ProgressListener};
pub use records::Records;
pub use view::{Ending, ProposedRow, View};
