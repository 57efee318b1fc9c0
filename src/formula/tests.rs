//! Compares solved formulas with the tree matcher and the query evaluator, which define a match.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::limits::{FormulaLimits, GaveUp};
use super::{Bound, Formulas};
use crate::index::Index;
use crate::index::tests::{opened, version_2};
use crate::pattern::{Context, Matcher, Pattern};
use crate::query::tests::any_query;
use crate::query::{Evaluator, Library, ParsedQuery, Query};
use crate::testing::{Model, dictionary, entry, pattern, seeded, with_tree};

/// Low enough that the small cases of the property tests fall on both sides of each threshold.
const LOWERED: FormulaLimits = FormulaLimits {
    max_pattern_depth: 4,
    max_associative_items: 4,
    max_formulas: 40,
    max_cached_bytes: 64,
    few_parts: 2,
    heads_per_batch: 3,
    first_round: 2,
    inner_parts_per_entry: usize::MAX,
    parts_per_batch: 5,
    entries_per_job: 7,
    sifted_roots_per_job: 11,
    max_listed_nodes: 30,
    max_shared_lanes: 6,
};

/// A dictionary with one entry a line, and its index.
struct Indexed {
    text: String,
    index: Index,
}

impl Indexed {
    fn new(text: String) -> Indexed {
        let index = opened(version_2(text.as_bytes()), text.as_bytes());
        Indexed { text, index }
    }

    /// Whether the bound allows each entry.
    fn allowed(&self, formulas: &Formulas<'_>, bound: Bound) -> Result<Vec<bool>, GaveUp> {
        let table = self.index.parts(self.text.as_bytes()).unwrap();
        let roots = formulas.solve(bound, &table)?;
        Ok(table.roots().iter().map(|root| roots.contains(root)).collect())
    }

    /// Checks the bound and its negation against `matches`, which has the right answer for each entry.
    fn check(&self, formulas: &mut Formulas<'_>, bound: Bound, matches: &[bool]) -> Result<(), GaveUp> {
        let fails: Vec<bool> = matches.iter().map(|matches| !matches).collect();
        let negation = formulas.not(bound);

        for (bound, expected) in [(bound, matches), (negation, &fails)] {
            let allowed = self.allowed(formulas, bound)?;
            assert_eq!(allowed.len(), expected.len());
            for (number, line) in self.text.lines().enumerate() {
                let limits = formulas.limits();
                if bound.is_exact {
                    assert_eq!(allowed[number], expected[number], "{line} with {limits:?}");
                } else {
                    assert!(allowed[number] || !expected[number], "{line} is lost with {limits:?}");
                }
            }
        }
        Ok(())
    }

    /// Checks the pattern's formula against the matcher, and returns its bound.
    fn check_pattern(&self, pattern: &Pattern, limits: FormulaLimits) -> Result<Bound, GaveUp> {
        let mut matcher = Matcher::default();
        let is_match = |line| with_tree(line, |tree| matcher.matches(pattern, tree).unwrap());
        let matches: Vec<bool> = self.text.lines().map(is_match).collect();

        let mut formulas = Formulas::with_limits(limits);
        let bound = formulas.pattern(pattern);
        self.check(&mut formulas, bound, &matches)?;
        Ok(bound)
    }

    /// Checks the query's formula against the evaluator, and returns its bound.
    fn check_query(&self, query: &Query, limits: FormulaLimits) -> Result<Bound, GaveUp> {
        let mut evaluator = Evaluator::new(query);
        let is_match = |line| with_tree(line, |tree| evaluator.matches(tree).unwrap());
        let matches: Vec<bool> = self.text.lines().map(is_match).collect();

        let mut formulas = Formulas::with_limits(limits);
        let bound = formulas.query(query);
        self.check(&mut formulas, bound, &matches)?;
        Ok(bound)
    }
}

fn compile_pattern(text: &str, fold_variants: bool) -> Pattern {
    Pattern::new(text, &Context { fold_variants, ..Context::default() }).unwrap()
}

