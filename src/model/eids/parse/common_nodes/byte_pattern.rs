//! Tests up to eight bytes with one mask and one comparison.

/// A test of one byte: the bits that count, and what they must be.
#[derive(Clone, Copy)]
pub struct ByteTest {
    pub mask: u8,
    pub bits: u8,
}

/// The first byte of a UTF-8 character of three bytes.
pub const LEAD_OF_THREE: ByteTest = ByteTest { mask: 0b1111_0000, bits: 0b1110_0000 };
/// The first byte of a UTF-8 character of four bytes.
pub const LEAD_OF_FOUR: ByteTest = ByteTest { mask: 0b1111_1000, bits: 0b1111_0000 };
/// Any later byte of a UTF-8 character.
pub const CONTINUATION: ByteTest = ByteTest { mask: 0b1100_0000, bits: 0b1000_0000 };

pub const THREE_BYTE_CHAR: BytePattern = BytePattern::new(&[LEAD_OF_THREE, CONTINUATION, CONTINUATION]);
pub const FOUR_BYTE_CHAR: BytePattern =
    BytePattern::new(&[LEAD_OF_FOUR, CONTINUATION, CONTINUATION, CONTINUATION]);

impl ByteTest {
    pub const fn exactly(byte: u8) -> ByteTest {
        ByteTest { mask: u8::MAX, bits: byte }
    }

    /// The bits of the word's byte number `index` that this test leaves free. In UTF-8 they are a
    /// piece of the code point.
    #[inline(always)]
    pub fn payload(self, word: u32, index: u32) -> u32 {
        (word >> (8 * index)) & u32::from(!self.mask)
    }
}

/// A test of the first bytes of a little-endian word.
#[derive(Clone, Copy)]
pub struct BytePattern {
    mask: u64,
    bits: u64,
}

impl BytePattern {
    /// Joins the tests of successive bytes.
    pub const fn new(tests: &[ByteTest]) -> BytePattern {
        let mut pattern = BytePattern { mask: 0, bits: 0 };
        let mut index = 0;
        while index < tests.len() {
            pattern.mask |= (tests[index].mask as u64) << (8 * index);
            pattern.bits |= (tests[index].bits as u64) << (8 * index);
            index += 1;
        }
        pattern
    }

    /// The pattern that matches just `character`, which must be three bytes long.
    pub const fn literal(character: &str) -> BytePattern {
        let bytes = character.as_bytes();
        BytePattern::new(&[
            ByteTest::exactly(bytes[0]),
            ByteTest::exactly(bytes[1]),
            ByteTest::exactly(bytes[2]),
        ])
    }

    #[inline(always)]
    pub fn matches(self, word: impl Into<u64>) -> bool {
        word.into() & self.mask == self.bits
    }
}
