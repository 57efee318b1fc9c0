use proptest::collection::vec;
use proptest::prelude::*;

use super::regex::required_literal;
use super::*;
use crate::eids::Text;
use crate::testing::{Model, entry, pattern, seeded, with_tree};

/// The manual's rules, with no thought for speed.
fn naive(x: &Model, y: &Model) -> bool {
    if let (Some(wanted), Some(head)) = (&x.head, &y.head) {
        return wanted == head;
    }
    match (x.functor.as_str(), &x.children[..]) {
        ("?", []) => true,
        (".", [inner]) => y.subtrees().into_iter().any(|part| naive(inner, part)),
        ("!", [inner]) => !naive(inner, y),
        ("&", [a, b]) => naive(a, y) && naive(b, y),
        ("|", [a, b]) => naive(a, y) || naive(b, y),
        ("*", [inner]) => {
            orders(&inner.children).into_iter().any(|children| naive(&Model { children, ..inner.clone() }, y))
        }
        ("=", [inner]) => {
            inner.head.as_ref().zip(y.head.as_ref()).map_or_else(|| literally(inner, y), |(a, b)| a == b)
        }
        ("@", [inner]) => inner.children.len() == y.children.len() && literally(&flat(inner), &flat(y)),
        ("/", [inner]) => {
            let finds = |regex: &str, text: &str| {
                regex.strip_prefix('^').map_or(text.contains(regex), |start| text.starts_with(start))
            };
            match (&inner.head, &y.head) {
                (Some(regex), Some(head)) => finds(regex, head),
                _ => finds(&inner.functor, &y.functor) && children_match(inner, y),
            }
        }
        _ => literally(x, y),
    }
}

fn literally(x: &Model, y: &Model) -> bool {
    x.functor == y.functor && children_match(x, y)
}

fn children_match(x: &Model, y: &Model) -> bool {
    x.children.len() == y.children.len() && x.children.iter().zip(&y.children).all(|(a, b)| naive(a, b))
}

fn orders(items: &[Model]) -> Vec<Vec<Model>> {
    let starting_with = |first: usize| {
        let rest = [&items[..first], &items[first + 1..]].concat();
        orders(&rest).into_iter().map(move |order| [vec![items[first].clone()], order].concat())
    };
    if items.is_empty() { vec![Vec::new()] } else { (0..items.len()).flat_map(starting_with).collect() }
}

fn flat(node: &Model) -> Model {
    let is_alike =
        |child: &Model| child.functor == node.functor && child.children.len() == node.children.len();
    let items = |child: &Model| if is_alike(child) { flat(child).children } else { vec![child.clone()] };
    Model::new(None, &node.functor, node.children.iter().flat_map(items).collect())
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_matcher_agrees_with_a_naive_one(needle in pattern(), haystacks in vec(entry(), 12)) {
        let (compiled, mut matcher) = (Pattern::new(&needle.spelt_out(), &Context::default()).unwrap(), Matcher::default());
        for haystack in &haystacks {
            let expected: Vec<bool> = haystack.subtrees().into_iter().map(|part| naive(&needle, part)).collect();
            let mut found = vec![false; expected.len()];
            let at_root = with_tree(&haystack.usual(true), |tree| {
                matcher.match_every_node(&compiled, tree, &mut found).unwrap();
                matcher.matches(&compiled, tree).unwrap()
            });
            prop_assert_eq!((at_root, &found), (expected[0], &expected), "{}", haystack.usual(true));
        }
    }

    #[test]
    fn a_regex_that_matches_a_line_alone_matches_it_among_others(
        pieces in vec(r"a|b|[?*+.^$|]|\\[bBAzZWs]|\[\^a\]|\(\?:a\|b\)|\(\?<?!.\)|\(\?<!\\s\)|\(\?-m\)|\(\?>\\W\*\)", 1..6),
        subjects in vec("[ab;]", 1..4),
    ) {
        let Ok(regex) = Regex::new(&pieces.concat()) else { return Ok(()) };
        let lines: String = subjects.iter().map(|subject| format!("{subject}\n")).collect();
        if subjects.iter().any(|subject| regex.is_match(Text::new(subject)).unwrap()) {
            prop_assert!(regex.by_line().is_none_or(|by_line| by_line.may_match(lines.as_bytes())), "{:?}", pieces);
        }
    }

    #[test]
    fn every_match_of_a_regex_has_its_required_literal(
        pieces in vec(r"a|b|ab|ba|[?*+.^$|]|\\b|\\E|\\Q|\[ab\]|\(a\)|\(\?#\)|\(\?i\)|\{0\}|\{0,1\}|\\x61", 1..6),
        subjects in vec("[abA]{2,4}", 30),
    ) {
        let source = pieces.concat();
        for subject in &subjects {
            if Regex::new(&source).is_ok_and(|regex| regex.is_match(Text::new(subject)).unwrap()) {
                prop_assert!(subject.contains(required_literal(&source)), "{} {}", source, subject);
            }
        }
    }
}

#[test]
fn plain_regexes_have_a_required_literal() {
    let found = ["femoral", r"\bthigh bones?\b", "^a.*long+", "a|b", "(?i)word"].map(required_literal);
    assert_eq!(found, ["femoral", "thigh bone", "lon", "", ""]);
}

#[test]
fn nested_anywhere_looks_at_each_pair_of_nodes_once() {
    let compiled = Pattern::new(&("...*⿰?".repeat(30) + "月"), &Context::default()).unwrap();
    let mut matcher = Matcher::default();
    let size = with_tree(&("⿰日".repeat(200) + "日"), |tree| {
        assert!(!matcher.matches(&compiled, tree).unwrap());
        tree.size() as u64
    });
    assert!((1..=30 * 2 * size).contains(&matcher.counts.checks), "{:?}", matcher.counts);
}
