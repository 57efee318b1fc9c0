//! EIDS, the notation for trees that both dictionaries and patterns use.
//!
//! A [`Parser`] turns the bytes of one entry into a [`Tree`]: a flat, reused array of nodes whose
//! strings point into those bytes. [`Entries`] walks a whole text with it. A [`Cook`] writes a tree
//! back in some [`Style`]. `syntax` holds the tables that both directions share.

mod chars;
mod common_nodes;
mod cook;
mod cook_cache;
mod entries;
mod fault;
mod lines;
mod parser;
mod plain_lines;
mod plain_nodes;
mod style;
pub mod syntax;
mod text;
mod tree;
mod width;
mod write;

pub use chars::{Census, entry_start, gap_end, whole_characters};
pub use common_nodes::read_common_node;
pub use cook::{Cook, Level, Observer, cooked};
pub use entries::{Entries, Entry, is_line_end};
pub use fault::{Fault, FaultKind, MAX_DEPTH, MAX_ENTRY_BYTES};
pub use lines::{LineCounter, Position, has_line_break, next_line, numbered_lines};
pub use parser::{Dialect, Parser, Stop};
pub use plain_lines::PlainProver;
pub use plain_nodes::read_plain_node;
pub use style::{Cooking, Style};
pub use text::{OwnedText, Text, base_characters, is_variation_selector};
pub use tree::{NodeId, NodeRef, Tree, TreeBuf};
pub use width::{char_width, text_width};
pub use write::{push_char, push_head, push_leaf, push_nullary};

#[cfg(test)]
mod tests;
