//! An `IdSet` must act as a `BTreeSet` does, whether it is a range, a list or a bitmap.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::model::index::sets::{IdSet, IdSetBuilder, MAX_LISTED};
use crate::testing::seeded;

/// A set, with the members that it should have.
#[derive(Clone, Debug)]
struct ModelledSet {
    set: IdSet,
    members: BTreeSet<u32>,
}

impl ModelledSet {
    fn of_ids(ids: Vec<u32>) -> ModelledSet {
        ModelledSet { set: ids.iter().copied().collect(), members: ids.into_iter().collect() }
    }

    fn of_range(start: u32, end: u32) -> ModelledSet {
        ModelledSet { set: IdSet::from(start..end), members: (start..end).collect() }
    }
}

/// Ranges and scattered sets, with sizes on both sides of [`MAX_LISTED`].
fn modelled_set() -> impl Strategy<Value = ModelledSet> {
    let range = |(start, end)| ModelledSet::of_range(start, end);
    prop_oneof![
        (0..200u32, 0..300u32).prop_map(range),
        (0..700u32, 0..1500u32).prop_map(range),
        vec(0..300u32, 0..12).prop_map(ModelledSet::of_ids),
        vec(0..1000u32, 0..4 * MAX_LISTED).prop_map(ModelledSet::of_ids),
        // These are spread so widely that a bitmap of them has to grow more than once.
        vec(0..100_000u32, 0..2 * MAX_LISTED).prop_map(ModelledSet::of_ids),
    ]
}

fn assert_has_members(set: &IdSet, expected: &BTreeSet<u32>) {
    assert_eq!(set.len(), expected.len());
    assert!(set.iter().eq(expected.iter().copied()));
    for size in [1, 100] {
        assert!(set.chunks(size).into_iter().flatten().eq(set.iter()));

        let mut members = set.iter();
        let mut block = Vec::new();
        for expected_block in Vec::from_iter(set.iter()).chunks(size).chain([&[][..]]) {
            members.next_block(size, &mut block);
            assert_eq!(block, expected_block);
        }
    }

    let neighbours = expected.iter().map(|id| id + 1);
    for id in (0..400).chain(expected.iter().copied()).chain(neighbours) {
        assert_eq!(set.contains(id), expected.contains(&id), "id {id}");
    }
}

fn assert_combine_as_sets(a: &ModelledSet, b: &ModelledSet) {
    let intersection = &a.members & &b.members;
    let union = &a.members | &b.members;
    let difference = &a.members - &b.members;

    assert_has_members(&a.set, &a.members);
    assert_has_members(&a.set.and(&b.set), &intersection);
    assert_has_members(&a.set.or(&b.set), &union);
    assert_has_members(&a.set.without(&b.set), &difference);

    let filtered = a.set.filter(|id| b.members.contains(&id));
    assert_has_members(&filtered, &intersection);
    assert_has_members(&filtered.for_lookups(), &intersection);

    let mut gathering = IdSetBuilder::default();
    gathering.add_all(&a.set);
    gathering.add_all(&b.set);
    assert_has_members(&gathering.finish(), &union);
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn sets_of_every_form_combine_as_sets_do(a in modelled_set(), b in modelled_set()) {
        assert_combine_as_sets(&a, &b);
    }
}

#[test]
fn sets_at_the_limit_of_a_list_combine_as_sets_do() {
    let limit = MAX_LISTED as u32;
    let mut sets = Vec::new();
    for size in [1, limit - 1, limit, limit + 1] {
        sets.push(ModelledSet::of_range(0, size));
        for step in [1, 3, 100] {
            sets.push(ModelledSet::of_ids((0..size).map(|index| index * step).collect()));
        }
    }

    for a in &sets {
        for b in &sets {
            assert_combine_as_sets(a, b);
        }
    }
}
