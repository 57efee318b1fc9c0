//! Writes numbers and code points. These are printed for every result, so they avoid the overhead
//! of `std::fmt`.

use crate::model::eids::Text;

const HEX_DIGITS: &[u8; 16] = b"0123456789ABCDEF";
const BITS_PER_HEX_DIGIT: u32 = 4;

/// A code point below this is padded with zeros to four digits, as Unicode writes it.
const LOWEST_WITH_FOUR_DIGITS: u32 = 0x1000;

/// Appends `number` in decimal.
pub fn push_number(number: u64, out: &mut Vec<u8>) {
    if number >= 10 {
        push_number(number / 10, out);
    }
    out.push(b'0' + (number % 10) as u8);
}

/// Appends the code point of `c`, such as `U+660E`.
pub fn push_code_point(c: char, out: &mut Vec<u8>) {
    let code = u32::from(c);
    let digit_count = code.max(LOWEST_WITH_FOUR_DIGITS).ilog2() / BITS_PER_HEX_DIGIT + 1;
    let digit_at = |place: u32| HEX_DIGITS[(code >> (place * BITS_PER_HEX_DIGIT)) as usize % 16];

    out.extend_from_slice(b"U+");
    out.extend((0..digit_count).rev().map(digit_at));
}

/// Appends the code points of a head, with spaces between them.
pub fn push_code_points(head: Text<'_>, out: &mut Vec<u8>) {
    match head {
        Text::Char(c) => push_code_point(c, out),
        // The letters of a name such as CDP-8C4B are not characters that anyone would look up.
        Text::Long(name) if name.is_ascii() => {}
        Text::Long(_) => {
            for (offset, c) in head.to_str().char_indices() {
                if offset > 0 {
                    out.push(b' ');
                }
                push_code_point(c, out);
            }
        }
    }
}
