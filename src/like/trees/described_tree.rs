//! The stroke tree of a description, made ready to be compared with many entries.
//!
//! Each node gets a list of the classes that may stand for it in an entry. A described 土 may be 土 at no
//! cost, or 士 at the cost of a look-alike.

use std::cmp::Reverse;

use super::stroke_tree::{PartRole, ROOT, StrokeNode, StrokeTree};
use crate::han::{self, Resemblance};
use crate::like::costs::{self, Cost};
use crate::like::description::Word;
use crate::model::profile::PartClass;

/// Nodes are paired in order of priority, and each stroke adds this much to a node's.
const PRIORITY_PER_STROKE: u32 = 2;
/// A part that the person gave goes before the pieces of other parts, unless those have two strokes more.
const PRIORITY_IF_GIVEN: u32 = 3;

/// With a layout, the place in the square says more than the order of writing. These divisors weigh the two,
/// and keep their sum on about the scale of the order of writing alone.
const WRITING_ORDER_DIVISOR: u32 = 4;
const CENTRE_DISTANCE_DIVISOR: u32 = 3;
/// A preferred position is scaled down so far that it only chooses among parts that fit about equally.
const PREFERRED_POSITION_DIVISOR: u32 = 8;

/// A class that may stand for a described part.
#[derive(Clone, Copy, Debug)]
pub struct Alternative {
    pub class: PartClass,
    pub cost: Cost,
    /// Whether this is how the part is written beside something, as 月 is for 肉. On its side it is free.
    pub is_side_form: bool,
}

impl Alternative {
    /// Whether this class is as likely to be meant as the part that was named.
    pub fn is_close(&self) -> bool {
        self.is_side_form || self.cost < costs::LOOK_ALIKE
    }

    /// What this class costs in the place where it costs least.
    pub fn least_cost(&self) -> Cost {
        if self.is_side_form { self.cost.saturating_sub(costs::REGIONAL_FORM) } else { self.cost }
    }
}

pub struct DescribedTree {
    pub tree: StrokeTree,
    /// For each node, its own class and then the others that it may be. A node with no name has none.
    pub alternatives: Vec<Vec<Alternative>>,
    /// The nodes that have alternatives, in the order in which they are paired: the largest first.
    pub pairing_order: Vec<usize>,
    /// Whether a part was given by a name that the built-in dictionary doesn't know, such as an entity's.
    pub has_unencoded_part: bool,
    /// If an entry has a part twice, the one nearest this position in the order of writing is taken.
    /// Without a preference, it is the one nearest the described place.
    pub preferred_position: Option<u32>,
}

impl DescribedTree {
    /// `words` are those that the tree's [`PartRole::Word`] nodes refer to.
    pub fn new(mut tree: StrokeTree, words: &[Word]) -> DescribedTree {
        tree.lay_out();

        let mut alternatives = Vec::with_capacity(tree.nodes.len());
        let mut pairing_order = Vec::new();
        for (id, node) in tree.nodes.iter().enumerate() {
            let of_node = alternatives_for(node, id == ROOT, words);
            if !of_node.is_empty() {
                pairing_order.push(id);
            }
            alternatives.push(of_node);
        }
        pairing_order.sort_by_key(|&id| Reverse(pairing_priority(&tree.nodes[id])));

        let has_unencoded_part =
            tree.nodes.iter().any(|node| node.role == PartRole::Unknown && node.is_named());
        DescribedTree { tree, alternatives, pairing_order, has_unencoded_part, preferred_position: None }
    }

    /// How far an entry's node is from where a described node was said to be, from 0 to about 256.
    #[inline]
    pub fn displacement(&self, described_id: usize, entry: &StrokeTree, entry_id: usize) -> u32 {
        let position = entry.writing_position(entry_id);
        if let Some(preferred) = self.preferred_position {
            return position.abs_diff(preferred) / PREFERRED_POSITION_DIVISOR;
        }

        let in_writing_order = position.abs_diff(self.tree.writing_position(described_id));
        if self.tree.is_list() {
            return in_writing_order;
        }

        let in_square = self.tree.centre(described_id).manhattan_distance(entry.centre(entry_id));
        in_writing_order / WRITING_ORDER_DIVISOR + in_square / CENTRE_DISTANCE_DIVISOR
    }
}

fn pairing_priority(node: &StrokeNode) -> u32 {
    let bonus = if node.is_given() { PRIORITY_IF_GIVEN } else { 0 };
    PRIORITY_PER_STROKE * node.strokes + bonus
}

/// Lists what a node was said to be, and then the look-alikes of that.
fn alternatives_for(node: &StrokeNode, is_root: bool, words: &[Word]) -> Vec<Alternative> {
    let mut alternatives = Vec::new();
    if let PartRole::Word(index) = node.role {
        for meaning in &words[index as usize].meanings {
            let class = han::class_of(meaning.part).into();
            alternatives.push(Alternative { class, cost: meaning.cost, is_side_form: false });
        }
    } else if node.is_named() {
        alternatives.push(Alternative { class: node.class, cost: 0, is_side_form: false });
    }

    if node.is_named() {
        add_look_alikes(node, is_root, &mut alternatives);
    }
    alternatives
}

/// `alternatives` must already start with the node's own class.
fn add_look_alikes(node: &StrokeNode, is_root: bool, alternatives: &mut Vec<Alternative>) {
    let Some(own_class) = char::from_u32(node.class) else { return };
    let own_cost = alternatives[0].cost;

    for (class, resemblance) in han::look_alikes(own_class) {
        // A stroke or two inside a larger part are like too much else.
        if node.is_fragment() && resemblance == Resemblance::Alike {
            continue;
        }

        let mut cost = match resemblance {
            Resemblance::Side | Resemblance::Drawn => costs::REGIONAL_FORM,
            Resemblance::Unifiable => costs::UNIFIABLE,
            Resemblance::Alike => costs::LOOK_ALIKE,
            Resemblance::Variant => costs::VARIANT,
        };
        if is_root {
            // Someone who gives one whole character wants its look-alikes next.
            cost = cost.min(costs::GUESS);
        }

        alternatives.push(Alternative {
            class: class.into(),
            cost: own_cost + cost,
            is_side_form: resemblance == Resemblance::Side,
        });
    }
}
