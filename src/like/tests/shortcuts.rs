//! Tests that the lower bounds, the shortlist, the votes, the index of leaves and the caches
//! agree with the plain ways to work them out.

use std::cmp::Reverse;
use std::sync::Arc;

use super::{
    Dice, TestRanker, bracketed_anew, load_built_in, sample_forms, spoilt, stride_or_every_form, to_ids,
    trees_of, wants_every_form, with_ranker,
};
use crate::input::{self, Input, ReadOptions};
use crate::like::costs::{CLOSE, Cost};
use crate::like::expand::SplitChoice;
use crate::like::rank::Ranker;
use crate::like::read::{read, read_question};
use crate::like::score::{DistanceLowerBound, EntryLowerBound, Scorer, is_equivalent};
use crate::like::shortlist::{CandidatePool, EntrySet, Votes};
use crate::like::trees::{Splits, StrokeTree};
use crate::model::index::IdSet;

/// Checks the lower bounds of the entries that are nearest to a text. Returns how many of them are over [`CLOSE`].
fn check_lower_bounds(text: &str, splits: &Splits<'_>, pools: &mut [CandidatePool<'_>; 1]) -> usize {
    let descriptions = [read(text).unwrap()];
    let nearest = Ranker::new(splits).nearest(&descriptions, pools, 200, Cost::MAX);
    let entries: Vec<u32> = nearest.iter().map(|ranked| ranked.entry).collect();
    let pool = &pools[0];

    let trees = trees_of(text, splits, SplitChoice::All);
    let Some(lower_bound) = DistanceLowerBound::of(&trees) else { return 0 };
    let in_full = lower_bound.of_entries(pool, &entries, Cost::MAX);
    let cut_short = lower_bound.of_entries(pool, &entries, CLOSE);

    let mut entry_tree = StrokeTree::default();
    for (index, &entry) in entries.iter().enumerate() {
        pool.load_tree(entry, &mut entry_tree);
        let commonness = pool.profile().commonness[entry as usize];
        for described in &trees {
            let Some(score) = Scorer::default().score(described, &entry_tree, commonness, Cost::MAX) else {
                continue;
            };
            for lower_bound in [in_full[index], cut_short[index]] {
                let is_excepted =
                    lower_bound.may_be_equivalent && is_equivalent(&described.tree, &entry_tree);
                assert!(lower_bound.distance <= score.distance || is_excepted, "{text}, entry {entry}");
            }
        }
    }
    cut_short.iter().filter(|lower_bound| lower_bound.distance > CLOSE).count()
}

#[test]
fn no_entry_is_nearer_than_its_lower_bound() {
    let index = input::built_in_index(None);
    let splits = Splits::new(&index);
    let forms = sample_forms(stride_or_every_form(1500));
    let mut dice = Dice { state: 1 };

    // A region's dictionary has leaves that the built-in splits must open.
    for region in [None, "j".parse().ok()] {
        let options = ReadOptions { region, ..ReadOptions::default() };
        let loaded = input::open(&Input::BuiltIn, &options, true).unwrap().0.load().unwrap();
        let mut pools = [CandidatePool::new(&loaded, &splits, &[]).unwrap()];

        let mut texts =
            Vec::from(["木目心", "mu xin", "⿰イ⿾丁", "[泳-永+胡]", "⿰君邑", "未"].map(String::from));
        for form in &forms {
            texts.extend(spoilt(form, &mut dice));
            texts.push(to_ids(&bracketed_anew(form, &mut dice), &mut || true));
        }
        let ruled_out: usize = texts.iter().map(|text| check_lower_bounds(text, &splits, &mut pools)).sum();
        // A lower bound of 0 would pass the check too.
        assert!(ruled_out > 50 * texts.len(), "{ruled_out} for {} texts", texts.len());
    }
}

/// Whether one of these entries is no further from a text than `limit`. Only the lower bounds, which the test
/// above checks, spare an entry from being scored.
fn has_entry_within(limit: Cost, text: &str, entries: Vec<u32>, ranker: &TestRanker<'_>) -> bool {
    let pool = &ranker.pools[0];
    let trees = trees_of(text, ranker.splits, SplitChoice::All);
    let lower_bounds = match DistanceLowerBound::of(&trees) {
        Some(lower_bound) => lower_bound.of_entries(pool, &entries, limit),
        None => vec![EntryLowerBound::NONE; entries.len()],
    };

    let mut scorer = Scorer::default();
    let mut entry_tree = StrokeTree::default();
    entries.into_iter().zip(lower_bounds).any(|(entry, lower_bound)| {
        if lower_bound.distance > limit && !lower_bound.may_be_equivalent {
            return false;
        }
        pool.load_tree(entry, &mut entry_tree);
        let commonness = pool.profile().commonness[entry as usize];
        let mut scores = trees.iter().filter_map(|tree| scorer.score(tree, &entry_tree, commonness, limit));
        scores.any(|score| score.distance <= limit)
    })
}

