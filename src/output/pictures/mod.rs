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
mod gallery;
mod illustration;
mod page;
mod records;
mod repeats;
mod terminal;
mod view;

pub use gallery::{Gallery, ProgressListener};
pub use page::Page;
pub use records::Records;
pub use terminal::Sheet;