fn compile_query(text: &str, fold_variants: bool) -> Query {
    let context = Context { fold_variants, ..Context::default() };
    ParsedQuery::from_query(text, &context, &Library::default()).unwrap().query
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_patterns_formula_agrees_with_the_matcher(
        needle in pattern(),
        entries in vec(entry(), 1..80),
        fold_variants: bool,
    ) {
        let indexed = Indexed::new(dictionary(&entries));
        let pattern = compile_pattern(&needle.spelt_out(), fold_variants);
        for limits in [LOWERED, FormulaLimits::default()] {
            indexed.check_pattern(&pattern, limits).unwrap();
        }
    }

    #[test]
    fn a_querys_formula_agrees_with_the_evaluator(
        text in any_query(),
        entries in vec(entry(), 1..50),
        fold_variants: bool,
    ) {
        let indexed = Indexed::new(dictionary(&entries));
        let query = compile_query(&text, fold_variants);
        for limits in [LOWERED, FormulaLimits::default()] {
            // The solver is allowed to give up, but proptest fails if it rejects too many cases.
            let gave_up = indexed.check_query(&query, limits).is_err();
            prop_assume!(!gave_up);
        }
    }
}

/// A dictionary with more roots than the real `few_parts`, and many batches of heads.
fn large_dictionary() -> Indexed {
    let count = 2 * FormulaLimits::default().few_parts;
    let mut runner = TestRunner::deterministic();
    let mut entries: Vec<Model> = vec(entry(), count).new_tree(&mut runner).unwrap().current();
    // Distinct heads, so that a regex matches in some batches and not in others.
    for (entry, head) in entries.iter_mut().step_by(2).zip('一'..) {
        entry.head = Some(head.to_string());
    }
    Indexed::new(dictionary(&entries))
}

#[test]
fn a_large_table_is_solved_exactly_with_the_real_limits() {
    let indexed = large_dictionary();
    let limits = FormulaLimits::default();
    for text in ["/<^[丁乙仁]$>;", "/<日月>;", "/(oon)", ".../(^su)", "...!⿰??", "&丁...!日", "...*⿱木?"]
    {
        let bound = indexed.check_pattern(&compile_pattern(text, false), limits).unwrap();
        assert!(bound.is_exact, "{text}");
    }
    for text in ["/^[丁乙𠂉]$/", "/oon/", "contains 2 (Part strokes 4)", "row($x then $x)", "日 left of 木"]
    {
        let bound = indexed.check_query(&compile_query(text, false), limits).unwrap();
        assert!(bound.is_exact, "{text}");
    }
}

/// A row of `length` 日, bracketed to the right, so that its last `⿰` is `length - 2` levels down.
fn row_of(length: usize) -> String {
    "⿰日".repeat(length - 1) + "日"
}

fn rows_up_to(longest: usize) -> Indexed {
    Indexed::new((1..=longest).map(|length| row_of(length) + "\n").collect())
}

#[test]
fn a_pattern_is_exact_down_to_the_greatest_depth() {
    for limits in [FormulaLimits { max_formulas: usize::MAX, ..LOWERED }, FormulaLimits::default()] {
        let longest_exact = limits.max_pattern_depth + 2;
        let indexed = rows_up_to(longest_exact + 2);
        for length in [longest_exact, longest_exact + 1] {
            let bound = indexed.check_pattern(&compile_pattern(&row_of(length), false), limits).unwrap();
            assert_eq!(bound.is_exact, length == longest_exact);
        }
    }
}

#[test]
fn an_associative_pattern_is_exact_up_to_the_most_items() {
    for limits in [FormulaLimits { max_formulas: usize::MAX, ..LOWERED }, FormulaLimits::default()] {
        let longest_exact = limits.max_associative_items;
        let indexed = rows_up_to(longest_exact + 2);
        for length in [longest_exact, longest_exact + 1] {
            let bracketed_left = format!("@{}{}", "⿰".repeat(length - 1), "日".repeat(length));
            let bound = indexed.check_pattern(&compile_pattern(&bracketed_left, false), limits).unwrap();
            assert_eq!(bound.is_exact, length == longest_exact);
        }
    }
}