/// The small sample catches only gross faults. With `EVERY_FORM`, this measures how often the shortlist loses.
#[test]
fn the_shortlist_seldom_loses_the_nearest_entry_of_the_dictionary() {
    let forms = sample_forms(if wants_every_form() { 251 } else { 2003 });
    let entry_count = input::built_in_index(None).parts(&[]).unwrap().roots().len() as u32;
    with_ranker(|ranker| {
        let mut dice = Dice { state: 3 };
        let mut tried = 0;
        let mut lost = Vec::new();
        for form in &forms {
            let Some(text) = spoilt(form, &mut dice) else { continue };
            tried += 1;
            let found = ranker.rank(&text, 1).first().map_or(Cost::MAX, |nearest| nearest.distance);
            if found > 0 && has_entry_within(found - 1, &text, (0..entry_count).collect(), ranker) {
                lost.push(text);
            }
        }
        println!("the shortlist lost a nearer entry for {} of {tried}: {lost:?}", lost.len());
        assert!(lost.len() * 100 <= tried * 3);
    });
}

#[test]
fn the_leaders_are_the_entries_with_the_most_votes() {
    let mut dice = Dice { state: 2 };
    let mut votes = Votes::default();
    for _ in 0..200 {
        let entry_count = 1 + dice.below(3000);
        let mut expected = vec![0; entry_count];
        votes.reset(entry_count);

        for _ in 0..dice.below(8) {
            let amount = dice.below(32) as u8;
            let mut is_member = vec![false; entry_count];
            let mut sets = Vec::new();
            for _ in 0..=dice.below(3) {
                // Some sets are small enough to be lists, and the others are bitmaps.
                let rarity = [2, 20, 200][dice.below(3)];
                let members: IdSet = (0..entry_count as u32).filter(|_| dice.below(rarity) == 0).collect();
                for member in members.iter() {
                    is_member[member as usize] = true;
                }
                sets.push(Arc::new(EntrySet::from_roots(&members, 0..entry_count as u32)));
            }
            votes.add_to_members(&sets, amount);
            for (of_entry, is_member) in expected.iter_mut().zip(is_member) {
                *of_entry += amount * u8::from(is_member);
            }
        }

        let length = 1 + dice.below(400);
        let mut leaders: Vec<u32> =
            (0..entry_count as u32).filter(|&entry| expected[entry as usize] > 0).collect();
        leaders.sort_by_key(|&entry| Reverse(expected[entry as usize]));
        leaders.truncate(length);
        assert_eq!(votes.leaders(length), leaders);
    }
}

#[test]
fn the_index_of_leaves_finds_what_a_search_does() {
    with_ranker(|ranker| {
        let pool = &ranker.pools[0];
        let profile = pool.profile();
        for entry in (0..profile.entry_count()).step_by(300) {
            let sums = profile.sums_of(entry);
            assert_eq!(pool.entries_with_same_leaves(&sums), profile.entries_with_same_leaves(&sums));
        }
    });
}

#[test]
fn a_pool_that_has_cached_much_answers_as_a_fresh_one_does() {
    let loaded = load_built_in(true);
    let index = input::built_in_index(None);
    let splits = Splits::new(&index);
    let fresh = || [CandidatePool::new(&loaded, &splits, &[]).unwrap()];
    let answer = |text: &str, pools: &mut [CandidatePool<'_>]| {
        let mut ranker = Ranker::new(&splits);
        let readings = ranker.choose_readings(read_question(text, None).unwrap(), pools);
        format!("{:?}", ranker.nearest(&readings, pools, 10, Cost::MAX))
    };

    let mut texts =
        Vec::from(["mu xin", "xin mu", "kou mu", "mu mu mu", "さんずいにひつじ"].map(String::from));
    texts.extend(sample_forms(3000).iter().map(|form| to_ids(form, &mut || false)));

    // One clone finds in the shared cache what the other has put there, and the small cache is often emptied.
    let mut first = fresh();
    let mut second = first.clone();
    let mut small = fresh();
    small[0].limit_cache(50_000);
    for text in &texts {
        let expected = answer(text, &mut fresh());
        for pools in [&mut first, &mut second, &mut small] {
            assert_eq!(answer(text, pools), expected, "{text}");
        }
    }
}
