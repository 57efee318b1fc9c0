//! Finds the characters that a `--set` file lists.
//!
//! The file may be any text, so every character beyond ASCII is a member. ASCII only lays those out,
//! except where it plainly names characters, as `U+660E`, `U+4E00-4E02` and `uni6728` do.

use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use bitvec::bitvec;

use crate::model::eids::numbered_lines;
use crate::model::eids::syntax::BYTE_ORDER_MARK;

/// What may come before the hexadecimal digits of a code point.
const PREFIXES: [&str; 10] = ["U+", "u+", "U-", "uni", "0x", "\\u{", "\\x{", "\\u", "\\U", "&#x"];
/// What may come between the two ends of a range. Where one starts as another does, the longer is first.
const RANGE_MARKS: [&str; 8] = ["...", "..", "-", "–", "—", "~", "～", "〜"];
/// A code point has four digits or more, and up to eight if it is padded with zeros.
const DIGITS: RangeInclusive<usize> = 4..=8;
/// Each character in a glyph name such as `uni65E5672C` has so many digits.
const GLYPH_NAME_DIGITS: usize = 4;
/// The radicals start here. A bare number below it is more likely something else, such as a year.
const FIRST_BARE_CODE: u32 = 0x2E80;

/// The different characters that the text lists, sorted.
pub fn characters_in(text: &str) -> Result<Vec<char>> {
    let mut is_listed = bitvec![0; char::MAX as usize + 1];
    for (number, line) in numbered_lines(text) {
        let mut add = |codes: RangeInclusive<u32>| -> Result<()> {
            let (first, last) = codes.into_inner();
            ensure!(first <= last, "line {number}: the range U+{first:04X}-{last:04X} runs backwards");
            let end = is_listed.len().min(last as usize + 1);
            is_listed[end.min(first as usize)..end].fill(true);
            Ok(())
        };
        read_line(trim(line), &mut add)?;
    }
    Ok(is_listed.iter_ones().filter_map(|code| char::from_u32(code as u32)).collect())
}

/// The ends of a first line such as `一-龥`. That may be meant as a range, but lists of pairs have such lines too.
pub fn unclear_range(text: &str) -> Option<(char, char)> {
    let (_, line) = numbered_lines(text).next()?;
    let (range, rest) = written_range(trim(line), "-")?;
    let (first, last) = range.into_inner();
    (rest.is_empty() && first < last).then_some((first, last))
}

fn trim(line: &str) -> &str {
    line.trim_matches(|c: char| c.is_whitespace() || c == BYTE_ORDER_MARK)
}

fn read_line(line: &str, add: &mut impl FnMut(RangeInclusive<u32>) -> Result<()>) -> Result<()> {
    for range in ranges_of_characters(line).unwrap_or_default() {
        add(u32::from(*range.start())..=u32::from(*range.end()))?;
    }

    let mut rest = line;
    if let Some((range, after)) = bare_range(line) {
        add(range)?;
        rest = after;
    }
    while let Some(c) = rest.chars().next() {
        if !c.is_ascii() {
            if !c.is_whitespace() && c != BYTE_ORDER_MARK {
                add(c.into()..=c.into())?;
            }
            rest = &rest[c.len_utf8()..];
        } else if let Some((range, after)) = named_range(rest) {
            add(range)?;
            rest = after;
        } else {
            // A name starts where a word does, so the rest of any other word is passed over.
            let (word, after) = split_word(rest);
            for code in ligature(word) {
                add(code..=code)?;
            }
            rest = if word.is_empty() { &rest[1..] } else { after };
        }
    }
    Ok(())
}

/// Splits off the ASCII letters and digits that start the text.
fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_alphanumeric).count())
}

/// The code point whose digits are the text's first word, and what follows it.
fn bare_code(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = split_word(text);
    if !DIGITS.contains(&digits.len()) {
        return None;
    }
    let code = u32::from_str_radix(digits, 16).ok()?;
    (code <= char::MAX.into()).then_some((code, rest))
}

