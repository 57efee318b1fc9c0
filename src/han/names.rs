//! What people call the parts of characters, and the signs that they type in place of them.
//!
//! 氵, for example, is "water" in English and さんずい in Japanese, and people type the katakana イ for 亻.
//! These files are small, so the binary has them as text.

use std::sync::LazyLock;

/// Each row has some parts, and then their names with spaces between.
const NAMES_FILE: &str = include_str!("../../dicts/names.txt");
/// Each row has a sign, and then the parts that it is typed for.
const STAND_INS_FILE: &str = include_str!("../../dicts/stand-ins.txt");
/// Each row has a Kangxi radical, and then its Unicode name.
const RADICALS_FILE: &str = include_str!("../../dicts/radicals.txt");

struct EverydayName {
    name: &'static str,
    /// The characters that have this name.
    parts: &'static str,
}

/// All the everyday names, sorted. A name that is in several rows of the file is here once for each.
static NAMES: LazyLock<Vec<EverydayName>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for (parts, names) in rows(NAMES_FILE) {
        for name in names.split(' ') {
            all.push(EverydayName { name, parts });
        }
    }
    // The sort is stable, so the parts of one name stay in the order of the file.
    all.sort_by_key(|entry| entry.name);
    all
});

/// The two columns of each row of a file, without its comments.
fn rows(file: &'static str) -> impl Iterator<Item = (&'static str, &'static str)> {
    file.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split_once('\t'))
}

/// The names from the first one that doesn't sort before `start`.
fn names_from(start: &str) -> &'static [EverydayName] {
    let first = NAMES.partition_point(|entry| entry.name < start);
    &NAMES[first..]
}

/// Each everyday name of a part once, whether in English, Japanese or Chinese.
pub fn everyday_names() -> impl Iterator<Item = &'static str> {
    NAMES.chunk_by(|a, b| a.name == b.name).map(|same_name| same_name[0].name)
}

/// The parts that have this everyday name, which must be in lower case or hiragana.
pub fn parts_called(name: &str) -> Vec<char> {
    let entries = names_from(name).iter().take_while(|entry| entry.name == name);
    entries.flat_map(|entry| entry.parts.chars()).collect()
}

/// The everyday names that the text starts with, the shortest first. One may be given twice.
pub fn names_starting(text: &str) -> impl Iterator<Item = &'static str> {
    let initial_length = text.chars().next().map_or(0, char::len_utf8);
    let initial = &text[..initial_length];

    let names = names_from(initial).iter().map(|entry| entry.name);
    let with_initial = names.take_while(move |name| name.starts_with(initial));
    // A name sorts before those that extend it.
    with_initial.filter(|name| text.starts_with(name))
}

/// The longest everyday name that the text starts with.
pub fn name_starting(text: &str) -> Option<&'static str> {
    names_starting(text).last()
}

/// The 214 Kangxi radicals in order, each as its Unicode name and its character.
pub fn radicals() -> impl Iterator<Item = (&'static str, char)> {
    rows(RADICALS_FILE).filter_map(|(radical, name)| Some((name, radical.chars().next()?)))
}

/// The Kangxi radical with this Unicode name. Case is ignored, and so is whatever is between the words.
pub fn radical_called(name: &str) -> Option<char> {
    let (_, radical) =
        radicals().find(|&(known, _)| lower_case_letters(known).eq(lower_case_letters(name)))?;
    Some(radical)
}

fn lower_case_letters(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().filter(u8::is_ascii_alphabetic).map(|letter| letter.to_ascii_lowercase())
}

/// The parts that a sign such as イ or ㄙ is typed for, the likeliest first.
pub fn parts_shaped_like(sign: char) -> Option<&'static str> {
    let (_, parts) = rows(STAND_INS_FILE).find(|(listed, _)| listed.starts_with(sign))?;
    Some(parts)
}
