//! The filters may let too much through, but must never turn away a match.

use proptest::collection::vec;
use proptest::prelude::*;

use super::bdd::Bdd;
use super::bits::feature_mask;
use super::filters::FilterStages;
use crate::matching::pattern::{Matcher, Pattern};
use crate::model::eids::OwnedText;
use crate::model::requirement::{Feature, Position, Positions, Requirement};
use crate::testing::{Model, candidate_lines, dictionary, entry, pattern, seeded, with_tree};

const NEITHER: FilterStages = FilterStages { lambda: false, bdd: false };
const LAMBDA_ONLY: FilterStages = FilterStages { lambda: true, bdd: false };
const BDD_ONLY: FilterStages = FilterStages { lambda: false, bdd: true };

fn is_match(pattern: &Pattern, entry: &Model) -> bool {
    with_tree(&entry.usual(true), |tree| Matcher::default().matches(pattern, tree).unwrap())
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_stage_alone_or_together_drops_a_match(
        needle in pattern(),
        entries in vec(entry(), 1..60),
        fold_variants: bool,
        wants_matches: bool,
    ) {
        let context = crate::testing::context(fold_variants);
        let compiled = Pattern::new(&needle.spelt_out(), &context).unwrap();
        let requirement = compiled.requirement(wants_matches, Positions::ROOT);
        let text = dictionary(&entries);
        let is_wanted = |&line: &usize| is_match(&compiled, &entries[line]) == wants_matches;
        let wanted: Vec<usize> = (0..entries.len()).filter(is_wanted).collect();

        for stages in [NEITHER, LAMBDA_ONLY, BDD_ONLY, FilterStages::ALL] {
            let lines = candidate_lines(&text, &requirement, stages);
            prop_assert!(wanted.iter().all(|line| lines.contains(line)), "{}", requirement);
        }
    }
}

#[test]
fn both_filters_turn_entries_away() {
    let entries: String = ('一'..='亿').map(|c| format!("【{c}】⿱⿰{c}{c}日\n")).collect();
    let requirement = Requirement::has(Feature::Headless, Positions::ROOT);
    let lines_after = |stages| candidate_lines(&entries, &requirement, stages).len();

    assert_eq!(lines_after(NEITHER), 192);
    assert!(lines_after(LAMBDA_ONLY) < 20);
    assert!(lines_after(BDD_ONLY) < 20);
}

#[test]
fn a_large_bdd_is_cut_down_and_stays_sound() {
    let head = |c: char| Feature::Head(OwnedText::Char(c));
    let pairs: Vec<[Feature; 2]> = ('一'..'丨').zip('木'..).map(|(a, b)| [head(a), head(b)]).collect();
    let both = |pair: &[Feature; 2]| {
        Requirement::all(pair.clone().map(|feature| Requirement::has(feature, Positions::ALL)))
    };

    for count in [1, 3, 6, 40] {
        let alternatives = &pairs[..count];
        let bdd = Bdd::new(&Requirement::any(alternatives.iter().map(both)));

        assert!(bdd.size() <= 1000);
        if count == 1 {
            assert!(!bdd.passes(0));
        }
        for [a, b] in alternatives {
            assert!(bdd.passes(feature_mask(a, Position::First) | feature_mask(b, Position::Deep)));
        }
    }
}
