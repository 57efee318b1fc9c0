//! What a search gives to the output.
//!
//! A [`Sink`] first says what it [`HitFields`] of each selected entry, and then gets a [`Hit`] for each. For
//! example, a sink that only counts wants nothing, so an indexed search need not read any entry for it.

use std::ops::Range;

use anyhow::Result;

use crate::han::Order;
use crate::input::{EntryBlock, EntryRequest, Origin, Written};
use crate::model::eids::{NodeId, Text, Tree};
use crate::model::index::{NodeNumber, Part, Subtree};
use crate::support::ordered::Flow;

/// Which nodes of a hit to single out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Locate {
    /// The nodes that the search found, to be printed in the entry's place.
    Parts,
    /// The nodes that the search asked for, to be coloured.
    Marks,
}

/// What a sink needs of each hit. The less it wants, the less a search reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct HitFields {
    /// The head of the entry's root.
    pub head: bool,
    /// The entry's own bytes.
    pub text: bool,
    /// The spaces after the entry. A stream must then be read to the end of them.
    pub gap: bool,
    /// The sink keeps each entry to one line, so it needs the tree of any entry that has a line break.
    pub one_line: bool,
    /// The line on which the entry starts, and its regions.
    pub origin: bool,
    /// The entry's nodes, in whichever form is cheaper: a hit then has either `tree` or `part`.
    pub structure: bool,
    /// The nodes of any entry that may be a word with a gloss. Other entries may come without theirs.
    pub glosses: bool,
    /// The nodes to single out. This brings the entry's nodes too, as `structure` does.
    pub locate: Option<Locate>,
    /// The order into which the sink sorts, if it sorts this source's hits and no others. A search that
    /// can give the hits in this order spares it the work.
    pub order: Option<Order>,
}

impl HitFields {
    /// Whether hits need only be counted.
    pub fn is_nothing(self) -> bool {
        self == HitFields::default()
    }

    /// Whether hits must be parsed, unless the search can locate nodes in the table of parts.
    pub fn needs_parsing(self) -> bool {
        self.locate.is_some()
    }

    /// What to read of entries that are given from the table of parts, some of which may have glosses or not.
    pub fn entry_request(self, may_have_glosses: bool) -> EntryRequest {
        EntryRequest {
            head: self.head,
            text: self.text,
            part: self.structure || self.locate.is_some() || (self.glosses && may_have_glosses),
            place: self.origin,
        }
    }
}

/// A selected entry. What the sink didn't want may be left empty.
#[derive(Clone, Copy, Default)]
pub struct Hit<'a> {
    pub head: Option<Text<'a>>,
    /// The entry's bytes. One that `-U` made up has none, and always has its tree instead.
    pub written: Option<Written<'a>>,
    pub origin: Origin,
    pub tree: Option<Tree<'a>>,
    /// The entry's root, in place of its tree. All the parts from one source are in one table.
    pub part: Option<Part<'a>>,
    /// The nodes that were to be located, in order. Those of a `part` are numbered as [`NodeNumber`]s.
    pub located: &'a [NodeId],
    /// For `--like`, how the entry compares with the description.
    pub nearness: Option<Nearness<'a>>,
    /// How often the entry's character is in the running text that was searched.
    pub occurrences: Option<u64>,
}

impl<'a> Hit<'a> {
    /// The subtree at one of the entry's nodes. The sink must have wanted the entry's nodes.
    #[inline(always)]
    pub fn subtree(&self, node: NodeId) -> Subtree<'a> {
        match self.part {
            Some(root) => Subtree::Stored(NodeNumber(node).part_in(root)),
            None => {
                Subtree::Parsed(self.tree.expect("a sink that reads the nodes says that it wants them"), node)
            }
        }
    }

    /// Whether the hit has its nodes, in either form.
    #[inline]
    pub fn has_nodes(&self) -> bool {
        self.part.is_some() || self.tree.is_some()
    }

    /// The first number after those of the nodes in that subtree.
    #[inline]
    pub fn end(&self, node: NodeId) -> NodeId {
        match self.tree {
            Some(tree) => tree.end(node),
            None => NodeNumber(node).end(),
        }
    }
}

