//! Works out the distance between a described tree and an entry's tree.
//!
//! The distance is the sum of five things: the inexact pairs of their alignment, the parts that are left
//! over, the pairs that are misplaced, the doubt in the described tree, and a little for a rare character.

use super::align::{Alignment, Fragments, NodePair, NodeStatus, leaves_scrap};
use super::equivalence::{is_equivalent, is_named_overlay};
use super::placement::{ListOrder, misplacement};
use crate::han;
use crate::like::costs::{self, Cost};
use crate::like::description::Arrangement;
use crate::like::trees::{DescribedTree, PartRole, ROOT, StrokeNode, StrokeTree};
use crate::model::profile::PartClass;

/// An entry is no answer unless it has at least one in this many of the described strokes.
const MIN_SHARED_DIVISOR: u32 = 4;

/// When left-over parts are paired, each stroke by which their sizes differ counts as this much
/// displacement. More would pair them by their size, and less by their place.
const MISFIT_PER_STROKE_OF_DIFFERENCE: u32 = 16;

const MAX_COMMONNESS: u32 = u8::MAX as u32;
/// This is added to a character's commonness where it stands for an unencoded part. Even the rarest can be
/// typed, so it pays a third of what the commonest does.
const ENCODED_BASE_COMMONNESS: u32 = 128;
/// A group of parts that stands for one unencoded part costs 1 for each so many strokes, since the larger it
/// is, the likelier it is that the person would have spelt it out.
const GROUP_STROKES_PER_COST: u32 = 2;

/// How well an entry fits a description. The lowest is the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub distance: Cost,
    /// How many parts are in another form than was typed. This only settles a tie.
    pub other_forms: u32,
}

/// Scores entry after entry, and keeps its buffers between them.
#[derive(Clone, Default)]
pub struct Scorer {
    /// The alignment of the latest entry.
    pub alignment: Alignment,
    /// The described nodes that are left over.
    lacking: Vec<usize>,
    /// The entry's nodes that are left over.
    extra: Vec<usize>,
}

/// Sums over the pairs of an alignment.
#[derive(Default)]
struct PairTotals {
    cost: Cost,
    /// The described strokes that are paired, in halves, since those of a fragment count half.
    shared_half_strokes: u32,
    other_forms: u32,
}

/// Sums over the parts that an alignment has left over.
#[derive(Default)]
struct LeftOverTotals {
    /// The cost of the unknown and unspelt parts, which are not priced by the counts below.
    cost: Cost,
    lacking_strokes: u32,
    /// The entry's strokes that stand in the place of a lacking part.
    substitute_strokes: u32,
    /// The entry's strokes that stand where nothing was described.
    extra_strokes: u32,
    /// Whether an unknown part was paired. It may cover further strokes too.
    has_unknown: bool,
}

impl Scorer {
    /// Returns `None` if the entry has too little to do with the description. It may also give up, with
    /// `None`, once the distance is sure to be over `cutoff`.
    pub fn score(
        &mut self,
        described: &DescribedTree,
        entry: &StrokeTree,
        commonness: u8,
        cutoff: Cost,
    ) -> Option<Score> {
        let tree = &described.tree;
        self.alignment.pair_parts(described, entry, Fragments::Pair);
        let totals = self.total_pairs(tree, entry);
        if !self.shares_enough(totals.shared_half_strokes, tree) {
            return None;
        }

        let mut distance = 0;
        if !is_equivalent(tree, entry) {
            distance = totals.cost + self.pair_left_overs(described, entry);
            if distance > cutoff {
                return None;
            }

            // 林木 lists the strokes of 森 in their order, though 森 starts with 木 and ends with 林.
            let has_listed_order = tree.is_list() && distance == 0 && leaves(tree).eq(leaves(entry));
            let order = if has_listed_order { ListOrder::Ignore } else { ListOrder::Charge };
            distance += misplacement(&self.alignment.pairs, tree, entry, order);
            distance += self.cost_of_chance_fit(described, entry);

            if distance == 0 && self.may_be_other_part_with_same_split(tree, entry) {
                distance = costs::SAME_SPLIT;
            }
        }

        if distance == 0 {
            // A word's doubt is in the cost of its pair, but its part may have been matched piece by piece.
            distance = cost_of_words(described);
        }

        let distance = with_doubt_and_rarity(distance, described, commonness);
        Some(Score { distance, other_forms: totals.other_forms })
    }

    #[inline]
    fn total_pairs(&self, described: &StrokeTree, entry: &StrokeTree) -> PairTotals {
        let is_list = described.is_list();
        let mut totals = PairTotals::default();
        for pair in &self.alignment.pairs {
            let described_node = &described.nodes[pair.described_id];
            let entry_node = &entry.nodes[pair.entry_id];

            totals.cost += pair.cost;
            let is_broken_off = described_node.is_fragment()
                || (entry_node.is_tiny() && leaves_scrap(&self.alignment.entry_status, entry, pair.entry_id));
            if is_broken_off {
                totals.cost += costs::FRAGMENT;
            }

            let halves_per_stroke = if described_node.is_fragment() { 1 } else { 2 };
            totals.shared_half_strokes += halves_per_stroke * described_node.strokes;
            totals.other_forms += u32::from(is_other_form(described_node, entry_node, is_list));
        }
        totals
    }

