//! The proof that lines are plain, worked on masks with a bit for each byte of a block.
//!
//! Here is a line, with each character standing for its first byte:
//!
//! ```text
//!             【 萌 】 ⿱ 艹 <  明 >  ⿰ 日 月 \n
//! brackets    1  .  1  .  .  1  .  1  .  .  .  .
//! inside      1  1  .  .  .  1  1  .  .  .  .  .    the running parity of the brackets
//! after head  .  .  .  1  .  .  .  .  1  .  .  .    each of these must be a functor
//! tokens      .  .  .  1  1  .  .  .  1  1  1  1    what is outside the brackets
//! awaited              1  2           1  2  1  0    subtrees still to come, before each token
//! ```
//!
//! An operator adds its arity less one to the count, a leaf takes one from it, and a line feed sets
//! it to one again. The line is one whole entry if the count is zero at its line feed and nowhere
//! before. With `⿱艹` alone it would be 1 there, and with `⿱艹日月` it would be zero too early.

use super::classify::{BracketMasks, CharMasks, classify};
use super::instructions::{BLOCK_BYTES, Instructions, ONES};
use super::run::PlainRun;

/// The proof gives up on a line that awaits more subtrees than this. Eight more tokens then can't
/// take a count past seven bits, which [`zero_bytes`] relies on.
const MAX_AWAITED: u64 = 100;

/// The length of each of `｟｠【】`.
const WIDE_BRACKET_BYTES: u32 = 3;
/// The length of each of `<>`.
const ANGLE_BRACKET_BYTES: u32 = 1;

/// Tokens are counted eight at a time, each in one byte of a word.
const TOKENS_PER_WORD: u32 = 8;
/// A word in which each byte holds its own index.
const BYTE_INDICES: u64 = 0x0706_0504_0302_0100;

/// Finds the plain lines at the start of `text`, taking it to be valid UTF-8.
#[inline(always)]
pub fn plain_run(cpu: impl Instructions, text: &[u8]) -> PlainRun {
    let mut state = ProofState { awaited: 1, ..ProofState::default() };
    let mut length = 0;
    let mut lines = 0;

    let mut at = 0;
    while let Some(window) = text[at..].first_chunk() {
        let chars = classify(cpu, window);
        at += BLOCK_BYTES;
        if !state.accept_block(cpu, &chars) {
            return PlainRun { length, lines, examined: at };
        }

        // The run now reaches the block's last line feed.
        if chars.line_feed != 0 {
            length = at - chars.line_feed.leading_zeros() as usize;
        }
        lines += u64::from(chars.line_feed.count_ones());
    }

    // Another attempt may prove the line that was cut off, unless that was the first line.
    let examined = if length == 0 { text.len() } else { length };
    PlainRun { length, lines, examined }
}

/// What one block leaves for the next.
#[derive(Default)]
struct ProofState {
    /// For each pair of brackets, all ones if a string is open and otherwise zero.
    in_nullary: u64,
    in_lenticular: u64,
    in_angle: u64,
    /// The bytes of the next block that follow any opening bracket.
    after_opener: Carry,
    /// The bytes of the next block that follow a `｟`.
    after_nullary_opener: Carry,
    /// The bytes of the next block that follow a head.
    after_head: Carry,
    /// The number of subtrees still to come on this line.
    awaited: u64,
}

/// Masks of the bracketed strings in a block.
#[derive(Default)]
struct StringMasks {
    /// The bytes from each opening bracket up to its closing one, but without that.
    inside: u64,
    closers: u64,
    /// Each `｟` that opens a string.
    nullary_openers: u64,
    /// The first byte after each head.
    after_head: u64,
    /// The bytes at which a string is not plain.
    wrong: u64,
}

/// Masks of the *tokens* in a block: the characters that start a functor or a leaf, and line feeds.
struct TokenMasks {
    all: u64,
    /// The binary and ternary operators.
    operator: u64,
    ternary: u64,
    line_feed: u64,
}

impl ProofState {
    /// Whether the lines are still plain to the end of this block.
    #[inline(always)]
    fn accept_block(&mut self, cpu: impl Instructions, chars: &CharMasks) -> bool {
        let strings = self.find_strings(cpu, chars);
        let outside = !(strings.inside | strings.closers);
        let operator = chars.operator & outside;
        let semicolon = chars.semicolon & outside;
        let question_mark = chars.question_mark & outside;
        let functor = operator | semicolon | question_mark | strings.nullary_openers;

        let mut wrong = strings.wrong | chars.backslash;
        // Outside strings, the proof knows only of functors, line ends and leaves beyond ASCII.
        let other_ascii = chars.ascii & !(functor | chars.line_feed | chars.carriage_return);
        wrong |= outside & (chars.unsupported | other_ascii);
        // Every head needs a functor, and every semicolon needs a head.
        wrong |= strings.after_head & !functor;
        wrong |= semicolon & !strings.after_head;
        if wrong != 0 {
            return false;
        }

        let tokens = TokenMasks {
            all: functor | (chars.non_ascii & outside) | chars.line_feed,
            operator,
            ternary: chars.ternary & outside,
            line_feed: chars.line_feed,
        };
        self.is_balanced(cpu, &tokens)
    }

