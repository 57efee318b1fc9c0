//! Compares the matcher with a naive one, and the shortcuts for regexes with PCRE2's own answers.

use proptest::collection::vec;
use proptest::prelude::*;

use super::context::Context;
use super::matcher::Matcher;
use super::regex::Regex;
use super::regex_source::{required_characters, required_literal};
use super::steps::Pattern;
use crate::model::eids::Text;
use crate::testing::{Model, entry, pattern, seeded, with_tree};

/// Whether the needle matches the node, by the manual's rules and with no thought for speed.
fn naive(needle: &Model, node: &Model) -> bool {
    if let (Some(wanted), Some(head)) = (&needle.head, &node.head) {
        return wanted == head;
    }
    match (needle.functor.as_str(), &needle.children[..]) {
        ("?", []) => true,
        (".", [inner]) => node.subtrees().into_iter().any(|part| naive(inner, part)),
        ("!", [inner]) => !naive(inner, node),
        ("&", [left, right]) => naive(left, node) && naive(right, node),
        ("|", [left, right]) => naive(left, node) || naive(right, node),
        ("*", [inner]) => orders(&inner.children)
            .into_iter()
            .any(|children| naive(&Model { children, ..inner.clone() }, node)),
        ("=", [inner]) => match (&inner.head, &node.head) {
            (Some(wanted), Some(head)) => wanted == head,
            _ => matches_literally(inner, node),
        },
        ("@", [inner]) => {
            inner.children.len() == node.children.len() && matches_literally(&flatten(inner), &flatten(node))
        }
        ("/", [inner]) => match (&inner.head, &node.head) {
            (Some(regex), Some(head)) => regex_matches(regex, head),
            _ => regex_matches(&inner.functor, &node.functor) && children_match(inner, node),
        },
        _ => matches_literally(needle, node),
    }
}

fn matches_literally(needle: &Model, node: &Model) -> bool {
    needle.functor == node.functor && children_match(needle, node)
}

fn children_match(needle: &Model, node: &Model) -> bool {
    needle.children.len() == node.children.len()
        && needle.children.iter().zip(&node.children).all(|(operand, child)| naive(operand, child))
}

/// The random patterns' regexes are plain text, which may have `^` before it.
fn regex_matches(regex: &str, text: &str) -> bool {
    match regex.strip_prefix('^') {
        Some(start) => text.starts_with(start),
        None => text.contains(regex),
    }
}

/// Every order of the items.
fn orders(items: &[Model]) -> Vec<Vec<Model>> {
    if items.is_empty() {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for index in 0..items.len() {
        let mut rest = items.to_vec();
        let first = rest.remove(index);
        for mut order in orders(&rest) {
            order.insert(0, first.clone());
            all.push(order);
        }
    }
    all
}

/// The node without its head, and with each child that has its operator replaced by that child's items.
fn flatten(node: &Model) -> Model {
    let mut items = Vec::new();
    for child in &node.children {
        if child.functor == node.functor && child.children.len() == node.children.len() {
            items.extend(flatten(child).children);
        } else {
            items.push(child.clone());
        }
    }
    Model::new(None, &node.functor, items)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn the_matcher_agrees_with_a_naive_one(needle in pattern(), haystacks in vec(entry(), 12)) {
        let compiled = Pattern::new(&needle.spelt_out(), &Context::default()).unwrap();
        let mut matcher = Matcher::default();
        for haystack in &haystacks {
            let expected: Vec<bool> =
                haystack.subtrees().into_iter().map(|part| naive(&needle, part)).collect();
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
            let may_match = regex.multi_line().is_none_or(|multi_line| multi_line.may_match(lines.as_bytes()));
            prop_assert!(may_match, "{:?}", pieces);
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

    #[test]
    fn every_match_of_a_regex_has_one_of_its_required_characters(
        start in r"\^?(a|\[[-ac^\]\[\\]{1,4}\]|\[a-c\])",
        pieces in vec(r"a|b|[?*+.^$|\]]|\\b|\\E|\(\?#\)|\{0\}", 0..3),
    ) {
        let source = start + &pieces.concat();
        let Ok(regex) = Regex::new(&source) else { return Ok(()) };
        let Some(ranges) = required_characters(&source) else { return Ok(()) };
        for c in ' '..='~' {
            let is_allowed = ranges.iter().any(|range| range.contains(&c));
            prop_assert!(is_allowed || !regex.is_match(Text::Char(c)).unwrap(), "{} {}", source, c);
        }
    }
}

#[test]
fn plain_regexes_have_a_required_literal() {
    let found = ["femoral", r"\bthigh bones?\b", "^a.*long+", "a|b", "(?i)word"].map(required_literal);
    assert_eq!(found, ["femoral", "thigh bone", "lon", "", ""]);
}

#[test]
fn a_plain_class_at_the_start_gives_required_characters() {
    assert_eq!(required_characters("^[日一-十]$"), Some(vec!['日'..='日', '一'..='十']));
    assert_eq!(required_characters("木"), Some(vec!['木'..='木']));
    assert_eq!(required_characters("[日月]?"), None);
    assert_eq!(required_characters("[^日]"), None);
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
