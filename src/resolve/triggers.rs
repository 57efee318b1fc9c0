//! Skips the text in which no description can start.
//!
//! A description starts with `[`, `［`, `※` or an operator of an IDS. Those share their first bytes with 、 and
//! 。, which are everywhere, so a search for single bytes would stop too often. This tests three at a time.

use wide::u8x16;

/// The test of a place reads so many bytes after it.
const LOOKAHEAD: usize = 2;

/// The characters beyond ASCII that may start a description, besides ⿰ to ⿿.
const SIGNS: [&[u8]; 4] = ["［".as_bytes(), "※".as_bytes(), "〾".as_bytes(), "㇯".as_bytes()];
/// ⿰ to ⿿ start with these two bytes, as do only a few radicals besides.
const OPERATOR_START: [u8; 2] = [0xE2, 0xBF];

/// The first offset at which a description may start. It is seldom a false alarm, but it may be.
pub fn find_trigger(text: &[u8]) -> Option<usize> {
    // Triggers come in runs, for which a search would take longer to start than to end.
    let start = if is_trigger(text) { 0 } else { skip(text) };
    (start..text.len().saturating_sub(LOOKAHEAD)).find(|&offset| is_trigger(&text[offset..]))
}

fn is_trigger(text: &[u8]) -> bool {
    text.starts_with(b"[")
        || text.starts_with(&OPERATOR_START)
        || SIGNS.iter().any(|sign| text.starts_with(sign))
}

/// Returns where the first trigger starts, or else where too little is left to fill a vector.
fn skip(text: &[u8]) -> usize {
    const LANES: usize = 16;

    let mut start = 0;
    while let Some(bytes) = text[start..].first_chunk::<{ LANES + LOOKAHEAD }>() {
        let lanes_from = |offset: usize| {
            u8x16::from(*bytes[offset..].first_chunk::<LANES>().expect("the chunk is longer"))
        };
        let [first, second, third] = [lanes_from(0), lanes_from(1), lanes_from(2)];
        let is = |lanes: u8x16, byte: u8| lanes.simd_eq(u8x16::splat(byte));

        let mut hits = is(first, b'[') | (is(first, OPERATOR_START[0]) & is(second, OPERATOR_START[1]));
        for sign in SIGNS {
            hits |= is(first, sign[0]) & is(second, sign[1]) & is(third, sign[2]);
        }
        if hits.any() {
            return start + hits.to_bitmask().trailing_zeros() as usize;
        }
        start += LANES;
    }
    start
}
