//! What is printed from a table of parts must be what is printed from parsed entries.

use std::path::Path;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::options::{PrintOptions, Shape, Summary};
use super::pipeline::printer;
use super::printer::SourceLabel;
use super::write::Out;
use crate::input::{Bytes, Loaded, Origins, built_in_index};
use crate::matching::pattern::{Context, Pattern};
use crate::matching::query::tests::strategies::any_query;
use crate::matching::query::{Library, ParsedQuery};
use crate::model::eids::{Style, cooked};
use crate::model::ids_table::Region;
use crate::model::index::tests::{opened, version_2};
use crate::model::index::{BuiltIndex, Index, NodeNumber, Part, PartChecker, Provenance};
use crate::search::run::search;
use crate::search::{Route, SearchOptions, Selector, Source, Test};
use crate::testing::{Model, dictionary, entry, pattern, seeded, with_tree};

/// With so many copies of its entries, a small dictionary has hits enough to fill the caches of parts' texts.
const COPIES_TO_FILL_CACHES: usize = 30;

fn unindexed(text: &str) -> Loaded {
    Loaded::new(Bytes::Owned(text.into()), Err("the test made none"), Origins::Own)
}

fn indexed(text: &str) -> Loaded {
    let index = opened(version_2(text.as_bytes()), text.as_bytes());
    Loaded::new(Bytes::Owned(text.into()), Ok(index), Origins::Own)
}

/// A dictionary that is stored as the built-in one is. The text must be in the plain style.
fn textless(text: &str) -> Loaded {
    let bytes = BuiltIndex::replacing(text.as_bytes()).unwrap().to_bytes();
    Loaded::new(Bytes::Owned(Vec::new()), Index::open(bytes, Provenance::Trusted), Origins::Own)
}

fn pattern_test(text: &str) -> Test {
    Test::Pattern(Pattern::new(text, &Context::default()).unwrap())
}

fn query_test(text: &str) -> Test {
    Test::Query(ParsedQuery::from_query(text, &Context::default(), &Library::default()).unwrap().query)
}

/// What a search prints, and its route. It locates nodes in the table however few its hits are.
fn printed(selector: &Selector, dictionary: &Loaded, options: PrintOptions) -> (String, Route) {
    let mut search_options = SearchOptions::default();
    search_options.tuning.min_located_hits = 1;

    let mut printer = printer(options, Out::default());
    printer.start_source(SourceLabel { path: Path::new("x"), name: b"x", is_shown: false });
    let mut on_fault = |_, _| panic!("the test's own EIDS parses");
    let outcome = search(selector, search_options, Source::Loaded(dictionary), &mut *printer, &mut on_fault);
    outcome.result.unwrap();
    printer.end_source(outcome.statistics.selected).unwrap();
    printer.end_answer(None).unwrap();
    (String::from_utf8(printer.out().buffer.clone()).unwrap(), outcome.route)
}

fn print_options() -> impl Strategy<Value = PrintOptions> {
    let ids = |depth: &str| Shape::PlainIds(depth.parse().unwrap());
    let other_shape = select(vec![
        Shape::Heads,
        Shape::Info,
        Shape::Json,
        Shape::Summary(Summary::CountOfHeads),
        ids("1"),
        ids("2"),
        ids("full"),
    ]);
    let shape = prop_oneof![3 => Just(Shape::Entries), 1 => Just(Shape::Tree), 1 => other_shape];
    let cooking = select(&["raw", "raw", "raw", "cooked", "ascii", "indent", "2222228307"][..]);
    let colour = proptest::bool::weighted(0.8);
    let only_parts = proptest::bool::weighted(0.3);
    let terminal_width = proptest::option::of(10..60usize);

    (shape, cooking, colour, only_parts, terminal_width).prop_map(
        |(shape, cooking, colour, only_parts, terminal_width)| PrintOptions {
            shape,
            cooking: cooking.parse().unwrap(),
            colour,
            only_parts,
            terminal_width,
            ..PrintOptions::default()
        },
    )
}

/// A pattern that often has `...` at its top, since that is what `-o` looks into.
fn pattern_text() -> impl Strategy<Value = String> {
    (select(&["", "..."][..]), pattern()).prop_map(|(start, rest)| format!("{start}{}", rest.spelt_out()))
}

