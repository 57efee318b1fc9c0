//! Decides which parts earn an entry votes for the shortlist, and how much each is worth.
//!
//! As in text search, a description becomes a list of terms, and a rare term weighs more than a common one.
//! Among the terms of ⿱土心 are "has 土", "has 土 or a look-alike such as 士", and "has 心".

use std::cmp::Reverse;
use std::sync::Arc;

use super::entry_set::EntrySet;
use super::part_key::{EntityNames, PartKey};
use super::pool::CandidatePool;
use crate::like::trees::DescribedTree;
use crate::model::profile::PartClass;

/// The most terms that are looked up. With more, each would have too small a share of a byte of votes.
const MAX_TERMS: usize = 40;
// These two bound the work on a huge description.
const MAX_NODES_PER_TREE: usize = 4 * MAX_TERMS;
const MAX_ANCESTORS: usize = 40;

/// A term is common if over one in so many entries have it.
const ENTRIES_PER_COMMON_TERM: usize = 32;
/// Each common term takes a pass over all the entries. After this many such terms,
/// the small parts that the person didn't give are left out.
const MAX_COMMON_TERMS: usize = 7;
/// The most strokes of a part that is small enough to be left out so.
const MAX_DISPENSABLE_STROKES: u32 = 3;
/// A part that the person didn't give needs this many strokes for its look-alikes to earn votes. Smaller
/// parts look like too much.
const MIN_STROKES_FOR_LOOK_ALIKES: u32 = 5;

/// A reading may stand for a hundred parts. Each is a look-up, so only the likeliest earn votes.
const MAX_VOTED_GUESSES: usize = 14;

/// The least rarity, in bits, so that even a part that most entries have counts for something.
const MIN_RARITY: f32 = 0.5;
/// The greatest rarity, in bits. A part's own rarity is mostly that of its pieces, which have votes too.
const MAX_RARITY: f32 = 6.0;
/// A part that the person gave weighs this much more than one that came from opening it, which an entry may
/// split otherwise.
const GIVEN_PART_WEIGHT: f32 = 1.6;

/// How hard a pass of the search tries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    Quick,
    /// This pass also votes for having a part twice, which takes longer to find out.
    Thorough,
}

/// Something to vote for: being in any of some sets of entries.
pub struct VoteTerm {
    pub entry_sets: Vec<Arc<EntrySet>>,
    /// The term's share of the votes, relative to the other terms'.
    pub weight: f32,
}

/// A term that has not been looked up yet.
struct PlannedTerm {
    /// An entry earns the votes by having any of these.
    keys: Vec<PartKey>,
    /// Whether the person gave the part that the term is for.
    is_given: bool,
    strokes: u32,
}

impl PlannedTerm {
    /// A quick test for a repeated term. Lists of keys that start alike and are as long seldom differ.
    fn seems_same_as(&self, other: &PlannedTerm) -> bool {
        self.keys.first() == other.keys.first() && self.keys.len() == other.keys.len()
    }
}

/// Each part gets a term of each kind, so that the part itself earns more than a look-alike does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Strictness {
    AsDescribed,
    OrLookAlike,
}

/// Chooses the terms for some trees, and looks them up in a pool.
pub fn vote_terms(
    trees: &[DescribedTree],
    entities: &EntityNames<'_>,
    pool: &mut CandidatePool<'_>,
    effort: Effort,
) -> Vec<VoteTerm> {
    let all_entries = pool.profile().entry_count();
    let mut terms = Vec::new();
    let mut common_terms = 0;

    for planned in plan_terms(trees, effort) {
        let is_dispensable = !planned.is_given && planned.strokes <= MAX_DISPENSABLE_STROKES;
        if is_dispensable && common_terms >= MAX_COMMON_TERMS {
            break;
        }

        let entry_sets: Vec<_> = planned.keys.iter().map(|&key| pool.entries_with(key, entities)).collect();
        let count: usize = entry_sets.iter().map(|set| set.count()).sum();
        if count == 0 {
            continue;
        }
        if count > all_entries / ENTRIES_PER_COMMON_TERM {
            common_terms += 1;
        }

        let mut weight = rarity(count, all_entries);
        if planned.is_given {
            weight *= GIVEN_PART_WEIGHT;
        }
        terms.push(VoteTerm { entry_sets, weight });
    }
    terms
}

