mod naive;
mod syntax;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::index::Stages;
use crate::testing::{Model, candidate_lines, dictionary, entry, seeded, with_tree};
use naive::{CONVERSES, Parts, Sequence, Set, World, fixed_point, paths};

/// The operators whose right side a name may recur through.
fn monotone_operators() -> Vec<&'static str> {
    let others = [
        "or",
        "=",
        "contains 2",
        "at left of",
        "at right of",
        "at top of",
        "at bottom of",
        "overlaps",
        "starts",
        "ends",
    ];
    CONVERSES.iter().flat_map(|pair| [pair.0, pair.1]).chain(others).collect()
}

fn word(extra: &[&'static str]) -> BoxedStrategy<Set> {
    select([&["日", "木", "月", "Part", "Part", "Character"][..], extra].concat()).prop_map(Set::Word).boxed()
}

/// `not` takes only sequences with no name in them on its right.
fn sequence(item: BoxedStrategy<Set>, has_name: bool) -> BoxedStrategy<Sequence> {
    let leaf = prop_oneof![3 => item.prop_map(Sequence::Item), u32::from(has_name) => Just(Sequence::Named)];
    let binary = |(left, operator, right)| Sequence::Binary(Box::new(left), operator, Box::new(right));
    let nameless = has_name.then(|| sequence(word(&[]), false));
    leaf.prop_recursive(3, 16, 2, move |inner| {
        prop_oneof![
            5 => (inner.clone(), select(&["then", "then", "then", "with", "or", "or", "="][..]), inner.clone()).prop_map(binary),
            1 => (inner.clone(), Just("not"), nameless.clone().unwrap_or(inner.clone())).prop_map(binary),
            3 => (inner, select(&['*', '+', '?'][..])).prop_map(|(once, mark)| Sequence::Repeat(Box::new(once), mark)),
        ]
    })
    .boxed()
}

fn binary((left, operator, right): (Set, &'static str, Set)) -> Set {
    Set::Binary(Box::new(left), operator, Box::new(right))
}

fn cut(inside: BoxedStrategy<Sequence>) -> impl Strategy<Value = Set> {
    (select(&["row", "column", "row", "column", "word"][..]), inside)
        .prop_map(|(container, inside)| Set::Cut(container, Box::new(inside)))
}

fn set(words: &[&'static str]) -> BoxedStrategy<Set> {
    let opposed = ["not", "not", "contains exactly 1", "contains exactly 0"];
    let operators = [monotone_operators(), opposed.to_vec()].concat();
    let leaf = prop_oneof![4 => word(words), 1 => cut(sequence(word(words), true))];
    leaf.prop_recursive(2, 12, 2, move |inner| {
        prop_oneof![
            8 => (inner.clone(), select(operators.clone()), inner.clone()).prop_map(binary),
            1 => (select(&["first", "2nd", "last"][..]), inner).prop_map(|(ordinal, inner)| Set::Ordinal(ordinal, Box::new(inner))),
        ]
    })
    .boxed()
}

/// A query, with a recursive set and a recursive sequence that it may use.
#[derive(Clone, Debug)]
struct Program {
    named_set: Set,
    named_sequence: Sequence,
    query: Set,
}

fn program(query: impl Strategy<Value = Set>) -> impl Strategy<Value = Program> {
    let items = sequence(word(&[]), false).prop_map(|rest| {
        Sequence::Binary(Box::new(Sequence::Item(Set::Word("Set"))), "with", Box::new(rest))
    });
    let step = prop_oneof![
        (word(&["Set"]), select(monotone_operators()), word(&["Set", "Set"])).prop_map(binary),
        cut(items.boxed())
    ];
    let named_set = (word(&[]), Just("or"), step).prop_map(binary);
    // Without `then` a name may be a set, which is no different to the matcher.
    let named_sequence = (sequence(word(&[]), false), sequence(word(&[]), true))
        .prop_map(|(base, step)| Sequence::Binary(Box::new(base), "or", Box::new(step)));
    (named_set, named_sequence, query).prop_map(|(named_set, named_sequence, query)| Program {
        named_set,
        named_sequence,
        query,
    })
}

impl Program {
    fn text(&self) -> String {
        format!(
            "Set is {}; Sequence is {}; {}",
            self.named_set.text(),
            self.named_sequence.text(),
            self.query.text()
        )
    }

    /// The parts' numbers.
    fn expected(&self, root: &Model) -> Vec<usize> {
        let mut world = World {
            root,
            named_sequence: &self.named_sequence,
            named_set: Parts::new(),
            bindings: [root; 2],
        };
        world.named_set = fixed_point(|known: &Parts| {
            world.named_set = known.clone();
            world.set(&self.named_set)
        });
        let choices = |name| if self.query.text().contains(name) { root.subtrees() } else { vec![root] };
        let mut found = Parts::new();
        for x in choices("$x") {
            for y in choices("$y") {
                world.bindings = [x, y];
                found.extend(world.set(&self.query));
            }
        }
        paths(root).iter().enumerate().filter(|(_, path)| found.contains(*path)).map(|(id, _)| id).collect()
    }
}

/// Queries with every kind of operation, for the tests of the searcher.
pub fn any_query() -> impl Strategy<Value = String> {
    let words = [
        &["Set", "`⿰?木`", "`!...日`", "/oon/", "/^[日𠂉]$/", "Sun", "(Part strokes 4)"][..],
        &["$x", "$x", "$y"],
        &["$x"],
    ];
    let query = select(words.to_vec())
        .prop_flat_map(|words| prop_oneof![3 => set(words), 1 => cut(sequence(word(words), true))]);
    let is_own_item = "Own is 日 or (Part then row(Own)); column(Own then Part)".to_owned();
    prop_oneof![100 => program(query).prop_map(|program| program.text()), 1 => Just(is_own_item)]
}

fn read(text: &str) -> ParsedQuery {
    ParsedQuery::of_query(text, &Context::default(), &Library::default())
        .unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

/// By entry.
fn parts_found(query: &Query, entries: &[Model]) -> Vec<Vec<usize>> {
    let mut evaluator = Evaluator::new(query);
    let mut parts_of = |tree: crate::eids::Tree<'_>| {
        let mut parts = Vec::new();
        evaluator.parts(tree, &mut parts).unwrap();
        assert_eq!(evaluator.matches(tree).unwrap(), !parts.is_empty());
        parts
    };
    entries.iter().map(|entry| with_tree(&entry.usual(true), &mut parts_of)).collect()
}

fn agrees_with_naive(program: &Program, entries: &[Model]) -> Result<(), TestCaseError> {
    for (entry, found) in entries.iter().zip(parts_found(&read(&program.text()).query, entries)) {
        prop_assert_eq!(found, program.expected(entry), "{} on {}", program.text(), entry.usual(true));
    }
    Ok(())
}

fn small_entries(count: usize) -> impl Strategy<Value = Vec<Model>> {
    vec(entry(), count)
        .prop_map(|entries| entries.into_iter().filter(|entry| entry.subtrees().len() <= 12).collect())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn derivatives_agree_with_listing_the_cuts(program in program(cut(sequence(word(&[]), true))), entries in small_entries(24)) {
        agrees_with_naive(&program, &entries)?;
    }

    #[test]
    fn relations_agree_with_comparing_each_pair(program in program(set(&["Set"])), entries in small_entries(24)) {
        agrees_with_naive(&program, &entries)?;
    }

    #[test]
    fn variables_agree_with_trying_every_binding(program in program(set(&["$x", "$x", "$y", "$y"])), entries in small_entries(4)) {
        agrees_with_naive(&program, &entries)?;
    }

    #[test]
    fn the_index_never_drops_a_match(program in program(set(&["Set", "$x", "`⿰?木`", "/oon/", "Sun"])), entries in vec(entry(), 60)) {
        let query = read(&program.text()).query;
        let lines = candidate_lines(&dictionary(&entries), &query.need(), Stages::ALL);
        for (line, parts) in parts_found(&query, &entries).iter().enumerate() {
            prop_assert!(parts.is_empty() || lines.contains(&line), "{} on line {}", program.text(), line);
        }
    }

    #[test]
    fn what_explain_prints_reads_back_as_the_same_query(program in program(set(&["Set", "$x", "`⿰?木`"])), entries in vec(entry(), 10)) {
        // Without its brackets it is another query, whose grouping the reader must then decide.
        for text in [program.text(), program.query.text().replace(" (", " ").replace(") ", " "), program.text().replace(") not", "), not")] {
            let Ok(first) = ParsedQuery::of_query(&text, &Context::default(), &Library::default()) else { continue };
            let second = read(&first.explain());
            prop_assert_eq!(second.explain(), first.explain());
            prop_assert!(second.warnings().is_empty());
            prop_assert_eq!(parts_found(&second.query, &entries), parts_found(&first.query, &entries));
        }
    }
}
