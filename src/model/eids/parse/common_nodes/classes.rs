//! Decodes a character and finds its role, by tables that are made at compile time.
//!
//! A character of three bytes is looked up in two steps. Its first two bytes name a *block* of 64
//! code points, for which one table gives a row. Its last byte then picks a class from that row.
//! Nearly all blocks share the row that is all syrup.

use super::byte_pattern::{CONTINUATION, FOUR_BYTE_CHAR, LEAD_OF_FOUR, LEAD_OF_THREE, THREE_BYTE_CHAR};
use crate::model::eids::syntax::{BYTE_ORDER_MARK, Role, role};

/// A character's role, as one byte. Classes 0 to 3 are the sugary characters of that arity.
pub type Class = u8;
/// A character that is a whole leaf. Modulo `SYRUP`, this and each lower class is an arity.
pub const SYRUP: Class = 4;
/// A character that may be a head in brackets, but outside them is left to the parser.
const OTHER: Class = 8;
/// What is left to the parser wherever it stands: a backslash, a character of two bytes, or bytes
/// that are no character, such as an overlong form or a surrogate.
pub const INVALID: Class = 16;

/// The first code point that takes three bytes. Three bytes for a lower one are an overlong form.
pub const FIRST_OF_THREE_BYTES: u32 = 0x800;
const FIRST_OF_FOUR_BYTES: u32 = 0x1_0000;
pub const FIRST_SURROGATE: u32 = 0xD800;
const AFTER_SURROGATES: u32 = 0xE000;

/// The last byte of a character holds six bits of its code point.
const BLOCK_SIZE: usize = 64;
const BLOCK_COUNT: usize = FIRST_OF_FOUR_BYTES as usize / BLOCK_SIZE;

/// The first code point of each block that is not all syrup, apart from ASCII. The first of these
/// blocks has the description characters.
const MIXED_BLOCKS: [u32; 7] = [0x2FC0, 0x3000, 0x30C0, 0x31C0, 0xFEC0, 0xFF00, 0xFF40];

const SYRUP_ROW: usize = 0;
const INVALID_ROW: usize = 1;
/// The rows from here on are those of [`MIXED_BLOCKS`], in order.
const FIRST_MIXED_ROW: usize = 2;
/// This is rounded up to a power of two, so that a mask can stand in for a bounds check.
const ROW_COUNT: usize = 16;

struct ClassTables {
    of_ascii: [Class; 128],
    row_of_block: [u8; BLOCK_COUNT],
    rows: [[Class; BLOCK_SIZE]; ROW_COUNT],
}

static TABLES: ClassTables = ClassTables::new();

// A `const fn` can't use `for`, so these count with `while`.
impl ClassTables {
    const fn new() -> ClassTables {
        let mut tables = ClassTables {
            of_ascii: [OTHER; 128],
            row_of_block: [SYRUP_ROW as u8; BLOCK_COUNT],
            rows: [[SYRUP; BLOCK_SIZE]; ROW_COUNT],
        };

        let mut byte = 0;
        while byte < tables.of_ascii.len() {
            tables.of_ascii[byte] = class_of(byte as u8 as char);
            byte += 1;
        }

        tables.rows[INVALID_ROW] = [INVALID; BLOCK_SIZE];
        tables.mark_invalid(0, FIRST_OF_THREE_BYTES);
        tables.mark_invalid(FIRST_SURROGATE, AFTER_SURROGATES);

        let mut index = 0;
        while index < MIXED_BLOCKS.len() {
            tables.fill_row(FIRST_MIXED_ROW + index, MIXED_BLOCKS[index]);
            index += 1;
        }
        tables
    }

    /// Gives the invalid row to the blocks from the code point `start` up to `end`.
    const fn mark_invalid(&mut self, start: u32, end: u32) {
        let mut block = start as usize / BLOCK_SIZE;
        while block < end as usize / BLOCK_SIZE {
            self.row_of_block[block] = INVALID_ROW as u8;
            block += 1;
        }
    }

