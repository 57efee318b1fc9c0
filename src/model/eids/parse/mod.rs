//! TODO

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
