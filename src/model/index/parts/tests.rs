//! The table must hold what the parser reads, whichever of its shortcuts are in use.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::build::MIN_COMMON_OCCURRENCES;
use super::part::Part;
use super::row::PartId;
use super::spelling::Speller;
use super::table::Parts;
use super::texts::{OFFERS_BEFORE_KEEPING, PartTexts};
use crate::model::eids::{Cook, Cooking, Entries, Style, Text};
use crate::model::index::file::Section;
use crate::model::index::reader::{Index, Provenance};
use crate::model::index::sets::IdSet;
use crate::model::index::tests::version_1::version_1;
use crate::model::index::tests::{index_with_common_threshold, opened, version_2};
use crate::testing::{Model, damaged_dictionary, dictionary, entry, seeded};

/// A value for either threshold that the property tests' small dictionaries pass.
const LOW_THRESHOLD: usize = 8;

fn model_of(part: Part<'_>) -> Model {
    let head = part.head().map(Text::to_str);
    let (functor, children) = part.open();
    Model::new(head.as_deref(), &functor.to_str(), children.map(model_of).collect())
}

fn common_part_count(table: &Parts<'_>) -> usize {
    table.file.column::<4>(Section::CommonParts).len()
}

/// The ancestors of some parts, found by looking down from every part.
fn naive_ancestors(table: &Parts<'_>, members: &IdSet) -> Vec<PartId> {
    let has_member = |&id: &PartId| !table.descendants(&IdSet::from(id..id + 1)).and(members).is_empty();
    table.all().iter().filter(has_member).collect()
}

fn ancestors(table: &Parts<'_>, members: &IdSet) -> Vec<PartId> {
    table.ancestors(members).iter().collect()
}

/// A dictionary in which 口 occurs once in each entry, and no other part is in many.
fn dictionary_with_one_frequent_part(entry_count: usize) -> Vec<u8> {
    let line = |c: char| format!("⿱⿰口{c}{c}\n");
    ('木'..).take(entry_count).map(line).collect::<String>().into_bytes()
}

/// The plain style, one that wraps long lines, and two that indent.
fn styles_of_each_layout() -> [Style; 4] {
    let style = |mode: &str| mode.parse::<Cooking>().unwrap().style;
    [Style::plain(), style("0000009"), style("indent"), style("0000008")]
}

/// Every entry of a dictionary, as the speller writes it from the table.
fn spelt(table: &Parts<'_>, speller: &mut Speller, style: Style) -> String {
    let mut cook = Cook::new(style);
    let mut out = Vec::new();
    for id in table.roots().iter() {
        speller.entry(Part { table, id }, &mut cook, &mut out);
        cook.separator(&mut out);
    }
    String::from_utf8(out).unwrap()
}

/// Every entry of a dictionary, as the cook writes it from its parsed tree.
fn cooked(text: &[u8], style: Style) -> String {
    let mut entries = Entries::new(text);
    let mut cook = Cook::new(style);
    let mut out = Vec::new();
    while let Some(entry) = entries.next_entry() {
        cook.tree(entry.tree.ok().unwrap(), 0, &mut out, &mut ());
        cook.separator(&mut out);
    }
    String::from_utf8(out).unwrap()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_table_holds_every_entry_and_each_inner_part_once(text in damaged_dictionary(3)) {
        let index = opened(version_2(&text), &text);
        let old_index = opened(version_1(&text), &text);
        let table = index.parts(&text).unwrap();
        let model = |id| model_of(Part { table: &table, id });

        let mut entries = Entries::new(&text);
        for number in 0..index.entries() {
            let entry = entries.next_entry().unwrap();
            let root = table.root_of(number);
            let stored = if table.faults().contains(root) { None } else { Some(model(root)) };
            prop_assert_eq!(stored, entry.tree.ok().map(|tree| Model::of(tree, 0)));
            prop_assert_eq!(index.offsets().start(number), entry.span.start);
            prop_assert_eq!(index.offsets().line(number).is_some(), entry.is_own_line);
            prop_assert_eq!(index.vectors(&text).of(number), old_index.vectors(&text).of(number));
        }
        prop_assert!(entries.next_entry().is_none());

        let distinct: BTreeSet<_> = table.inner().iter().map(|id| model(id).spelt_out()).collect();
        prop_assert_eq!(distinct.len(), table.inner().len());
        prop_assert!(index.is_intact());
    }

    #[test]
    fn ancestors_are_the_parts_that_have_a_member_inside(
        entries in vec(entry(), 1..80),
        chosen in vec(any::<u32>(), 0..8),
    ) {
        let text = dictionary(&entries).into_bytes();
        for threshold in [LOW_THRESHOLD, MIN_COMMON_OCCURRENCES] {
            let index = opened(index_with_common_threshold(&text, threshold), &text);
            let table = index.parts(&text).unwrap();
            // The first parts are the likeliest to be common.
            let choices = table.all().len().min(40) as u32;
            let members: IdSet = chosen.iter().map(|number| number % choices).collect();
            prop_assert_eq!(ancestors(&table, &members), naive_ancestors(&table, &members));
        }
    }

    #[test]
    fn a_speller_writes_what_the_cook_does(entries in vec(entry(), 1..60)) {
        let text = dictionary(&entries).into_bytes();
        let index = opened(version_2(&text), &text);
        let table = index.parts(&text).unwrap();

        for style in styles_of_each_layout() {
            let expected = cooked(&text, style);
            for threshold in [LOW_THRESHOLD, OFFERS_BEFORE_KEEPING] {
                let mut speller = Speller { texts: PartTexts::keeping_after(threshold) };
                prop_assert_eq!(&spelt(&table, &mut speller, style), &expected);
            }
        }
    }
}

