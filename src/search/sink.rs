//! What a search gives to the output.

use anyhow::Result;

use crate::dict::{EntryRequest, Origin, Written};
use crate::eids::{NodeId, Text, Tree};
use crate::han::Order;
use crate::index::Part;
use crate::ordered::Flow;

/// Which nodes of a hit to single out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locate {
    /// Those that the search found, to be printed in the entry's place.
    Parts,
    /// Those that the search asked for, to be coloured.
    Marks,
}

/// What a sink needs of each hit. The less it wants, the less a search reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Wants {
    pub head: bool,
    /// The entry's own bytes.
    pub text: bool,
    /// The spaces after those, so a stream must be read to the end of them.
    pub gap: bool,
    /// It keeps each entry to one line, so it needs the tree of one with a line break in its bytes.
    pub one_line: bool,
    /// The line on which the entry starts, and its regions.
    pub origin: bool,
    /// The entry's nodes, as its parsed tree or as a part in a table.
    pub structure: bool,
    /// Its parsed tree, which has the places of the nodes in its text.
    pub tree: bool,
    pub locate: Option<Locate>,
    /// It sorts this source's hits, and nothing else, so it would be spared that if they came in this order.
    pub order: Option<Order>,
}

impl Wants {
    /// Whether hits need only be counted.
    pub fn is_nothing(self) -> bool {
        self == Wants::default()
    }

    /// Whether hits must come with their parsed trees, which the table of parts can't give.
    pub(super) fn needs_parsing(self) -> bool {
        self.tree || self.locate.is_some()
    }

    /// What to read of an entry that is given from the table of parts.
    pub(super) fn entry_request(self) -> EntryRequest {
        EntryRequest { head: self.head, text: self.text, part: self.structure, place: self.origin }
    }
}

/// A selected entry. What the sink didn't want may be left empty.
#[derive(Clone, Copy, Default)]
pub struct Hit<'a> {
    pub head: Option<Text<'a>>,
    /// An entry that `-U` made up has no bytes, and always has its tree instead.
    pub written: Option<Written<'a>>,
    pub origin: Origin,
    pub tree: Option<Tree<'a>>,
    /// Its root, in place of the tree. All the parts from one source are in one table.
    pub part: Option<Part<'a>>,
    /// The nodes of `tree` that were to be located, in order.
    pub located: &'a [NodeId],
    pub likeness: Option<Likeness<'a>>,
    /// How often its character is in the running text that was searched.
    pub occurrences: Option<u64>,
}

/// How an entry compares with a description.
#[derive(Clone, Copy)]
pub struct Likeness<'a> {
    pub distance: u32,
    pub differences: &'a str,
    /// The head of the row that was the description.
    pub row: Option<&'a str>,
}

impl Likeness<'_> {
    pub fn verdict(self) -> &'static str {
        if self.distance == 0 { "same" } else { "near" }
    }
}

pub trait Sink {
    /// It is not called at all if the sink wants nothing.
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow>;

    fn wants(&self) -> Wants {
        Wants::default()
    }

    /// The hits of this source will come in the order that it wants.
    fn expect_sorted(&mut self) {}

    /// More of the gap after the last hit, which a stream gave later.
    fn gap(&mut self, _bytes: &[u8]) -> Result<()> {
        Ok(())
    }

    /// The hits so far should be seen now, as the search is about to wait or to report a fault.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}
