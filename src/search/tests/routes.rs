//! Each kind of search takes its route, and every route gives what a naive search does.

use std::io::Read;

use anyhow::Result;
use proptest::collection::vec;
use proptest::prelude::*;

use super::support::{
    both_tunings, compile, lines_selected, loaded, query, selector, transcript, with_each_index,
};
use crate::han::{Order, SortKey, StrokeCounting};
use crate::input::{Bytes, NotUtf8};
use crate::matching::pattern::{Context, Matcher, Pattern};
use crate::matching::query::Evaluator;
use crate::matching::query::tests::strategies::any_query;
use crate::model::eids::{Entries, LineCounter, Tree, Utf8Counts, gap_end};
use crate::model::index::tests::version_1::version_1;
use crate::model::index::tests::version_2;
use crate::model::index::{Index, Provenance};
use crate::search::plan::Plan;
use crate::search::route::Route;
use crate::search::run::{Outcome, search};
use crate::search::select::{SearchOptions, Selector, Test, Tuning};
use crate::search::sink::{Hit, HitFields, Locate, Sink};
use crate::search::source::Source;
use crate::support::ordered::Flow;
use crate::testing::{Model, damaged_dictionary, dictionary, entry, pattern, seeded, with_tree};

const TWO_ENTRIES: &[u8] = "【明】⿰日月\n【森】⿱木<林>⿰木木\n".as_bytes();

/// A stream that gives only a few bytes for each read.
struct Trickle<'a> {
    rest: &'a [u8],
    bytes_per_read: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.bytes_per_read.min(buffer.len());
        self.rest.read(&mut buffer[..count])
    }
}

/// The transcript of a naive search, which parses every entry and tries every pattern on it.
fn naive_transcript(text: &[u8], patterns: &[Pattern], invert: bool, limit: Option<u64>) -> String {
    let matches = |pattern, tree: Tree<'_>| Matcher::default().matches(pattern, tree).unwrap();
    let mut entries = Entries::new(text);
    let mut lines = LineCounter::default();
    let mut written = Vec::new();
    let mut still_wanted = limit.unwrap_or(u64::MAX);

    while still_wanted > 0
        && let Some(entry) = entries.next_entry()
    {
        match entry.tree {
            Ok(tree) => {
                if patterns.iter().any(|pattern| matches(pattern, tree)) != invert {
                    written.extend(format!(":{}:", lines.position(text, entry.span.start).line).bytes());
                    written.extend(&text[entry.span.start..gap_end(text, entry.span.end, true)]);
                    still_wanted -= 1;
                }
            }
            Err(fault) => {
                let position = lines.position(text, entry.span.start + fault.offset);
                written.extend(format!("«{position} {}»", fault.kind).bytes());
            }
        }
    }
    written.escape_ascii().to_string()
}

/// Checks one search of `text` against the transcript of a naive one.
fn check_search(
    selector: &Selector,
    source: Source<'_>,
    options: SearchOptions,
    text: &[u8],
    expected: &str,
) -> Result<(), TestCaseError> {
    let (written, Outcome { result, route, statistics, .. }) = transcript(selector, source, options);
    let reached_limit = Some(statistics.selected) == options.limit;

    // A stream that has enough entries waits only for the end of its last entry's line.
    let may_lack_spaces = route == Route::Stream && reached_limit;
    let lacks_only_spaces = expected.strip_prefix(&written).is_some_and(|rest| !rest.contains([':', '«']));
    let agrees = written == expected || (may_lack_spaces && lacks_only_spaces);
    prop_assert!(agrees, "{}:\n{}\n{}", route, written, expected);

    // -G writes no index for a text in another encoding, so only the routes without one must refuse it.
    let is_refused = Utf8Counts::is_other_encoding(text) && !reached_limit;
    match result {
        Err(error) => prop_assert!(error.is::<NotUtf8>() && is_refused, "{}: {}", route, error),
        Ok(()) => prop_assert!(!is_refused || !matches!(route, Route::Scan | Route::Stream), "{}", route),
    }
    Ok(())
}

/// A dictionary of so many different entries, each on its own line.
fn sample_text(entries: usize) -> Vec<u8> {
    let mut text = String::new();
    for (number, head) in ('一'..).take(entries).enumerate() {
        let top = ["日", "月", "木"][number % 3];
        let right = ["日", "心"][number % 2];
        text.push_str(&format!("【{head}】⿱{top}⿰{head}{right}\n"));
    }
    text.into_bytes()
}

