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

use super::PlainRun;

const BLOCK: usize = 64;
/// A block, and the rest of a character that starts in its last byte.
pub type Window = [u8; BLOCK + 2];
/// Keeps each count of awaited subtrees within seven bits.
const MAX_AWAITED: u64 = 100;

pub trait Instructions: Copy {
    /// For each byte of the block, whether the one so far `ahead` of it equals `value`, or is above
    /// it as a signed number.
    fn compare<const ABOVE: bool>(self, window: &Window, ahead: usize, value: u8) -> u64;
    /// For each bit, whether an odd number are set up to and with it.
    fn running_parity(self, bits: u64) -> u64;
    /// Packs the bits that `from` selects.
    fn gather(self, bits: u64, from: u64) -> u64;
    /// Spreads the low bits over the places that `to` selects.
    fn scatter(self, bits: u64, to: u64) -> u64;
}

/// A bit for each byte of a block that starts a character of each kind.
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

#[inline(always)]
fn classify(cpu: impl Instructions, window: &Window) -> Kinds {
    macro_rules! is {
        ($ahead:literal above $value:literal) => {
            cpu.compare::<true>(window, $ahead, $value)
        };
        ($ahead:literal, $value:literal) => {
            cpu.compare::<false>(window, $ahead, $value)
        };
    }
    let (ascii, e3, ef) = (is!(0 above 0xFF), is!(0, 0xE3), is!(0, 0xEF));
    let description = is!(0, 0xE2) & is!(1, 0xBF) & is!(2 above 0xAF);
    let punctuation = e3 & is!(1, 0x80);
    // ⿾ and ⿿; 〔 to 〾; ・ and ㇯.
    let mut unusual = description & is!(2 above 0xBD) | punctuation & is!(2 above 0x93);
    unusual |= e3 & (is!(1, 0x83) & is!(2, 0xBB) | is!(1, 0x87) & is!(2, 0xAF));
    let mut white_parentheses = (0, 0);
    if ef != 0 {
        // The byte-order mark, （ and ［.
        unusual |= ef & (is!(1, 0xBB) | is!(1, 0xBC) & (is!(2, 0x88) | is!(2, 0xBB)));
        white_parentheses = (ef & is!(1, 0xBD) & is!(2, 0x9F), ef & is!(1, 0xBD) & is!(2, 0xA0));
    }
    Kinds {
        ascii,
        wide: is!(0 above 0xBF) & !ascii,
        line_feed: is!(0, b'\n'),
        carriage_return: is!(0, b'\r') & is!(1, b'\n'),
        backslash: is!(0, b'\\'),
        semicolon: is!(0, b';'),
        question_mark: is!(0, b'?'),
        operator: description | is!(0, b','),
        ternary: description & is!(2 above 0xB1) & !is!(2 above 0xB3),
        unusual,
        brackets: [
            white_parentheses,
            (punctuation & is!(2, 0x90), punctuation & is!(2, 0x91)),
            (is!(0, b'<'), is!(0, b'>')),
        ],
    }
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
#[inline(always)]
fn following(bits: u64, bytes: u32) -> u128 {
    u128::from(bits) << bytes
}

/// Adds what the last block carried, and leaves what this one does.
#[inline(always)]
fn with_carry(bits: u128, carried: &mut u64) -> u64 {
    bits as u64 | std::mem::replace(carried, (bits >> 64) as u64)
}

impl Carried {
    #[inline(always)]
    fn accepts(&mut self, cpu: impl Instructions, kinds: &Kinds) -> bool {
        let (mut wrong, mut inside, mut closers, mut openers) = (kinds.backslash, 0, 0, [0; 3]);
        let (mut after_opener, mut after_head) = (0, 0);
        for (pair, &(open, close)) in kinds.brackets.iter().enumerate() {
            // A bracket in a string of an earlier pair is text. One around such a string is wrong.
            let (open, close) = (open & !inside, close & !inside);
            let within = cpu.running_parity(open | close) ^ self.inside[pair];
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
        wrong |=
            outside & (kinds.unusual | kinds.ascii & !(functor | kinds.line_feed | kinds.carriage_return));
        wrong |= after_head & !functor | semicolon & !after_head;
        let tokens = functor | kinds.wide & outside | kinds.line_feed;
        wrong == 0 && self.is_balanced(cpu, tokens, operator, kinds.ternary & outside, kinds.line_feed)
    }

    /// Whether the count of awaited subtrees is zero at each line feed and nowhere else. Eight
    /// tokens go in the bytes of a word, where a multiplication sums them.
    #[inline(always)]
    fn is_balanced(
        &mut self,
        cpu: impl Instructions,
        tokens: u64,
        operator: u64,
        ternary: u64,
        line_feed: u64,
    ) -> bool {
        const ONES: u64 = 0x0101_0101_0101_0101;
        const PLACES: u64 = 0x0706_0504_0302_0100;
        let (present, rising) = (cpu.gather(tokens, tokens), cpu.gather(operator | line_feed, tokens));
        let (ternary, line_feed) = (cpu.gather(ternary, tokens), cpu.gather(line_feed, tokens));
        let mut wrong = 0;
        for first in (0..tokens.count_ones().div_ceil(8)).map(|word| word * 8) {
            let (present, rising) = (cpu.scatter(present >> first, ONES), cpu.scatter(rising >> first, ONES));
            let (ternary, line_feed) =
                (cpu.scatter(ternary >> first, ONES), cpu.scatter(line_feed >> first, ONES));
            // Each step is one more than the token's effect, so that none is negative. The sum before
            // a token is then too high by its place, and equals that place just where the count is zero.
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

#[inline(always)]
pub fn plain_run(cpu: impl Instructions, text: &[u8]) -> PlainRun {
    let (mut run, mut carried) = (PlainRun::default(), Carried { awaited: 1, ..Carried::default() });
    let mut at = 0;
    while let Some(window) = text[at..].first_chunk() {
        let kinds = classify(cpu, window);
        if !carried.accepts(cpu, &kinds) {
            return PlainRun { examined: at + BLOCK, ..run };
        }
        at += BLOCK;
        run.length =
            if kinds.line_feed == 0 { run.length } else { at - kinds.line_feed.leading_zeros() as usize };
        run.lines += u64::from(kinds.line_feed.count_ones());
    }
    PlainRun { examined: if run.length == 0 { text.len() } else { run.length }, ..run }
}
