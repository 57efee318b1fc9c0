use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::eids::OwnedText;
use crate::index::keys::bloom_mask;
use crate::need::{Feature, Place, Places};
use crate::pattern::{Context, Matcher, Pattern};
use crate::testing::{candidate_lines, dictionary, entry, pattern, seeded, with_tree};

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
