//! Reads common nodes through a window of fixed size, so that no load needs a bounds check.

use super::byte_pattern::{BytePattern, ByteTest, CONTINUATION, LEAD_OF_THREE, THREE_BYTE_CHAR};
use super::classes::{
    ClassedChar, FIRST_OF_THREE_BYTES, FIRST_SURROGATE, INVALID, SYRUP, arity_of_description,
};
use crate::model::eids::node::{NO_HEAD, Node};
use crate::model::eids::syntax::LEAF;

/// The bytes at the start of a node, with room for a bracketed head and a functor.
type NodeWindow = [u8; 16];

const OPEN_LENTICULAR: BytePattern = BytePattern::literal("【");
const CLOSE_LENTICULAR: BytePattern = BytePattern::literal("】");
const LENTICULAR_BYTES: usize = "【".len();

/// What follows the `<` of a head such as `<明>`.
const THREE_BYTES_THEN_CLOSER: BytePattern =
    BytePattern::new(&[LEAD_OF_THREE, CONTINUATION, CONTINUATION, ByteTest::exactly(b'>')]);

/// A node such as `<明>⿰`. The sixteen description characters from ⿰ to ⿿ differ only in their
/// last four bits.
const HEAD_AND_DESCRIPTION: BytePattern = BytePattern::new(&[
    ByteTest::exactly(b'<'),
    LEAD_OF_THREE,
    CONTINUATION,
    CONTINUATION,
    ByteTest::exactly(b'>'),
    ByteTest::exactly("⿰".as_bytes()[0]),
    ByteTest::exactly("⿰".as_bytes()[1]),
    ByteTest { mask: 0b1111_0000, bits: "⿰".as_bytes()[2] },
]);

/// A node whose head and functor are single characters, given as code points.
#[derive(Clone, Copy)]
pub struct CommonNode {
    head: u32,
    pub functor: u32,
    pub arity: usize,
    /// The length of the node's own text in bytes, without its children.
    pub length: usize,
}

impl CommonNode {
    #[inline]
    pub fn head(self) -> Option<u32> {
        (self.head != NO_HEAD).then_some(self.head)
    }

    #[inline(always)]
    fn to_node(self, offset: usize) -> Node {
        Node::new(self.head, self.functor, self.arity, offset)
    }
}

/// How far the parsing of an entry has got.
#[derive(Clone, Copy, Debug)]
pub struct ReadingProgress {
    /// The offset of the next byte to read.
    pub at: usize,
    /// The number of subtrees still to come. The entry ends when this is zero.
    pub awaited: usize,
}

impl ReadingProgress {
    /// At the start of an entry, only the whole tree is awaited.
    pub const START: ReadingProgress = ReadingProgress { at: 0, awaited: 1 };

    /// Counts a node, which starts one awaited subtree and awaits its own children.
    #[inline(always)]
    pub fn count_node(&mut self, arity: usize) {
        self.awaited = self.awaited + arity - 1;
    }

    #[inline(always)]
    fn step_over(&mut self, node: CommonNode) {
        self.at += node.length;
        self.count_node(node.arity);
    }
}

/// The node at `at`, if it is a common one and is not at the very end of the text.
#[inline(always)]
pub fn read_common_node(text: &[u8], at: usize) -> Option<CommonNode> {
    let window = text.get(at..)?.first_chunk()?;
    read_root(window).or_else(|| read_inner(window, |node| node))
}

/// Adds common nodes to `nodes`, until the entry ends or something needs the parser.
#[inline]
pub fn read_nodes(text: &[u8], mut progress: ReadingProgress, nodes: &mut Vec<Node>) -> ReadingProgress {
    let Some(last_start) = text.len().checked_sub(size_of::<NodeWindow>()) else {
        return progress;
    };
    let window_at = |at: usize| if at <= last_start { text[at..].first_chunk() } else { None };

    if let Some(root) = window_at(progress.at).and_then(read_root) {
        nodes.push(root.to_node(progress.at));
        progress.step_over(root);
    }

    // Writing to the spare capacity keeps the code for growing the vector out of the loop. When
    // that runs out, the parser reads one node by itself and so makes more.
    let old_length = nodes.len();
    let spare = nodes.spare_capacity_mut();
    let mut added = 0;
    while progress.awaited > 0
        && let Some(window) = window_at(progress.at)
        && let Some(slot) = spare.get_mut(added)
    {
        let add = |node: CommonNode| {
            slot.write(node.to_node(progress.at));
            progress.step_over(node);
            added += 1;
        };
        if read_inner(window, add).is_none() {
            break;
        }
    }

    // SAFETY: `added` counts the slots of the spare capacity, from its first, that were written.
    unsafe { nodes.set_len(old_length + added) };
    progress
}

