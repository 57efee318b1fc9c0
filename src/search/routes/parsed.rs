//! The text that entries are parsed from, and the entry that was parsed last.

use anyhow::Result;

use crate::model::eids::{Fault, NodeId, Parser, Stop, Tree};
use crate::search::sink::Locate;

/// Text to read entries from.
#[derive(Clone, Copy)]
pub struct Passage<'t> {
    pub bytes: &'t [u8],
    /// No more text will follow, so an entry that is unfinished at the end is faulty.
    pub is_whole: bool,
}

impl<'t> Passage<'t> {
    pub fn whole(bytes: &'t [u8]) -> Self {
        Passage { bytes, is_whole: true }
    }
}

/// Something that still holds the nodes of the entry that it parsed last. The nodes point into the
/// entry's bytes, so each method takes those as `entry`.
pub trait LastParsed {
    fn tree<'t>(&'t mut self, entry: &'t [u8]) -> Tree<'t>;

    /// Fills `found` with the nodes that a search singles out, in order.
    fn locate(&mut self, entry: &[u8], what: Locate, found: &mut Vec<NodeId>) -> Result<()>;
}

/// A parser on its own has searched for nothing, so it singles out no nodes.
impl LastParsed for Parser {
    fn tree<'t>(&'t mut self, entry: &'t [u8]) -> Tree<'t> {
        Parser::tree(self, entry)
    }

    fn locate(&mut self, _entry: &[u8], _what: Locate, found: &mut Vec<NodeId>) -> Result<()> {
        found.clear();
        Ok(())
    }
}

/// An entry that has been parsed again, after another thread located its nodes.
pub struct AlreadyLocated<'a, P> {
    pub parser: &'a mut P,
    pub nodes: &'a [NodeId],
}

impl<P: LastParsed> LastParsed for AlreadyLocated<'_, P> {
    fn tree<'t>(&'t mut self, entry: &'t [u8]) -> Tree<'t> {
        self.parser.tree(entry)
    }

    fn locate(&mut self, _entry: &[u8], _what: Locate, found: &mut Vec<NodeId>) -> Result<()> {
        self.nodes.clone_into(found);
        Ok(())
    }
}

/// Parses the entry at the start of a whole text, and returns its length.
#[inline]
pub fn parse_first_entry(parser: &mut Parser, text: &[u8]) -> Result<usize, Fault> {
    match parser.parse(text, true) {
        Ok(length) => Ok(length),
        Err(Stop::Fault(fault)) => Err(fault),
        Err(Stop::NeedMore) => unreachable!("the text is whole"),
    }
}
