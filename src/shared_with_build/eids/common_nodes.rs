//! Reads the nodes that fill real dictionaries, several bytes at a time. Each is a sugary or syrupy
//! character, perhaps after a one-character head. Anything else is left to the parser.

use super::syntax::{BYTE_ORDER_MARK, LEAF, Role, role};
use super::tree::{NO_HEAD, Node};

/// Classes 0 to 3 are sugary characters of that arity.
const SYRUP: u8 = 4;
const OTHER: u8 = 8;
/// Three bytes that are no character: an overlong form or a surrogate.
const INVALID: u8 = 16;

/// The blocks of 64 code points that hold any character with a role, apart from ASCII.
/// The first has the description characters.
const MIXED_BLOCKS: [u32; 7] = [0x2FC0, 0x3000, 0x30C0, 0x31C0, 0xFEC0, 0xFF00, 0xFF40];

const FIRST_MIXED_ROW: usize = 2;

struct Classes {
    of_ascii: [u8; 128],
    /// For a character of three bytes, the row that has the classes of its block of 64 code points.
    row_of_block: [u8; 1024],
    /// Row 0 is all syrup, and row 1 all invalid.
    rows: [[u8; 64]; 16],
}

static CLASSES: Classes = {
    let mut table = Classes { of_ascii: [0; 128], row_of_block: [0; 1024], rows: [[SYRUP; 64]; 16] };
    table.rows[1] = [INVALID; 64];
    let mut place = 0;
    while place < 128 {
        table.of_ascii[place] = class_of(place as u8 as char);
        table.row_of_block[place % 32] = 1;
        table.row_of_block[0xD800 / 64 + place % 32] = 1;
        place += 1;
    }
    place = 0;
    while place < MIXED_BLOCKS.len() * 64 {
        let (row, code) = (FIRST_MIXED_ROW + place / 64, MIXED_BLOCKS[place / 64] + place as u32 % 64);
        table.row_of_block[code as usize / 64] = row as u8;
        table.rows[row][place % 64] = class_of(char::from_u32(code).unwrap());
        place += 1;
    }
    table
};

const fn class_of(c: char) -> u8 {
    match (c, role(c)) {
        // Their meaning depends on the dialect or the place.
        ('？' | '\u{3000}' | BYTE_ORDER_MARK, _) => OTHER,
        ('\\', _) => INVALID,
        (_, Role::Sugar { arity }) => arity as u8,
        (_, Role::Syrup) => SYRUP,
        _ => OTHER,
    }
}

#[derive(Clone, Copy)]
struct Letter {
    code: u32,
    class: u8,
    length: usize,
}

/// Some bits of the next bytes, and what they must be.
#[derive(Clone, Copy)]
struct Shape {
    mask: u64,
    bits: u64,
}

/// For one byte of a [`Shape`]: the bits that count, and their value.
type Byte = (u8, u8);
const LEAD_OF_THREE: Byte = (0b1111_0000, 0b1110_0000);
const LEAD_OF_FOUR: Byte = (0b1111_1000, 0b1111_0000);
const CONTINUATION: Byte = (0b1100_0000, 0b1000_0000);

const fn exactly(byte: u8) -> Byte {
    (u8::MAX, byte)
}

impl Shape {
    const fn of(mut bytes: &[Byte]) -> Shape {
        let mut shape = Shape { mask: 0, bits: 0 };
        while let [earlier @ .., (mask, bits)] = bytes {
            shape = Shape { mask: shape.mask << 8 | *mask as u64, bits: shape.bits << 8 | *bits as u64 };
            bytes = earlier;
        }
        shape
    }

    /// For a character of three bytes.
    const fn character(text: &str) -> Shape {
        let bytes = text.as_bytes();
        Shape::of(&[exactly(bytes[0]), exactly(bytes[1]), exactly(bytes[2])])
    }

    #[inline(always)]
    fn fits(self, word: impl Into<u64>) -> bool {
        word.into() & self.mask == self.bits
    }
}

