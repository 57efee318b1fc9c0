//! Random queries for the property tests.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::naive::{CONVERSES, NaiveQuery, SequenceExpr, SetExpr};
use crate::testing::{Model, entry};

/// Returns the operators whose right side a name may recur through.
fn monotone_operators() -> Vec<&'static str> {
    let mut operators = Vec::new();
    for (relation, converse) in CONVERSES {
        operators.extend([relation, converse]);
    }
    operators.extend(["or", "=", "contains 2"]);
    operators.extend(["at left of", "at right of", "at top of", "at bottom of"]);
    operators.extend(["overlaps", "starts", "ends"]);
    operators
}

/// Picks one of the usual primaries, or one of the `extra` ones. Listing one twice doubles its odds.
pub fn primary(extra: &[&'static str]) -> BoxedStrategy<SetExpr> {
    let mut primaries = vec!["日", "木", "月", "Part", "Part", "Character"];
    primaries.extend(extra);
    select(primaries).prop_map(SetExpr::Primary).boxed()
}

fn binary_set((left, operator, right): (SetExpr, &'static str, SetExpr)) -> SetExpr {
    SetExpr::Binary(Box::new(left), operator, Box::new(right))
}

fn binary_sequence((left, operator, right): (SequenceExpr, &'static str, SequenceExpr)) -> SequenceExpr {
    SequenceExpr::Binary(Box::new(left), operator, Box::new(right))
}

/// Makes a sequence of `item`s, which may use the name `Sequence` if `has_name` is set.
fn sequence(item: BoxedStrategy<SetExpr>, has_name: bool) -> BoxedStrategy<SequenceExpr> {
    let leaf = prop_oneof![
        3 => item.prop_map(SequenceExpr::Item),
        u32::from(has_name) => Just(SequenceExpr::Named),
    ];
    // A name may not recur through the right side of `not`.
    let nameless = if has_name { Some(nameless_sequence()) } else { None };

    let sequences = leaf.prop_recursive(3, 16, 2, move |inner| {
        let operator = select(&["then", "then", "then", "with", "or", "or", "="][..]);
        let excluded = nameless.clone().unwrap_or(inner.clone());
        let mark = select(&['*', '+', '?'][..]);
        prop_oneof![
            5 => (inner.clone(), operator, inner.clone()).prop_map(binary_sequence),
            1 => (inner.clone(), Just("not"), excluded).prop_map(binary_sequence),
            3 => (inner, mark).prop_map(|(once, mark)| SequenceExpr::Repeat(Box::new(once), mark)),
        ]
    });
    sequences.boxed()
}

fn nameless_sequence() -> BoxedStrategy<SequenceExpr> {
    sequence(primary(&[]), false)
}

fn cut_of(inside: BoxedStrategy<SequenceExpr>) -> impl Strategy<Value = SetExpr> {
    let container = select(&["row", "column", "row", "column", "word"][..]);
    (container, inside).prop_map(|(container, inside)| SetExpr::Cut(container, Box::new(inside)))
}

/// Makes a row, column or word whose items may include the `extra` primaries.
pub fn cut(extra: &[&'static str]) -> impl Strategy<Value = SetExpr> + use<> {
    cut_of(sequence(primary(extra), true))
}

/// Makes any expression for a set, which may include the `extra` primaries.
pub fn set(extra: &[&'static str]) -> BoxedStrategy<SetExpr> {
    let mut operators = monotone_operators();
    operators.extend(["not", "not", "contains exactly 1", "contains exactly 0"]);

    let leaf = prop_oneof![4 => primary(extra), 1 => cut(extra)];
    let sets = leaf.prop_recursive(2, 12, 2, move |inner| {
        let ordinal = select(&["first", "2nd", "last"][..]);
        prop_oneof![
            8 => (inner.clone(), select(operators.clone()), inner.clone()).prop_map(binary_set),
            1 => (ordinal, inner).prop_map(|(ordinal, inner)| SetExpr::Ordinal(ordinal, Box::new(inner))),
        ]
    });
    sets.boxed()
}

/// Makes the body of the name `Set`: a base case, or a step that may use the name.
fn recursive_set() -> impl Strategy<Value = SetExpr> {
    let by_operator = (primary(&["Set"]), select(monotone_operators()), primary(&["Set", "Set"]));
    let with_name_as_item = nameless_sequence().prop_map(|rest| {
        let name = SequenceExpr::Item(SetExpr::Primary("Set"));
        SequenceExpr::Binary(Box::new(name), "with", Box::new(rest))
    });
    let step = prop_oneof![by_operator.prop_map(binary_set), cut_of(with_name_as_item.boxed())];
    (primary(&[]), Just("or"), step).prop_map(binary_set)
}

/// Makes the body of the name `Sequence`. With no `then` it may turn out to be a set, which is no
/// different to the matcher.
fn recursive_sequence() -> impl Strategy<Value = SequenceExpr> {
    let step = sequence(primary(&[]), true);
    (nameless_sequence(), step)
        .prop_map(|(base, step)| SequenceExpr::Binary(Box::new(base), "or", Box::new(step)))
}

/// Adds definitions of `Set` and `Sequence` to a query's `body`.
pub fn with_names(body: impl Strategy<Value = SetExpr>) -> impl Strategy<Value = NaiveQuery> {
    (recursive_set(), recursive_sequence(), body).prop_map(|(named_set, named_sequence, body)| NaiveQuery {
        named_set,
        named_sequence,
        body,
    })
}

/// Makes the text of queries with every kind of operation, for the tests of the searcher.
pub fn any_query() -> impl Strategy<Value = String> {
    let extra_primaries: Vec<&[&str]> = vec![
        &["Set", "`⿰?木`", "`!...日`", "/oon/", "/^[日𠂉]$/", "Sun", "(Part strokes 4)"],
        &["$x", "$x", "$y"],
        &["$x"],
    ];
    let body = select(extra_primaries).prop_flat_map(|extra| prop_oneof![3 => set(extra), 1 => cut(extra)]);
    let row_that_is_its_own_item = "Own is 日 or (Part then row(Own)); column(Own then Part)".to_owned();
    prop_oneof![
        100 => with_names(body).prop_map(|query| query.text()),
        1 => Just(row_that_is_its_own_item),
    ]
}

/// Makes the text of queries that use up to three variables, and neither of their names.
pub fn query_with_variables() -> impl Strategy<Value = String> {
    // Six uses make a variable as likely as all the usual primaries together.
    let variables: Vec<&[&str]> = vec![
        &["$x"; 6],
        &["$x"; 12],
        &["$x", "$x", "$x", "$y", "$y", "$y"],
        &["$x", "$x", "$y", "$y", "$z", "$z"],
    ];
    let body = select(variables).prop_flat_map(|variables| {
        let cut = cut_of(sequence(primary(variables), false)).boxed();
        let relation = (primary(variables), select(monotone_operators()), primary(variables));
        let simple = prop_oneof![2 => primary(variables), 3 => relation.prop_map(binary_set), 1 => cut];
        let mut operators = monotone_operators();
        operators.extend(["not", "not", "not", "contains 3", "contains exactly 2", "contains exactly 0"]);
        let ordinal = (select(&["first", "2nd", "last"][..]), simple.clone());
        prop_oneof![
            2 => simple.clone(),
            5 => (simple.clone(), select(operators), simple).prop_map(binary_set),
            1 => ordinal.prop_map(|(ordinal, inner)| SetExpr::Ordinal(ordinal, Box::new(inner))),
        ]
    });
    with_names(body).prop_map(|query| query.text())
}

/// The largest entry that the naive evaluator is given, since its time is exponential.
const MAX_NAIVE_NODES: usize = 12;

/// Makes `count` entries, and keeps those that the naive evaluator can manage.
pub fn small_entries(count: usize) -> impl Strategy<Value = Vec<Model>> {
    vec(entry(), count).prop_map(|mut entries| {
        entries.retain(|entry| entry.subtrees().len() <= MAX_NAIVE_NODES);
        entries
    })
}
