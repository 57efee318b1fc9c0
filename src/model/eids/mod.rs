//! EIDS, the notation for trees that both dictionaries and patterns use.
//!
//! A tree is written in prefix order. Each node has an optional *head*, which names it, and a
//! *functor*, whose brackets say how many children follow. `syntax` has the details.
//!
//! ```text
//! 【萌】⿱艹<明>⿰日月      head 萌, functor ⿱
//!                          ├─ the leaf 艹
//!                          └─ head 明, functor ⿰
//!                             ├─ the leaf 日
//!                             └─ the leaf 月
//! ```
//!
//! A [`Parser`] turns the bytes of one entry into a [`Tree`]: a flat, reused array of nodes whose
//! strings point into those bytes. [`Entries`] walks a whole text with it.
//!
//! Output is *raw* if it is copied from the input, and *cooked* if it is written afresh from a
//! tree. A [`Cook`] does that, in some [`Style`].

mod fault;
mod lines;
mod node;
mod parse;
pub mod syntax;
mod text;
mod tree;
mod utf8;
mod utf8_counts;
mod width;
mod write;

pub use fault::{Fault, FaultKind, MAX_DEPTH, MAX_ENTRY_BYTES};
pub use lines::{LineCounter, Position, has_line_break, next_line, numbered_lines};
pub use parse::{
    Dialect, Entries, Entry, Parser, PlainProver, Stop, ends_in_token, entry_start, gap_end, is_line_end,
    read_common_node, read_plain_node,
};
pub use text::{OwnedText, Text, base_characters};
pub use tree::{NodeId, Tree, TreeBuf};
pub use utf8::{first_char, is_continuation, whole_characters};
pub use utf8_counts::Utf8Counts;
pub use width::{char_width, text_width};
pub use write::{
    Cook, Cooking, Level, Observer, Style, cooked, push_char, push_head, push_leaf, push_nullary, push_utf8,
};

#[cfg(test)]
mod tests;
