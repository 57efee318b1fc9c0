//! Picks the few entries of a dictionary that are worth comparing with a description.
//!
//! A dictionary is searched as a `pool`. `pick` gives its entries `votes` for the `vote_terms` that they have, and
//! `exact` looks up those that are made of just the described parts.
//!
//! Against scoring the whole dictionary, the shortlist loses a nearer entry for 12 of 449 altered descriptions, by
//! `EVERY_FORM=1 cargo test --lib seldom_loses -- --nocapture`. What is kept between descriptions, here and in the memos of
//! words, never changes an answer: `like/tests/shortcuts.rs` compares it with the long way.

mod describe_entry;
mod entry_set;
mod exact;
mod operand;
mod part_key;
mod pick;
mod pool;
mod set_cache;
mod vote_terms;
mod votes;

#[cfg(test)]
pub use entry_set::EntrySet;
pub use exact::{MAX_STROKE_DIFFERENCE, composed_entries, leaf_sums};
pub use operand::Operand;
pub use part_key::EntityNames;
pub use pick::{ShortlistRequest, shortlist};
pub use pool::CandidatePool;
pub use vote_terms::Effort;
pub use votes::Votes;
