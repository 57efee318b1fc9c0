//! How many terminal cells a character takes.

use unicode_width::UnicodeWidthChar;

/// The width of `c` in cells. What dictionaries are mostly made of is answered without a table.
#[inline(always)]
pub fn char_width(c: char) -> usize {
    match c {
        '\u{3400}'..='\u{9FFF}' | '⿰'..='⿿' | '【' | '】' | '\u{20000}'..='\u{2FFFD}' => 2,
        // IDSgrep counts DEL with the printing characters.
        ' '..='\x7F' => 1,
        _ => uncommon_width(c),
    }
}

fn uncommon_width(c: char) -> usize {
    match c {
        // Circled numbers and box lines come from CJK fonts here, which draw them wide.
        '\u{2460}'..='\u{257F}' | '\u{2776}'..='\u{2793}' | '\u{3248}'..='\u{324F}' => 2,
        _ => c.width().unwrap_or(0),
    }
}

/// The width of `text` in cells.
pub fn text_width(text: &str) -> usize {
    text.chars().map(char_width).sum()
}