/// Checks a search of a file that spells its entries as usual, and of a dictionary with no text.
fn check_routes_agree(
    selector: &Selector,
    entries: &[Model],
    copies: usize,
    options: PrintOptions,
) -> Result<(), TestCaseError> {
    let usual = dictionary(entries).repeat(copies);
    let (expected, route) = printed(selector, &unindexed(&usual), options);
    prop_assert_eq!(route, Route::Scan);
    prop_assert_eq!(printed(selector, &indexed(&usual), options).0, expected);

    let plain_line =
        |entry: &Model| with_tree(&entry.usual(true), |tree| cooked(tree, 0, Style::plain()) + "\n");
    let plain = entries.iter().map(plain_line).collect::<String>().repeat(copies);
    let (expected, _) = printed(selector, &unindexed(&plain), options);
    prop_assert_eq!(printed(selector, &textless(&plain), options).0, expected);
    Ok(())
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn patterns_print_from_the_table_what_they_do_from_trees(
        patterns in prop_oneof![3 => vec(pattern_text(), 1), 1 => vec(pattern_text(), 2..4)],
        invert in proptest::bool::weighted(0.05),
        entries in vec(entry(), 1..60),
        copies in prop_oneof![9 => Just(1), 1 => Just(COPIES_TO_FILL_CACHES)],
        options in print_options(),
    ) {
        let selector = Selector::new(patterns.iter().map(|text| pattern_test(text)).collect(), invert);
        check_routes_agree(&selector, &entries, copies, options)?;
    }

    #[test]
    fn queries_print_from_the_table_what_they_do_from_trees(
        queries in prop_oneof![5 => vec(any_query(), 1), 1 => vec(any_query(), 2)],
        entries in vec(entry(), 1..60),
        options in print_options(),
    ) {
        let selector = Selector::new(queries.iter().map(|text| query_test(text)).collect(), false);
        check_routes_agree(&selector, &entries, 1, options)?;
    }
}

#[test]
fn usual_searches_are_coloured_without_parsing() {
    let text = "【萌】⿱艹<明>⿰日月\n【森】⿱木<林>⿰木木\n";
    let options = PrintOptions { colour: true, ..PrintOptions::default() };
    let moe = |inside: &str| format!("【萌】⿱{inside}\n");

    for (test, expected) in [
        (pattern_test("...月"), moe("艹<明>⿰日«月»")),
        (pattern_test("*⿱⿰日?艹"), moe("«艹»<明>⿰«日»月")),
        (query_test("Part left of 月"), moe("艹<明>⿰«日»月")),
        (query_test("contains 日, contains 艹"), moe("«艹»<明>⿰«日»月")),
        (query_test("last 木"), "【森】⿱木<林>⿰木«木»\n".to_owned()),
        (query_test("$x left of $x"), "【森】⿱木<林>⿰«木»木\n".to_owned()),
    ] {
        let (output, route) = printed(&Selector::new(vec![test], false), &indexed(text), options);
        assert_eq!(output.replace("\x1b[1;31m", "«").replace("\x1b[0m", "»"), expected);
        assert_eq!(route, Route::Decide, "{expected}");
    }
}

#[test]
fn entries_around_the_greatest_depth_of_a_place_are_printed_alike() {
    let depths = NodeNumber::MAX_DEPTH - 2..NodeNumber::MAX_DEPTH + 3;
    let text: String = depths.map(|depth| format!("{}木\n", "⿲日月".repeat(depth))).collect();
    let selector = Selector::new(vec![pattern_test("...木")], false);

    for shape in [Shape::Entries, Shape::Tree] {
        let options = PrintOptions { shape, colour: true, ..PrintOptions::default() };
        let (expected, _) = printed(&selector, &unindexed(&text), options);
        assert_eq!(printed(&selector, &indexed(&text), options), (expected, Route::Decide));
    }
}

/// A search takes this on trust, since it has no text from which to parse a built-in entry.
#[test]
fn every_built_in_entry_is_small_enough_to_be_written_from_its_parts() {
    for region in Region::all().map(Some).chain([None]) {
        let index = built_in_index(region);
        let table = index.parts(&[]).unwrap();
        let mut checker = PartChecker::default();
        assert!(table.roots().iter().all(|id| checker.admits(Part { table: &table, id })));
    }
}
