//! Compares phrases and queries with a naive matcher, which is told what each piece of a text is and reads no markup.

use std::collections::BTreeSet;
use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::support::{MATCHING_LINES, searched};
use crate::matching::pattern::Context;
use crate::matching::query::{Alternative, Focus, Library, ParsedQuery};
use crate::search::text::{Item, LineOptions, LineQuery, Reading, Sought, UNRESOLVED};
use crate::testing::seeded;

/// A piece of a text.
#[derive(Clone, Copy, Debug)]
enum Piece {
    /// How a character is written, and which it is.
    Character(&'static str, char),
    /// What `--loose` passes over.
    Gap(&'static str),
    /// The opening of an aside, its characters, and its closing.
    Aside(&'static str, &'static str, &'static str),
}

const PLAIN_PIECES: [Piece; 12] = [
    Piece::Character("の", 'の'),
    Piece::Character("の", 'の'),
    Piece::Character("は", 'は'),
    Piece::Character("一", '一'),
    Piece::Character("一", '一'),
    Piece::Character("人", '人'),
    Piece::Character("湖", '湖'),
    Piece::Character("𠮷", '𠮷'),
    Piece::Character("一\u{E0100}", '一'),
    Piece::Character("人\u{FE00}", '人'),
    Piece::Gap("\n"),
    Piece::Gap("。"),
];

const MARKED_UP_PIECES: [Piece; 14] = [
    Piece::Character("&#x6E56;", '湖'),
    Piece::Character("&#20154;", '人'),
    Piece::Character("⿰氵胡", '湖'),
    Piece::Character("※［＃「さんずい＋胡」、12-3］", '湖'),
    Piece::Character("[鬱*鬱*鬱]", UNRESOLVED),
    Piece::Gap("\np01_"),
    Piece::Gap("<lb n='1'\n/>"),
    Piece::Aside("《", "のは", "》"),
    Piece::Aside("《", "はのの", "》"),
    Piece::Aside("［＃", "一人の", "］"),
    Piece::Aside("<rt>", "のは", "</rt>"),
    Piece::Aside("<rp>(</rp>\n<RT>", "の一", "</RT>"),
    Piece::Aside("<a title='", "人一", "'>"),
    Piece::Gap("</ruby>"),
];

/// The sets that a phrase's items are. They call for each kind of anchor.
const SETS: [&str; 8] = ["の", "は", "一", "人", "湖", "𠮷", "一人湖", "一人湖𠮷日月山川水火木\u{FFFF}"];

/// A character of the text, or with `None` something that a strict match can't cross.
type Placed = (Option<char>, Range<usize>);

/// Writes the text. Returns it with each run of characters that a match may lie in.
fn write(pieces: &[Piece], is_loose: bool) -> (String, Vec<Vec<Placed>>) {
    let mut text = String::new();
    let mut runs = vec![Vec::new()];
    let push = |text: &mut String, written: &str| {
        *text += written;
        text.len() - written.len()..text.len()
    };
    for &piece in pieces {
        match piece {
            Piece::Character(written, c) => runs[0].push((Some(c), push(&mut text, written))),
            Piece::Gap(written) if is_loose => text += written,
            Piece::Gap(written) => runs[0].push((None, push(&mut text, written))),
            Piece::Aside(opening, inside, closing) => {
                text += opening;
                runs.push(inside.chars().map(|c| (Some(c), push(&mut text, &c.to_string()))).collect());
                text += closing;
            }
        }
    }
    (text, runs)
}

/// A sequence, as a query has it. A phrase is a chain of items.
#[derive(Clone, Debug)]
enum Sequence {
    Item(usize),
    Anything,
    Binary(&'static str, Box<Sequence>, Box<Sequence>),
    Repeat(char, Box<Sequence>),
}

impl Sequence {
    fn of_phrase(phrase: &[usize]) -> Sequence {
        let items = phrase.iter().map(|&set| Sequence::Item(set));
        items.reduce(|start, last| Sequence::Binary("then", start.into(), last.into())).unwrap()
    }

    /// Where each match that starts at `start` ends.
    fn ends(&self, run: &[Placed], text: &str, start: usize) -> BTreeSet<usize> {
        let ends = |inner: &Sequence, start| inner.ends(run, text, start);
        match self {
            Sequence::Item(set) => {
                let is_member = run.get(start).and_then(|(c, _)| *c).is_some_and(|c| SETS[*set].contains(c));
                is_member.then_some(start + 1).into_iter().collect()
            }
            Sequence::Anything => {
                let rest_of_line = run[start..].iter().take_while(|(_, place)| &text[place.clone()] != "\n");
                (start..=start + rest_of_line.count()).collect()
            }
            Sequence::Binary("then", a, b) => {
                ends(a, start).into_iter().flat_map(|end| ends(b, end)).collect()
            }
            Sequence::Binary("or", a, b) => &ends(a, start) | &ends(b, start),
            Sequence::Binary(_, a, b) => &ends(a, start) - &ends(b, start),
            Sequence::Repeat('?', inner) => &ends(inner, start) | &[start].into(),
            Sequence::Repeat(sign, inner) => {
                let mut all = ends(inner, start);
                for middle in start + 1..run.len() {
                    if all.contains(&middle) {
                        all.extend(ends(inner, middle));
                    }
                }
                all.extend((*sign == '*').then_some(start));
                all
            }
        }
    }

    fn as_query(&self) -> String {
        match self {
            Sequence::Item(set) => {
                let heads: Vec<String> = SETS[*set].chars().map(|c| format!("'{c}'")).collect();
                format!("({})", heads.join(" or "))
            }
            Sequence::Anything => "(Anything)".into(),
            Sequence::Binary(operator, a, b) => format!("({} {operator} {})", a.as_query(), b.as_query()),
            Sequence::Repeat(sign, inner) => format!("({}{sign})", inner.as_query()),
        }
    }
}

/// `not` is only between sequences here, since between two sets it would take a dictionary.
fn sequences() -> impl Strategy<Value = Sequence> {
    let leaf = prop_oneof![5 => (0..7usize).prop_map(Sequence::Item), 1 => Just(Sequence::Anything)];
    leaf.prop_recursive(3, 8, 2, |inner| {
        let binary = |(operator, a, b): (_, Sequence, Sequence)| {
            let b = if operator == "not" { Sequence::Repeat('+', b.into()) } else { b };
            Sequence::Binary(operator, a.into(), b.into())
        };
        prop_oneof![
            3 => (select(&["then", "then", "or", "not"][..]), inner.clone(), inner.clone()).prop_map(binary),
            1 => (select(&['*', '+', '?'][..]), inner).prop_map(|(sign, inner)| Sequence::Repeat(sign, inner.into())),
        ]
    })
}

fn check(pieces: &[Piece], sequences: &[Sequence], sought: &Sought<'_>, options: LineOptions, step: usize) {
    let (text, runs) = write(pieces, sought.is_loose);
    let mut all = Vec::new();
    for run in &runs {
        for start in 0..run.len() {
            let ends = sequences.iter().flat_map(|sequence| sequence.ends(run, &text, start));
            for end in ends.filter(|&end| end > start) {
                let spelt = |(c, place): &Placed| match c {
                    Some(UNRESOLVED) | None => text[place.clone()].to_owned(),
                    Some(c) => c.to_string(),
                };
                let characters: String = run[start..end].iter().map(spelt).collect();
                all.push((run[start].1.start..run[end - 1].1.end, characters));
            }
        }
    }
    all.sort_by_key(|(place, _)| (place.start, usize::MAX - place.end));
    let mut chosen = all.clone();
    chosen.dedup_by(|(later, _), (earlier, _)| later.start < earlier.end);

    let given = searched(text.as_bytes(), sought, options, step);
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let visible = start..start + line.trim_end_matches('\n').len();
        let touches =
            |place: &Range<usize>| place.start < visible.start + line.len() && place.end > visible.start;
        let found = given.iter().find(|found| found.offset == start as u64);
        let is_selected = all.iter().any(|(place, _)| touches(place)) != options.invert;
        assert_eq!(found.is_some_and(|found| found.is_selected), is_selected, "{line:?} in {text:?}");

        let piece_of = |(place, characters): &(Range<usize>, String)| {
            let reading = match sought.is_loose {
                false => Reading::AsWritten,
                true if place.start < start => Reading::Continued,
                true => Reading::Spelt(characters.clone()),
            };
            (place.start.max(start) - start..place.end.min(visible.end) - start, reading)
        };
        if let Some(found) = found {
            let expected: Vec<_> = chosen.iter().filter(|(place, _)| touches(place)).map(piece_of).collect();
            let pieces: Vec<_> =
                found.matches.iter().map(|each| (each.place.clone(), each.reading.clone())).collect();
            assert_eq!(pieces, expected, "{line:?} in {text:?}");
        }
        start += line.len();
    }
}

fn check_phrases(
    pieces: &[Piece],
    phrases: &[Vec<usize>],
    is_loose: bool,
    options: LineOptions,
    step: usize,
) {
    let sought = Sought {
        items: SETS.map(|set| Item { members: set.chars().collect(), selector: None }).into(),
        phrases: phrases.iter().map(|phrase| phrase.iter().map(|&set| set as u32).collect()).collect(),
        queries: Vec::new(),
        is_loose,
    };
    let sequences: Vec<_> = phrases.iter().map(|phrase| Sequence::of_phrase(phrase)).collect();
    check(pieces, &sequences, &sought, options, step);
}

fn phrases() -> impl Strategy<Value = Vec<Vec<usize>>> {
    vec(vec(0..SETS.len(), 1..4), 1..4)
}

fn line_options() -> impl Strategy<Value = LineOptions> {
    (any::<bool>(), 0..3u64, 0..2u64).prop_map(|(invert, before, after)| LineOptions {
        invert,
        before,
        after,
        ..MATCHING_LINES
    })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn phrases_match_as_they_do_naively(
        pieces in vec(select(&PLAIN_PIECES[..]), 0..80), phrases in phrases(), options in line_options(), step in 1..60usize,
    ) {
        check_phrases(&pieces, &phrases, false, options, step);
    }

    #[test]
    fn loose_phrases_match_as_they_do_naively(
        pieces in vec(select([&PLAIN_PIECES[..], &MARKED_UP_PIECES].concat()), 0..50),
        phrases in phrases(), options in line_options(), step in 1..60usize,
    ) {
        check_phrases(&pieces, &phrases, true, options, step);
    }

    #[test]
    fn queries_match_as_they_do_naively(
        pieces in vec(select(&PLAIN_PIECES[..]), 0..40), sequence in sequences(), step in 1..60usize,
    ) {
        let context = Context { is_for_text: true, ..Context::default() };
        let library = Library::at(None);
        let parsed = ParsedQuery::from_query(&format!("word({})", sequence.as_query()), &context, &library).unwrap();
        let [Alternative::Word(word)] = parsed.query.alternatives().unwrap()[..] else { panic!("it is one word") };

        let mut sought = Sought::default();
        let mut items = Vec::new();
        for (op, bit) in word.items() {
            let members = parsed.focused(Focus::Root(op), &context, &library).unwrap().plain_characters();
            items.push((sought.items.len() as u32, bit));
            sought.items.push(Item { members, selector: None });
        }
        sought.queries.push(LineQuery { word, items });
        check(&pieces, &[sequence], &sought, MATCHING_LINES, step);
    }
}
