//! Picks the few entries of a dictionary that are worth comparing with a description.
//!
//! A dictionary is searched as a `pool`. `pick` gives its entries `votes` for the `vote_terms` that they have, and
//! `exact` looks up those that are made of just the described parts.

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