/// Reads a code point with a prefix, or the glyph name of a character such as `u20B9F`.
fn prefixed_code(text: &str) -> Option<(u32, &str)> {
    if let Some(digits) = PREFIXES.iter().find_map(|prefix| text.strip_prefix(prefix)) {
        let (code, rest) = bare_code(digits)?;
        return Some((code, rest.strip_prefix('}').unwrap_or(rest)));
    }
    // A word such as "uface" is no such name.
    let digits = text.strip_prefix('u')?;
    let (word, _) = split_word(digits);
    if word.bytes().all(|byte| byte.is_ascii_lowercase()) { None } else { bare_code(digits) }
}

fn after_range_mark(text: &str) -> Option<&str> {
    RANGE_MARKS.iter().find_map(|mark| text.strip_prefix(mark))
}

/// Reads one code point, or a range that starts with one.
fn named_range(text: &str) -> Option<(RangeInclusive<u32>, &str)> {
    if let Some(found) = wildcard_range(text) {
        return Some(found);
    }
    let (first, rest) = prefixed_code(text)?;
    // A dash with spaces round it may only start a remark, so it needs a prefix after it.
    let spaced = after_range_mark(rest.trim_start_matches(' ')).map(|end| end.trim_start_matches(' '));
    let end = spaced.and_then(prefixed_code).or_else(|| bare_code(after_range_mark(rest)?));
    let (last, rest) = end.unwrap_or((first, rest));
    Some((first..=last, rest))
}

/// Reads a range as CSS may write it, such as `U+4E??`.
fn wildcard_range(text: &str) -> Option<(RangeInclusive<u32>, &str)> {
    let (digits, after_digits) = split_word(text.strip_prefix(['U', 'u'])?.strip_prefix('+')?);
    let rest = after_digits.trim_start_matches('?');
    let wildcards = after_digits.len() - rest.len();
    // After four digits, a question mark is only punctuation.
    if wildcards == 0 || DIGITS.contains(&digits.len()) {
        return None;
    }
    let (first, _) = bare_code(&format!("{digits}{}", "0".repeat(wildcards)))?;
    let (last, _) = bare_code(&format!("{digits}{}", "F".repeat(wildcards)))?;
    Some((first..=last, rest))
}

/// Reads a range with no prefix at the start of a line, as in Unicode's data files: `4E00..9FFF`.
fn bare_range(line: &str) -> Option<(RangeInclusive<u32>, &str)> {
    let (first, after_first) = bare_code(line)?;
    let (last, rest) = bare_code(after_range_mark(after_first)?)?;
    // Digits and a dash alone may be a telephone number.
    let written = &line[..line.len() - rest.len()];
    let is_plainly_range = written.contains(|c: char| c.is_ascii_alphabetic() || c == '.');
    (is_plainly_range && (FIRST_BARE_CODE..=last).contains(&first)).then_some((first..=last, rest))
}

/// The code points of a glyph name for several characters, such as `uni65E5672C`.
fn ligature(word: &str) -> Vec<u32> {
    let digits = word.strip_prefix("uni").unwrap_or_default();
    if !digits.len().is_multiple_of(GLYPH_NAME_DIGITS) {
        return Vec::new();
    }
    let starts = (0..digits.len()).step_by(GLYPH_NAME_DIGITS);
    let codes = starts.map(|start| u32::from_str_radix(&digits[start..start + GLYPH_NAME_DIGITS], 16).ok());
    codes.collect::<Option<_>>().unwrap_or_default()
}

/// The ranges of a line that is just `一..龥`, or a class of them such as `[一-龥㐀-䶵]`.
fn ranges_of_characters(line: &str) -> Option<Vec<RangeInclusive<char>>> {
    if let Some((range, "")) = written_range(line, "..") {
        return Some(vec![range]);
    }
    let mut rest = line.strip_prefix('[')?.strip_suffix(']')?;
    let mut ranges = Vec::new();
    while !rest.is_empty() {
        let (range, after) = written_range(rest, "-")?;
        ranges.push(range);
        rest = after;
    }
    Some(ranges)
}

/// Reads two characters beyond ASCII with a mark between them.
fn written_range<'t>(text: &'t str, mark: &str) -> Option<(RangeInclusive<char>, &'t str)> {
    let mut characters = text.chars();
    let first = characters.next()?;
    let mut characters = characters.as_str().strip_prefix(mark)?.chars();
    let last = characters.next()?;
    (!first.is_ascii() && !last.is_ascii()).then_some((first..=last, characters.as_str()))
}