const THREE_BYTES: Shape = Shape::of(&[LEAD_OF_THREE, CONTINUATION, CONTINUATION]);
const FOUR_BYTES: Shape = Shape::of(&[LEAD_OF_FOUR, CONTINUATION, CONTINUATION, CONTINUATION]);
const OPEN_LENTICULAR: Shape = Shape::character("【");
const CLOSE_LENTICULAR: Shape = Shape::character("】");
/// What follows the `<` of `<明>`.
const THREE_BYTES_THEN_CLOSER: Shape = Shape::of(&[LEAD_OF_THREE, CONTINUATION, CONTINUATION, exactly(b'>')]);
/// As `<明>⿰`. The sixteen description characters from ⿰ differ only in their last four bits.
const DESCRIBED: Shape = Shape::of(&[
    exactly(b'<'),
    LEAD_OF_THREE,
    CONTINUATION,
    CONTINUATION,
    exactly(b'>'),
    exactly("⿰".as_bytes()[0]),
    exactly("⿰".as_bytes()[1]),
    (0b1111_0000, "⿰".as_bytes()[2]),
]);

/// The bits of the character that one of the word's bytes holds, if that is of this kind.
#[inline(always)]
fn payload(word: u32, byte: u32, (marker, _): Byte) -> u32 {
    (word >> (8 * byte)) & u32::from(!marker)
}

#[inline(always)]
fn three_bytes(word: u32) -> Letter {
    let block = payload(word, 0, LEAD_OF_THREE) << 6 | payload(word, 1, CONTINUATION);
    let (row, low) = (usize::from(CLASSES.row_of_block[block as usize]), payload(word, 2, CONTINUATION));
    Letter { code: block << 6 | low, class: CLASSES.rows[row % CLASSES.rows.len()][low as usize], length: 3 }
}

/// The character in the low bytes of `word`. One of two bytes counts as invalid.
#[inline(always)]
fn letter(word: u32) -> Letter {
    if THREE_BYTES.fits(word) {
        three_bytes(word)
    } else if let Some(&class) = CLASSES.of_ascii.get(usize::from(word as u8)) {
        Letter { code: u32::from(word as u8), class, length: 1 }
    } else {
        let code = (1..4)
            .fold(payload(word, 0, LEAD_OF_FOUR), |code, byte| code << 6 | payload(word, byte, CONTINUATION));
        let is_valid = FOUR_BYTES.fits(word) && (0x1_0000..=char::MAX as u32).contains(&code);
        Letter { code, class: if is_valid { SYRUP } else { INVALID }, length: 4 }
    }
}

/// Room for a bracketed head and a functor.
type Window = [u8; 16];

#[inline(always)]
fn word_at(window: &Window, at: usize) -> u32 {
    window[at..].first_chunk().map_or(0, |bytes| u32::from_le_bytes(*bytes))
}

/// A node whose head and functor are single characters, given as code points.
#[derive(Clone, Copy)]
pub struct CommonNode {
    head: u32,
    pub functor: u32,
    pub arity: usize,
    /// In bytes.
    pub length: usize,
}

impl CommonNode {
    #[inline]
    pub fn head(self) -> Option<u32> {
        (self.head != NO_HEAD).then_some(self.head)
    }
}

#[inline(always)]
fn headed(window: &Window, head: Letter, functor_at: usize) -> Option<CommonNode> {
    let Letter { code: functor, class, length } = letter(word_at(window, functor_at));
    let node = CommonNode { head: head.code, functor, arity: class.into(), length: functor_at + length };
    (class < SYRUP && head.class != INVALID).then_some(node)
}

/// The commonest node with a head, such as `<明>⿰`, which fits one word.
#[inline(always)]
fn described(window: &Window) -> Option<CommonNode> {
    let word = u64::from_le_bytes(*window.first_chunk()?);
    let (head, functor) = (three_bytes((word >> 8) as u32).code, '⿰' as u32 + (word >> 56) as u32 % 16);
    let arity = CLASSES.rows[FIRST_MIXED_ROW][functor as usize % 64].into();
    // Below these are overlong forms, and above them surrogates.
    (DESCRIBED.fits(word) && (0x800..0xD800).contains(&head)).then_some(CommonNode {
        head,
        functor,
        arity,
        length: 8,
    })
}