proptest! {
    #![proptest_config(seeded(700))]

    #[test]
    fn every_way_of_reading_gives_the_same_result(
        text in prop_oneof![damaged_dictionary(2), damaged_dictionary(12)],
        needles in vec(pattern().prop_map(|needle: Model| needle.spelt_out()), 1..3),
        invert in proptest::bool::weighted(0.2),
        fold_variants: bool,
        bytes_per_read in prop_oneof![1..9usize, 100..400usize],
        limit in proptest::option::weighted(0.3, 0..6u64),
    ) {
        let expected = naive_transcript(&text, &compile(&needles, fold_variants), invert, limit);
        let selector = selector(compile(&needles, fold_variants), invert);
        let dictionaries = with_each_index(&text);

        for options in both_tunings() {
            let options = SearchOptions { limit, ..options };
            for dictionary in &dictionaries {
                check_search(&selector, Source::Loaded(dictionary), options, &text, &expected)?;
            }
            let mut stream = Trickle { rest: &text, bytes_per_read };
            check_search(&selector, Source::Stream(&mut stream), options, &text, &expected)?;
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    /// The evaluator has its own tests against the language's definitions.
    #[test]
    fn every_route_selects_what_the_evaluator_does(
        text in any_query(),
        entries in vec(entry(), 1..50),
        invert in proptest::bool::weighted(0.2),
        fold_variants: bool,
    ) {
        let compiled = query(&text, fold_variants);
        let mut evaluator = Evaluator::new(&compiled);
        let mut expected = Vec::new();
        for (line, entry) in entries.iter().enumerate() {
            if with_tree(&entry.usual(true), |tree| evaluator.matches(tree).unwrap()) != invert {
                expected.push(line);
            }
        }

        let selector = Selector::new(vec![Test::Query(query(&text, fold_variants))], invert);
        for dictionary in with_each_index(dictionary(&entries).as_bytes()) {
            for options in both_tunings() {
                let (lines, route) = lines_selected(&selector, &dictionary, options);
                prop_assert_eq!(&lines, &expected, "{}: {}", route, text);
            }
        }
    }

    #[test]
    fn the_parts_decide_a_pattern_as_the_matcher_does(
        needle in pattern(),
        entries in vec(entry(), 1..80),
        fold_variants: bool,
    ) {
        let text = dictionary(&entries).into_bytes();
        let needles = [needle.spelt_out()];
        let expected = naive_transcript(&text, &compile(&needles, fold_variants), false, None);

        let selector = selector(compile(&needles, fold_variants), false);
        let dictionary = loaded(&text, version_2(&text));
        for options in both_tunings() {
            let (written, _) = transcript(&selector, Source::Loaded(&dictionary), options);
            prop_assert_eq!(&written, &expected);
        }
    }
}

#[test]
fn a_text_large_enough_for_the_shipped_sizes_is_searched_alike() {
    let tuning = Tuning { cores: Some(3), ..Tuning::default() };
    let options = SearchOptions { tuning, ..SearchOptions::default() };
    let text = sample_text(30_000);
    assert!(text.len() > 5 * tuning.chunk_bytes);

    let needles = ["...日".to_owned()];
    let expected = naive_transcript(&text, &compile(&needles, false), false, None);
    let selector = selector(compile(&needles, false), false);
    for dictionary in with_each_index(&text) {
        let (written, outcome) = transcript(&selector, Source::Loaded(&dictionary), options);
        assert!(outcome.statistics.selected > tuning.candidates_per_batch as u64);
        assert!(written == expected, "{}", outcome.route);
    }
}

#[test]
fn each_kind_of_search_takes_its_route() {
    let route = |test: Test, index: Vec<u8>, wanted_fields: HitFields| {
        let selector = Selector::new(vec![test], false);
        let dictionary = loaded(TWO_ENTRIES, index);
        Plan::new(&selector, Source::Loaded(&dictionary), wanted_fields, SearchOptions::default()).route()
    };
    let pattern = |text: &str| Test::Pattern(Pattern::new(text, &Context::default()).unwrap());
    let heads = HitFields { head: true, ..HitFields::default() };

    for needle in ["明", "?", "!...日", "*⿰月?", "@⿱⿱??木", "/<^[日月]$>;", "&!#1⿰#1#1"] {
        assert_eq!(route(pattern(needle), Vec::new(), heads), Route::Scan);
        assert_eq!(route(pattern(needle), version_2(TWO_ENTRIES), heads), Route::Decide, "{needle}");
    }

    for (query_text, expected) in [
        ("contains exactly 2 木, strokes 8", Route::Decide),
        ("not contains (日 just left of Part)", Route::Decide),
        ("Character = column($x then row($x then $x))", Route::Decide),
        ("Pile is 木 or row(Pile+) or column(Pile+); Character = Pile", Route::Decide),
        ("木 left of Part above 心", Route::Decide),
        ("contains ($x left of $y), contains ($y above $x)", Route::Decide),
        ("2nd Part", Route::Decide),
        ("`@,,,,,,,,,abcdefghij`", Route::Narrow),
        ("Up is 木 or (Part above Up); Up", Route::Decide),
        ("Up is `@,,,,,,,,,abcdefghij` or (Part above Up); Up", Route::Narrow),
        ("not contains `@,,,,,,,,,abcdefghij`", Route::Scan),
    ] {
        let test = Test::Query(query(query_text, false));
        assert_eq!(route(test, version_2(TWO_ENTRIES), heads), expected, "{query_text}");
    }

    let marks = HitFields { locate: Some(Locate::Marks), ..heads };
    assert_eq!(route(pattern("...日"), version_2(TWO_ENTRIES), marks), Route::DecideThenParse);
    assert_eq!(route(pattern("...日"), version_1(TWO_ENTRIES), heads), Route::Filter);
    assert_eq!(route(pattern("/(oo)"), version_1(TWO_ENTRIES), heads), Route::Scan);
}

/// A sink that wants only the count.
struct Counter;

impl Sink for Counter {
    fn hit(&mut self, _hit: &Hit<'_>) -> Result<Flow> {
        Ok(Flow::Continue)
    }
}

#[test]
fn early_hits_end_a_search_and_too_few_are_not_given_twice() {
    // Only the first 30 entries and the last 30 lack 日.
    let dense = "【林】⿰木木\n".repeat(30);
    let text = format!("{dense}{}{dense}", "【明】⿰日月\n".repeat(20_000)).into_bytes();
    let needles = ["!...日".to_owned()];
    let selector = selector(compile(&needles, false), false);
    let dictionary = loaded(&text, version_2(&text));

    for (limit, route, hits) in [(30, Route::EarlyHits, 30), (50, Route::Decide, 50), (99, Route::Decide, 60)]
    {
        let options = SearchOptions { limit: Some(limit), ..SearchOptions::default() };
        let (written, outcome) = transcript(&selector, Source::Loaded(&dictionary), options);
        assert_eq!(written, naive_transcript(&text, &compile(&needles, false), false, Some(limit)));
        assert_eq!(outcome.route, route);

        let counted = search(&selector, options, Source::Loaded(&dictionary), &mut Counter, &mut |_, _| ());
        assert_eq!(counted.statistics.selected, hits);
    }
}

#[test]
fn a_decided_search_parses_no_entry() {
    let selector = selector(compile(&["...木".into()], false), false);
    let dictionary = loaded(TWO_ENTRIES, version_2(TWO_ENTRIES));
    let (_, outcome) = transcript(&selector, Source::Loaded(&dictionary), SearchOptions::default());

    assert_eq!(outcome.route, Route::Decide);
    assert_eq!(outcome.statistics.tested, 0);
    assert_eq!(outcome.statistics.selected, 1);
}

/// A sink that wants its hits sorted, and records each one's rank and head.
struct SortingSink {
    order: Order,
    is_presorted: bool,
    keys: Vec<(u32, Option<char>)>,
}

impl Sink for SortingSink {
    fn hit(&mut self, hit: &Hit<'_>) -> Result<Flow> {
        self.keys.push((self.order.rank(hit.head), hit.head.and_then(|head| head.as_char())));
        Ok(Flow::Continue)
    }

    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, order: Some(self.order), ..HitFields::default() }
    }

    fn expect_sorted(&mut self) {
        self.is_presorted = true;
    }
}

