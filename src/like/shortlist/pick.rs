//! Picks the few entries that are worth aligning with a description.
//!
//! Every entry gets a byte of votes, and those with the most are picked. The votes are for four things:
//!
//! | for having                                   | at most                                           |
//! |----------------------------------------------|---------------------------------------------------|
//! | the described parts, the rarer the better    | [`PART_VOTES`]                                    |
//! | about the right number of strokes            | [`STROKE_COUNT_VOTES`]                            |
//! | just the described leaves, however bracketed | [`SAME_LEAVES_VOTES`]                             |
//! | a likely head, or else an unencoded part     | a few, by commonness, or [`UNENCODED_PART_VOTES`] |

use super::exact::{composed_entries, leaf_sums};
use super::part_key::EntityNames;
use super::pool::CandidatePool;
use super::vote_terms::{Effort, VoteTerm, vote_terms};
use super::votes::{STROKE_COUNT_VOTES, StrokeLimits, Votes};
use crate::han;
use crate::like::costs;
use crate::like::trees::{Alternative, BuiltInFacts, DescribedTree, PartRole, ROOT, StrokeNode};
use crate::model::profile::{CharacterFacts, HAS_UNENCODED_PART, LeafSums, Profile};

/// The votes that all the terms share. With the other kinds, they about fill a byte.
const PART_VOTES: f32 = 120.0;
/// The votes for having just the described leaves. An exact match has those, so it is hard to outvote.
const SAME_LEAVES_VOTES: u8 = 80;
/// The votes for having an unencoded part, if one was described.
const UNENCODED_PART_VOTES: u8 = 16;
/// Otherwise, each this much commonness earns a vote. That makes at most 7, so it does little but break ties.
const COMMONNESS_PER_VOTE: u8 = 32;

// Wider limits on the strokes miss fewer entries, but tell fewer apart.

/// How many more strokes than were assumed an unknown part may have.
const MAX_EXTRA_STROKES_OF_UNKNOWN: u32 = 8;
/// How many more strokes than the likeliest guess a guessed part may have.
const MAX_EXTRA_STROKES_OF_GUESS: u32 = 4;

/// What a shortlist is wanted for.
pub struct ShortlistRequest<'a> {
    pub trees: &'a [DescribedTree],
    pub entities: &'a EntityNames<'a>,
    pub effort: Effort,
    /// The most entries to return.
    pub length: usize,
    /// If this is given, the entries that are made of just the described parts are looked up too. So many
    /// of them make a vote needless.
    pub enough_composed: Option<usize>,
}

/// Returns the likeliest entries of a pool, the likeliest first. `votes` is needed only for its buffers.
pub fn shortlist(
    request: &ShortlistRequest<'_>,
    pool: &mut CandidatePool<'_>,
    votes: &mut Votes,
) -> Vec<u32> {
    let Some(enough) = request.enough_composed else { return vote(request, pool, votes) };
    let mut entries = Vec::new();
    for described in request.trees {
        add_new(&mut entries, composed_entries(described, pool));
    }
    if entries.len() < enough {
        add_new(&mut entries, vote(request, pool, votes));
    }
    entries
}

fn add_new(entries: &mut Vec<u32>, more: Vec<u32>) {
    let known = entries.len();
    for entry in more {
        if !entries[..known].contains(&entry) {
            entries.push(entry);
        }
    }
}

fn vote(request: &ShortlistRequest<'_>, pool: &mut CandidatePool<'_>, votes: &mut Votes) -> Vec<u32> {
    let terms = vote_terms(request.trees, request.entities, pool, request.effort);
    let profile = pool.profile();

    votes.reset(profile.entry_count());
    vote_for_parts(&terms, votes);
    vote_for_strokes_and_commonness(request.trees, profile, votes);
    vote_for_same_leaves(request.trees, pool, votes);
    votes.apply_masks(&pool.eligibility);

    votes.leaders(request.length)
}

