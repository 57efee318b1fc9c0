//! Compares solved predicates with the tree matcher and the query evaluator, and the runner on the table
//! with the naive evaluator.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::predicate::{Bound, GaveUp, PredicateLimits, Predicates};
use crate::matching::pattern::{Matcher, Pattern};
use crate::matching::query::tests::strategies::{
    any_query, query_with_variables, set, small_entries, with_names,
};
use crate::matching::query::{Evaluator, Library, ParsedQuery, Query};
use crate::model::eids::Tree;
use crate::model::index::tests::{index_with_common_threshold, opened};
use crate::model::index::{Index, NodeNumber};
use crate::testing::{Model, dictionary, entry, pattern, seeded, with_tree};

/// Low enough that the small cases of the property tests fall on both sides of each threshold.
const LOWERED: PredicateLimits = PredicateLimits {
    max_pattern_depth: 4,
    max_associative_items: 4,
    max_predicates: 40,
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

/// The real limits, except that even a small table is sifted.
fn always_sifting() -> PredicateLimits {
    PredicateLimits { few_parts: 0, inner_parts_per_entry: usize::MAX, ..PredicateLimits::default() }
}

/// A part that occurs this often is a common one, so that a small table has parts of both kinds.
const COMMON_OCCURRENCES: usize = 12;

/// A dictionary with one entry a line, and its index.
struct Indexed {
    text: String,
    index: Index,
}

impl Indexed {
    fn new(text: String) -> Indexed {
        let index = opened(index_with_common_threshold(text.as_bytes(), COMMON_OCCURRENCES), text.as_bytes());
        Indexed { text, index }
    }

    /// Whether the bound allows each entry.
    fn allowed(&self, predicates: &Predicates<'_>, bound: Bound) -> Result<Vec<bool>, GaveUp> {
        let table = self.index.parts(self.text.as_bytes()).unwrap();
        let roots = predicates.solve(bound, &table)?;
        Ok(table.roots().iter().map(|root| roots.contains(root)).collect())
    }

    /// Checks the bound and its negation against `matches`, which has the right answer for each entry.
    fn check(&self, predicates: &mut Predicates<'_>, bound: Bound, matches: &[bool]) -> Result<(), GaveUp> {
        let fails: Vec<bool> = matches.iter().map(|matches| !matches).collect();
        if bound.is_exact {
            self.check_first(predicates, bound, matches)?;
        }
        let negation = predicates.not(bound);

        for (bound, expected) in [(bound, matches), (negation, &fails)] {
            let allowed = self.allowed(predicates, bound)?;
            assert_eq!(allowed.len(), expected.len());
            for (number, line) in self.text.lines().enumerate() {
                let limits = predicates.limits();
                if bound.is_exact {
                    assert_eq!(allowed[number], expected[number], "{line} with {limits:?}");
                } else {
                    assert!(allowed[number] || !expected[number], "{line} is lost with {limits:?}");
                }
            }
        }
        Ok(())
    }

    /// Checks that a search for only a few entries finds the first ones.
    fn check_first(&self, predicates: &Predicates<'_>, bound: Bound, matches: &[bool]) -> Result<(), GaveUp> {
        const WANTED: usize = 3;
        let table = self.index.parts(self.text.as_bytes()).unwrap();
        let roots = predicates.solve_first(bound, &table, WANTED)?;

        let found: Vec<usize> = roots.iter().map(|root| table.entry_of(root) as usize).take(WANTED).collect();
        let expected: Vec<usize> = (0..matches.len()).filter(|&entry| matches[entry]).take(WANTED).collect();
        assert_eq!(found, expected);
        Ok(())
    }

    /// The nodes that are listed for a query in each entry, by their numbers in reading order.
    fn listed_nodes(&self, query: &Query, limits: PredicateLimits) -> Result<Vec<Vec<usize>>, GaveUp> {
        let table = self.index.parts(self.text.as_bytes()).unwrap();
        let mut predicates = Predicates::with_limits(limits);
        let whole = predicates.query_without_sieves(query).ok_or(GaveUp)?;
        let found = predicates.find_nodes(&whole, &table, &table.roots())?;

        let nodes_of = |(root, line)| {
            with_tree(line, |tree| found.in_entry(root).iter().map(|&place| node_at(tree, place)).collect())
        };
        Ok(table.roots().iter().zip(self.text.lines()).map(nodes_of).collect())
    }

    /// Checks the nodes that are listed for a query against the evaluator's.
    fn check_nodes(&self, query: &Query, limits: PredicateLimits) -> Result<(), GaveUp> {
        let mut evaluator = Evaluator::new(query);
        for (listed, line) in self.listed_nodes(query, limits)?.into_iter().zip(self.text.lines()) {
            let mut nodes = Vec::new();
            with_tree(line, |tree| evaluator.parts(tree, &mut nodes).unwrap());
            assert_eq!(listed, nodes, "{line}");
        }
        Ok(())
    }

    /// Checks the pattern's predicate against the matcher, and returns its bound.
    fn check_pattern(&self, pattern: &Pattern, limits: PredicateLimits) -> Result<Bound, GaveUp> {
        let mut matcher = Matcher::default();
        let is_match = |line| with_tree(line, |tree| matcher.matches(pattern, tree).unwrap());
        let matches: Vec<bool> = self.text.lines().map(is_match).collect();

        let mut predicates = Predicates::with_limits(limits);
        let bound = predicates.pattern(pattern);
        self.check(&mut predicates, bound, &matches)?;
        Ok(bound)
    }

    /// Checks the query's predicate against the evaluator, and returns its bound.
    fn check_query(&self, query: &Query, limits: PredicateLimits) -> Result<Bound, GaveUp> {
        let mut evaluator = Evaluator::new(query);
        let is_match = |line| with_tree(line, |tree| evaluator.matches(tree).unwrap());
        let matches: Vec<bool> = self.text.lines().map(is_match).collect();

        let mut predicates = Predicates::with_limits(limits);
        let bound = predicates.query(query);
        self.check(&mut predicates, bound, &matches)?;
        Ok(bound)
    }
}

/// The number that a parsed tree has for the node at a place.
fn node_at(tree: Tree<'_>, place: usize) -> usize {
    NodeNumber(place).path().fold(0, |node, position| tree.children(node).nth(position).unwrap())
}

fn compile_pattern(text: &str, fold_variants: bool) -> Pattern {
    Pattern::new(text, &crate::testing::context(fold_variants)).unwrap()
}

fn compile_query(text: &str, fold_variants: bool) -> Query {
    let context = crate::testing::context(fold_variants);
    ParsedQuery::from_query(text, &context, &Library::default()).unwrap().query
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_patterns_predicate_agrees_with_the_matcher(
        needle in pattern(),
        entries in vec(entry(), 1..80),
        fold_variants: bool,
    ) {
        let indexed = Indexed::new(dictionary(&entries));
        let pattern = compile_pattern(&needle.spelt_out(), fold_variants);
        for limits in [LOWERED, PredicateLimits::default()] {
            indexed.check_pattern(&pattern, limits).unwrap();
        }
    }

    #[test]
    fn a_querys_predicate_agrees_with_the_evaluator(
        text in any_query(),
        entries in vec(entry(), 1..50),
        fold_variants: bool,
    ) {
        let indexed = Indexed::new(dictionary(&entries));
        let query = compile_query(&text, fold_variants);
        for limits in [LOWERED, PredicateLimits::default()] {
            // The solver is allowed to give up, but proptest fails if it rejects too many cases.
            let gave_up = indexed.check_query(&query, limits).is_err();
            prop_assume!(!gave_up);
        }
    }

    #[test]
    fn variables_in_lanes_agree_with_the_evaluator(
        text in query_with_variables(),
        entries in vec(entry(), 1..60),
        fold_variants: bool,
    ) {
        let indexed = Indexed::new(dictionary(&entries));
        let query = compile_query(&text, fold_variants);
        for limits in [LOWERED, always_sifting(), PredicateLimits::default()] {
            let bound = indexed.check_query(&query, limits).unwrap();
            prop_assert!(bound.is_exact);
        }
    }

    #[test]
    fn listed_nodes_are_those_that_the_evaluator_finds(
        text in prop_oneof![any_query(), query_with_variables()],
        entries in vec(entry(), 1..30),
        fold_variants: bool,
        job_size in select(&[1, 7, 100][..]),
    ) {
        let indexed = Indexed::new(dictionary(&entries));
        let limits = PredicateLimits { entries_per_job: job_size, ..PredicateLimits::default() };
        let gave_up = indexed.check_nodes(&compile_query(&text, fold_variants), limits).is_err();
        prop_assume!(!gave_up);
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn listed_nodes_are_those_that_the_definitions_give(
        query in with_names(set(&["Set", "$x", "$y"])),
        entries in small_entries(8),
    ) {
        prop_assume!(!entries.is_empty());
        let text = query.text();
        let indexed = Indexed::new(dictionary(&entries));
        let listed = indexed.listed_nodes(&compile_query(&text, false), PredicateLimits::default()).unwrap();
        let expected: Vec<_> = entries.iter().map(|entry| query.expected_parts(entry)).collect();
        prop_assert_eq!(listed, expected, "{} on {}", text, indexed.text);
    }
}

/// A parsed tree has a new symbol for each use of a long functor.
#[test]
fn parts_with_the_same_long_functor_are_equal() {
    let indexed = Indexed::new("⿰[ab]日月[ab]日月\n⿰[ab]日月[cd]日月\n".into());
    let query = compile_query("Character = row($x then $x)", false);
    assert_eq!(indexed.listed_nodes(&query, PredicateLimits::default()).unwrap(), [vec![0], vec![]]);
    indexed.check_nodes(&query, PredicateLimits::default()).unwrap();
}

#[test]
fn no_more_nodes_are_listed_than_the_limit_allows() {
    let query = compile_query("$x", false);
    let entry_of_three_nodes = "⿰日月\n";
    let most_entries = LOWERED.max_listed_nodes / 3;
    assert!(Indexed::new(entry_of_three_nodes.repeat(most_entries)).check_nodes(&query, LOWERED).is_ok());
    assert!(
        Indexed::new(entry_of_three_nodes.repeat(most_entries + 1)).check_nodes(&query, LOWERED).is_err()
    );
}

#[test]
fn a_root_with_no_head_can_equal_a_part_inside_it() {
    let indexed = Indexed::new("⿰<日>⿰日月月\n⿰<木>⿰日月月\n".repeat(2));
    let query = compile_query("Character = $x, contains ($x not Character)", false);
    for limits in [LOWERED, always_sifting(), PredicateLimits::default()] {
        indexed.check_query(&query, limits).unwrap();
    }
}

/// Each entry has more different parts than one block of bindings covers, and few of them twice.
#[test]
fn variables_reach_every_part_of_a_large_entry() {
    let parts: Vec<char> = ('一'..).take(70).collect();
    let row = |parts: &[char]| parts.iter().map(|part| format!("⿰{part}")).collect::<String>() + "心";
    let mut text = String::new();
    for pair in parts.windows(2).step_by(9) {
        for (top, bottom) in [(pair[0], pair[1]), (pair[1], pair[0]), ('日', '月')] {
            text += &format!("⿴{}⿱{top}{bottom}\n", row(&parts));
        }
    }

    let indexed = Indexed::new(text);
    for text in [
        "contains ($x left of Part), contains ($x above Part)",
        "contains ($x just left of $y), contains ($y above $x)",
    ] {
        let query = compile_query(text, false);
        indexed.check_query(&query, LOWERED).unwrap();
        indexed.check_query(&query, PredicateLimits::default()).unwrap();
    }
}

#[test]
fn what_no_root_can_be_is_known_without_solving() {
    for text in
        ["Character left of $x", "Character = ($x above $x)", "Part above Character", "row(Character+)"]
    {
        let query = compile_query(text, false);
        assert_eq!(Predicates::default().query(&query), Bound::NOTHING, "{text}");
    }
}

/// A dictionary with more roots than the real `few_parts`, and many batches of heads.
fn large_dictionary() -> Indexed {
    let count = 2 * PredicateLimits::default().few_parts;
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
    let limits = PredicateLimits::default();
    for text in ["/<^[丁乙仁]$>;", "/<日月>;", "/(oon)", ".../(^su)", "...!⿰??", "&丁...!日", "...*⿱木?"]
    {
        let bound = indexed.check_pattern(&compile_pattern(text, false), limits).unwrap();
        assert!(bound.is_exact, "{text}");
    }
    for text in [
        "/^[丁乙𠂉]$/",
        "/oon/",
        "contains 2 (Part strokes 4)",
        "日 left of 木",
        "日 left of (Part above 木)",
        "3rd 日",
        "row($x then $x)",
        "contains exactly 2 $x",
        "contains ($x left of $y), contains ($y above $x)",
    ] {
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
    for limits in [PredicateLimits { max_predicates: usize::MAX, ..LOWERED }, PredicateLimits::default()] {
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
    for limits in [PredicateLimits { max_predicates: usize::MAX, ..LOWERED }, PredicateLimits::default()] {
        let longest_exact = limits.max_associative_items;
        let indexed = rows_up_to(longest_exact + 2);
        for length in [longest_exact, longest_exact + 1] {
            let bracketed_left = format!("@{}{}", "⿰".repeat(length - 1), "日".repeat(length));
            let bound = indexed.check_pattern(&compile_pattern(&bracketed_left, false), limits).unwrap();
            assert_eq!(bound.is_exact, length == longest_exact);
        }
    }
}
