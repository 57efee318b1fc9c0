use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::format::{self, BLOCK_BYTES, Contents, Header, SECTIONS};
use super::keys::{self, Key};
use super::postings::{COMMON, INLINE};
use super::*;
use crate::eids::{Entries, NodeId, Text, Tree};
use crate::need::Place;
use crate::testing::{Model, damaged_dictionary, dictionary, entry, seeded};

fn places(tree: Tree<'_>) -> Vec<(NodeId, Place)> {
    let mut places: Vec<_> =
        (0..tree.size()).map(|id| (id, if id == 0 { Place::Root } else { Place::Deep })).collect();
    tree.children(0)
        .enumerate()
        .for_each(|(at, child)| places[child].1 = Place::Root.of_child(at, tree.arity(0)));
    places
}

fn varint(number: u32) -> Vec<u8> {
    if number < 0x80 { vec![number as u8] } else { [vec![number as u8 | 0x80], varint(number >> 7)].concat() }
}

/// A version 1 index, written plainly from docs/index-format.md.
pub fn version_1(text: &[u8]) -> Vec<u8> {
    let (mut entries, mut count, mut faults) = (Entries::new(text), 0u32, 0u64);
    let (mut postings, [mut records, mut lists, mut offsets, mut vectors]) =
        (BTreeMap::<u32, BTreeSet<u32>>::new(), [const { Vec::<u8>::new() }; 4]);
    while let Some(entry) = entries.next_entry() {
        let mut post =
            |key: Key, place: Place| postings.entry(key.0 | place as u32).or_default().insert(count);
        let mut words = [if entry.tree.is_ok() { 0 } else { u32::MAX }; 4];
        for (tree, (id, place)) in
            entry.tree.into_iter().flat_map(|tree| places(tree).into_iter().map(move |node| (tree, node)))
        {
            words[place as usize] |= keys::node_bits(tree.head(id), tree.functor(id), tree.arity(id));
            let operator = (!tree.is_plain_leaf(id)).then(|| Key::operator(tree.functor(id), tree.arity(id)));
            let label = tree.head(id).map(Key::head).or(operator.is_none().then_some(keys::BARE_LEAF));
            label.into_iter().chain(operator).for_each(|key| _ = post(key, place));
        }
        faults += u64::from(entry.tree.is_err() && post(keys::FAULTS, Place::Root));
        offsets.extend((entry.span.start as u32 * 2 + u32::from(entry.is_own_line)).to_le_bytes());
        vectors.extend(words.map(u32::to_le_bytes).as_flattened());
        count += 1;
    }
    for (key, members) in postings {
        let (is_dense, is_inner_operator) = (members.len() as u32 > count / 8, key & 0b1011 > 0b1000);
        let mut list = vec![0u8; count.div_ceil(8) as usize];
        members.iter().for_each(|&entry| list[entry as usize / 8] |= 1 << (entry % 8));
        if !is_dense {
            list = members
                .iter()
                .zip([0].iter().chain(&members))
                .flat_map(|(entry, last)| varint(entry - last))
                .collect();
        }
        // Each head of a root has a record of its own.
        if key & 0b1011 == 0 && ![keys::BARE_LEAF, keys::FAULTS].contains(&Key(key)) {
            records.extend(
                members
                    .iter()
                    .flat_map(|entry| (u64::from(key) << 32 | u64::from(INLINE | entry)).to_le_bytes()),
            );
            continue;
        }
        let value = match members.first() {
            _ if is_dense && is_inner_operator => COMMON,
            Some(only) if members.len() == 1 => INLINE | only,
            _ => {
                let offset = lists.len() as u32;
                lists.extend([varint(members.len() as u32), varint(list.len() as u32), list].concat());
                offset
            }
        };
        records.extend((u64::from(key) << 32 | u64::from(value)).to_le_bytes());
    }
    let (source_bytes, source_hash) = (text.len() as u64, format::source_hash(text));
    let mut bytes =
        [&b"\x89IDSbvec\x01\0\0\0"[..], &count.to_le_bytes(), &source_bytes.to_le_bytes()].concat();
    bytes.extend([source_hash, 0].map(u128::to_le_bytes).as_flattened());
    bytes.extend([records.len() as u64 / 8, lists.len() as u64, faults].map(u64::to_le_bytes).as_flattened());
    bytes.extend(xxh3_64(&bytes).to_le_bytes());
    let contents = Contents::Lists { faults };
    let header = Header {
        contents,
        entries: count,
        source_bytes,
        source_hash,
        stamp: None,
        section_bytes: [0; SECTIONS],
    };
    let sections = [records, lists, offsets, vectors];
    let blocks = sections.iter().flat_map(|section| section.chunks(BLOCK_BYTES));
    bytes.extend(blocks.enumerate().flat_map(|(number, block)| header.checksum(number, block)));
    [bytes, sections.concat()].concat()
}

pub fn version_2(text: &[u8]) -> Vec<u8> {
    BuiltIndex::of(text).unwrap().to_bytes()
}