    /// Whether enough of the described strokes are paired. Those of unknown parts are not asked for.
    #[inline]
    fn shares_enough(&self, shared_half_strokes: u32, described: &StrokeTree) -> bool {
        let mut unknown_strokes = 0;
        for (node, &status) in described.nodes.iter().zip(&self.alignment.described_status) {
            if node.role == PartRole::Unknown && status == NodeStatus::Free {
                unknown_strokes += node.strokes;
            }
        }
        shared_half_strokes > 0
            && MIN_SHARED_DIVISOR * shared_half_strokes >= 2 * (described.strokes() - unknown_strokes)
    }

    /// Two readings such as `kou bao` fit many characters by chance. The one that is meant nearly always has
    /// its parts in the order that was given, and seldom has one across the other or shut inside it. A word
    /// that is said twice mostly means one part twice, as in `ren ren` for 从.
    fn cost_of_chance_fit(&self, described: &DescribedTree, entry: &StrokeTree) -> Cost {
        let is_guess = |pair: &NodePair| !described.tree.nodes[pair.described_id].is_named();
        let [a, b] = &self.alignment.pairs[..] else { return 0 };
        if !described.tree.is_list() || ![a, b].into_iter().all(|pair| pair.cost > 0 && is_guess(pair)) {
            return 0;
        }
        let is_reversed = (a.described_id < b.described_id) != (a.entry_id < b.entry_id);
        let is_plain = !matches!(
            entry.nodes[ROOT].arrangement,
            Arrangement::Overlay | Arrangement::Enclosure('⿴' | '⿷' | '⿶')
        );
        let meanings =
            |pair: &NodePair| described.alternatives[pair.described_id].iter().map(|each| each.class);
        let is_pun =
            entry.nodes[a.entry_id].class != entry.nodes[b.entry_id].class && meanings(a).eq(meanings(b));
        costs::GUESS * (Cost::from(is_reversed) + Cost::from(!is_plain) + Cost::from(is_pun))
    }

    /// Pairs the parts that are left over on both sides, by their place and size. Returns the cost of all
    /// that was left over, whether it is now paired or not.
    pub fn pair_left_overs(&mut self, described: &DescribedTree, entry: &StrokeTree) -> Cost {
        let tree = &described.tree;
        self.lacking.clear();
        self.lacking.extend(self.alignment.lacking(tree));
        self.extra.clear();
        self.extra.extend(self.alignment.extra(entry));

        let mut totals = LeftOverTotals::default();
        for &described_id in &self.lacking {
            let Some(index) = best_substitute(described, described_id, entry, &self.extra) else {
                totals.lacking_strokes += tree.nodes[described_id].strokes;
                continue;
            };
            let entry_id = self.extra.swap_remove(index);
            let pair = NodePair { described_id, entry_id, cost: 0 };
            self.alignment.add(pair, tree, entry);
            totals.add_substitution(pair, tree, entry);
        }
        totals.extra_strokes = self.extra.iter().map(|&id| entry.nodes[id].strokes).sum();

        totals.total_cost(tree.is_list())
    }

    /// Whether a named part was matched piece by piece, and the entry may have another part with those pieces.
    /// It does if it has its own name for them, as 土 has the pieces of 士.
    fn may_be_other_part_with_same_split(&self, described: &StrokeTree, entry: &StrokeTree) -> bool {
        let has_same_pieces = |described_id: usize, entry_id: usize| {
            self.alignment.pairs.iter().all(|pair| {
                described.subtree(described_id).contains(&pair.described_id)
                    == entry.subtree(entry_id).contains(&pair.entry_id)
            })
        };
        broken_named_parts(described, &self.alignment.described_status).any(|described_id| {
            is_named_overlay(&described.nodes[described_id])
                || broken_named_parts(entry, &self.alignment.entry_status)
                    .any(|entry_id| has_same_pieces(described_id, entry_id))
        })
    }
}

impl LeftOverTotals {
    /// Counts a part of the entry that stands where a different one was described.
    #[inline]
    fn add_substitution(&mut self, pair: NodePair, described: &StrokeTree, entry: &StrokeTree) {
        let described_node = &described.nodes[pair.described_id];
        let entry_node = &entry.nodes[pair.entry_id];

        if described_node.role == PartRole::Unknown {
            self.has_unknown = true;
            self.cost += costs::UNKNOWN_PART;
            if described_node.is_named() && !is_unspelt(entry, pair.entry_id) {
                self.cost += cost_in_place_of_unencoded(entry_node);
            }
            return;
        }

        // The strokes of an unspelt part may well be those of the other, so they cost less.
        let mut excused = 0;
        if is_unspelt(described, pair.described_id) || is_unspelt(entry, pair.entry_id) {
            excused = described_node.strokes.min(entry_node.strokes);
        }
        self.cost += excused * costs::UNSPELT_STROKE;
        self.lacking_strokes += described_node.strokes - excused;
        self.substitute_strokes += entry_node.strokes - excused;
    }

