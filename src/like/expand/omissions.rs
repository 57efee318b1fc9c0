//! Guesses what a character becomes when it loses a stroke or two.
//!
//! `subtract` needs the strokes to be nodes of the whole, and takes the first or the last of them. But the
//! dictionary has no 一 in 鳥, it has several in 王, and it calls the dot of 心 丿. So these are tried too:
//!
//! | the rest is                                          | example                |
//! |------------------------------------------------------|------------------------|
//! | what the dictionary itself writes as a subtraction   | 少 without 丶 is 𣥂     |
//! | a character, once any strokes of that size are gone  | 王 without 一 is 干     |
//! | a look-alike that has so many strokes fewer          | 鳴 without 一 is 嗚     |

use super::subtract::remainder;
use crate::han::{self, Resemblance};
use crate::like::costs::{self, Cost};
use crate::like::shortlist::leaf_sums;
use crate::like::trees::{BuiltInFacts, ROOT, Splits, StrokeNode, StrokeTree};
use crate::model::eids::Text;
use crate::model::ids::SUBTRACTION;
use crate::model::profile::CharacterFacts;

/// The doubt if the dictionary's subtraction has another name for the strokes, as it has 𠄠 for 二.
const DOUBT_OF_OTHER_NAME: Cost = 2;
/// The doubt of removing other strokes than were named. It loses to a guess that removes the right ones.
const DOUBT_OF_OTHER_STROKES: Cost = costs::GUESS + 2;
/// The most nodes whose removal is tried, since each takes a pass over the dictionary's hashes.
const MAX_TRIED_NODES: usize = 24;

/// The strokes that people take for one another when they say that one is missing.
const SIMILAR_STROKES: [&str; 3] = ["丶丿㇏", "一㇀", "丨亅丿"];

/// Returns trees for what `whole` may be without `part`. There are none unless the part is tiny, or the
/// dictionary has that very subtraction.
pub fn guess_omissions(whole: &StrokeTree, part: &StrokeTree, splits: &Splits<'_>) -> Vec<StrokeTree> {
    let omitted = &part.nodes[ROOT];
    let mut trees = listed_subtractions(whole, omitted, splits);
    let is_settled = trees.iter().any(|tree| tree.doubt < costs::GUESS);
    if omitted.is_tiny() && omitted.is_named() && !is_settled {
        trees.extend(removals_that_leave_a_character(whole, omitted, splits));
        trees.extend(smaller_look_alikes(whole, omitted, splits));
    }

    for tree in &mut trees {
        tree.mark_as_typed(ROOT);
        tree.doubt += whole.doubt + part.doubt;
    }
    trees
}

/// Applies each of the dictionary's ㇯ forms that takes such strokes from the whole, or from a part of it.
fn listed_subtractions(whole: &StrokeTree, omitted: &StrokeNode, splits: &Splits<'_>) -> Vec<StrokeTree> {
    let table = &splits.table;
    let mut trees = Vec::new();
    for subtraction in table.with_rare_functor(Text::Char(SUBTRACTION), 2) {
        let row = table.row(subtraction);
        let &[from, taken] = row.children() else { continue };
        let from = BuiltInFacts.identify(table.head(from));
        let Some(id) = whole.nodes.iter().position(|node| node.form.is_some() && node.form == from.form)
        else {
            continue;
        };

        let taken = splits.tree_of(taken).nodes[ROOT];
        let mut doubt = if taken.is_named() && taken.class == omitted.class {
            0
        } else if are_similar(&taken, omitted) {
            DOUBT_OF_OTHER_NAME
        } else {
            continue;
        };
        if id != ROOT {
            doubt += costs::GUESS;
        }

        // A character that the dictionary also splits plainly has that split wherever it is a part.
        let rest = BuiltInFacts.identify(table.head(subtraction)).form;
        let plain_split = rest.and_then(|c| splits.roots_of(c).next());
        let mut tree = remainder(whole, &[id], Some(&splits.tree_of(plain_split.unwrap_or(subtraction))));
        tree.doubt = doubt;
        trees.push(tree);
    }
    trees
}

/// Removes each node that is like the omitted strokes, and keeps the trees that may then be a character.
fn removals_that_leave_a_character(
    whole: &StrokeTree,
    omitted: &StrokeNode,
    splits: &Splits<'_>,
) -> Vec<StrokeTree> {
    let is_like_omitted =
        |&id: &usize| whole.nodes[id].class == omitted.class || are_similar(&whole.nodes[id], omitted);
    let mut trees = Vec::new();
    for id in (1..whole.nodes.len()).filter(is_like_omitted).take(MAX_TRIED_NODES) {
        let mut tree = remainder(whole, &[id], None);
        if may_be_a_character(&tree, splits) {
            tree.doubt =
                if whole.nodes[id].class == omitted.class { costs::GUESS } else { DOUBT_OF_OTHER_STROKES };
            trees.push(tree);
        }
    }
    trees
}

/// Puts in the place of each part any look-alike of it that is smaller by just the omitted strokes.
fn smaller_look_alikes(whole: &StrokeTree, omitted: &StrokeNode, splits: &Splits<'_>) -> Vec<StrokeTree> {
    let mut trees = Vec::new();
    for (id, node) in whole.nodes.iter().enumerate() {
        let Some(form) = node.form else { continue };
        if node.is_tiny() {
            continue;
        }
        for (other, resemblance) in han::look_alikes(han::class_of(form)) {
            let is_smaller = BuiltInFacts.strokes(other) == node.strokes.checked_sub(omitted.strokes);
            if is_smaller
                && matches!(resemblance, Resemblance::Alike | Resemblance::Drawn)
                && let Some(root) = splits.roots_of(other).next()
            {
                let mut tree = remainder(whole, &[id], Some(&splits.tree_of(root)));
                tree.doubt = DOUBT_OF_OTHER_STROKES;
                if id == ROOT || may_be_a_character(&tree, splits) {
                    trees.push(tree);
                }
            }
        }
    }
    trees
}

/// Whether two parts of different classes are of one size, and one might be named for the other.
fn are_similar(a: &StrokeNode, b: &StrokeNode) -> bool {
    let (Some(first), Some(second)) = (char::from_u32(a.class), char::from_u32(b.class)) else {
        return false;
    };
    if a.strokes != b.strokes {
        return false;
    }
    if a.strokes > 1 {
        return han::look_alikes(first).any(|(other, _)| other == second);
    }
    let has = |group: &str, class: char| group.chars().any(|stroke| han::class_of(stroke) == class);
    SIMILAR_STROKES.iter().any(|group| has(group, first) && has(group, second))
}

/// Whether some entry seems to have just the leaves of a tree. This goes by a short hash, so it may be wrong
/// that there is one. That only costs the time to compare the tree with the shortlist.
fn may_be_a_character(tree: &StrokeTree, splits: &Splits<'_>) -> bool {
    let sums = leaf_sums(tree, ROOT);
    let profile = splits.profile();
    profile.entries_with_same_leaves(&sums).into_iter().any(|entry| {
        profile.sums_of(entry).leaf_hash == sums.leaf_hash && profile.strokes[entry] == sums.strokes
    })
}
