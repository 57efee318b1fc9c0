//! Checks the parser, its short cuts and the writer against each other, on random trees and texts.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::parse::{Dialect, Entries, Entry, Parser, PlainProver, Stop};
use super::write::{Cook, Cooking, Style, cooked};
use crate::model::ids::OPERATORS;
use crate::testing::{Model, damaged_dictionary, dictionary, entry, seeded, with_tree};

/// Trees whose strings are full of the characters that mean something.
fn awkward_tree() -> impl Strategy<Value = Model> {
    let characters: Vec<char> =
        "<>()[]{}.:【】｟｠・〗;?!,⿰⿲⿿㇯\\ \n\t\0\x1B\x7Faxé日𠀋\u{E000}\u{FEFF}\u{3000}"
            .chars()
            .collect();
    let string = vec(select(characters), 1..3).prop_map(String::from_iter).boxed();
    let functor = prop_oneof![string.clone(), Just(";".to_owned())];

    let node = move |children| {
        (proptest::option::of(string.clone()), functor.clone(), children)
            .prop_map(|(head, functor, children)| Model { head, functor, children })
    };
    let leaf = node(Just(Vec::new()).boxed());
    leaf.prop_recursive(4, 40, 3, move |inner| node(vec(inner, 1..=3).boxed()))
}

fn any_style() -> impl Strategy<Value = Style> {
    "[0-2]{6}[0-9][0-3][0-7][0-7][0-5][0-3]".prop_map(|digits| digits.parse::<Cooking>().unwrap().style)
}

/// Styles in which each tree starts on a new line, as it does when it is cooked alone.
fn style_that_ends_lines() -> impl Strategy<Value = Style> {
    any_style().prop_map(|style| Style { separator: "\n", ..style })
}

#[derive(Debug, PartialEq)]
struct ParsedEntry {
    length: usize,
    model: Model,
}

/// What the parser makes of the first entry, given `step` more bytes at a time.
fn parse_in_steps(text: &[u8], step: usize) -> Result<ParsedEntry, Stop> {
    let mut parser = Parser::new(Dialect::DICTIONARY);
    let mut given = step.min(text.len());
    let mut outcome = parser.parse(&text[..given], given == text.len());
    while outcome == Err(Stop::NeedMore) {
        given = (given + step).min(text.len());
        outcome = parser.resume(&text[..given], given == text.len());
    }

    let length = outcome?;
    Ok(ParsedEntry { length, model: Model::of(parser.tree(text), 0) })
}

fn parse_whole(text: &[u8]) -> Result<ParsedEntry, Stop> {
    parse_in_steps(text, usize::MAX)
}

fn line_starts(text: &[u8]) -> Vec<usize> {
    let mut starts = vec![0];
    for line_feed in memchr::memchr_iter(b'\n', text) {
        starts.push(line_feed + 1);
    }
    starts
}