    /// Gives a row of its own to the block that starts at `first_code`.
    const fn fill_row(&mut self, row: usize, first_code: u32) {
        self.row_of_block[first_code as usize / BLOCK_SIZE] = row as u8;
        let mut column = 0;
        while column < BLOCK_SIZE {
            let c = char::from_u32(first_code + column as u32).unwrap();
            self.rows[row][column] = class_of(c);
            column += 1;
        }
    }
}

const fn class_of(c: char) -> Class {
    // What these mean depends on the dialect, or on where they stand.
    if matches!(c, '？' | '\u{3000}' | BYTE_ORDER_MARK) {
        return OTHER;
    }
    match role(c) {
        Role::Sugar { arity } => arity as Class,
        Role::Syrup => SYRUP,
        Role::Backslash => INVALID,
        Role::Space | Role::OpensHead { .. } | Role::OpensFunctor { .. } => OTHER,
    }
}

/// The arity of a description character from ⿰ to ⿿, given its code point.
#[inline(always)]
pub fn arity_of_description(code: u32) -> usize {
    TABLES.rows[FIRST_MIXED_ROW][code as usize % BLOCK_SIZE].into()
}

/// A decoded character. If its class is [`INVALID`], the other fields may be nonsense.
#[derive(Clone, Copy)]
pub struct ClassedChar {
    pub code: u32,
    pub class: Class,
    /// The length in bytes.
    pub length: usize,
}

impl ClassedChar {
    /// Decodes the character that starts a little-endian word.
    #[inline(always)]
    pub fn decode(word: u32) -> ClassedChar {
        if THREE_BYTE_CHAR.matches(word) {
            return ClassedChar::decode_three_bytes(word);
        }
        let first_byte = word as u8;
        if let Some(&class) = TABLES.of_ascii.get(usize::from(first_byte)) {
            return ClassedChar { code: u32::from(first_byte), class, length: 1 };
        }
        ClassedChar::decode_four_bytes(word)
    }

    /// Decodes a word that matches [`THREE_BYTE_CHAR`]. Any other word gives nonsense, but safely.
    #[inline(always)]
    pub fn decode_three_bytes(word: u32) -> ClassedChar {
        let block = LEAD_OF_THREE.payload(word, 0) << 6 | CONTINUATION.payload(word, 1);
        let column = CONTINUATION.payload(word, 2);

        let row = usize::from(TABLES.row_of_block[block as usize]);
        let class = TABLES.rows[row % ROW_COUNT][column as usize];
        ClassedChar { code: block << 6 | column, class, length: 3 }
    }

    /// Decodes a character of four bytes, all of which are syrup. Anything else is invalid.
    #[inline(always)]
    fn decode_four_bytes(word: u32) -> ClassedChar {
        let mut code = LEAD_OF_FOUR.payload(word, 0);
        for index in 1..4 {
            code = code << 6 | CONTINUATION.payload(word, index);
        }

        let is_valid =
            FOUR_BYTE_CHAR.matches(word) && (FIRST_OF_FOUR_BYTES..=char::MAX as u32).contains(&code);
        let class = if is_valid { SYRUP } else { INVALID };
        ClassedChar { code, class, length: 4 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_agree_with_the_syntax_for_every_character() {
        for c in ('\0'..=char::MAX).filter(|c| c.len_utf8() != 2) {
            let mut bytes = [0; 4];
            c.encode_utf8(&mut bytes);

            let decoded = ClassedChar::decode(u32::from_le_bytes(bytes));
            assert_eq!(decoded.code, c as u32, "{c:?}");
            assert_eq!(decoded.class, class_of(c), "{c:?}");
            assert_eq!(decoded.length, c.len_utf8(), "{c:?}");
        }
    }

    #[test]
    fn overlong_forms_and_surrogates_are_invalid() {
        let overlong_slash = [0xE0, 0x80, 0xAF, 0];
        let surrogate = [0xED, 0xA0, 0x80, 0];
        let overlong_euro = [0xF0, 0x82, 0x82, 0xAC];
        let beyond_unicode = [0xF4, 0x90, 0x80, 0x80];

        for bytes in [overlong_slash, surrogate, overlong_euro, beyond_unicode] {
            let decoded = ClassedChar::decode(u32::from_le_bytes(bytes));
            assert_eq!(decoded.class, INVALID, "{bytes:x?}");
        }
    }
}
