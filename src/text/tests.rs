use std::io::Read;

use anyhow::Result;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::{CharacterSet, Line, LineOptions, LineSink, search};
use crate::dict::{Bytes, Opened};
use crate::testing::seeded;

const MEMBERS: [char; 3] = ['想', '海', '𠮷'];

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

impl LineSink for Vec<(u64, bool, bool, Vec<u8>)> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        self.push((line.number, line.is_selected, line.starts_group, line.text.into()));
        Ok(())
    }

    fn wants_numbers(&self) -> bool {
        true
    }
}

/// Gives so many bytes a read.
struct Trickle(std::io::Cursor<Vec<u8>>, usize);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..self.1])
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_first_member_is_found_with_and_without_vectors(text in texts()) {
        let mut set = CharacterSet::new(MEMBERS);
        for uses_vectors in [set.uses_vectors, false] {
            set.uses_vectors = uses_vectors;
            for start in (0..text.len()).step_by(7) {
                prop_assert_eq!(set.find(&text[start..]), first_member(&text[start..]));
            }
        }
    }

    #[test]
    fn threads_and_short_reads_give_the_lines_that_a_plain_reading_does(
        text in texts(), invert: bool, before in 0..3usize, after in 0..3usize, step in 1..90usize,
    ) {
        let lines: Vec<&[u8]> = text.strip_suffix(b"\n").unwrap_or(&text).split(|&byte| byte == b'\n').collect();
        let is_selected = |place: usize| lines.get(place).is_some_and(|line| first_member(line).is_some() != invert);
        let is_given = |place: usize| (place.saturating_sub(after)..=place + before).any(is_selected);
        let given = (0..lines.len()).filter(|&place| is_given(place));
        let expected: Vec<_> = given.map(|place| (place as u64 + 1, is_selected(place), place == 0 || !is_given(place - 1), lines[place].to_vec())).collect();
        let options = LineOptions { invert, limit: None, before: before as u64, after: after as u64 };
        let stream = Opened::Stream(Box::new(Trickle(std::io::Cursor::new(text.clone()), step)));
        for source in [Opened::Whole { bytes: Bytes::Owned(text.clone()), stamp: None }, stream] {
            let mut found = Vec::new();
            search(source, &CharacterSet::new(MEMBERS), options, Some(&mut found)).unwrap();
            prop_assert_eq!(&found, &expected);
        }
    }
}
