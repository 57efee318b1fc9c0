//! Tests of which pieces of a text are descriptions, however the text arrives.

use std::io::{self, Cursor, Read};
use std::iter::Cycle;
use std::vec;

use anyhow::Result;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::input::{Bytes, RunningText};
use crate::like::read::MAX_CHARACTERS;
use crate::like::resolve::filter::{Occurrence, TextSink, filter};
use crate::like::resolve::finding::finder::find_trigger;
use crate::like::resolve::finding::found::{Flaw, Notations};
use crate::like::{Replacements, Resolver, SolverOptions, Solvers};
use crate::model::ids::is_operator;
use crate::testing::seeded;

/// Much of this comes near to being a description, but no sequence of these is one.
const PROSE: [&[u8]; 28] = [
    "如是我聞".as_bytes(),
    "、".as_bytes(),
    "。".as_bytes(),
    "のつくり".as_bytes(),
    b"plain text",
    b" ",
    b"\n",
    b"\r\n",
    b"\r",
    b"\0",
    b"\xFF",
    b"\xE2\xBF ",
    b"\xE2\x80 ",
    "\u{FEFF}".as_bytes(),
    "[注]".as_bytes(),
    b"[see 3]",
    b"[a*b]",
    "[表-2]".as_bytes(),
    "[甲本/乙本]".as_bytes(),
    "[ ".as_bytes(),
    "金*本]".as_bytes(),
    "｜漢字《かんじ》".as_bytes(),
    "［＃改ページ］".as_bytes(),
    "［＃「木」に傍点］".as_bytes(),
    "※ ".as_bytes(),
    "※(注)".as_bytes(),
    "⿰ and ⿱, ".as_bytes(),
    "𠀀\u{E0100}".as_bytes(),
];

const DESCRIPTIONS: [&str; 15] = [
    "&KR0001;",
    "\u{E123}",
    "{日/立}",
    "<g\n ref=\"#g1\"/>",
    "<img class=\"gaiji\" src=\"g1.png\">",
    "⿰氵胡",
    "⿳艹⿰木&CDP-85F9;心",
    "[金*本]",
    "[門@(豆*寸)]",
    "[[口*爾]/心]",
    "※［＃「てへん＋劣」、第3水準1-84-77］",
    "※[#「木＋毎」、12-3]",
    "※(「木＋毎」、第3水準1-85-69)",
    "※<span class=\"notes\">［＃「木＋毎」、12-3］</span>",
    "<img src=\"a.png\" alt=\"※(「木＋毎」、第3水準1-85-69)\" class=\"gaiji\" />",
];

/// Descriptions that are broken off, or that depend on what is around them.
const FRAGMENTS: [&str; 9] =
    ["⿰", "⿲木", "[", "※", "※［＃", "］", "※《うめ》", "［＃「※」は「木＋毎」、12-3］", "<img alt=\""];

/// What a sink was given.
#[derive(Debug, Default, PartialEq, Eq)]
struct Transcript {
    /// All the bytes, those of the descriptions included.
    bytes: Vec<u8>,
    descriptions: Vec<Seen>,
}

#[derive(Debug, PartialEq, Eq)]
struct Seen {
    text: String,
    mended: Option<String>,
    flaw: Option<Flaw>,
    line_and_column: String,
    offset: u64,
}

impl TextSink for Transcript {
    fn text(&mut self, text: &[u8]) -> Result<()> {
        self.bytes.extend(text);
        Ok(())
    }

    fn description(&mut self, occurrence: &Occurrence<'_>) -> Result<()> {
        assert_eq!(occurrence.offset, self.bytes.len() as u64);
        self.bytes.extend(occurrence.text.as_bytes());
        self.descriptions.push(Seen {
            text: occurrence.text.into(),
            mended: occurrence.mended.clone(),
            flaw: occurrence.decision.found.flaw,
            line_and_column: occurrence.position.to_string(),
            offset: occurrence.offset,
        });
        Ok(())
    }

    fn edit(&mut self, old: &[u8], _new: &str) -> Result<()> {
        self.text(old)
    }

    fn pause(&mut self) -> Result<()> {
        Ok(())
    }
}

/// A stream whose reads have the given lengths, over and over.
struct CutStream {
    text: Cursor<Vec<u8>>,
    lengths: Cycle<vec::IntoIter<usize>>,
}

impl Read for CutStream {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.lengths.next().unwrap().min(buffer.len());
        self.text.read(&mut buffer[..length])
    }
}

fn transcript_of(text: RunningText) -> Transcript {
    let mut transcript = Transcript::default();
    let (solvers, notations, replacements) = (Solvers::new(None), Notations::all(), Replacements::default());
    let mut resolver = Resolver::new(solvers.solver(SolverOptions::VERDICTS_ONLY), &notations, &replacements);
    filter(text, &mut resolver, &mut transcript).unwrap();
    transcript
}

