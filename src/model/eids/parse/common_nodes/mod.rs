//! Reads the nodes that fill real dictionaries, several bytes at a time.
//!
//! A *common node* is a sugary or syrupy character, perhaps after a one-character head: `⿰`, `日`,
//! `<明>⿰` or `【萌】⿱`. Anything else is left to the parser.
//!
//! This is the hottest code in the program. It loads the text as little-endian words, in which the
//! first byte is the lowest. `byte_pattern` tests several bytes of a word at once, `classes` decodes
//! a character and looks up its role, and `reader` puts those together into nodes.

mod byte_pattern;
mod classes;
mod reader;

pub use reader::{ReadingProgress, read_common_node, read_nodes};
