//! Property tests of the evaluator, of a query's needs, and of `--explain`.

use proptest::collection::vec;
use proptest::prelude::*;

use super::naive::NaiveQuery;
use super::strategies::{cut, set, small_entries, with_names};
use super::{parse, try_parse};
use crate::matching::query::eval::Evaluator;
use crate::matching::query::program::Query;
use crate::model::eids::{NodeId, Tree};
use crate::model::index::FilterStages;
use crate::testing::{Model, candidate_lines, dictionary, entry, seeded, with_tree};

/// Returns the parts that the evaluator finds in each entry.
fn parts_found(query: &Query, entries: &[Model]) -> Vec<Vec<NodeId>> {
    let mut evaluator = Evaluator::new(query);
    let mut parts_of = |tree: Tree<'_>| {
        let mut parts = Vec::new();
        evaluator.parts(tree, &mut parts).unwrap();
        assert_eq!(evaluator.matches(tree).unwrap(), !parts.is_empty());
        parts
    };
    entries.iter().map(|entry| with_tree(&entry.usual(true), &mut parts_of)).collect()
}

fn agrees_with_naive(query: &NaiveQuery, entries: &[Model]) -> Result<(), TestCaseError> {
    let text = query.text();
    let found_by_entry = parts_found(&parse(&text).query, entries);
    for (entry, found) in entries.iter().zip(found_by_entry) {
        prop_assert_eq!(found, query.expected_parts(entry), "{} on {}", text, entry.usual(true));
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn derivatives_agree_with_listing_the_cuts(query in with_names(cut(&[])), entries in small_entries(24)) {
        agrees_with_naive(&query, &entries)?;
    }

    #[test]
    fn relations_agree_with_comparing_each_pair(
        query in with_names(set(&["Set"])),
        entries in small_entries(24),
    ) {
        agrees_with_naive(&query, &entries)?;
    }

    #[test]
    fn variables_agree_with_trying_every_binding(
        query in with_names(set(&["$x", "$x", "$y", "$y"])),
        entries in small_entries(4),
    ) {
        agrees_with_naive(&query, &entries)?;
    }

    #[test]
    fn the_index_never_drops_a_match(
        query in with_names(set(&["Set", "$x", "`⿰?木`", "/oon/", "Sun"])),
        entries in vec(entry(), 60),
    ) {
        let text = query.text();
        let compiled = parse(&text).query;
        let candidates = candidate_lines(&dictionary(&entries), &compiled.requirement(), FilterStages::ALL);
        for (line, parts) in parts_found(&compiled, &entries).iter().enumerate() {
            prop_assert!(parts.is_empty() || candidates.contains(&line), "{} on line {}", text, line);
        }
    }

    #[test]
    fn what_explain_prints_reads_back_as_the_same_query(
        query in with_names(set(&["Set", "$x", "`⿰?木`"])),
        entries in vec(entry(), 10),
    ) {
        // Each of these is another query, whose grouping the parser must decide.
        let without_brackets = query.body.text().replace(" (", " ").replace(") ", " ");
        let with_commas = query.text().replace(") not", "), not");

        for text in [query.text(), without_brackets, with_commas] {
            let Ok(first) = try_parse(&text) else { continue };
            let second = parse(&first.explain());
            prop_assert_eq!(second.explain(), first.explain());
            prop_assert!(second.warnings().is_empty());
            prop_assert_eq!(parts_found(&second.query, &entries), parts_found(&first.query, &entries));
        }
    }
}
