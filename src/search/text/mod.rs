//! `-t`: finds the lines of running text that have a phrase.
//!
//! | step | where |
//! |---|---|
//! | compile what is sought into a graph and its anchors | `phrases` |
//! | take a text a `window` of whole lines at a time, on several threads if it is large | `blocks` |
//! | empty the lines that can't match, in a text that is not UTF-8 | `undecoded` |
//! | skip to each anchor, and read the `characters` there | `strict` or `loose`, whichever the [`Matcher`] is |
//! | follow the graph | `attempts` |
//! | apply grep's rules, and give each `line` to a [`LineSink`] | `selection` |
//!
//! Each tree of a phrase is solved once into a set of characters. Phrases then become a trie, and a query's derivatives a finite
//! automaton. Both are one kind of graph, which is followed from every start at once, so the time is in step with the text.
//! An *anchor* is the rarest thing that every match must have: a substring, or a set that is tested sixteen characters at a time.

mod attempts;
mod blocks;
mod characters;
mod line;
mod loose;
mod matcher;
mod phrases;
mod selection;
mod sets;
mod strict;
mod undecoded;
mod window;

pub use blocks::{Threads, search};
pub use characters::{UNRESOLVED, characters_of};
pub use line::{BinaryFiles, Line, LineFields, LineOptions, LineSink, Reading, Totals};
pub use loose::{is_passed_over_in_phrase, without_asides};
pub use matcher::Matcher;
pub use phrases::{Item, ItemId, LineQuery, Phrases, Sought};

#[cfg(test)]
mod tests;
