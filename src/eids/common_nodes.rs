//! The parser's fast lane, for the nodes that fill real dictionaries: a sugary or syrupy
//! character, perhaps after a one-character head. It stops at anything else.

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

struct Classes {
    of_ascii: [u8; 128],
    /// For characters of three bytes.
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
        let (row, code) = (2 + place / 64, MIXED_BLOCKS[place / 64] + place as u32 % 64);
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

#[inline(always)]
fn has_three_bytes(word: u32) -> bool {
    word & 0x00C0_C0F0 == 0x0080_80E0
}

#[inline(always)]
fn three_bytes(word: u32) -> Letter {
    let (block, low) = ((word & 0x0F) << 6 | (word >> 8) & 0x3F, (word >> 16) & 0x3F);
    let class = CLASSES.rows[usize::from(CLASSES.row_of_block[block as usize] & 15)][low as usize];
    Letter { code: block << 6 | low, class, length: 3 }
}

/// The character in the low bytes of `word`. One of two bytes counts as invalid.
#[inline(always)]
fn letter(word: u32) -> Letter {
    if has_three_bytes(word) {
        three_bytes(word)
    } else if word & 0x80 == 0 {
        Letter { code: word & 0x7F, class: CLASSES.of_ascii[word as usize & 0x7F], length: 1 }
    } else {
        let code = (word & 7) << 18 | (word << 4) & 0x3F000 | (word >> 10) & 0xFC0 | (word >> 24) & 0x3F;
        let is_valid = word & 0xC0C0_C0F8 == 0x8080_80F0 && (0x1_0000..0x11_0000).contains(&code);
        Letter { code, class: if is_valid { SYRUP } else { INVALID }, length: 4 }
    }
}

/// Room for a bracketed head and a functor.
const WINDOW: usize = 16;
const OPEN_LENTICULAR: u32 = u32::from_le_bytes([0xE3, 0x80, 0x90, 0]);
const CLOSE_LENTICULAR: u32 = u32::from_le_bytes([0xE3, 0x80, 0x91, 0]);

#[inline(always)]
fn word_at(window: &[u8; WINDOW], at: usize) -> u32 {
    window[at..].first_chunk().map_or(0, |bytes| u32::from_le_bytes(*bytes))
}

/// A node's head, functor, arity and length in bytes.
type Read = (u32, u32, usize, usize);

#[inline(always)]
fn headed(window: &[u8; WINDOW], head: Letter, functor_at: usize) -> Option<Read> {
    let functor = letter(word_at(window, functor_at));
    (functor.class < SYRUP && head.class != INVALID).then_some((
        head.code,
        functor.code,
        functor.class.into(),
        functor_at + functor.length,
    ))
}

/// The commonest node with a head, such as `<明>⿰`, which fits one word.
#[inline(always)]
fn described(window: &[u8; WINDOW]) -> Option<Read> {
    const MASK: u64 = u64::from_le_bytes([0xFF, 0xF0, 0xC0, 0xC0, 0xFF, 0xFF, 0xFF, 0xF0]);
    const SHAPE: u64 = u64::from_le_bytes([b'<', 0xE0, 0x80, 0x80, b'>', 0xE2, 0xBF, 0xB0]);
    let word = u64::from_le_bytes(*window.first_chunk()?);
    let (head, operator) = (three_bytes((word >> 8) as u32).code, (word >> 56) as usize & 15);
    (word & MASK == SHAPE && (0x800..0xD800).contains(&head))
        .then(|| (head, '⿰' as u32 + operator as u32, CLASSES.rows[2][0x30 + operator].into(), 8))
}

/// A node that starts with `【`, as entries do.
#[inline(always)]
fn read_root(window: &[u8; WINDOW]) -> Option<Read> {
    if word_at(window, 0) & 0xFF_FFFF != OPEN_LENTICULAR {
        return None;
    }
    let head = letter(word_at(window, 3));
    if word_at(window, 3 + head.length) & 0xFF_FFFF != CLOSE_LENTICULAR {
        return None;
    }
    headed(window, head, 6 + head.length)
}

#[inline(always)]
fn bare(Letter { code, class, length }: Letter) -> Option<Read> {
    let (head, functor) =
        std::hint::select_unpredictable(class == SYRUP, (code, LEAF as u32), (NO_HEAD, code));
    (class <= SYRUP).then_some((head, functor, usize::from(class & 3), length))
}

/// Reads nodes from `at` while `awaited` subtrees are still to come. Returns both, updated.
#[inline]
pub(super) fn read_nodes(
    text: &[u8],
    mut at: usize,
    mut awaited: usize,
    nodes: &mut Vec<Node>,
) -> (usize, usize) {
    let Some(last_start) = text.len().checked_sub(WINDOW) else { return (at, awaited) };
    let window_at = |at: usize| if at <= last_start { text[at..].first_chunk::<WINDOW>() } else { None };
    if let Some((head, functor, arity, length)) = window_at(at).and_then(read_root) {
        nodes.push(Node::new(head, functor, arity, at));
        (at, awaited) = (at + length, awaited + arity - 1);
    }
    // When the spare room runs out, the slow lane reads one node and so makes more.
    let (before, spare, mut added) = (nodes.len(), nodes.spare_capacity_mut(), 0);
    while let (1.., Some(window), Some(slot)) = (awaited, window_at(at), spare.get_mut(added)) {
        // Each kind of node has its own copy of this, in which its lengths are constants.
        macro_rules! add {
            ($read:expr) => {{
                let Some((head, functor, arity, length)) = $read else { break };
                slot.write(Node::new(head, functor, arity, at));
                (at, awaited, added) = (at + length, awaited + arity - 1, added + 1);
            }};
        }
        let (first, second) = (word_at(window, 0), word_at(window, 1));
        if has_three_bytes(first) {
            add!(bare(three_bytes(first)));
        } else if first as u8 != b'<' {
            add!(bare(letter(first)));
        } else if let Some(read) = described(window) {
            add!(Some(read));
        } else if second & 0xFFC0_C0F0 == 0x3E80_80E0 {
            add!(headed(window, three_bytes(second), 5));
        } else {
            let head = letter(second);
            add!(headed(window, head, 2 + head.length).filter(|_| window[1 + head.length] == b'>'));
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