fn vote_for_parts(terms: &[VoteTerm], votes: &mut Votes) {
    let total_weight: f32 = terms.iter().map(|term| term.weight).sum();
    let votes_per_weight = PART_VOTES / total_weight;
    for term in terms {
        votes.add_to_members(&term.entry_sets, (term.weight * votes_per_weight) as u8);
    }
}

fn vote_for_strokes_and_commonness(trees: &[DescribedTree], profile: Profile<'_>, votes: &mut Votes) {
    let mut limits = StrokeLimits { fewest: u8::MAX, most: 0 };
    for described in trees {
        let of_tree = stroke_limits(described);
        limits.fewest = limits.fewest.min(of_tree.fewest);
        limits.most = limits.most.max(of_tree.most);
    }

    if trees.iter().any(|described| described.has_unencoded_part) {
        // The flag is the lowest bit, so the product is all of the votes or none.
        votes.add_for_profile(profile, limits, |byte| (byte & HAS_UNENCODED_PART) * UNENCODED_PART_VOTES);
    } else {
        votes.add_for_profile(profile, limits, |commonness| commonness / COMMONNESS_PER_VOTE);
    }
}

fn vote_for_same_leaves(trees: &[DescribedTree], pool: &CandidatePool<'_>, votes: &mut Votes) {
    let mut all_sums: Vec<LeafSums> =
        trees.iter().map(|described| leaf_sums(&described.tree, ROOT)).collect();
    all_sums.dedup();

    let mut entries: Vec<usize> =
        all_sums.iter().flat_map(|sums| pool.entries_with_same_leaves(sums)).collect();
    entries.sort_unstable();
    entries.dedup();

    for entry in entries {
        // The same leaves make the right number of strokes, even if no part has earned the entry a vote.
        let of_entry = votes.get_mut(entry);
        *of_entry = (*of_entry).max(STROKE_COUNT_VOTES).saturating_add(SAME_LEAVES_VOTES);
    }
}

/// The fewest and the most strokes that the described character may have, given the forms of its parts.
fn stroke_limits(described: &DescribedTree) -> StrokeLimits {
    let mut fewest = described.tree.strokes();
    let mut most = described.tree.strokes();

    for (node, alternatives) in described.tree.nodes.iter().zip(&described.alternatives) {
        if !node.is_given() {
            continue;
        }

        // A part that was given as 水 may be written as 氵, with a stroke less.
        let smallest = strokes_of_likely_forms(alternatives).fold(node.strokes, u32::min);
        fewest = fewest.saturating_sub(node.strokes - smallest);
        most += possible_extra_strokes(node, alternatives);
    }

    let to_byte = |strokes: u32| u8::try_from(strokes).unwrap_or(u8::MAX);
    StrokeLimits { fewest: to_byte(fewest), most: to_byte(most) }
}

/// How many more strokes a given part may have than its node does.
fn possible_extra_strokes(node: &StrokeNode, alternatives: &[Alternative]) -> u32 {
    match node.role {
        PartRole::Unknown => MAX_EXTRA_STROKES_OF_UNKNOWN,
        PartRole::Word(_) if !node.is_named() => {
            let largest = strokes_of_likely_forms(alternatives).fold(node.strokes, u32::max);
            (largest - node.strokes).min(MAX_EXTRA_STROKES_OF_GUESS)
        }
        _ => 0,
    }
}

/// The strokes of each form of each alternative that is no less likely than a look-alike.
fn strokes_of_likely_forms(alternatives: &[Alternative]) -> impl Iterator<Item = u32> {
    let likely = alternatives.iter().filter(|alternative| alternative.cost <= costs::LOOK_ALIKE);
    let classes = likely.filter_map(|alternative| char::from_u32(alternative.class));
    classes.flat_map(han::forms_of).filter_map(|form| BuiltInFacts.strokes(form))
}
