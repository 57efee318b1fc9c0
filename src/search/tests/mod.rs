mod models;

use std::cell::RefCell;
use std::io::Read;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::dict::{Bytes, NotUtf8};
use crate::eids::{Census, Entries, LineCounter, gap_end};
use crate::index::tests::{version_1, version_2};
use crate::index::{Index, Provenance};
use crate::ordered::Flow;
use crate::pattern::{Context, Matcher, Pattern};
use crate::query::tests::any_query;
use crate::query::{Evaluator, Library, ParsedQuery};
use crate::testing::{Model, damaged_dictionary, dictionary, entry, pattern, seeded, with_tree};

/// Keeps each hit's line and raw text, with the faults noted where they came.
struct Transcript<'a>(&'a RefCell<Vec<u8>>);

impl Sink for Transcript<'_> {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        let Written { entry, gap } = hit.written.unwrap();
        self.gap(&[format!(":{}:", hit.origin.line).as_bytes(), entry, gap].concat()).map(|()| Flow::Continue)
    }

    fn wants(&self) -> Wants {
        Wants { text: true, gap: true, origin: true, ..Wants::default() }
    }

    fn gap(&mut self, bytes: &[u8]) -> Result<()> {
        self.0.borrow_mut().extend_from_slice(bytes);
        Ok(())
    }
}

/// Gives so many bytes a read.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.1.min(buffer.len());
        self.0.read(&mut buffer[..count])
    }
}

/// Every entry parsed and tried against every pattern, in order.
fn expected(text: &[u8], patterns: &[Pattern], invert: bool, limit: Option<u64>) -> String {
    let (mut entries, mut lines, mut written) = (Entries::new(text), LineCounter::default(), Vec::new());
    let mut left = limit.unwrap_or(u64::MAX);
    while let (1.., Some(entry)) = (left, entries.next_entry()) {
        let matches =
            |tree| patterns.iter().any(|pattern| Matcher::default().matches(pattern, tree).unwrap());
        match entry.tree {
            Ok(tree) if matches(tree) == invert => {}
            Ok(_) => {
                written.extend(format!(":{}:", lines.position(text, entry.span.start).line).bytes());
                written.extend(&text[entry.span.start..gap_end(text, entry.span.end, true)]);
                left -= 1;
            }
            Err(fault) => {
                let position = lines.position(text, entry.span.start + fault.offset);
                written.extend(format!("«{position} {}»", fault.kind).bytes());
            }
        }
    }
    written.escape_ascii().to_string()
}

fn transcript(selector: &Selector, source: Source<'_>, limit: Option<u64>) -> (String, Outcome) {
    let written = RefCell::default();
    let on_fault =
        &mut |position, kind| Transcript(&written).gap(format!("«{position} {kind}»").as_bytes()).unwrap();
    let options = SearchOptions { limit, ..SearchOptions::default() };
    let outcome = search(selector, options, source, &mut Transcript(&written), on_fault);
    (written.take().escape_ascii().to_string(), outcome)
}

fn loaded(text: &[u8], index: Vec<u8>) -> Loaded {
    let index = Index::open(index, Provenance::File { text, stamp: None });
    Loaded::new(Bytes::Owned(text.to_vec()), index, Default::default())
}

fn compile(needles: &[String], fold_variants: bool) -> Vec<Pattern> {
    needles
        .iter()
        .map(|needle| Pattern::new(needle, &Context { fold_variants, ..Context::default() }).unwrap())
        .collect()
}

fn selector(patterns: Vec<Pattern>, invert: bool) -> Selector {
    Selector::new(patterns.into_iter().map(Test::Pattern).collect(), invert)
}

proptest! {
    #![proptest_config(seeded(700))]

    /// In tests chunks are tiny, so these searches use threads and skip plain lines.
    #[test]
    fn every_way_of_reading_gives_the_same_result(
        text in prop_oneof![damaged_dictionary(2), damaged_dictionary(12)],
        needles in vec(pattern().prop_map(|needle: Model| needle.spelt_out()), 1..3),
        invert in proptest::bool::weighted(0.2),
        fold_variants: bool,
        step in prop_oneof![1..9usize, 100..400usize],
        limit in proptest::option::weighted(0.3, 0..6u64),
    ) {
        let expected = expected(&text, &compile(&needles, fold_variants), invert, limit);
        let selector = selector(compile(&needles, fold_variants), invert);
        let dictionaries = [Vec::new(), version_1(&text), version_2(&text)].map(|index| loaded(&text, index));
        for source in dictionaries.iter().map(Source::Loaded).chain([Source::Stream(&mut Trickle(&text, step))]) {
            let (written, Outcome { result, route, statistics, .. }) = transcript(&selector, source, limit);
            // A stream that has enough waits only for the end of its last entry's line.
            let may_lack_spaces = route == Route::Stream && Some(statistics.selected) == limit;
            let lacking = expected.strip_prefix(&written).filter(|rest| !rest.contains([':', '«']));
            prop_assert!(written == expected || (may_lack_spaces && lacking.is_some()), "{}:\n{}\n{}", route, written, expected);
            // -G writes no index for a text in another encoding, so only these routes must refuse one.
            let is_refused = Census::is_other_encoding(&text) && Some(statistics.selected) != limit;
            match result {
                Err(error) => prop_assert!(error.is::<NotUtf8>() && is_refused, "{}: {}", route, error),
                Ok(()) => prop_assert!(!is_refused || !matches!(route, Route::Scan | Route::Stream), "{}", route),
            }
        }
    }
}

