//! Proves, 64 bytes at a time and without building trees, that a run of lines is *plain*.
//!
//! A plain line is exactly one sound entry, in valid UTF-8 with no escapes, in which every
//! semicolon leaf has a head. So each of its heads and functors is spelt out in its bytes, and a
//! search may skip it unparsed if it lacks the text that a match needs. The proof covers only the
//! syntax that real dictionaries use, and needs AVX2. Everything else is left to the parser.

/// So few bytes can't nest past the limit.
const MAX_RUN_BYTES: usize = 32 << 10;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PlainRun {
    /// It ends just after a line feed, or is empty.
    pub length: usize,
    pub lines: u64,
    /// There is no point in trying again before this offset.
    pub examined: usize,
}

/// The plain lines at the start of `text`, which is the start of an entry.
pub fn plain_run(text: &[u8]) -> PlainRun {
    let text = &text[..text.len().min(MAX_RUN_BYTES)];
    let run = well_formed_run(text);
    match simdutf8::basic::from_utf8(&text[..run.length]) {
        Ok(_) => run,
        Err(_) => PlainRun { examined: run.examined.max(run.length), ..PlainRun::default() },
    }
}

/// As [`plain_run`], given that the text is UTF-8.
fn well_formed_run(text: &[u8]) -> PlainRun {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
    {
        // SAFETY: the CPU has the features that the function is compiled for.
        return unsafe { x86::well_formed_run(text) };
    }
    PlainRun { examined: text.len(), ..PlainRun::default() }
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::PlainRun;

    const BLOCK: usize = 64;
    /// A block, and the rest of a character that starts in its last byte.
    type Window = [u8; BLOCK + 2];
    /// Keeps each count of awaited subtrees within seven bits.
    const MAX_AWAITED: u64 = 100;

    /// A bit for each byte of a block that starts a character of each kind.
    #[derive(Default)]
    struct Kinds {
        ascii: u64,
        /// Any other character.
        wide: u64,
        line_feed: u64,
        /// Before a line feed.
        carriage_return: u64,
        backslash: u64,
        semicolon: u64,
        question_mark: u64,
        /// Binary or ternary.
        operator: u64,
        ternary: u64,
        /// Those beyond ASCII that have a role which is not followed here, and a few near them.
        unusual: u64,
        /// The openers and the closers of `｟｠`, `【】` and `<>`.
        brackets: [(u64, u64); 3],
    }

    const BRACKET_BYTES: [u32; 3] = [3, 3, 1];

    #[inline]
    #[target_feature(enable = "avx2")]
    fn classify(window: &Window) -> Kinds {
        let mut kinds = Kinds::default();
        for half in [0, 32] {
            // SAFETY: the last of these loads ends at byte 32 + 2 + 32 of the window's 66.
            let load = |next: usize| unsafe { _mm256_loadu_si256(window.as_ptr().add(half + next).cast()) };
            let (first, second, third) = (load(0), load(1), load(2));
            let is = |bytes, value: u8| _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(value as i8));
            // The comparison is signed, which is right among the bytes from 0x80 up.
            let above = |bytes, value: u8| _mm256_cmpgt_epi8(bytes, _mm256_set1_epi8(value as i8));
            let (and, or) = (|a, b| _mm256_and_si256(a, b), |a, b| _mm256_or_si256(a, b));
            let bits = |bytes| u64::from(_mm256_movemask_epi8(bytes) as u32) << half;

            let (e3, ef) = (is(first, 0xE3), is(first, 0xEF));
            let description = and(and(is(first, 0xE2), is(second, 0xBF)), above(third, 0xAF));
            let unary = and(description, above(third, 0xBD));
            let (punctuation, half_width) = (and(e3, is(second, 0x80)), and(ef, is(second, 0xBD)));
            // 〔 to 〾; ・ and ㇯; the byte-order mark, （ and ［.
            let middle_dot_or_subtraction =
                or(and(is(second, 0x83), is(third, 0xBB)), and(is(second, 0x87), is(third, 0xAF)));
            let mark_or_bracket =
                or(is(second, 0xBB), and(is(second, 0xBC), or(is(third, 0x88), is(third, 0xBB))));
            let unusual = or(
                or(unary, and(punctuation, above(third, 0x93))),
                or(and(e3, middle_dot_or_subtraction), and(ef, mark_or_bracket)),
            );

            kinds.ascii |= !bits(first) & 0xFFFF_FFFF << half;
            kinds.wide |= bits(and(first, above(first, 0xBF)));
            kinds.line_feed |= bits(is(first, b'\n'));
            kinds.carriage_return |= bits(and(is(first, b'\r'), is(second, b'\n')));
            kinds.backslash |= bits(is(first, b'\\'));
            kinds.semicolon |= bits(is(first, b';'));
            kinds.question_mark |= bits(is(first, b'?'));
            kinds.operator |= bits(or(description, is(first, b',')));
            kinds.ternary |= bits(and(description, is(or(third, _mm256_set1_epi8(1)), 0xB3)));
            kinds.unusual |= bits(unusual);
            let brackets = [
                (and(half_width, is(third, 0x9F)), and(half_width, is(third, 0xA0))),
                (and(punctuation, is(third, 0x90)), and(punctuation, is(third, 0x91))),
                (is(first, b'<'), is(first, b'>')),
            ];
            for (known, (open, close)) in kinds.brackets.iter_mut().zip(brackets) {
                *known = (known.0 | bits(open), known.1 | bits(close));
            }
        }
        kinds
    }

    /// What one block leaves for the next.
    #[derive(Default)]
    struct Carried {
        /// For each pair of brackets, all ones if a string is open.
        inside: [u64; 3],
        /// The bytes that follow an opener, that follow a `｟`, and that follow a head.
        after_opener: u64,
        after_nullary_opener: u64,
        after_head: u64,
        /// Subtrees still to come on this line.
        awaited: u64,
    }

    /// Each bit moved `bytes` on: those that stay in the block, and those that pass to the next.
    #[inline]
    fn following(bits: u64, bytes: u32) -> u128 {
        u128::from(bits) << bytes
    }

    /// Adds what the last block carried, and leaves what this one does.
    #[inline]
    fn with_carry(bits: u128, carried: &mut u64) -> u64 {
        bits as u64 | std::mem::replace(carried, (bits >> 64) as u64)
    }

    impl Carried {
        #[inline]
        #[target_feature(enable = "avx2,bmi2,popcnt")]
        fn accepts(&mut self, kinds: &Kinds) -> bool {
            let (mut wrong, mut inside, mut closers, mut openers) = (kinds.backslash, 0, 0, [0; 3]);
            let (mut after_opener, mut after_head) = (0, 0);
            for (pair, &(open, close)) in kinds.brackets.iter().enumerate() {
                // A bracket in a string of an earlier pair is text. One around such a string is wrong.
                let (open, close) = (open & !inside, close & !inside);
                let within =
                    [1, 2, 4, 8, 16, 32].iter().fold(open | close, |parity, step| parity ^ parity << step)
                        ^ self.inside[pair];
                self.inside[pair] = ((within as i64) >> 63) as u64;
                wrong |= open & !within | close & within | within & inside;
                (inside, closers, openers[pair]) = (inside | within, closers | close, open);
                after_opener |= following(open, BRACKET_BYTES[pair]);
                after_head |= following(if pair == 0 { 0 } else { close }, BRACKET_BYTES[pair]);
            }
            let after_head = with_carry(after_head, &mut self.after_head);
            let after_nullary_opener =
                with_carry(following(openers[0], BRACKET_BYTES[0]), &mut self.after_nullary_opener);
            wrong |= closers & with_carry(after_opener, &mut self.after_opener);
            wrong |= kinds.semicolon & after_nullary_opener | kinds.line_feed & inside;

            let outside = !(inside | closers);
            let (operator, semicolon) = (kinds.operator & outside, kinds.semicolon & outside);
            let functor = operator | semicolon | kinds.question_mark & outside | openers[0];
            wrong |= outside
                & (kinds.unusual | kinds.ascii & !(functor | kinds.line_feed | kinds.carriage_return));
            wrong |= after_head & !functor | semicolon & !after_head;
            let tokens = functor | kinds.wide & outside | kinds.line_feed;
            wrong == 0 && self.is_balanced(tokens, operator, kinds.ternary & outside, kinds.line_feed)
        }

        /// Whether the count of awaited subtrees is zero at each line feed and nowhere else. Eight
        /// tokens go in the bytes of a word, where a multiplication sums them.
        #[inline]
        #[target_feature(enable = "bmi2,popcnt")]
        fn is_balanced(&mut self, tokens: u64, operator: u64, ternary: u64, line_feed: u64) -> bool {
            const ONES: u64 = 0x0101_0101_0101_0101;
            const PLACES: u64 = 0x0706_0504_0302_0100;
            let packed =
                [tokens, operator | line_feed, ternary, line_feed].map(|bits| _pext_u64(bits, tokens));
            let mut wrong = 0;
            for first in (0..tokens.count_ones()).step_by(8) {
                let [present, rising, ternary, line_feed] = packed.map(|bits| _pdep_u64(bits >> first, ONES));
                // Each step is one more than the token's effect, so that none is negative.
                let sums = (2 * rising + ternary).wrapping_mul(ONES);
                let before = ((sums << 8) + self.awaited * ONES) ^ PLACES;
                let is_zero = !(before + 0x7F * ONES) >> 7 & ONES;
                wrong |= (is_zero ^ line_feed) & present;
                self.awaited = (self.awaited + (sums >> 56)).wrapping_sub(present.count_ones().into());
                if self.awaited > MAX_AWAITED {
                    return false;
                }
            }
            wrong == 0
        }
    }

    #[target_feature(enable = "avx2,bmi2,popcnt")]
    pub fn well_formed_run(text: &[u8]) -> PlainRun {
        let (mut run, mut carried) = (PlainRun::default(), Carried { awaited: 1, ..Carried::default() });
        let mut at = 0;
        while let Some(window) = text[at..].first_chunk() {
            let kinds = classify(window);
            if !carried.accepts(&kinds) {
                return PlainRun { examined: at + BLOCK, ..run };
            }
            at += BLOCK;
            run.length =
                if kinds.line_feed == 0 { run.length } else { at - kinds.line_feed.leading_zeros() as usize };
            run.lines += u64::from(kinds.line_feed.count_ones());
        }
        PlainRun { examined: if run.length == 0 { text.len() } else { run.length }, ..run }
    }
}
