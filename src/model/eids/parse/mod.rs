//! Reads EIDS. The `parser` reads one entry, and `entries` walks a whole text with it.
//!
//! Three short cuts handle what real dictionaries are made of, and leave the rest to the parser:
//!
//! - `common_nodes` reads nodes whose head and functor are single characters.
//! - `plain_nodes` reads a node with longer strings, if they need no decoding.
//! - `plain_lines` proves that lines are sound entries without parsing them at all.

mod common_nodes;
mod dialect;
mod entries;
mod gaps;
mod parser;
mod plain_lines;
mod plain_nodes;
mod unescape;

pub use common_nodes::read_common_node;
pub use dialect::Dialect;
pub use entries::{Entries, Entry, is_line_end};
pub use gaps::{ends_in_token, entry_start, gap_end};
pub use parser::{Parser, Stop};
pub use plain_lines::PlainProver;
pub use plain_nodes::read_plain_node;
