//! Tests the search for a set of characters, and grep's rules for lines.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::support::{GivenLine, MATCHING_LINES, searched};
use crate::search::text::sets::CharacterSet;
use crate::search::text::{Item, LineOptions, Sought};
use crate::testing::seeded;

const MEMBERS: [char; 4] = ['想', '海', '𠮷', '\u{FA45}'];

fn members() -> CharacterSet {
    CharacterSet::new(&MEMBERS).unwrap()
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
                matches: Vec::new(),
            });
        }
        offset += line.len() as u64 + 1;
    }
    given
}

fn lines_with_members(text: &[u8], options: LineOptions, step: usize) -> Vec<GivenLine> {
    let items = vec![Item { members: MEMBERS.into(), selector: None }];
    let sought = Sought { items, phrases: vec![vec![0]], ..Sought::default() };
    let given = searched(text, &sought, options, step);
    given.into_iter().map(|line| GivenLine { matches: Vec::new(), ..line }).collect()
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
        let options = LineOptions { invert, before, after, ..MATCHING_LINES };
        prop_assert_eq!(lines_with_members(&text, options, step), plain_reading(&text, options));
    }
}

#[test]
fn a_text_of_many_real_chunks_gives_the_lines_that_a_plain_reading_does() {
    let lines = ["明天见，今天不见。\n", "some words\n", "一二三四五六七八九十\n", "我想你\n"];
    let text: String =
        (0..150_000).map(|number| lines[number * number % 7 % 4]).collect::<String>() + lines[3];
    let text = text.repeat(2).replacen("words", "𠮷", 40_000);
    let options = LineOptions { before: 1, ..MATCHING_LINES };
    let expected = plain_reading(text.as_bytes(), options);
    assert!(text.len() > 4 << 20 && expected.len() > 40_000);
    assert!(lines_with_members(text.as_bytes(), options, 50_000) == expected);
}
