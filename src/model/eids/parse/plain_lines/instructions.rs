//! The few CPU instructions that the proof is written in.
//!
//! A *mask* is a `u64` with a bit for each byte of a block. The first byte has the lowest bit.

/// A block has a byte for each bit of a mask.
pub const BLOCK_BYTES: usize = 64;

/// A block, and the two bytes that finish a three-byte character which starts in its last byte.
pub type BlockWindow = [u8; BLOCK_BYTES + 2];

/// A word with 1 in each byte.
pub const ONES: u64 = 0x0101_0101_0101_0101;

pub trait Instructions: Copy {
    /// The mask of the bytes for which the byte `ahead` places on equals `value`.
    fn equal(self, window: &BlockWindow, ahead: usize, value: u8) -> u64;

    /// The mask of the bytes for which the byte `ahead` places on is greater than `value`. They are
    /// compared as signed numbers, so the order is 0x80 to 0xFF, and then 0x00 to 0x7F.
    fn greater(self, window: &BlockWindow, ahead: usize, value: u8) -> u64;

    /// For each bit, whether an odd number of bits are set up to and including it.
    fn running_parity(self, bits: u64) -> u64;

    /// Packs the bits that `from` selects into the low bits, as x86's PEXT does.
    fn gather(self, bits: u64, from: u64) -> u64;

    /// Spreads the lowest eight bits over the bytes of a word, so that each byte is 1 or 0.
    fn spread(self, bits: u64) -> u64;
}
