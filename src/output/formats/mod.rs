//! The ways to write one result. Each implements the trait in `format`: `entries`, `heads`, `info`, `plain_ids`, `json`, `tree` and `findings`.

mod cooked;
mod entries;
mod facts;
mod findings;
mod format;
mod heads;
mod info;
mod json;
mod marks;
mod plain_ids;
mod prefixes;
mod seen_heads;
mod seen_lines;
mod spans;
mod tree;

pub use entries::EntryFormat;
pub use facts::Facts;
pub use findings::Findings;
pub use format::{Item, ROOT, ResultFormat};
pub use heads::Heads;
pub use info::Info;
pub use json::Json;
pub use plain_ids::PlainIds;
pub use seen_heads::SeenHeads;
pub use tree::TreeFormat;
