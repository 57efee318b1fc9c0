use std::io::Read;

use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::dict::Bytes;
use crate::eids::{Entries, FaultKind, LineCounter, Position, gap_end};
use crate::index::{Index, Source};
use crate::pattern::{Context, Matcher, Pattern};
use crate::testing::{Model, damaged_dictionary, index_bytes, pattern, seeded};

/// Keeps raw output, with each fault noted where it came.
#[derive(Default)]
struct Transcript {
    text: Vec<u8>,
    is_fork: bool,
}

impl Sink for Transcript {
    fn wants(&self) -> Wants {
        Wants { text: true, gap: true, ..Wants::default() }
    }

    fn hit(&mut self, hit: &Hit<'_>) -> Result<()> {
        self.copy(hit.written.unwrap(), hit.line)
    }

    fn copy(&mut self, written: Written<'_>, _: u64) -> Result<()> {
        self.gap(&[written.entry, written.gap].concat())
    }

    fn gap(&mut self, bytes: &[u8]) -> Result<()> {
        self.text.extend_from_slice(bytes);
        Ok(())
    }

    fn fault(&mut self, position: Position, kind: FaultKind) -> Result<()> {
        anyhow::ensure!(!self.is_fork);
        self.gap(format!("«{position} {kind}»").as_bytes())
    }

    fn trace(&mut self, _: &str) {}

    fn idle(&mut self) -> Result<()> {
        Ok(())
    }

    fn fork(&self) -> Option<Self> {
        Some(Transcript { text: Vec::new(), is_fork: true })
    }

    fn is_full(&self) -> bool {
        self.is_fork && self.text.len() > 150
    }

    fn join(&mut self, fork: &mut Self, keep: bool) -> Result<()> {
        self.text.extend(fork.text.drain(..).filter(|_| keep));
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

const OPTIONS: SearchOptions = SearchOptions {
    dialect: Dialect::DICTIONARY,
    limit: u64::MAX,
    stages: Stages { lambda: true, bdd: true, observed: false },
    tree_match: true,
    debug_index: false,
};

/// Every entry parsed and tried against every pattern, in order.
fn expected(text: &[u8], patterns: &[Pattern], invert: bool) -> String {
    let (mut entries, mut lines, mut transcript) =
        (Entries::new(text), LineCounter::default(), Transcript::default());
    while let Some(entry) = entries.next_entry() {
        match entry.tree {
            Ok(tree)
                if patterns.iter().any(|pattern| Matcher::default().matches(pattern, tree).unwrap())
                    == invert => {}
            Ok(_) => transcript.gap(&text[entry.span.start..gap_end(text, entry.span.end, true)]).unwrap(),
            Err(fault) => {
                transcript.fault(lines.position(text, entry.span.start + fault.offset), fault.kind).unwrap()
            }
        }
    }
    transcript.text.escape_ascii().to_string()
}

fn transcript<'a>(
    selector: &'a Selector,
    search: impl FnOnce(&mut Searcher<'a>, &mut Transcript) -> Result<()>,
) -> String {
    let mut transcript = Transcript::default();
    if let Err(error) = search(&mut Searcher::new(selector, OPTIONS), &mut transcript) {
        assert_eq!(error.to_string(), not_utf8().to_string());
    }
    transcript.text.escape_ascii().to_string()
}

fn search_whole(selector: &Selector, text: &[u8], index: Vec<u8>) -> String {
    let index = Index::open(index, Source::File { text, stamp: None });
    let loaded = Loaded { text: Bytes::Owned(text.to_vec()), index, source_lines: None };
    transcript(selector, |searcher, sink| searcher.search_loaded(&loaded, sink))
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

    /// In tests chunks are tiny, so these searches use threads and the skimmer.
    #[test]
    fn every_way_of_reading_gives_the_same_result(
        text in prop_oneof![damaged_dictionary(2), damaged_dictionary(12)],
        needles in vec(pattern().prop_map(|needle: Model| needle.spelt_out()), 1..3),
        invert in proptest::bool::weighted(0.2),
        fold_variants: bool,
        step in prop_oneof![1..9usize, 100..400usize],
    ) {
        let expected = expected(&text, &compile(&needles, fold_variants), invert);
        let selector = selector(compile(&needles, fold_variants), invert);
        prop_assert_eq!(&search_whole(&selector, &text, Vec::new()), &expected, "unindexed");
        prop_assert_eq!(&search_whole(&selector, &text, index_bytes(&text)), &expected, "indexed");
        let streamed = transcript(&selector, |searcher, sink| searcher.search_stream(&mut Trickle(&text, step), sink));
        prop_assert_eq!(&streamed, &expected, "streamed");
    }
}

#[test]
fn no_damage_to_an_index_changes_a_result() {
    let entry = |(number, head): (usize, char)| {
        format!("【{head}】⿱{}⿰{head}{}\n", ["日", "月", "木"][number % 3], ["日", "心"][number % 2])
    };
    let text = ('一'..).take(140).enumerate().map(entry).collect::<String>().into_bytes();
    let index = index_bytes(&text);
    for needle in ["...日", "⿱?⿰?心", "乂"] {
        let needles = [needle.to_owned()];
        let (expected, selector) =
            (expected(&text, &compile(&needles, false), false), selector(compile(&needles, false), false));
        assert!(!expected.is_empty());
        for at in 0..index.len() {
            let mut damaged = index.clone();
            damaged[at] ^= 1 << (at % 8);
            assert_eq!(search_whole(&selector, &text, damaged), expected, "{needle}, with byte {at} changed");
            assert!(
                Index::open(Bytes::Owned(index[..at].into()), Source::File { text: &text, stamp: None })
                    .is_err()
            );
        }
    }
}
