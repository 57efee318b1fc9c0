//! Finds the characters of a block that matter to the proof, by their bytes in UTF-8.

use super::instructions::{BlockWindow, Instructions};

/// For each kind of character, the mask of the bytes that start one.
pub struct CharMasks {
    pub ascii: u64,
    pub non_ascii: u64,
    pub line_feed: u64,
    /// The carriage returns that come just before a line feed.
    pub carriage_return: u64,
    pub backslash: u64,
    pub semicolon: u64,
    pub question_mark: u64,
    /// The binary and ternary operators: the description characters and the comma.
    pub operator: u64,
    /// ⿲ and ⿳.
    pub ternary: u64,
    /// The characters beyond ASCII whose roles the proof doesn't follow, and a few near them.
    pub unsupported: u64,
    /// `｟｠`, around a functor with no children.
    pub nullary_brackets: BracketMasks,
    /// `【】`, around a head.
    pub lenticular_brackets: BracketMasks,
    /// `<>`, around a head.
    pub angle_brackets: BracketMasks,
}

/// Where the brackets of one pair start.
#[derive(Clone, Copy)]
pub struct BracketMasks {
    pub open: u64,
    pub close: u64,
}

/// A block, with the instructions to test it.
///
/// Each test is of the byte at some index in the character that would start at each place. So
/// `is(0, 0xE3) & is(1, 0x80)` is the mask of the characters that start with E3 80.
#[derive(Clone, Copy)]
struct BlockTester<'a, I> {
    cpu: I,
    window: &'a BlockWindow,
}

impl<I: Instructions> BlockTester<'_, I> {
    #[inline(always)]
    fn is(self, index: usize, value: u8) -> u64 {
        self.cpu.equal(self.window, index, value)
    }

    /// The comparison is signed, so ASCII is above every other byte.
    #[inline(always)]
    fn is_above(self, index: usize, value: u8) -> u64 {
        self.cpu.greater(self.window, index, value)
    }
}

#[inline(always)]
pub fn classify(cpu: impl Instructions, window: &BlockWindow) -> CharMasks {
    let byte = BlockTester { cpu, window };
    let ascii = byte.is_above(0, 0xFF);
    let starts_with_e3 = byte.is(0, 0xE3);
    let starts_with_ef = byte.is(0, 0xEF);

    // ⿰ to ⿿ are E2 BF B0 to E2 BF BF.
    let description = byte.is(0, 0xE2) & byte.is(1, 0xBF) & byte.is_above(2, 0xAF);
    // U+3000 to U+303F start with E3 80.
    let punctuation = starts_with_e3 & byte.is(1, 0x80);

    // ⿾ and ⿿, which are unary.
    let mut unsupported = description & byte.is_above(2, 0xBD);
    // Everything from 〔 on, which takes in several brackets and 〾.
    unsupported |= punctuation & byte.is_above(2, 0x93);
    // ・ and ㇯.
    let middle_dot = byte.is(1, 0x83) & byte.is(2, 0xBB);
    let subtraction = byte.is(1, 0x87) & byte.is(2, 0xAF);
    unsupported |= starts_with_e3 & (middle_dot | subtraction);

    // Most blocks have no character from U+F000 to U+FFFF, and can skip these comparisons.
    let mut nullary_brackets = BracketMasks { open: 0, close: 0 };
    if starts_with_ef != 0 {
        let near_byte_order_mark = byte.is(1, 0xBB);
        // （ and ［.
        let fullwidth_opener = byte.is(1, 0xBC) & (byte.is(2, 0x88) | byte.is(2, 0xBB));
        unsupported |= starts_with_ef & (near_byte_order_mark | fullwidth_opener);

        let starts_with_ef_bd = starts_with_ef & byte.is(1, 0xBD);
        nullary_brackets.open = starts_with_ef_bd & byte.is(2, 0x9F);
        nullary_brackets.close = starts_with_ef_bd & byte.is(2, 0xA0);
    }

    CharMasks {
        ascii,
        non_ascii: byte.is_above(0, 0xBF) & !ascii,
        line_feed: byte.is(0, b'\n'),
        carriage_return: byte.is(0, b'\r') & byte.is(1, b'\n'),
        backslash: byte.is(0, b'\\'),
        semicolon: byte.is(0, b';'),
        question_mark: byte.is(0, b'?'),
        operator: description | byte.is(0, b','),
        ternary: description & byte.is_above(2, 0xB1) & !byte.is_above(2, 0xB3),
        unsupported,
        nullary_brackets,
        lenticular_brackets: BracketMasks {
            open: punctuation & byte.is(2, 0x90),
            close: punctuation & byte.is(2, 0x91),
        },
        angle_brackets: BracketMasks { open: byte.is(0, b'<'), close: byte.is(0, b'>') },
    }
}