/// Lists the terms to look up: first those for the parts that the person gave, and larger before smaller.
fn plan_terms(trees: &[DescribedTree], effort: Effort) -> Vec<PlannedTerm> {
    let mut terms: Vec<PlannedTerm> = Vec::new();
    for described in trees {
        let ids = (0..described.tree.nodes.len()).filter(|&id| deserves_term(described, id));
        for id in ids.take(MAX_NODES_PER_TREE) {
            let node = &described.tree.nodes[id];
            for strictness in [Strictness::AsDescribed, Strictness::OrLookAlike] {
                let keys = keys_for(described, id, strictness, effort);
                let term = PlannedTerm { keys, is_given: node.is_given(), strokes: node.strokes };
                if !term.keys.is_empty() && !terms.iter().any(|known| known.seems_same_as(&term)) {
                    terms.push(term);
                }
            }
        }
    }

    terms.sort_by_key(|term| Reverse((term.is_given, term.strokes)));
    terms.truncate(MAX_TERMS);
    terms
}

/// A single stroke from inside a part gets no term, since nearly every entry has it.
fn deserves_term(described: &DescribedTree, id: usize) -> bool {
    let node = &described.tree.nodes[id];
    !described.alternatives[id].is_empty() && (node.is_given() || node.strokes > 1)
}

/// The keys, any of which shows that an entry has a described node.
fn keys_for(described: &DescribedTree, id: usize, strictness: Strictness, effort: Effort) -> Vec<PartKey> {
    let node = &described.tree.nodes[id];

    // 亻 tells far more than its class 人 does, which is inside 木 and 大 too.
    if strictness == Strictness::AsDescribed
        && node.is_given()
        && let Some(form) = node.form
        && PartClass::from(form) != node.class
    {
        return vec![PartKey::Form(form)];
    }

    let takes_look_alikes = strictness == Strictness::OrLookAlike
        && (node.is_given() || node.strokes >= MIN_STROKES_FOR_LOOK_ALIKES);
    let most = if node.is_named() { usize::MAX } else { MAX_VOTED_GUESSES };
    let classes = described.alternatives[id]
        .iter()
        .take(most)
        .filter(|alternative| takes_look_alikes || alternative.is_close())
        .map(|alternative| alternative.class);

    if effort == Effort::Thorough && node.strokes > 1 && repeats_earlier_part(described, id) {
        return classes.map(PartKey::ClassTwice).collect();
    }

    // The look-alike of a part, or another split of it, stands for all that is in that part.
    let mut keys: Vec<PartKey> = classes.map(PartKey::Class).collect();
    for ancestor in described.tree.ancestors(id).take(MAX_ANCESTORS) {
        // The first alternative is the ancestor itself, which adds nothing if it is always split this way.
        let takes_ancestor_itself =
            effort == Effort::Thorough || described.tree.nodes[ancestor].has_other_splits;
        let skipped = if takes_ancestor_itself { 0 } else { 1 };
        for alternative in described.alternatives[ancestor].iter().skip(skipped) {
            keys.push(PartKey::Class(alternative.class));
        }
    }
    keys
}

/// Whether an earlier node of the tree is the same part as this one.
fn repeats_earlier_part(described: &DescribedTree, id: usize) -> bool {
    let class = described.alternatives[id][0].class;
    let earlier_nodes = &described.alternatives[..id];
    earlier_nodes.iter().any(|alternatives| alternatives.first().is_some_and(|own| own.class == class))
}

/// How much it tells of an entry that it is one of `count`, in bits. This is the inverse document frequency
/// of text search, with the smoothing that BM25 gives it.
fn rarity(count: usize, all_entries: usize) -> f32 {
    let odds = (all_entries + 1) as f32 / (count as f32 + 0.5);
    approximate_log2(odds).clamp(MIN_RARITY, MAX_RARITY)
}

/// The logarithm of a positive number, to within 0.01. `f32::log2` would load libm, which slows every start.
fn approximate_log2(number: f32) -> f32 {
    /// The value of the lowest bit of an `f32`'s exponent, which is just above its fraction.
    const EXPONENT_UNIT: u32 = 1 << 23;
    const EXPONENT_BIAS: f32 = 127.0;
    /// From 0 to 1, log2(1 + x) is x plus a bulge, which is close to this multiple of x(1 - x).
    const BULGE: f32 = 0.346;

    let bits = number.to_bits();
    let exponent = (bits / EXPONENT_UNIT) as f32 - EXPONENT_BIAS;
    let fraction = (bits % EXPONENT_UNIT) as f32 / EXPONENT_UNIT as f32;
    exponent + fraction + BULGE * fraction * (1.0 - fraction)
}
