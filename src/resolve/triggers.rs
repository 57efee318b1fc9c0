//! Skips the text in which no description can start.
//!
//! A description starts with `[`, `［`, `※` or an operator of an IDS. Those share their first bytes with 、 and
//! 。, which are everywhere, so a search for single bytes would stop too often. This tests three at a time.

/// How many places are tested at once. A longer run has fewer branches, but more to go over after a hit.
const RUN_LENGTH: usize = 256;
/// The test of a place reads so many bytes after it.
const LOOKAHEAD: usize = 2;

/// The first offset at which a description may start. It is seldom a false alarm, but it may be.
pub fn find_trigger(text: &[u8]) -> Option<usize> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { find_with_avx2(text) };
    }
    find(text)
}

/// The same code, which the compiler may now give wider instructions.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn find_with_avx2(text: &[u8]) -> Option<usize> {
    find(text)
}

#[inline(always)]
fn find(text: &[u8]) -> Option<usize> {
    let mut start = 0;
    while let Some(run) = text[start..].first_chunk::<{ RUN_LENGTH + LOOKAHEAD }>() {
        if has_trigger(run) {
            break;
        }
        start += RUN_LENGTH;
    }
    let mut places = text[start..].windows(1 + LOOKAHEAD);
    places.position(|bytes| is_trigger(bytes[0], bytes[1], bytes[2])).map(|offset| start + offset)
}

/// Unlike `any`, this has no early exit, so it compiles to vector instructions.
#[inline(always)]
fn has_trigger(run: &[u8; RUN_LENGTH + LOOKAHEAD]) -> bool {
    let mut hits = 0;
    for place in 0..RUN_LENGTH {
        hits |= u8::from(is_trigger(run[place], run[place + 1], run[place + 2])).wrapping_neg();
    }
    hits != 0
}

/// This uses `&` and `|`, which have no branches.
#[inline(always)]
fn is_trigger(first: u8, second: u8, third: u8) -> bool {
    // ⿰ to ⿿ are E2 BF B0 to E2 BF BF.
    let is_operator = (first == 0xE2) & (second == 0xBF);
    // ※ is E2 80 BB, 〾 is E3 80 BE, and ［ is EF BC BB.
    let is_mark = ((second == 0x80) | (second == 0xBC)) & ((third == 0xBB) | (third == 0xBE));
    // ㇯ is E3 87 AF.
    let is_subtraction = (second == 0x87) & (third == 0xAF);
    (first == b'[') | is_operator | is_mark | is_subtraction
}
