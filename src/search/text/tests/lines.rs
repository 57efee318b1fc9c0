use std::io::{Cursor, Read};

use anyhow::Result;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::blocks::{Sharing, search, search_whole};
use super::line::{BinaryFiles, Line, LineOptions, LineSink};
use super::selection::Selection;
use super::set::CharacterSet;
use crate::input::{Bytes, Opened, RunningText};
use crate::testing::seeded;

fn members() -> CharacterSet {
    CharacterSet::new(['想', '海', '𠮷', '\u{FA45}'])
}

fn texts() -> impl Strategy<Value = Vec<u8>> {
    let pieces: [&[u8]; 12] = [
        "想".as_bytes(),
        "𠮷".as_bytes(),
        "\u{FA45}".as_bytes(),
        "𠮶".as_bytes(),
        "é".as_bytes(),
        b"\n",
        b"\n",
        b"\xE6\x83",
        b"\xF0\x86\x83\xB3",
        b"some words, long enough to fill a vector",
        "明天见，今天不见。一二三四五六七八九十".as_bytes(),
        "天".as_bytes(),
    ];
    vec(select(pieces.to_vec()), 0..60)
        .prop_map(|pieces| ["天".repeat(90).as_bytes(), &pieces.concat()].concat())
}

fn first_member(text: &[u8]) -> Option<usize> {
    (0..text.len()).find(|&at| {
        ["想", "海", "𠮷", "\u{FA45}"].iter().any(|member| text[at..].starts_with(member.as_bytes()))
    })
}

/// A line as the sink was given it.
#[derive(Debug, PartialEq)]
struct GivenLine {
    text: Vec<u8>,
    number: u64,
    offset: u64,
    is_selected: bool,
    starts_group: bool,
}

impl LineSink for Vec<GivenLine> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        let Line { text, number, offset, is_selected, starts_group } = *line;
        self.push(GivenLine { text: text.into(), number, offset, is_selected, starts_group });
        Ok(())
    }

    fn wants_numbers(&self) -> bool {
        true
    }
}

/// A stream that gives only a few bytes at each read.
struct Trickle {
    text: Cursor<Vec<u8>>,
    step: usize,
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.text.read(&mut buffer[..self.step])
    }
}

/// What a search should give, worked out a line at a time.
fn plain_reading(text: &[u8], options: LineOptions) -> Vec<GivenLine> {
    let lines: Vec<&[u8]> = text.strip_suffix(b"\n").unwrap_or(text).split(|&byte| byte == b'\n').collect();
    let is_selected =
        |place: usize| lines.get(place).is_some_and(|line| first_member(line).is_some() != options.invert);
    let is_given = |place: usize| {
        (place.saturating_sub(options.after as usize)..=place + options.before as usize).any(is_selected)
    };

    let mut given = Vec::new();
    let mut offset = 0;
    for (place, line) in lines.iter().enumerate() {
        if is_given(place) {
            given.push(GivenLine {
                text: line.to_vec(),
                number: place as u64 + 1,
                offset,
                is_selected: is_selected(place),
                starts_group: place == 0 || !is_given(place - 1),
            });
        }
        offset += line.len() as u64 + 1;
    }
    given
}

fn searched(text: Opened, options: LineOptions) -> Vec<GivenLine> {
    let mut given = Vec::new();
    search(RunningText { opened: text, ascii_bytes: 0 }, &members(), options, Some(&mut given)).unwrap();
    given
}

fn whole(text: &[u8]) -> Opened {
    Opened::Whole { bytes: Bytes::Owned(text.to_vec()), stamp: None }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_first_member_is_found_with_and_without_vectors(text in texts()) {
        for set in [members(), members().without_vectors()] {
            for start in (0..text.len()).step_by(7) {
                prop_assert_eq!(set.find(&text[start..]), first_member(&text[start..]));
            }
        }
    }

    #[test]
    fn threads_and_short_reads_give_the_lines_that_a_plain_reading_does(
        text in texts(), invert: bool, before in 0..3u64, after in 0..3u64, step in 1..90usize,
    ) {
        let options = LineOptions { invert, limit: None, before, after, binary_files: BinaryFiles::Report };
        let expected = plain_reading(&text, options);
        prop_assert_eq!(&searched(whole(&text), options), &expected);

        let trickle = Trickle { text: Cursor::new(text.clone()), step };
        prop_assert_eq!(&searched(Opened::Stream(Box::new(trickle)), options), &expected);

        let mut given = Vec::new();
        let mut selection = Selection::new(options, Some(&mut given));
        let sharing = Sharing { chunk_bytes: 64, threads: 3 };
        search_whole(&Bytes::Owned(text.clone()), 0, &members(), sharing, &mut selection).unwrap();
        prop_assert_eq!(&given, &expected);
    }
}

#[test]
fn a_text_of_many_real_chunks_gives_the_lines_that_a_plain_reading_does() {
    let lines = ["明天见，今天不见。\n", "some words\n", "一二三四五六七八九十\n", "我想你\n"];
    let text: String =
        (0..150_000).map(|number| lines[number * number % 7 % 4]).collect::<String>() + lines[3];
    let text = text.repeat(2).replacen("words", "𠮷", 40_000);
    let options =
        LineOptions { invert: false, limit: None, before: 1, after: 0, binary_files: BinaryFiles::Report };
    let expected = plain_reading(text.as_bytes(), options);
    assert!(text.len() > 4 << 20 && expected.len() > 40_000);
    assert!(searched(whole(text.as_bytes()), options) == expected);
}
