//! What a search of running text looks for, compiled once and shared by all its threads.
//!
//! Phrases and queries both become a `graph`, whose edges are labelled by the symbols of an `alphabet`. The first few
//! steps into that graph say which characters each match must have, and the rarest of those are its `anchors`,
//! each a `substring`, some `unusual` characters or a set. Only the
//! text around an anchor is ever put to the graph. `compile` makes all three.

mod alphabet;
mod anchors;
mod compile;
mod graph;
mod substring;
mod unusual;

pub use anchors::AnchorCursor;
pub use compile::{Item, ItemId, LineQuery, Phrases, Sought};
pub use graph::Node;