/// Checks, with the parser, all that the proof claims of a plain line.
fn check_plain_line(line: &str) -> Result<(), TestCaseError> {
    let parsed = parse_whole(line.as_bytes()).unwrap();
    prop_assert_eq!(parsed.length, line.len(), "{}", line);
    prop_assert!(!line.contains('\\'), "{}", line);
    prop_assert!(!line.starts_with('\u{FEFF}'), "{}", line);
    for node in parsed.model.subtrees() {
        prop_assert!(node.head.is_some() || node.functor != ";", "{}", line);
    }
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn cooked_output_parses_back_to_the_same_tree(model in awkward_tree(), style in any_style()) {
        let written = with_tree(&model.spelt_out(), |tree| cooked(tree, 0, style));
        prop_assert_eq!(with_tree(&written, |tree| Model::of(tree, 0)), model, "{}", written);
    }

    #[test]
    fn common_nodes_are_read_as_what_was_written(model in entry()) {
        // The reader of common nodes keeps away from the last sixteen bytes.
        let padded = model.usual(true) + &" ".repeat(16);
        prop_assert_eq!(with_tree(&padded, |tree| Model::of(tree, 0)), model);
    }

    /// A byte at a time, the reader of common nodes never has room to run.
    #[test]
    fn parsing_in_pieces_agrees_with_parsing_whole(text in damaged_dictionary(60), step in 1..6usize) {
        prop_assert_eq!(parse_in_steps(&text, step), parse_whole(&text));
    }

    #[test]
    fn each_prover_calls_plain_only_what_the_parser_finds_so(text in damaged_dictionary(4)) {
        for start in line_starts(&text) {
            let text = &text[start..];
            let runs: Vec<_> = PlainProver::available().map(|prover| prover.plain_run(text)).collect();
            prop_assert!(runs.windows(2).all(|pair| pair[0] == pair[1]), "{:?}", runs);

            let run = runs[0];
            let plain = str::from_utf8(&text[..run.length]).unwrap();
            prop_assert_eq!(plain.lines().count() as u64, run.lines);
            for line in plain.lines() {
                check_plain_line(line)?;
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    /// There are enough entries here for the cook to start its cache.
    #[test]
    fn cached_nodes_are_written_as_fresh_ones(models in vec(entry(), 300), style in style_that_ends_lines()) {
        let text = dictionary(&models);
        let mut entries = Entries::new(text.as_bytes());
        let mut cook = Cook::new(style);
        while let Some(Entry { tree: Ok(tree), .. }) = entries.next_entry() {
            let mut written = Vec::new();
            cook.tree(tree, 0, &mut written, &mut ());
            cook.separator(&mut Vec::new());
            prop_assert_eq!(String::from_utf8(written).unwrap(), cooked(tree, 0, style));
        }
    }
}

#[test]
fn provers_accept_the_lines_of_real_dictionaries() {
    let lines = concat!(
        "【萌】⿱艹<明>⿰日月\n",
        "【𠀋】⿳<CDP-8C4B>;?𠂉\r\n",
        "【々】;\n",
        "【明日】,<明>⿰日月,の｟[あす] (n) <tomorrow>; 【x】｠\n",
    );
    let text = lines.repeat(50);
    for prover in PlainProver::available() {
        // The last few of the 200 lines are not in a whole block.
        assert!(prover.plain_run(text.as_bytes()).lines >= 197);
    }
}

/// The provers know the operators by their bytes, so they must be told of a new one.
#[test]
fn no_prover_takes_an_operator_for_a_leaf() {
    for operator in OPERATORS {
        let text = format!("【明】⿰{}月\n", operator.character).repeat(50);
        for prover in PlainProver::available() {
            assert_eq!(prover.plain_run(text.as_bytes()).lines, 0, "{}", operator.character);
        }
    }
}

#[test]
fn escapes_and_brackets_follow_the_manual() {
    let cases = [
        (r"(\a\b\cJ\e\f\t\n\r\x41\X65e5\x{2000B}\q)", "\x07\x08\n\x1B\x0C\t\n\rA日𠀋q"),
        (r"(\x{110000}\XD800)", "\u{FFFD}\u{FFFD}"),
        ("())", ")"),
        ("｟(a)｠", "(a)"),
        (r"(a\))", "a)"),
        ("(anything)", "?"),
        ("(lr)", "lr"),
    ];
    for (text, functor) in cases {
        assert_eq!(with_tree(text, |tree| tree.functor(0).to_string()), functor, "{text}");
    }
}

#[test]
fn invalid_bytes_are_skipped_as_if_absent() {
    let clean = "<ab>⿰日\\x41".as_bytes();
    let dirty =
        [&b"<\xFFa\xC0\xAFb>"[..], "⿰".as_bytes(), b"\xED\xA0\x80", "日".as_bytes(), b"\\x4\x801"].concat();
    assert_eq!(parse_whole(&dirty).unwrap().model, parse_whole(clean).unwrap().model);
}
