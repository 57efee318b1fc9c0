//! Skips the text in which no description can start.
//!
//! A description starts with `[`, `［`, `※` or an operator of an IDS. Those share their first bytes with 、 and
//! 。, which are everywhere, so a search for single bytes would stop too often. This tests three at a time.

use crate::system::with_widest_vectors;

/// The test of a place reads so many bytes after it.
const LOOKAHEAD: usize = 2;
/// So many places are tested together. The compiler makes slower code of a longer block.
const BLOCK_PLACES: usize = 64;

/// The characters beyond ASCII that may start a description, besides ⿰ to ⿿.
const SIGNS: [&[u8]; 4] = ["［".as_bytes(), "※".as_bytes(), "〾".as_bytes(), "㇯".as_bytes()];
/// ⿰ to ⿿ start with these two bytes, as do only a few radicals besides.
const OPERATOR_START: [u8; 2] = [0xE2, 0xBF];

/// The first offset at which a description may start. It is seldom a false alarm, but it may be.
pub fn find_trigger(text: &[u8]) -> Option<usize> {
    let is_trigger_at = |offset: usize| is_trigger(text[offset], text[offset + 1], text[offset + 2]);
    let end = text.len().saturating_sub(LOOKAHEAD);
    // Triggers come in runs, for which a search would take longer to start than to end.
    if end > 0 && is_trigger_at(0) {
        return Some(0);
    }
    let start = with_widest_vectors(
        #[inline(always)]
        || skip_blocks(text),
    );
    (start..end).find(|&offset| is_trigger_at(offset))
}

/// This has no branch, so that the compiler can test many places at once.
#[inline(always)]
fn is_trigger(first: u8, second: u8, third: u8) -> bool {
    let mut is_trigger = (first == b'[') | ((first == OPERATOR_START[0]) & (second == OPERATOR_START[1]));
    for sign in SIGNS {
        is_trigger |= (first == sign[0]) & (second == sign[1]) & (third == sign[2]);
    }
    is_trigger
}

/// Returns where the first block with a trigger starts, or else where too little is left to fill one.
#[inline(always)]
fn skip_blocks(text: &[u8]) -> usize {
    let mut start = 0;
    while let Some(bytes) = text[start..].first_chunk::<{ BLOCK_PLACES + LOOKAHEAD }>() {
        let mut triggers = 0;
        for place in 0..BLOCK_PLACES {
            triggers |= u8::from(is_trigger(bytes[place], bytes[place + 1], bytes[place + 2]));
        }
        if triggers != 0 {
            break;
        }
        start += BLOCK_PLACES;
    }
    start
}
