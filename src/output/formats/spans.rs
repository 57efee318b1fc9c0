//! Finds where a subtree's text is in the bytes of its entry, for raw output of a part or in colour.

use std::ops::Range;

use super::format::ROOT;
use crate::model::eids::{Dialect, NodeId, Parser, Tree, ends_in_token};
use crate::model::index::{NodeNumber, Part, PartId};
use crate::search::Hit;

/// What tells the spans of one hit's nodes.
pub struct Spans<'a> {
    entry: &'a [u8],
    nodes: Nodes<'a>,
}

enum Nodes<'a> {
    /// The search has parsed the entry.
    Parsed(Tree<'a>),
    /// The entry was spelt from this root, by joining texts that the table has.
    Spelt(Part<'a>),
    /// The hit's nodes are [`NodeNumber`]s, but a file may spell a part in many ways. So the entry was parsed here.
    Reparsed(Tree<'a>),
}

/// Parses the hits of one source. It parses each only once, however many of its parts are printed.
pub struct Reparser {
    parser: Parser,
    /// The root of the entry that `parser` holds.
    parsed_root: Option<PartId>,
}

impl Default for Reparser {
    fn default() -> Self {
        Reparser { parser: Parser::new(Dialect::DICTIONARY), parsed_root: None }
    }
}

impl Reparser {
    fn tree<'a>(&'a mut self, root: PartId, entry: &'a [u8]) -> Option<Tree<'a>> {
        if self.parsed_root != Some(root) {
            self.parsed_root = None;
            self.parser.parse(entry, true).ok()?;
            self.parsed_root = Some(root);
        }
        Some(self.parser.tree(entry))
    }
}

impl<'a> Spans<'a> {
    /// `entry` has the hit's bytes, and `parser` is for parsing them if need be.
    pub fn new(hit: &Hit<'a>, entry: &'a [u8], parser: &'a mut Reparser) -> Option<Self> {
        let nodes = match hit.part {
            None => Nodes::Parsed(hit.tree?),
            Some(root) if root.table.has_spellings() => Nodes::Spelt(root),
            Some(root) => Nodes::Reparsed(parser.tree(root.id, entry)?),
        };
        Some(Spans { entry, nodes })
    }

    /// The bytes of the subtree at one of the hit's nodes.
    #[inline]
    pub fn of(&self, node: NodeId) -> Option<Range<usize>> {
        if node == ROOT {
            return Some(0..self.entry.len());
        }
        match self.nodes {
            Nodes::Parsed(tree) => self.in_tree(tree, node),
            Nodes::Spelt(root) => Some(self.in_spelling(root, NodeNumber(node))),
            Nodes::Reparsed(tree) => {
                let mut parsed_node = ROOT;
                for position in NodeNumber(node).path() {
                    parsed_node = tree.children(parsed_node).nth(position)?;
                }
                self.in_tree(tree, parsed_node)
            }
        }
    }

    fn in_tree(&self, tree: Tree<'_>, node: NodeId) -> Option<Range<usize>> {
        let start = tree.offset(node);
        let next_node = tree.end(node);
        if next_node == tree.size() {
            return Some(start..self.entry.len());
        }

        let next_start = tree.offset(next_node);
        if ends_in_token(&self.entry[start..next_start]) {
            return Some(start..next_start);
        }
        // The tree doesn't record where the spaces before the next node start. Parsing again finds that.
        let length = Parser::new(Dialect::DICTIONARY).parse(&self.entry[start..], true).ok()?;
        Some(start..start + length)
    }

    /// A part's text ends with those of its children, so this works back from the end of the entry.
    fn in_spelling(&self, root: Part<'_>, place: NodeNumber) -> Range<usize> {
        let table = root.table;
        let mut part = root.id;
        let mut end = self.entry.len();
        for position in place.path() {
            let row = table.row(part);
            part = row.children()[position];
            for &later_child in &row.children()[position + 1..] {
                end -= table.spelling(later_child).len();
            }
        }
        end - table.spelling(part).len()..end
    }
}
