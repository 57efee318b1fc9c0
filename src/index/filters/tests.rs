use proptest::collection::vec;
use proptest::prelude::*;

use super::bdd::Bdd;
use super::format::{Section, VECTOR_BYTES};
use super::keys::{self, Key, Vector, bloom_mask};
use super::lambda::Lambda;
use super::popcount::{self, BATCH};
use super::*;
use crate::eids::{OwnedText, Text};
use crate::need::{Feature, Need, Place, Places};
use crate::pattern::{Context, Matcher, Pattern};
use crate::testing::{candidate_lines, dictionary, entry, index_bytes, pattern, seeded, with_tree};

fn lambda_passes(filter: Lambda, vector: Vector) -> bool {
    popcount::portable(&[vector; BATCH], filter) != 0
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_stage_alone_or_together_drops_a_match(
        needle in pattern(), entries in vec(entry(), 1..60), fold_variants: bool, matches: bool,
    ) {
        let compiled = Pattern::new(&needle.spelt_out(), &Context { fold_variants, ..Context::default() }).unwrap();
        let (text, need) = (dictionary(&entries), compiled.need(matches, Places::ROOT));
        let is_wanted = |line: &usize| with_tree(&entries[*line].usual(true), |tree| Matcher::default().matches(&compiled, tree).unwrap()) == matches;
        let wanted: Vec<usize> = (0..entries.len()).filter(is_wanted).collect();

        for (lambda, bdd) in [(false, false), (true, false), (false, true), (true, true)] {
            let lines = candidate_lines(&text, &need, Stages { lambda, bdd });
            prop_assert!(wanted.iter().all(|line| lines.contains(line)), "{}", need);
        }

        let index = Index::open(index_bytes(text.as_bytes()), Source::Trusted).unwrap();
        let (lambda, bdd) = (Lambda::new(&need), Bdd::new(&need));
        for &line in &wanted {
            let vector = Vector::from_le_bytes(index.items::<VECTOR_BYTES>(Section::Vectors).get(line).unwrap());
            prop_assert!(lambda_passes(lambda, vector) && bdd.passes(vector), "{}", need);
        }
    }

    #[test]
    fn each_vector_path_agrees_with_the_portable_one(vectors in vec(any::<u128>(), BATCH), masks: [u128; 2], slack in 0..8u32) {
        let (vectors, mask) = (vectors.try_into().unwrap(), masks[0] & masks[1]);
        for least in [0, (mask.count_ones() / 2 + slack).saturating_sub(4), 129] {
            let filter = Lambda { mask, least };
            for kernel in popcount::kernels() {
                prop_assert_eq!(kernel(&vectors, filter), popcount::portable(&vectors, filter));
            }
        }
    }
}

fn head(c: char) -> Feature {
    Feature::Head(OwnedText::Char(c))
}

#[test]
fn both_filters_turn_entries_away() {
    let entries: String = ('一'..='亿').map(|c| format!("【{c}】⿱⿰{c}{c}日\n")).collect();
    let lines_after =
        |need: &Need, lambda, bdd| candidate_lines(&entries, need, Stages { lambda, bdd }).len();
    // The lists know nothing of headless nodes, so this is all up to the vectors.
    let need = Need::has(Feature::Headless, Places::ROOT);
    assert_eq!(lines_after(&need, false, false), 192);
    assert!(lines_after(&need, true, false) < 20 && lines_after(&need, false, true) < 20);
}

#[test]
fn a_large_bdd_is_cut_down_and_stays_sound() {
    let pairs: Vec<[Feature; 2]> = ('一'..'丨').zip('木'..).map(|(a, b)| [head(a), head(b)]).collect();
    let both = |pair: &[Feature; 2]| Need::all(pair.clone().map(|feature| Need::has(feature, Places::ALL)));
    for count in [1, 3, 6, 40] {
        let bdd = Bdd::new(&Need::any(pairs[..count].iter().map(both)));
        assert!(bdd.size() <= 1000 && (count > 1 || !bdd.passes(0)));
        assert!(
            pairs[..count]
                .iter()
                .all(|[a, b]| bdd.passes(bloom_mask(a, Place::First) | bloom_mask(b, Place::Deep)))
        );
    }
}

/// Entries are printed on the word of these keys alone.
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
    let has_part = |line: &usize| line.is_multiple_of(20_011) || (line % 1000 < 90 && line.is_multiple_of(3));
    let text: String = (0..70_000).map(|line| if has_part(&line) { "⿰日月\n" } else { "木\n" }).collect();
    let index = Index::open(index_bytes(text.as_bytes()), Source::Trusted).unwrap();
    let narrowed = postings::narrow(&index, &Need::has(head('月'), Places::ALL)).unwrap();
    assert!(narrowed.entries.into_entries().map(|entry| entry as usize).eq((0..70_000).filter(has_part)));
}
