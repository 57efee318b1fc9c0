//! The parts that a word or a sign stands for.

use unicode_normalization::UnicodeNormalization;

use super::phrases::{is_hiragana, is_katakana};
use crate::diagnostic::excerpt;
use crate::eids::Text;
use crate::han::{self, Counting, Gloss, Language, NamedSet, Resemblance};
use crate::like::costs::{Cost, GUESS, STAND_IN};
use crate::like::description::Shape;

const MAX_GUESSES: usize = 14;

pub fn in_hiragana(word: &str) -> String {
    let lowered = |c| if is_katakana(c) { char::from_u32(c as u32 - 0x60) } else { Some(c) };
    word.chars().filter_map(lowered).collect()
}

fn priced(parts: &[char]) -> Vec<(char, Cost)> {
    let is_sure = parts.iter().all(|&part| han::class_of(part) == han::class_of(parts[0]));
    parts.iter().map(|&part| (part, if is_sure { 0 } else { STAND_IN })).collect()
}

pub fn character(c: char) -> Result<Shape, String> {
    if Counting::Unihan.strokes(c).is_some() {
        return Ok(Shape::Character(c));
    }
    // Half-width katakana are the same signs.
    let sign = [c].into_iter().nfkc().next();
    let parts = han::parts_shaped_like(c).or_else(|| han::parts_shaped_like(sign?));
    match (c, parts) {
        ('?' | '？' | '□' | '※' | '〓' | '\u{FFFD}', _) => Ok(Shape::Unknown),
        (_, Some(parts)) => Ok(Shape::Called(c.into(), priced(&parts.chars().collect::<Vec<_>>()))),
        _ if c.is_ascii() || c.is_control() => {
            Err(format!("{c:?} is no part, and no operator of a description"))
        }
        _ => Ok(Shape::Character(c)),
    }
}

/// A radical's name is also that of its simplified form.
fn with_simplified(parts: &[char]) -> Vec<char> {
    let mut all = parts.to_vec();
    for form in parts.iter().flat_map(|&part| han::variants(part)) {
        let is_simplified = |&(class, resemblance): &(char, _)| {
            class == han::class_of(form) && resemblance == Resemblance::Variant
        };
        let is_new = all.iter().all(|&known| han::class_of(known) != han::class_of(form));
        if is_new
            && parts
                .iter()
                .flat_map(|&part| han::look_alikes(han::class_of(part)))
                .any(|other| is_simplified(&other))
        {
            all.push(han::class_of(form));
        }
    }
    all
}

pub fn as_radical(shape: Shape) -> Shape {
    let Shape::Character(c) = shape else { return shape };
    Shape::Called(format!("{c}字旁"), priced(&with_simplified(&[c])))
}

/// The common characters among these, those that are likeliest as parts first.
fn likeliest(mut characters: Vec<char>, word: &str) -> Vec<char> {
    let is_common = |c| {
        NamedSet::all()
            .any(|set| ["joyo", "gb2312", "hanja", "iicore"].contains(&set.name()) && set.contains(c))
    };
    characters.retain(|&c| is_common(c));
    characters.sort_by_cached_key(|&c| {
        // Other languages' readings, and later senses, are seldom what is meant.
        let gloss = Gloss::of(Text::Char(c));
        let letters = |text: &str| text.nfd().filter(char::is_ascii_alphabetic).collect::<String>();
        let is_chief =
            gloss.readings(Language::Mandarin).split(' ').any(|reading| letters(reading) == letters(word))
                || gloss.brief_meaning().split(' ').any(|sense| sense.eq_ignore_ascii_case(word));
        i64::from(!is_chief) * 100 + i64::from(Counting::Unihan.strokes(c).unwrap_or(0)) * 6
            - i64::from(han::commonness(c))
    });
    characters
}

/// A name comes first. A word that is also a reading, such as `sun`, may be that too.
pub fn meaning_of(word: &str) -> Result<Shape, String> {
    let name = in_hiragana(&word.to_lowercase());
    let mut named = han::parts_called(&name);
    if named.is_empty() && name.is_ascii() {
        named.extend(han::radical_called(&name));
    }
    let mut guesses = Vec::new();
    if named.is_empty() || (name.is_ascii() && name.len() <= 4) {
        guesses = han::characters_read_as(&name);
    }
    if named.is_empty() {
        guesses.extend(han::characters_meaning(&name).unwrap_or_default());
    }
    // Japanese has no simplified radicals.
    let mut parts = priced(&if name.starts_with(is_hiragana) { named } else { with_simplified(&named) });
    for (place, guess) in (0..).zip(likeliest(guesses, &name).into_iter().take(MAX_GUESSES)) {
        if parts.iter().all(|part| part.0 != guess) {
            parts.push((guess, GUESS + place / 4));
        }
    }
    if !parts.is_empty() {
        return Ok(Shape::Called(word.into(), parts));
    }
    let mut names: Vec<&str> = han::everyday_names().collect();
    names.sort_by_cached_key(|known| {
        (strsim::osa_distance(&name, known), known.is_ascii() != name.is_ascii())
    });
    Err(format!(
        "'{}' is no name of a part, and no reading or meaning of a common character; the nearest names are {}",
        excerpt(word),
        names[..3].join(", ")
    ))
}
