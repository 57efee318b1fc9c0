//! Says in a few words how an entry differs from a description: "has 士 for 土, lacks 口".

use super::align::{Fragments, NodePair};
use super::placement::{ListOrder, misplacement};
use super::scorer::Scorer;
use crate::like::costs::Cost;
use crate::like::description::{Arrangement, Word};
use crate::like::trees::{DescribedTree, PartRole, ROOT, StrokeNode, StrokeTree};
use crate::model::ids::UNKNOWN;

// These limits keep the text short enough for a column. An ellipsis stands for what is cut.
const MAX_REMARKS: usize = 3;
const MAX_PARTS_PER_REMARK: usize = 3;
/// The most characters with which a part that has no name is spelt.
const MAX_SPELLING: usize = 7;

/// An entry and a description that it has been scored against.
pub struct Comparison<'a> {
    pub described: &'a DescribedTree,
    /// The words that the described tree refers to.
    pub words: &'a [Word],
    pub entry: &'a StrokeTree,
    pub distance: Cost,
}

impl Comparison<'_> {
    /// Puts the differences into words. The scorer is needed only for its buffers.
    pub fn differences(&self, scorer: &mut Scorer) -> String {
        if self.distance == 0 {
            return "same".into();
        }

        let mut remarks = self.remarks(scorer);
        if remarks.is_empty() {
            let is_doubtful = self.described.tree.doubt > 0;
            let remark =
                if is_doubtful { "fits a guess at what was meant" } else { "drawn a little otherwise" };
            return remark.into();
        }

        remarks.dedup();
        if remarks.len() > MAX_REMARKS {
            remarks.truncate(MAX_REMARKS);
            remarks.push("…".into());
        }
        remarks.join(", ")
    }

    fn remarks(&self, scorer: &mut Scorer) -> Vec<String> {
        let tree = &self.described.tree;

        // Odd strokes are left unpaired, so that what differs is whole parts, which have names.
        scorer.alignment.pair_parts(self.described, self.entry, Fragments::Skip);
        scorer.alignment.drop_pairs_that_leave_scraps(tree, self.entry);
        let match_count = scorer.alignment.pairs.len();
        let is_rearranged = misplacement(&scorer.alignment.pairs, tree, self.entry, ListOrder::Charge) > 0;

        scorer.pair_left_overs(self.described, self.entry);
        let alignment = &scorer.alignment;
        let (matches, substitutions) = alignment.pairs.split_at(match_count);
        let lacking: Vec<String> = alignment.lacking(tree).map(|id| self.spell_described(id)).collect();
        let extra: Vec<String> = alignment.extra(self.entry).map(|id| spell(self.entry, id)).collect();

        let mut remarks = Vec::new();
        remarks.extend(matches.iter().filter_map(|pair| self.remark_on_match(pair)));
        remarks.extend(substitutions.iter().filter_map(|pair| self.remark_on_substitution(pair)));
        if !lacking.is_empty() {
            remarks.push(format!("lacks {}", list_parts(&lacking)));
        }
        if !extra.is_empty() {
            remarks.push(format!("also has {}", list_parts(&extra)));
        }
        if is_rearranged {
            let remark = if tree.is_list() { "in another order" } else { "arranged otherwise" };
            remarks.push(remark.into());
        }
        remarks
    }

    /// The remark, if any, on two parts that were paired for being the same or alike.
    fn remark_on_match(&self, pair: &NodePair) -> Option<String> {
        let described = self.spell_described(pair.described_id);
        let found = spell(self.entry, pair.entry_id);
        let is_character = self.described.tree.nodes[pair.described_id].form.is_some();

        if pair.cost == 0 || found == described {
            None
        } else if pair.entry_id == ROOT && is_character {
            Some(format!("looks like {described}"))
        } else {
            Some(format!("has {found} for {described}"))
        }
    }

    /// The remark, if any, on two parts that were paired only for being left over.
    fn remark_on_substitution(&self, pair: &NodePair) -> Option<String> {
        let described = self.spell_described(pair.described_id);
        let found = spell(self.entry, pair.entry_id);

        if found == described {
            None
        } else if pair.entry_id == ROOT {
            Some("shares only some strokes".into())
        } else {
            Some(format!("has {found} for {described}"))
        }
    }

    /// Spells a described node, with the person's own word if they gave one.
    fn spell_described(&self, id: usize) -> String {
        match self.described.tree.nodes[id].role {
            PartRole::Word(index) => self.words[index as usize].text.clone(),
            _ => spell(&self.described.tree, id),
        }
    }
}

fn list_parts(parts: &[String]) -> String {
    if parts.len() > MAX_PARTS_PER_REMARK {
        format!("{} …", parts[..MAX_PARTS_PER_REMARK].join(" "))
    } else {
        parts.join(" ")
    }
}

/// Spells a node as its character, or else as a short IDS.
fn spell(tree: &StrokeTree, top: usize) -> String {
    let end = tree.nodes[top].end();
    let mut text = String::new();
    let mut id = top;

    for _ in 0..MAX_SPELLING {
        let node = &tree.nodes[id];
        if node.form.is_some() || tree.is_leaf(id) {
            text.push(printable_character(node));
            id = node.end();
        } else {
            if let Some(operator) = ids_operator(node.arrangement, tree.children(id).count()) {
                text.push(operator);
            }
            id += 1;
        }

        if id >= end {
            return text;
        }
    }
    text + "…"
}

/// The character of a node, or ？ if it has none that is safe to print.
fn printable_character(node: &StrokeNode) -> char {
    match node.form.or(char::from_u32(node.class)) {
        // This leaves out a node with no name too, since its class is that of NUL.
        Some(c) if !c.is_control() => c,
        _ => UNKNOWN,
    }
}

/// The operator with which an IDS joins so many children.
fn ids_operator(arrangement: Arrangement, children: usize) -> Option<char> {
    match arrangement {
        Arrangement::Row if children == 3 => Some('⿲'),
        Arrangement::Row => Some('⿰'),
        Arrangement::Column if children == 3 => Some('⿳'),
        Arrangement::Column => Some('⿱'),
        Arrangement::ANY_ENCLOSURE => Some('⿴'),
        Arrangement::Enclosure(operator) => Some(operator),
        Arrangement::Overlay => Some('⿻'),
        // Such a node has the marker of its operator as its first child, so that is spelt next.
        Arrangement::Altered(_) => None,
        Arrangement::Unspecified => None,
    }
}