    /// Finds the block's strings, and checks what is in them.
    #[inline(always)]
    fn find_strings(&mut self, cpu: impl Instructions, chars: &CharMasks) -> StringMasks {
        // The order matters: a gloss in `｟｠` may have the other brackets in it as text.
        let mut strings = StringMasks::default();
        let nullary = strings.add_pair(cpu, chars.nullary_brackets, &mut self.in_nullary);
        let lenticular = strings.add_pair(cpu, chars.lenticular_brackets, &mut self.in_lenticular);
        let angle = strings.add_pair(cpu, chars.angle_brackets, &mut self.in_angle);
        strings.nullary_openers = nullary.open;

        let after_head =
            advance(lenticular.close, WIDE_BRACKET_BYTES) | advance(angle.close, ANGLE_BRACKET_BYTES);
        strings.after_head = self.after_head.exchange(after_head);

        // The parser takes a closing bracket that comes first in a string as text.
        let after_opener = advance(nullary.open, WIDE_BRACKET_BYTES)
            | advance(lenticular.open, WIDE_BRACKET_BYTES)
            | advance(angle.open, ANGLE_BRACKET_BYTES);
        strings.wrong |= strings.closers & self.after_opener.exchange(after_opener);

        // `｟;｠` is a semicolon leaf, and may have no head.
        let after_nullary_opener = advance(nullary.open, WIDE_BRACKET_BYTES);
        strings.wrong |= chars.semicolon & self.after_nullary_opener.exchange(after_nullary_opener);

        strings.wrong |= chars.line_feed & strings.inside;
        strings
    }

    /// Whether the count of awaited subtrees is zero at each line feed and nowhere else.
    #[inline(always)]
    fn is_balanced(&mut self, cpu: impl Instructions, tokens: &TokenMasks) -> bool {
        // These have a bit for each token, in place of one for each byte. A line feed takes the
        // count from zero to one, so it rises just as it does at a binary operator.
        let present_bits = u64::MAX.unbounded_shr(tokens.all.count_zeros());
        let rising_bits = cpu.gather(tokens.operator | tokens.line_feed, tokens.all);
        let ternary_bits = cpu.gather(tokens.ternary, tokens.all);
        let line_feed_bits = cpu.gather(tokens.line_feed, tokens.all);

        let mut wrong = 0;
        for word in 0..tokens.all.count_ones().div_ceil(TOKENS_PER_WORD) {
            // These have a byte for each of eight tokens, which is 1 or 0.
            let first_token = word * TOKENS_PER_WORD;
            let present = cpu.spread(present_bits >> first_token);
            let rising = cpu.spread(rising_bits >> first_token);
            let ternary = cpu.spread(ternary_bits >> first_token);
            let line_feed = cpu.spread(line_feed_bits >> first_token);

            // Each step is one more than the token's effect on the count, so that none is negative.
            // The multiplication leaves in each byte the sum of the steps up to and including it.
            let steps = 2 * rising + ternary;
            let sums = steps.wrapping_mul(ONES);

            // The count before each token is too high by one for each earlier token in the word.
            // So it equals the token's index just where the true count is zero.
            let counts_before = (sums << 8) + self.awaited * ONES;
            let is_zero = zero_bytes(counts_before ^ BYTE_INDICES);
            wrong |= (is_zero ^ line_feed) & present;

            let sum_of_steps = sums >> 56;
            self.awaited = (self.awaited + sum_of_steps).wrapping_sub(present.count_ones().into());
            // A count that has wrapped below zero is caught here too.
            if self.awaited > MAX_AWAITED {
                return false;
            }
        }
        wrong == 0
    }
}

impl StringMasks {
    /// Adds the strings in one pair of brackets, and returns the brackets that open and close them.
    ///
    /// `is_open` is all ones if such a string is open at the block's start. It is updated for the
    /// next block.
    #[inline(always)]
    fn add_pair(&mut self, cpu: impl Instructions, pair: BracketMasks, is_open: &mut u64) -> BracketMasks {
        // A bracket in a string of an earlier pair is text.
        let open = pair.open & !self.inside;
        let close = pair.close & !self.inside;

        let inside = cpu.running_parity(open | close) ^ *is_open;
        // A signed shift copies the last byte's bit to every place.
        *is_open = ((inside as i64) >> 63) as u64;

        // Opening and closing brackets must take turns, and may not enclose an earlier pair's string.
        self.wrong |= (open & !inside) | (close & inside);
        self.wrong |= inside & self.inside;

        self.inside |= inside;
        self.closers |= close;
        BracketMasks { open, close }
    }
}

/// Moves each bit of a mask on by some bytes. The high half has those that pass to the next block.
#[inline(always)]
fn advance(mask: u64, bytes: u32) -> u128 {
    u128::from(mask) << bytes
}

/// The bits that [`advance`] moved out of one block and into the next.
#[derive(Default)]
struct Carry {
    bits: u64,
}

impl Carry {
    /// Returns this block's part of `advanced`, together with what the last block carried. The
    /// rest is kept for the next block.
    #[inline(always)]
    fn exchange(&mut self, advanced: u128) -> u64 {
        let mask = advanced as u64 | self.bits;
        self.bits = (advanced >> BLOCK_BYTES) as u64;
        mask
    }
}

/// A word with 1 in each byte that is zero in `word`, whose bytes must all be below 0x80.
#[inline(always)]
fn zero_bytes(word: u64) -> u64 {
    // Adding 0x7F sets the high bit of every byte but a zero.
    let nonzero_high_bits = word + 0x7F * ONES;
    (!nonzero_high_bits >> 7) & ONES
}