/// Several hits that were read together from a table of parts.
pub struct HitBlock<'a> {
    pub entries: EntryBlock<'a>,
    /// The origin of each entry, if the sink wants that.
    pub origins: &'a [Origin],
    /// The located nodes of all the entries.
    pub located: &'a [NodeId],
    /// Where each entry's nodes are in `located`, if the sink wants any.
    pub located_spans: &'a [Range<usize>],
}

impl<'a> HitBlock<'a> {
    /// The head of each hit, if the sink wants heads.
    pub fn heads(&self) -> &'a [Option<Text<'a>>] {
        &self.entries.heads[..self.entries.heads.len().min(self.entries.roots.len())]
    }

    /// Gives the sink each hit. If it says to stop at one, this returns how many it has taken.
    #[inline(always)]
    pub fn give_each(&self, sink: &mut (impl Sink + ?Sized)) -> Result<Option<usize>> {
        let mut hit = Hit::default();
        for index in 0..self.entries.roots.len() {
            self.load(index, &mut hit);
            if sink.hit(&hit)? == Flow::Stop {
                return Ok(Some(index + 1));
            }
        }
        Ok(None)
    }

    /// Makes `hit` the one at this index. A hit is large, so the fields that no entry has are left alone.
    #[inline(always)]
    fn load(&self, index: usize, hit: &mut Hit<'a>) {
        let entries = &self.entries;
        if let Some(&head) = entries.heads.get(index) {
            hit.head = head;
        }
        if let Some(&written) = entries.written.get(index) {
            hit.written = Some(written);
        }
        if let Some(&origin) = self.origins.get(index) {
            hit.origin = origin;
        }
        if let Some(table) = entries.table {
            hit.part = Some(Part { table, id: entries.roots[index] });
        }
        if let Some(span) = self.located_spans.get(index) {
            hit.located = &self.located[span.clone()];
        }
    }
}

/// How an entry compares with a description.
#[derive(Clone, Copy, Default)]
pub struct Nearness<'a> {
    /// The cost of all the differences, which is 0 if the entry is just as described.
    pub distance: u32,
    /// The differences, in words.
    pub differences: &'a str,
    /// If the description was a row of a table, that row.
    pub row: Option<RowLabel<'a>>,
    pub doubts: Option<Doubts<'a>>,
    /// If the entry was compared with a picture, whether it is surely the character there.
    pub is_sure: Option<bool>,
}

/// What may be wrong with an answer of `--like`.
#[derive(Clone, Copy)]
pub struct Doubts<'a> {
    pub is_doubtful: bool,
    /// The words of the question that were not used.
    pub set_aside: &'a [String],
}

#[derive(Clone, Copy, Default)]
pub struct RowLabel<'a> {
    pub name: &'a str,
    /// The sheet that has the row, if its workbook has several.
    pub sheet: Option<&'a str>,
    /// What a worksheet says of the row. Such a row is shown even if nothing is found for it.
    pub facts: &'a [(&'static str, String)],
}

impl Nearness<'_> {
    /// The word that is printed for the distance.
    pub fn verdict(self) -> &'static str {
        if self.distance == 0 { "same" } else { "near" }
    }
}

/// Takes the hits of a search, in order and on the calling thread.
pub trait Sink {
    /// Takes one hit, and says whether to go on. This is never called if the sink wants nothing.
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow>;

    /// Takes a block of hits, and returns what [`HitBlock::give_each`] does. Each sink gets its own copy of
    /// this, in which [`Sink::hit`] can be inlined.
    fn hits(&mut self, block: &HitBlock<'_>) -> Result<Option<usize>> {
        block.give_each(self)
    }

    /// What the sink needs of each hit.
    fn wanted_fields(&self) -> HitFields {
        HitFields::default()
    }

    /// Notes that the hits of this source will come in the order that the sink wants.
    fn expect_sorted(&mut self) {}

    /// Takes more of the gap after the last hit, which a stream gave in a later read.
    fn gap(&mut self, _bytes: &[u8]) -> Result<()> {
        Ok(())
    }

    /// Shows the hits so far, because the search is about to wait or to report a fault.
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

/// A sink that keeps the character of each selected entry.
#[derive(Default)]
pub struct SelectedCharacters(pub Vec<char>);

impl Sink for SelectedCharacters {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        if let Some(character) = hit.head.and_then(Text::base_character) {
            self.0.push(character);
        }
        Ok(Flow::Continue)
    }

    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, ..HitFields::default() }
    }
}
