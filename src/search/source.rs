//! What a search reads its entries from.

use std::io::Read;

use super::routes::CodePoints;
use crate::input::Loaded;

/// One input of a search.
pub enum Source<'a> {
    /// The dictionary that `-U` makes up.
    CodePoints(&'a CodePoints),
    /// A dictionary that is all in memory, and may have an index.
    Loaded(&'a Loaded),
    /// EIDS that is still arriving, from a pipe or a decoder.
    Stream(&'a mut dyn Read),
}
