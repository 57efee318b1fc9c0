//! Reads the codes that name a character: `U+63F7`, or its position in JIS X 0213, `第4水準2-13-28`.

use std::sync::LazyLock;

use foldhash::HashMap;

use crate::model::ids::is_variation_selector;
use crate::model::ids_table::code_point;

/// Each line has a plane and a row, such as `2-13`, and then the character in each cell of that row.
const POSITIONS_FILE: &str = include_str!("../../../dicts/jis0213.txt");
/// The same for the symbols, letters and kana. Spaces part its cells, since a few have two code points.
const SYMBOLS_FILE: &str = include_str!("../../../dicts/jis0213-symbols.txt");
/// What those files have in a cell with nothing for them.
const GAP: char = '.';

/// The ways to start a code point. Aozora Bunko's older notes have the last three.
const CODE_POINT_PREFIXES: [&str; 6] = ["U+", "u+", "U＋", "UCS-", "Unicode", "unicode"];
/// These say that three numbers are a position, as a level does.
const POSITION_LABELS: [&str; 4] = ["面区点番号", "面区点", "JIS X 0213", "JISX0213"];
const IMAGE_SUFFIXES: [&str; 4] = [".png", ".gif", ".jpg", ".svg"];
const HYPHENS: [char; 4] = ['-', '－', '‐', '−'];
/// No plane, row or cell has more digits.
const MAX_DIGITS: usize = 2;

/// A code at the start of some text.
pub struct CharacterCode {
    /// This is `None` for a position at which there is no kanji.
    pub character: Option<char>,
    /// What such a position holds instead, if anything: a symbol, or a letter with perhaps a combining mark.
    pub symbol: Option<&'static str>,
    /// The variation selector that follows a code point, as in `U+8FBB-E0100`.
    pub selector: Option<char>,
    /// The length of the code in bytes.
    pub length: usize,
    /// Whether the code is just three numbers, which might be a volume, a page and a line.
    pub is_bare: bool,
}

pub fn code_at(text: &str) -> Option<CharacterCode> {
    code_point_at(text).or_else(|| code_in_file_name(text)).or_else(|| position_at(text))
}

/// Reads the name of an image, such as `gaiji/1-84/1-84-77.png` or `u6318.gif`.
fn code_in_file_name(text: &str) -> Option<CharacterCode> {
    let path = IMAGE_SUFFIXES.iter().find_map(|suffix| text.strip_suffix(suffix))?;
    let stem = path.rsplit('/').next()?;
    let code = match stem.strip_prefix(['u', 'U']) {
        Some(digits) => code_point_at(&format!("U+{}", digits.trim_start_matches(['+', '-'])))?,
        None => position_at(stem).filter(|code| code.length == stem.len())?,
    };
    Some(CharacterCode { length: text.len(), is_bare: false, ..code })
}

fn code_point_at(text: &str) -> Option<CharacterCode> {
    let rest = CODE_POINT_PREFIXES.iter().find_map(|prefix| text.strip_prefix(prefix))?;
    let (character, mut rest) = take_hexadecimal(rest)?;

    let after_link = rest.trim_start_matches(['-', '+', '_', ' ', '　']);
    let second = take_hexadecimal(after_link.strip_prefix("U+").unwrap_or(after_link));
    let mut selector = None;
    if let Some((second, after)) = second.filter(|&(second, _)| is_variation_selector(second)) {
        (selector, rest) = (Some(second), after);
    }
    let length = text.len() - rest.len();
    Some(CharacterCode { character: Some(character), symbol: None, selector, length, is_bare: false })
}

fn take_hexadecimal(text: &str) -> Option<(char, &str)> {
    let (digits, rest) = text.split_at(text.bytes().take_while(u8::is_ascii_hexdigit).count());
    Some((code_point(&format!("U+{digits}"))?, rest))
}

/// Reads `第3水準1-84-77`, `面区点番号1-84-77`, `1-84-77` or `1面84区77点`. The level follows from the position,
/// so it is ignored.
fn position_at(text: &str) -> Option<CharacterCode> {
    let after_label = skip_label(text);
    let (plane, rest) = take_number(after_label)?;
    let has_units = rest.starts_with('面');
    let (row, rest) = take_number(rest.strip_prefix(HYPHENS).or_else(|| rest.strip_prefix('面'))?)?;
    let (cell, rest) = take_number(rest.strip_prefix(HYPHENS).or_else(|| rest.strip_prefix('区'))?)?;
    let rest = if has_units { rest.strip_prefix('点').unwrap_or(rest) } else { rest };

    Some(CharacterCode {
        character: kanji_at(plane, row, cell),
        symbol: symbol_at(plane, row, cell),
        selector: None,
        length: text.len() - rest.len(),
        is_bare: after_label.len() == text.len() && !has_units,
    })
}

/// Returns what follows the words that say that a position comes next. There may be none.
fn skip_label(text: &str) -> &str {
    let after_name = POSITION_LABELS.iter().find_map(|label| text.strip_prefix(label));
    let rest = after_name.map_or(text, |rest| rest.trim_start_matches([' ', '　', ':', '：']));
    skip_level(rest).unwrap_or(rest)
}

/// Returns what follows a level such as `第3水準`, if the text starts with one.
fn skip_level(text: &str) -> Option<&str> {
    let number = text.strip_prefix('第')?;
    let after_number = number.strip_prefix(|c| digit_value(c).is_some() || "一二三四".contains(c))?;
    Some(after_number.strip_prefix("水準")?.trim_start())
}

/// Splits off the number that the text starts with.
fn take_number(text: &str) -> Option<(usize, &str)> {
    let rest = text.trim_start_matches(|c| digit_value(c).is_some());
    let digits: Vec<usize> = text.chars().map_while(digit_value).collect();
    if !(1..=MAX_DIGITS).contains(&digits.len()) {
        return None;
    }
    Some((digits.iter().fold(0, |number, digit| 10 * number + digit), rest))
}

/// The value of a digit, in ASCII or at full width.
pub fn digit_value(c: char) -> Option<usize> {
    match c {
        '0'..='9' => Some(c as usize - '0' as usize),
        '０'..='９' => Some(c as usize - '０' as usize),
        _ => None,
    }
}

/// The cells of each plane and row.
type Rows = HashMap<(usize, usize), &'static str>;

fn kanji_at(plane: usize, row: usize, cell: usize) -> Option<char> {
    static ROWS: LazyLock<Rows> = LazyLock::new(|| rows_of(POSITIONS_FILE));
    ROWS.get(&(plane, row))?.chars().nth(cell.checked_sub(1)?).filter(|&c| c != GAP)
}

fn symbol_at(plane: usize, row: usize, cell: usize) -> Option<&'static str> {
    static ROWS: LazyLock<Rows> = LazyLock::new(|| rows_of(SYMBOLS_FILE));
    ROWS.get(&(plane, row))?.split(' ').nth(cell.checked_sub(1)?).filter(|text| !text.starts_with(GAP))
}

/// Each line of a file is a plane and a row, such as `1-16`, and then their cells.
fn rows_of(file: &'static str) -> Rows {
    let row = |line: &'static str| {
        let (place, cells) = line.split_once('\t')?;
        let (plane, row) = place.split_once('-')?;
        Some(((plane.parse().ok()?, row.parse().ok()?), cells))
    };
    file.lines().filter_map(row).collect()
}
