//! The parser's fast lane, for the nodes that fill real dictionaries: a sugary or syrupy
//! character, perhaps after a one-character head. It stops at anything else.

use super::syntax::{BYTE_ORDER_MARK, LEAF, Role, role};
use super::tree::{NO_HEAD, Node};

/// Classes 0 to 3 are sugary characters of that arity.
const SYRUP: u8 = 4;
const OTHER: u8 = 8;

/// The blocks of 64 code points that hold any character with a role.
const MIXED_BLOCKS: [u32; 9] = [0x00, 0x40, 0x2FC0, 0x3000, 0x30C0, 0x31C0, 0xFEC0, 0xFF00, 0xFF40];

struct Classes {
    row_of_block: [u8; 1024],
    /// Row 0 is all syrup.
    rows: [[u8; 64]; 16],
}

static CLASSES: Classes = {
    let mut table = Classes { row_of_block: [0; 1024], rows: [[SYRUP; 64]; 16] };
    let mut row = 1;
    while row <= MIXED_BLOCKS.len() {
        let first = MIXED_BLOCKS[row - 1];
        table.row_of_block[first as usize / 64] = row as u8;
        let mut place = 0;
        while place < 64 {
            table.rows[row][place] = class_of(char::from_u32(first + place as u32).unwrap());
            place += 1;
        }
        row += 1;
    }
    table
};

const fn class_of(c: char) -> u8 {
    match (c, role(c)) {
        // Their meaning depends on the dialect or the place.
        ('？' | '\u{3000}' | BYTE_ORDER_MARK, _) => OTHER,
        (_, Role::Sugar { arity }) => arity as u8,
        (_, Role::Syrup) => SYRUP,
        _ => OTHER,
    }
}

#[inline(always)]
fn class(code: u32) -> u8 {
    let row = CLASSES.row_of_block[(code >> 6).min(1023) as usize];
    CLASSES.rows[usize::from(row & 15)][code as usize & 63]
}

#[inline(always)]
fn word_at(window: &[u8; WINDOW], at: usize) -> u32 {
    u32::from_le_bytes([window[at], window[at + 1], window[at + 2], window[at + 3]])
}

/// The code point and length of a character of one, three or four bytes.
#[inline(always)]
fn decode(word: u32) -> Option<(u32, usize)> {
    if word & 0x00C0_C0F0 == 0x0080_80E0 {
        let code = (word & 0x0F) << 12 | (word >> 2) & 0xFC0 | (word >> 16) & 0x3F;
        (code >= 0x800 && code & 0xF800 != 0xD800).then_some((code, 3))
    } else if word & 0xC0C0_C0F8 == 0x8080_80F0 {
        let code = (word & 7) << 18 | (word << 4) & 0x3F000 | (word >> 10) & 0xFC0 | (word >> 24) & 0x3F;
        (0x1_0000..0x11_0000).contains(&code).then_some((code, 4))
    } else {
        (word & 0x80 == 0 && word as u8 != b'\\').then_some((word & 0x7F, 1))
    }
}

/// Room for a bracketed head and a functor.
const WINDOW: usize = 16;
const OPEN_LENTICULAR: u32 = u32::from_le_bytes([0xE3, 0x80, 0x90, 0]);
const CLOSE_LENTICULAR: u32 = u32::from_le_bytes([0xE3, 0x80, 0x91, 0]);

/// The node that starts the window, its arity and its length in bytes.
#[inline(always)]
fn read_node(window: &[u8; WINDOW], offset: usize) -> Option<(Node, usize, usize)> {
    let first = word_at(window, 0);
    let (head, head_length) = if first as u8 == b'<' {
        let (head, length) = decode(word_at(window, 1))?;
        (window[1 + length] == b'>').then_some((head, length + 2))?
    } else if first & 0xFF_FFFF == OPEN_LENTICULAR {
        let (head, length) = decode(word_at(window, 3))?;
        (word_at(window, 3 + length) & 0xFF_FFFF == CLOSE_LENTICULAR).then_some((head, length + 6))?
    } else {
        let (code, length) = decode(first)?;
        let class = class(code);
        let arity = usize::from(class & 3);
        let (head, functor) =
            std::hint::select_unpredictable(class == SYRUP, (code, LEAF as u32), (NO_HEAD, code));
        return (class != OTHER).then_some((Node::new(head, functor, arity, offset), arity, length));
    };
    let (functor, length) = decode(word_at(window, head_length))?;
    let arity = usize::from(class(functor));
    (arity < usize::from(SYRUP)).then_some((
        Node::new(head, functor, arity, offset),
        arity,
        head_length + length,
    ))
}

/// Reads nodes from `at` while `awaited` subtrees are still to come. Returns both, updated.
#[inline]
pub(super) fn read_nodes(
    text: &[u8],
    mut at: usize,
    mut awaited: usize,
    nodes: &mut Vec<Node>,
) -> (usize, usize) {
    while let Some(window) = text.get(at..).and_then(|rest| rest.first_chunk()) {
        let Some((node, arity, length)) = read_node(window, at) else { break };
        nodes.push(node);
        at += length;
        awaited = awaited + arity - 1;
        if awaited == 0 {
            break;
        }
    }
    (at, awaited)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_agrees_with_the_syntax_for_every_character() {
        for c in '\0'..=char::MAX {
            assert_eq!(class(c as u32), class_of(c), "{c:?}");
        }
    }
}