/// Reads a node that starts with `【`, as entries do.
#[inline(always)]
fn read_root(window: &NodeWindow) -> Option<CommonNode> {
    if !OPEN_LENTICULAR.matches(word_at(window, 0)) {
        return None;
    }
    let head = ClassedChar::decode(word_at(window, LENTICULAR_BYTES));
    let closer_at = LENTICULAR_BYTES + head.length;
    if !CLOSE_LENTICULAR.matches(word_at(window, closer_at)) {
        return None;
    }
    read_functor_after(window, head, closer_at + LENTICULAR_BYTES)
}

/// Reads any common node but one that starts with `【`, and hands it to `take`.
///
/// The node is not simply returned, because each branch gets its own inlined copy of `take`, in
/// which the lengths of that kind of node are constants.
#[inline(always)]
fn read_inner<T>(window: &NodeWindow, mut take: impl FnMut(CommonNode) -> T) -> Option<T> {
    let from_start = word_at(window, 0);
    let after_opener = word_at(window, 1);

    if THREE_BYTE_CHAR.matches(from_start) {
        // Such as `日` or `⿰`.
        let node = bare_node(ClassedChar::decode_three_bytes(from_start))?;
        Some(take(node))
    } else if window[0] != b'<' {
        // Such as `𠂉` or `?`.
        let node = bare_node(ClassedChar::decode(from_start))?;
        Some(take(node))
    } else if let Some(node) = read_head_and_description(window) {
        Some(take(node))
    } else if THREE_BYTES_THEN_CLOSER.matches(after_opener) {
        // Such as `<明>;`.
        let head = ClassedChar::decode_three_bytes(after_opener);
        let node = read_functor_after(window, head, "<明>".len())?;
        Some(take(node))
    } else {
        // Such as `<𠀋>⿱`.
        let head = ClassedChar::decode(after_opener);
        let closer_at = 1 + head.length;
        let node = read_functor_after(window, head, closer_at + 1)?;
        if window[closer_at] != b'>' {
            return None;
        }
        Some(take(node))
    }
}

/// The node that a character makes with no brackets: a leaf if it is syrup, and a node with no
/// head if it is sugar.
#[inline(always)]
fn bare_node(character: ClassedChar) -> Option<CommonNode> {
    let ClassedChar { code, class, length } = character;
    let arity = usize::from(class % SYRUP);

    // Leaves and operators come in no order, so a branch would often be mispredicted.
    let as_syrup = (code, LEAF as u32);
    let as_sugar = (NO_HEAD, code);
    let (head, functor) = std::hint::select_unpredictable(class == SYRUP, as_syrup, as_sugar);

    (class <= SYRUP).then_some(CommonNode { head, functor, arity, length })
}

/// Reads the commonest node with a head, such as `<明>⿰`, which fits one word of eight bytes.
#[inline(always)]
fn read_head_and_description(window: &NodeWindow) -> Option<CommonNode> {
    let word = u64::from_le_bytes(*window.first_chunk()?);
    let head = ClassedChar::decode_three_bytes((word >> 8) as u32).code;
    let last_byte = (word >> 56) as u32;
    let functor = '⿰' as u32 + last_byte % 16;
    let node = CommonNode { head, functor, arity: arity_of_description(functor), length: size_of::<u64>() };

    // Below this range are overlong forms, and above it surrogates.
    let valid_heads = FIRST_OF_THREE_BYTES..FIRST_SURROGATE;
    (HEAD_AND_DESCRIPTION.matches(word) && valid_heads.contains(&head)).then_some(node)
}

/// Finishes a node whose head has been read, if a sugary functor is at `functor_at`.
#[inline(always)]
fn read_functor_after(window: &NodeWindow, head: ClassedChar, functor_at: usize) -> Option<CommonNode> {
    let functor = ClassedChar::decode(word_at(window, functor_at));
    let node = CommonNode {
        head: head.code,
        functor: functor.code,
        arity: functor.class.into(),
        length: functor_at + functor.length,
    };

    let is_sugar = functor.class < SYRUP;
    (is_sugar && head.class != INVALID).then_some(node)
}

/// The four bytes from `at`, as a little-endian word.
#[inline(always)]
fn word_at(window: &NodeWindow, at: usize) -> u32 {
    match window[at..].first_chunk() {
        Some(bytes) => u32::from_le_bytes(*bytes),
        None => 0,
    }
}
