//! What people call parts, and the signs that they type for them.

use std::sync::LazyLock;

use super::variants::radicals;

/// Each name with its parts, in order of the names.
static NAMES: LazyLock<Vec<(&str, &str)>> = LazyLock::new(|| {
    let mut names: Vec<(&str, &str)> = rows(include_str!("../../dicts/names.txt"))
        .flat_map(|(parts, names)| names.split(' ').map(move |name| (name, parts)))
        .collect();
    names.sort_by_key(|pair| pair.0);
    names
});

fn rows(text: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    text.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('\t'))
}

/// In English, Japanese and Chinese.
pub fn everyday_names() -> impl Iterator<Item = &'static str> {
    NAMES.chunk_by(|a, b| a.0 == b.0).map(|same| same[0].0)
}

/// `name` is in lower case or hiragana.
pub fn parts_called(name: &str) -> Vec<char> {
    let rest = &NAMES[NAMES.partition_point(|pair| pair.0 < name)..];
    rest.iter().take_while(|pair| pair.0 == name).flat_map(|pair| pair.1.chars()).collect()
}

/// The longest name that the text starts with.
pub fn name_starting(text: &str) -> Option<&'static str> {
    let first = &text[..text.chars().next()?.len_utf8()];
    let rest = NAMES[NAMES.partition_point(|pair| pair.0 < first)..].iter().map(|pair| pair.0);
    rest.take_while(|name| name.starts_with(first)).filter(|name| text.starts_with(name)).last()
}

/// The Kangxi radical with this Unicode name. Case, and what is between the words, are ignored.
pub fn radical_called(name: &str) -> Option<char> {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        text.bytes().filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase())
    }
    radicals().find(|radical| letters(radical.0).eq(letters(name))).map(|radical| radical.1)
}

/// The parts that a sign such as イ or ㄙ is typed for, the likeliest first.
pub fn parts_shaped_like(sign: char) -> Option<&'static str> {
    rows(include_str!("../../dicts/stand-ins.txt")).find(|row| row.0.starts_with(sign)).map(|row| row.1)
}