/// The lines that a search selects, from 0, and its route.
fn lines_selected(selector: &Selector, dictionary: &Loaded) -> (Vec<usize>, Route) {
    let (written, outcome) = transcript(selector, Source::Loaded(dictionary), None);
    outcome.result.unwrap();
    let line = |hit: &str| hit.split(':').nth(1).unwrap().parse::<usize>().unwrap() - 1;
    (written.split_terminator("\\n").map(line).collect(), outcome.route)
}

fn query(text: &str, fold_variants: bool) -> crate::query::Query {
    ParsedQuery::of_query(text, &Context { fold_variants, ..Context::default() }, &Library::default())
        .unwrap()
        .query
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// The evaluator has its own tests against the language's definitions.
    #[test]
    fn every_route_selects_what_the_evaluator_does(
        text in any_query(), entries in vec(entry(), 1..50), invert in proptest::bool::weighted(0.2), fold_variants: bool,
    ) {
        let (compiled, eids) = (query(&text, fold_variants), dictionary(&entries).into_bytes());
        let mut evaluator = Evaluator::new(&compiled);
        let is_selected = |line: &usize| with_tree(&entries[*line].usual(true), |tree| evaluator.matches(tree).unwrap()) != invert;
        let expected: Vec<usize> = (0..entries.len()).filter(is_selected).collect();
        let selector = Selector::new(vec![Test::Query(query(&text, fold_variants))], invert);
        for index in [Vec::new(), version_1(&eids), version_2(&eids)] {
            let (lines, route) = lines_selected(&selector, &loaded(&eids, index));
            prop_assert_eq!(&lines, &expected, "{}: {}", route, text);
        }
    }

    #[test]
    fn the_parts_decide_a_pattern_as_the_matcher_does(needle in pattern(), entries in vec(entry(), 1..80), fold_variants: bool) {
        let (eids, needles) = (dictionary(&entries).into_bytes(), [needle.spelt_out()]);
        let selector = selector(compile(&needles, fold_variants), false);
        let (written, _) = transcript(&selector, Source::Loaded(&loaded(&eids, version_2(&eids))), None);
        prop_assert_eq!(written, expected(&eids, &compile(&needles, fold_variants), false, None));
    }
}

#[test]
fn each_kind_of_search_takes_its_route() {
    let text = "【明】⿰日月\n【森】⿱木<林>⿰木木\n".as_bytes();
    let route = |test: Test, index: Vec<u8>, wants: Wants| {
        Plan::new(&Selector::new(vec![test], false), Source::Loaded(&loaded(text, index)), wants, None)
            .route()
    };
    let pattern = |text: &str| Test::Pattern(Pattern::new(text, &Context::default()).unwrap());
    let heads = Wants { head: true, ..Wants::default() };
    for needle in ["明", "?", "!...日", "*⿰月?", "@⿱⿱??木", "/<^[日月]$>;", "&!#1⿰#1#1"] {
        assert_eq!(route(pattern(needle), Vec::new(), heads), Route::Scan);
        assert_eq!(route(pattern(needle), version_2(text), heads), Route::Decide, "{needle}");
    }
    for (query_text, expected) in [
        ("contains exactly 2 木, strokes 8", Route::Decide),
        ("not contains (日 just left of Part)", Route::Decide),
        ("Character = column($x then row($x then $x))", Route::Decide),
        ("Pile is 木 or row(Pile+) or column(Pile+); Character = Pile", Route::Decide),
        ("木 left of Part above 心", Route::Narrow),
        ("Up is 木 or (Part above Up); Up", Route::Filter),
        ("2nd Part", Route::Scan),
    ] {
        assert_eq!(
            route(Test::Query(query(query_text, false)), version_2(text), heads),
            expected,
            "{query_text}"
        );
    }
    let marks = Wants { locate: Some(Locate::Marks), ..heads };
    assert_eq!(route(pattern("...日"), version_2(text), marks), Route::DecideThenParse);
    assert_eq!(route(pattern("...日"), version_1(text), heads), Route::Lists);
    assert_eq!(route(pattern("/(oo)"), version_1(text), heads), Route::Scan);
}

#[test]
fn a_decided_search_parses_no_entry() {
    let text = "【明】⿰日月\n【森】⿱木<林>⿰木木\n".as_bytes();
    let selector = selector(compile(&["...木".into()], false), false);
    let (_, outcome) = transcript(&selector, Source::Loaded(&loaded(text, version_2(text))), None);
    assert_eq!(
        (outcome.route, outcome.statistics.tested, outcome.statistics.selected),
        (Route::Decide, 0, 1)
    );
}

#[test]
fn no_damage_to_an_index_changes_a_result() {
    let entry = |(number, head): (usize, char)| {
        format!("【{head}】⿱{}⿰{head}{}\n", ["日", "月", "木"][number % 3], ["日", "心"][number % 2])
    };
    let text = ('一'..).take(140).enumerate().map(entry).collect::<String>().into_bytes();
    let indices = [version_1(&text), version_2(&text)];
    for (index, needle) in
        indices.iter().flat_map(|index| ["...日", "⿱?⿰?心", "乂"].map(|needle| (index, needle)))
    {
        let needles = [needle.to_owned()];
        let (expected, selector) = (
            expected(&text, &compile(&needles, false), false, None),
            selector(compile(&needles, false), false),
        );
        assert!(!expected.is_empty());
        for at in 0..index.len() {
            let mut damaged = index.clone();
            damaged[at] ^= 1 << (at % 8);
            let (written, outcome) = transcript(&selector, Source::Loaded(&loaded(&text, damaged)), None);
            assert!(outcome.result.is_ok());
            assert_eq!(written, expected, "{needle}, with byte {at} changed");
            assert!(
                Index::open(Bytes::Owned(index[..at].into()), Provenance::File { text: &text, stamp: None })
                    .is_err()
            );
        }
    }
}