pub fn opened(bytes: Vec<u8>, text: &[u8]) -> Index {
    Index::open(bytes, Provenance::File { text, stamp: None }).unwrap()
}

/// So the other tests of version 1 are about the indices that users have.
#[test]
fn the_tests_write_version_1_as_it_was_released() {
    let released = include_bytes!("../../../tests/fixtures/version1.bvec");
    let written = version_1(include_bytes!("../../../tests/fixtures/version1.eids"));
    // The stamp and the header's hash depend on where the file was.
    assert_eq!(
        [&written[..40], &written[56..80], &written[88..]],
        [&released[..40], &released[56..80], &released[88..]]
    );
}

fn model_of(part: Part<'_>) -> Model {
    let (functor, children) = part.open();
    Model::new(part.head().map(Text::to_str).as_deref(), &functor.to_str(), children.map(model_of).collect())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_table_holds_every_entry_and_each_inner_part_once(text in damaged_dictionary(3)) {
        let (index, old) = (opened(version_2(&text), &text), opened(version_1(&text), &text));
        let (table, mut entries) = (index.parts(&text).unwrap(), Entries::new(&text));
        for number in 0..index.entries() {
            let (entry, root) = (entries.next_entry().unwrap(), table.root_of(number));
            let stored = (!table.faults().contains(root)).then(|| model_of(Part { table: &table, id: root }));
            prop_assert_eq!(stored, entry.tree.ok().map(|tree| Model::of(tree, 0)));
            prop_assert_eq!(index.offsets().start(number), entry.span.start);
            prop_assert_eq!(index.offsets().line(number).is_some(), entry.is_own_line);
            prop_assert_eq!(index.vectors(&text).of(number), old.vectors(&text).of(number));
        }
        let inner: BTreeSet<_> = table.inner().iter().map(|id| model_of(Part { table: &table, id }).spelt_out()).collect();
        prop_assert!(inner.len() == table.inner().len() && entries.next_entry().is_none() && index.is_intact());
    }

    #[test]
    fn ancestors_are_the_parts_that_have_a_member_inside(entries in vec(entry(), 1..80), chosen in vec(any::<u32>(), 0..8)) {
        let text = dictionary(&entries).into_bytes();
        let index = opened(version_2(&text), &text);
        let table = index.parts(&text).unwrap();
        let members: IdSet = chosen.iter().map(|number| number % table.all().len().min(40) as u32).collect();
        let has_member = |&id: &u32| !table.descendants(&(id..id + 1).into()).and(&members).is_empty();
        let expected: Vec<u32> = table.all().iter().filter(has_member).collect();
        prop_assert_eq!(table.ancestors(&members).iter().collect::<Vec<_>>(), expected);
    }

    #[test]
    fn sets_of_every_form_combine_as_sets_do(sets in vec((vec(0..300u32, 0..12), 0..200u32, 0..300u32, any::<bool>()), 2)) {
        let [a, b] = [0, 1].map(|place| match &sets[place] {
            (_, start, end, true) => IdSet::from(*start..*end),
            (members, ..) => members.iter().copied().collect(),
        });
        let members = |set: &IdSet| (0..400).filter(|&id| set.contains(id)).collect::<BTreeSet<_>>();
        let (left, right) = (members(&a), members(&b));
        let mut gathered = Gathering::default();
        [&a, &b].into_iter().for_each(|set| gathered.add_all(set));
        for (set, expected) in [
            (a.and(&b), &left & &right),
            (a.or(&b), &left | &right),
            (gathered.finish(), &left | &right),
            (a.without(&b), &left - &right),
            (a.filter(|id| right.contains(&id)).for_lookups(), &left & &right),
        ] {
            prop_assert!(set.len() == expected.len() && set.iter().eq(expected));
        }
    }
}

/// The lists of version 1 can't tell apart the characters that share a key.
#[test]
fn no_two_characters_share_a_key() {
    let characters = || ('\0'..=char::MAX).map(Text::Char);
    let operators = (0..4).flat_map(|arity| characters().map(move |c| Key::operator(c, arity)));
    let mut all: Vec<Key> =
        characters().map(Key::head).chain(operators).chain([keys::BARE_LEAF, keys::FAULTS]).collect();
    all.sort_unstable();
    assert!(all.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn long_and_sparse_lists_keep_every_entry() {
    use crate::need::{Feature, Need, Places};
    let has_part = |line: &u32| line.is_multiple_of(20_011) || (line % 1000 < 90 && line.is_multiple_of(3));
    let text: String = (0..70_000).map(|line| if has_part(&line) { "⿰日月\n" } else { "木\n" }).collect();
    let index = opened(version_1(text.as_bytes()), text.as_bytes());
    let listed = index.listed_entries(&Need::has(Feature::Head(Text::Char('月').into()), Places::ALL));
    assert!(listed.iter().eq((0..70_000).filter(has_part)));
}