    #[inline]
    fn total_cost(&self, is_list: bool) -> Cost {
        let replaced = self.lacking_strokes.min(self.substitute_strokes);
        let lacking = self.lacking_strokes - replaced;
        let extra = self.substitute_strokes - replaced + self.extra_strokes;

        let cost_per_extra = if self.has_unknown {
            costs::STROKE_UNDER_UNKNOWN
        } else if is_list {
            costs::EXTRA_STROKE_AFTER_LIST
        } else {
            costs::EXTRA_STROKE
        };
        self.cost
            + replaced * costs::REPLACED_STROKE
            + lacking * costs::LACKING_STROKE
            + extra * cost_per_extra
    }
}

/// Finds the index in `extra` of the entry's node that is most like a lacking one in place and size.
#[inline]
fn best_substitute(
    described: &DescribedTree,
    described_id: usize,
    entry: &StrokeTree,
    extra: &[usize],
) -> Option<usize> {
    let lacking = &described.tree.nodes[described_id];
    (0..extra.len()).min_by_key(|&index| {
        let entry_id = extra[index];
        let mut misfit = described.displacement(described_id, entry, entry_id);
        // An unknown part may be of any size.
        if lacking.role != PartRole::Unknown {
            misfit +=
                MISFIT_PER_STROKE_OF_DIFFERENCE * entry.nodes[entry_id].strokes.abs_diff(lacking.strokes);
        }
        misfit
    })
}

/// Whether a node is a part that the dictionary can't spell: it is no character, and has no split.
pub fn is_unspelt(tree: &StrokeTree, id: usize) -> bool {
    let node = &tree.nodes[id];
    tree.is_leaf(id) && node.form.is_none() && !node.is_given()
}

/// The cost of a node that stands where an unencoded part was described. A part that someone had to give a
/// name to is hardly one that can be typed.
fn cost_in_place_of_unencoded(node: &StrokeNode) -> Cost {
    let Some(form) = node.form else { return node.strokes / GROUP_STROKES_PER_COST };
    let commonness = ENCODED_BASE_COMMONNESS + u32::from(han::commonness(form));
    costs::COMMON_FOR_UNENCODED * commonness / (ENCODED_BASE_COMMONNESS + MAX_COMMONNESS)
}

/// Whether the entry has a part in another positional form than the one that the person asked for.
#[inline]
fn is_other_form(described_node: &StrokeNode, entry_node: &StrokeNode, is_list: bool) -> bool {
    let Some(form) = described_node.form else { return false };
    // In a list, the form that leads its class asks for no one form: 水 is also how people name 氵.
    let means_any_form = is_list && PartClass::from(form) == described_node.class;
    entry_node.form != Some(form) && !means_any_form
}

/// Adds to the cost of an entry's differences what the tree's guesses cost, and then what its rarity does.
#[inline]
pub fn with_doubt_and_rarity(cost: Cost, described: &DescribedTree, commonness: u8) -> Cost {
    let distance = cost + described.tree.doubt;
    distance + rarity_cost(distance, described, commonness)
}

/// What an inexact match costs for being an unlikely character. It at most doubles the distance.
#[inline]
fn rarity_cost(distance: Cost, described: &DescribedTree, commonness: u8) -> Cost {
    // Common characters seldom have a part that is not encoded, so with one they are the unlikely ones.
    let unlikeliness = if described.has_unencoded_part { commonness } else { u8::MAX - commonness };
    let full_cost =
        if described.tree.is_list() { costs::RARE_CHARACTER_AFTER_LIST } else { costs::RARE_CHARACTER };
    distance.min(full_cost) * u32::from(unlikeliness) / MAX_COMMONNESS
}

/// The classes of a tree's leaves, in the order of writing.
fn leaves(tree: &StrokeTree) -> impl Iterator<Item = PartClass> {
    (0..tree.nodes.len()).filter(|&id| tree.is_leaf(id)).map(|id| tree.nodes[id].class)
}

/// The ids of the named parts that were paired not as wholes but in pieces.
fn broken_named_parts(tree: &StrokeTree, status: &[NodeStatus]) -> impl Iterator<Item = usize> {
    (0..tree.nodes.len()).filter(|&id| status[id] == NodeStatus::Broken && tree.nodes[id].is_named())
}

/// What it costs to take each word of a description in its likeliest meaning.
fn cost_of_words(described: &DescribedTree) -> Cost {
    let nodes = described.tree.nodes.iter().zip(&described.alternatives);
    let words = nodes.filter(|(node, _)| matches!(node.role, PartRole::Word(_)));
    words.map(|(_, meanings)| meanings[0].cost).sum()
}