/// A node that starts with `【`, as entries do.
#[inline(always)]
fn read_root(window: &Window) -> Option<CommonNode> {
    let head = OPEN_LENTICULAR.fits(word_at(window, 0)).then(|| letter(word_at(window, 3)))?;
    CLOSE_LENTICULAR.fits(word_at(window, 3 + head.length)).then(|| headed(window, head, 6 + head.length))?
}

#[inline(always)]
fn bare(Letter { code, class, length }: Letter) -> Option<CommonNode> {
    let (head, functor) =
        std::hint::select_unpredictable(class == SYRUP, (code, LEAF as u32), (NO_HEAD, code));
    (class <= SYRUP).then_some(CommonNode { head, functor, arity: usize::from(class % SYRUP), length })
}

/// Hands `take` any common node but one that starts with `【`. Each kind of node gets its own copy
/// of `take`, in which its lengths are constants.
#[inline(always)]
fn read_inner<T>(window: &Window, mut take: impl FnMut(CommonNode) -> T) -> Option<T> {
    let (first, second) = (word_at(window, 0), word_at(window, 1));
    if THREE_BYTES.fits(first) {
        Some(take(bare(three_bytes(first))?))
    } else if window[0] != b'<' {
        Some(take(bare(letter(first))?))
    } else if let Some(node) = described(window) {
        Some(take(node))
    } else if THREE_BYTES_THEN_CLOSER.fits(second) {
        Some(take(headed(window, three_bytes(second), 5)?))
    } else {
        let head = letter(second);
        Some(take(headed(window, head, 2 + head.length).filter(|_| window[1 + head.length] == b'>')?))
    }
}

/// The node at `at`, if it is a common one and is not at the very end of the text.
#[inline(always)]
pub fn read_common_node(text: &[u8], at: usize) -> Option<CommonNode> {
    let window = text.get(at..)?.first_chunk()?;
    read_root(window).or_else(|| read_inner(window, |node| node))
}

/// Reads nodes from `at` while `awaited` subtrees are still to come. Returns both, updated.
#[inline]
pub(super) fn read_nodes(
    text: &[u8],
    mut at: usize,
    mut awaited: usize,
    nodes: &mut Vec<Node>,
) -> (usize, usize) {
    let Some(last_start) = text.len().checked_sub(size_of::<Window>()) else { return (at, awaited) };
    let window_at = |at: usize| if at <= last_start { text[at..].first_chunk() } else { None };
    if let Some(CommonNode { head, functor, arity, length }) = window_at(at).and_then(read_root) {
        nodes.push(Node::new(head, functor, arity, at));
        (at, awaited) = (at + length, awaited + arity - 1);
    }
    // When the spare room runs out, the parser reads one node by itself and so makes more.
    let (before, spare, mut added) = (nodes.len(), nodes.spare_capacity_mut(), 0);
    while let (1.., Some(window), Some(slot)) = (awaited, window_at(at), spare.get_mut(added)) {
        let add = |CommonNode { head, functor, arity, length }| {
            slot.write(Node::new(head, functor, arity, at));
            (at, awaited, added) = (at + length, awaited + arity - 1, added + 1);
        };
        if read_inner(window, add).is_none() {
            break;
        }
    }
    // SAFETY: `added` counts the slots of the spare capacity, from its first, that were written.
    unsafe { nodes.set_len(before + added) };
    (at, awaited)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_agree_with_the_syntax_for_every_character() {
        for c in ('\0'..=char::MAX).filter(|c| c.len_utf8() != 2) {
            let mut bytes = [0; 4];
            c.encode_utf8(&mut bytes);
            let Letter { code, class, length } = letter(u32::from_le_bytes(bytes));
            assert_eq!((code, class, length), (c as u32, class_of(c), c.len_utf8()), "{c:?}");
        }
    }

    #[test]
    fn overlong_forms_and_surrogates_are_invalid() {
        for bytes in
            [[0xE0, 0x80, 0xAF, 0], [0xED, 0xA0, 0x80, 0], [0xF0, 0x82, 0x82, 0xAC], [0xF4, 0x90, 0x80, 0x80]]
        {
            assert_eq!(letter(u32::from_le_bytes(bytes)).class, INVALID, "{bytes:x?}");
        }
    }
}
