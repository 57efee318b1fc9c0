//! Writes a tree as Unicode's plain ideographic description sequence (IDS).
//!
//! In EIDS a part can have both a name and a structure. An IDS gives only one of the two, so a
//! [`Depth`] says where to stop opening named parts. `【想】⿱<相>⿰木目心` is `⿱相心` at depth 1,
//! and `⿱⿰木目心` at depth 2.

use std::str::FromStr;

use super::escape::push_in_column;
use crate::model::eids::{Text, push_utf8};
use crate::model::ids::{UNKNOWN, is_plain_name, operator_arity, stands_for_itself};
use crate::model::index::{PartTexts, Subtree};
use crate::support::stack;

/// How many levels of named parts to open. The entry itself is the first, so an option gives at least 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth(u32);

impl Depth {
    /// Opens the entry, and none of its named parts.
    pub const TOP: Depth = Depth(1);
    /// Opens every part.
    const FULL: Depth = Depth(u32::MAX);

    /// How many levels are left inside a named part that this depth opens.
    fn below_name(self) -> Depth {
        if self == Depth::FULL { self } else { Depth(self.0 - 1) }
    }
}

impl FromStr for Depth {
    type Err = &'static str;

    /// Reads the value of `--ids`, which is empty if none was given.
    fn from_str(text: &str) -> Result<Depth, &'static str> {
        match text {
            "" => Ok(Depth::TOP),
            "full" => Ok(Depth::FULL),
            number => match number.parse() {
                Ok(0) | Err(_) => Err("use a number of levels from 1 up, or full"),
                Ok(levels) => Ok(Depth(levels)),
            },
        }
    }
}

/// Whether an IDS can say how the part is put together. It can't for a word or a leaf.
#[inline(always)]
pub fn has_ids_structure(part: Subtree<'_>) -> bool {
    let (functor, arity) = part.operator();
    functor.as_char().and_then(operator_arity) == Some(arity)
}

/// Appends the IDS of `root`. The text never has a tab or a line break in it.
pub fn push_ids(root: Subtree<'_>, depth: Depth, out: &mut Vec<u8>) {
    push_ids_with_cache(root, depth, &mut PartTexts::default(), out);
}

/// Like [`push_ids`], but appends nothing where the IDS would be just the key, as for a row that only lists its parts.
pub fn push_ids_unless_key(root: Subtree<'_>, out: &mut Vec<u8>) {
    let has_ids = has_ids_structure(root) || sole_component(root).is_some();
    if has_ids || !is_named_by_key(root) {
        push_ids(root, Depth::TOP, out);
    }
}

/// Whether the head is a key such as `A1`, `Ｂ`, `③` or `〓`. That only names an entry with parts, and is not its character.
pub fn is_named_by_key(entry: Subtree<'_>) -> bool {
    const FIRST_RADICAL: char = '⺀';

    let is_key = |head: Text<'_>| match head {
        Text::Char(c) => c < FIRST_RADICAL || matches!(c, '〓' | '！'..='～' | char::REPLACEMENT_CHARACTER),
        Text::Long(name) => name.is_ascii(),
    };
    let (_, arity) = entry.operator();
    arity > 0 && entry.head().is_some_and(is_key)
}

/// Like [`push_ids`], but a stored part that recurs is copied from `cache`.
pub fn push_ids_with_cache(root: Subtree<'_>, depth: Depth, cache: &mut PartTexts, out: &mut Vec<u8>) {
    if has_ids_structure(root) {
        push_structure(root, depth.below_name(), 0, cache, out);
        return;
    }

    if let Some(component) = sole_component(root) {
        push_name(component.head(), out);
        return;
    }

    match root.head() {
        // A word is left as it is.
        Some(word @ Text::Long(bytes)) if !bytes.is_ascii() => push_in_column(word, out),
        head => push_name(head, out),
    }
}

/// The child of a unary `=`. An imported table has this where a row is named by a key and its IDS is
/// a single component, as in `【00123】=杏`.
fn sole_component(root: Subtree<'_>) -> Option<Subtree<'_>> {
    let (functor, mut children) = root.open();
    if functor == Text::Char('=') && children.len() == 1 { children.next() } else { None }
}

/// Appends the operator and the children of `part`, and opens `levels_left` more levels of named parts.
fn push_structure(
    part: Subtree<'_>,
    levels_left: Depth,
    recursion_depth: usize,
    cache: &mut PartTexts,
    out: &mut Vec<u8>,
) {
    let (functor, children) = part.open();
    if let Text::Char(operator) = functor {
        push_utf8(operator, out);
    }

    for child in children {
        let head = child.head();
        // A part with no name can only be written by opening it, so that doesn't use up a level.
        let may_open = head.is_none() || levels_left != Depth(0);
        if !may_open || !has_ids_structure(child) {
            push_name(head, out);
            continue;
        }

        let levels_inside = if head.is_some() { levels_left.below_name() } else { levels_left };
        let push_child = |cache: &mut PartTexts, out: &mut Vec<u8>| {
            push_structure(child, levels_inside, recursion_depth + 1, cache, out);
        };
        match child {
            Subtree::Stored(stored) => cache.copy_or_write(stored, levels_inside.0.into(), out, push_child),
            Subtree::Parsed(..) => stack::descend(recursion_depth, || push_child(cache, out)),
        }
    }
}

/// Appends a head in a form that a reader of IDS tables takes as one component.
#[inline]
fn push_name(head: Option<Text<'_>>, out: &mut Vec<u8>) {
    match head {
        Some(Text::Char(c)) if stands_for_itself(c) => {
            push_utf8(c, out);
        }
        // A character with a variation selector.
        Some(head @ Text::Long(bytes)) if head.base_character().is_some_and(stands_for_itself) => {
            out.extend_from_slice(bytes);
        }
        // A part with no code point, such as `{36}`.
        Some(Text::Long(bytes @ [b'{', ..])) if is_plain_name(bytes) => {
            out.extend_from_slice(bytes);
        }
        // Any other name becomes an entity, such as `&CDP-8C4B;`.
        Some(Text::Long(name)) if is_plain_name(name) => {
            out.push(b'&');
            out.extend_from_slice(name);
            out.push(b';');
        }
        Some(_) | None => {
            push_utf8(UNKNOWN, out);
        }
    }
}