fn read_whole(text: &[u8]) -> Transcript {
    transcript_of(RunningText::Plain { bytes: Bytes::Owned(text.to_vec()), ascii_bytes: 0 })
}

fn read_in_cuts(text: &[u8], lengths: Vec<usize>) -> Transcript {
    let stream = CutStream { text: Cursor::new(text.to_vec()), lengths: lengths.into_iter().cycle() };
    transcript_of(RunningText::Stream(Box::new(stream)))
}

fn read_lengths() -> impl Strategy<Value = Vec<usize>> {
    vec(prop_oneof![3 => 1..8usize, 1 => 1..6000usize], 1..8)
}

/// A piece of prose. Some are so long that a line outgrows what the filter holds back.
fn prose() -> impl Strategy<Value = Vec<u8>> {
    prop_oneof![
        12 => select(&PROSE[..]).prop_map(<[u8]>::to_vec),
        1 => (1..4000usize).prop_map(|count| "長".repeat(count).into_bytes()),
    ]
}

/// Prose, descriptions and fragments, in any order.
fn any_text() -> impl Strategy<Value = Vec<u8>> {
    let piece = prop_oneof![
        12 => prose(),
        4 => select(&DESCRIPTIONS[..]).prop_map(Vec::from),
        8 => select(&FRAGMENTS[..]).prop_map(Vec::from),
        1 => (select(&FRAGMENTS[..]), 1..1500usize).prop_map(|(fragment, count)| fragment.repeat(count).into()),
    ];
    vec(piece, 0..40).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_text_with_no_description_is_unchanged_wherever_the_reads_are_cut(
        pieces in vec(prose(), 0..60),
        lengths in read_lengths(),
    ) {
        let text = pieces.concat();
        let unchanged = Transcript { bytes: text.clone(), descriptions: Vec::new() };
        prop_assert_eq!(&read_whole(&text), &unchanged);
        prop_assert_eq!(&read_in_cuts(&text, lengths), &unchanged);
    }

    #[test]
    fn each_description_in_prose_is_found_whole(
        pairs in vec((vec(prose(), 0..6), select(&DESCRIPTIONS[..])), 1..12),
        lengths in read_lengths(),
    ) {
        let mut text = Vec::new();
        let mut planted = Vec::new();
        for (pieces, description) in pairs {
            text.extend(pieces.concat());
            planted.push((text.len() as u64, description.to_owned(), None));
            text.extend(description.as_bytes());
            // A note that follows at once could be about the same ※.
            text.push(b' ');
        }

        let transcript = read_in_cuts(&text, lengths);
        let found: Vec<_> =
            transcript.descriptions.into_iter().map(|seen| (seen.offset, seen.text, seen.flaw)).collect();
        prop_assert_eq!(found, planted);
    }

    #[test]
    fn any_text_gives_the_same_wherever_the_reads_are_cut(text in any_text(), lengths in read_lengths()) {
        let whole = read_whole(&text);
        prop_assert_eq!(&whole.bytes, &text);
        prop_assert_eq!(read_in_cuts(&text, lengths), whole);
    }
}

#[test]
fn a_file_of_several_steps_gives_what_a_pipe_does() {
    // The length of this unit doesn't divide that of a step, so the steps end in different parts of it.
    let unit = DESCRIPTIONS.join("と") + "※《うめ》の花［＃「※」は「木＋毎」、12-3］。";
    let text = unit.repeat(4000);

    let whole = read_whole(text.as_bytes());
    assert_eq!(whole.descriptions.len(), 4000 * (DESCRIPTIONS.len() + 1));
    assert!(whole == read_in_cuts(text.as_bytes(), vec![4093]));
}

#[test]
fn an_endless_ids_is_one_description_of_bounded_length() {
    let text = "⿰木".repeat(50_000) + "木、⿰氵胡";
    let found = read_in_cuts(text.as_bytes(), vec![1000]).descriptions;

    assert_eq!(found.len(), 2);
    assert_eq!(found[0].flaw, Some(Flaw::TooLong));
    assert_eq!(found[0].text.chars().count(), MAX_CHARACTERS);
    assert_eq!(found[1].text, "⿰氵胡");
}

#[test]
fn no_character_that_starts_a_description_is_skipped() {
    let operators = ('\0'..=char::MAX).filter(|&c| is_operator(c));
    for first in operators.chain(['[', '［', '※']) {
        // These offsets cover each place of a block, and the end that is shorter than one.
        for offset in 0..140 {
            for bytes_after in [2, 70] {
                let text = format!("{}{first}{}", "x".repeat(offset), "x".repeat(bytes_after));
                assert_eq!(find_trigger(text.as_bytes()), Some(offset), "{first}");
            }
        }
    }
}