#[test]
fn a_part_becomes_common_at_the_real_threshold() {
    for (occurrences, common_parts) in [(MIN_COMMON_OCCURRENCES - 1, 0), (MIN_COMMON_OCCURRENCES, 1)] {
        let text = dictionary_with_one_frequent_part(occurrences);
        let index = opened(version_2(&text), &text);
        let table = index.parts(&text).unwrap();
        assert_eq!(common_part_count(&table), common_parts);

        // Part 0 is 口.
        for members in [0..1, 0..5, 1..5].map(IdSet::from) {
            assert_eq!(ancestors(&table, &members), naive_ancestors(&table, &members));
        }
    }
}

#[test]
fn damage_never_changes_the_ancestors_of_a_common_part_unnoticed() {
    let text = dictionary_with_one_frequent_part(2 * LOW_THRESHOLD);
    let sound_bytes = index_with_common_threshold(&text, LOW_THRESHOLD);
    let sound_index = opened(sound_bytes.clone(), &text);
    let sound_table = sound_index.parts(&text).unwrap();
    assert_eq!(common_part_count(&sound_table), 1);

    let members = IdSet::from(0..2);
    let expected = naive_ancestors(&sound_table, &members);
    for offset in 0..sound_bytes.len() {
        let mut bytes = sound_bytes.clone();
        bytes[offset] ^= 0xFF;
        let Ok(index) = Index::open(bytes, Provenance::File { text: &text, stamp: None }) else {
            continue;
        };
        let found = ancestors(&index.parts(&text).unwrap(), &members);
        assert!(index.is_damaged() || found == expected, "byte {offset}");
    }
}

#[test]
fn a_text_is_kept_at_its_second_offer_from_the_real_threshold_on() {
    let text = dictionary_with_one_frequent_part(1);
    let index = opened(version_2(&text), &text);
    let table = index.parts(&text).unwrap();
    let part = Part { table: &table, id: 0 };

    let mut texts = PartTexts::default();
    for _ in 1..=OFFERS_BEFORE_KEEPING {
        texts.keep(part, 0, b"text", 2);
    }
    assert_eq!(texts.get(part, 0), None);

    texts.keep(part, 0, b"text", 2);
    assert_eq!(texts.get(part, 0), Some((&b"text"[..], 2)));
    assert_eq!(texts.get(part, 1), None);
}

#[test]
fn a_speller_wraps_kept_parts_as_the_cook_does() {
    // The lines grow past the margin, so the recurring part `⿱日⿰月木` doesn't always fit.
    let line = |depth: usize| format!("{}口\n", "⿰⿱日⿰月木".repeat(depth));
    let text = (1..30).map(line).collect::<String>().into_bytes();
    let index = opened(version_2(&text), &text);
    let table = index.parts(&text).unwrap();

    for style in styles_of_each_layout() {
        let mut speller = Speller::default();
        assert_eq!(spelt(&table, &mut speller, style), cooked(&text, style));
        let is_kept = |id| {
            speller.texts.get(Part { table: &table, id }, u64::from(Cook::new(style).indents())).is_some()
        };
        assert!(table.inner().iter().any(is_kept));
    }
}