#[test]
fn enough_decided_hits_come_sorted() {
    let selector = selector(compile(&["?".into()], false), false);
    let order = Order { key: SortKey::Common, counting: StrokeCounting::Unihan };

    for entries in [10, 500] {
        let text = sample_text(entries);
        let dictionary = loaded(&text, version_2(&text));
        for options in both_tunings() {
            let mut sink = SortingSink { order, is_presorted: false, keys: Vec::new() };
            search(&selector, options, Source::Loaded(&dictionary), &mut sink, &mut |_, _| ())
                .result
                .unwrap();

            assert_eq!(sink.keys.len(), entries);
            assert_eq!(sink.is_presorted, entries >= options.tuning.min_presorted_hits);
            assert_eq!(sink.keys.is_sorted(), sink.is_presorted);
        }
    }
}

#[test]
fn no_damage_to_an_index_changes_a_result() {
    let text = sample_text(140);
    for index in [version_1(&text), version_2(&text)] {
        for needle in ["...日", "⿱?⿰?心", "乂"] {
            assert_damage_changes_nothing(&text, &index, needle);
        }

        for length in 0..index.len() {
            let cut_short = Bytes::Owned(index[..length].into());
            assert!(Index::open(cut_short, Provenance::File { text: &text, stamp: None }).is_err());
        }
    }
}

/// Flips a bit in each byte of the index in turn, and searches with it.
fn assert_damage_changes_nothing(text: &[u8], index: &[u8], needle: &str) {
    let needles = [needle.to_owned()];
    let expected = naive_transcript(text, &compile(&needles, false), false, None);
    assert!(!expected.is_empty());
    let selector = selector(compile(&needles, false), false);

    for at in 0..index.len() {
        let mut damaged = index.to_vec();
        damaged[at] ^= 1 << (at % 8);
        for options in both_tunings() {
            // A dictionary remembers damage, so each search needs one of its own.
            let dictionary = loaded(text, damaged.clone());
            let (written, outcome) = transcript(&selector, Source::Loaded(&dictionary), options);
            assert!(outcome.result.is_ok());
            assert_eq!(written, expected, "{needle}, with byte {at} changed");
        }
    }
}
