//! `--ids`: an entry as Unicode's plain ideographic description sequence.

use std::str::FromStr;

use foldhash::HashSet;

use super::Printed;
use super::heads::push_in_column;
use super::listing::{Format, Item};
use super::out::Out;
use crate::eids::syntax::description_arity;
use crate::eids::{Text, push_char};
use crate::index::Subtree;
use crate::search::Wants;
use crate::stack;

/// What a table writes for a part that it can't name.
const UNKNOWN: char = '？';

/// How many levels of named parts to open. The entry itself is the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth(u32);

impl Depth {
    pub const TOP: Depth = Depth(1);
}

impl FromStr for Depth {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Depth, &'static str> {
        match (text, text.parse()) {
            ("", _) => Ok(Depth::TOP),
            ("full", _) => Ok(Depth(u32::MAX)),
            (_, Ok(levels @ 1..)) => Ok(Depth(levels)),
            _ => Err("use a number of levels from 1 up, or full"),
        }
    }
}

/// Whether an IDS can say how the part is put together. It can't for a word, or a leaf.
pub fn is_described(part: Subtree<'_>) -> bool {
    let (functor, children) = part.open();
    functor.as_char().and_then(description_arity) == Some(children.len())
}

/// The text has no tab or line break in it.
pub fn push_ids(top: Subtree<'_>, Depth(levels): Depth, out: &mut Vec<u8>) {
    match top.head() {
        _ if is_described(top) => push_opened(top, levels - 1, 0, out),
        _ if top.open().0 == Text::Char('=') && top.open().1.len() == 1 => {
            top.open().1.for_each(|character| push_name(character.head(), out));
        }
        // A word is left as it is.
        Some(word @ Text::Long(bytes)) if !bytes.is_ascii() => push_in_column(word, out),
        head => push_name(head, out),
    }
}

fn push_opened(part: Subtree<'_>, levels: u32, depth: usize, out: &mut Vec<u8>) {
    let (functor, children) = part.open();
    out.extend_from_slice(functor.bytes(&mut [0; 4]));
    for child in children {
        let head = child.head();
        match levels.checked_sub(head.is_some().into()).filter(|_| is_described(child)) {
            Some(levels) => stack::descend(depth, || push_opened(child, levels, depth + 1, out)),
            None => push_name(head, out),
        }
    }
}

/// As one component of a table's IDS.
fn push_name(head: Option<Text<'_>>, out: &mut Vec<u8>) {
    let is_component = |c: char| {
        !c.is_whitespace() && !c.is_control() && description_arity(c).is_none() && !"&{".contains(c)
    };
    let is_name = |name: &[u8]| {
        !name.is_empty() && name.iter().all(|byte| byte.is_ascii_alphanumeric() || b"+-_.".contains(byte))
    };
    match head {
        Some(Text::Char(c)) if is_component(c) => _ = push_char(c, out),
        Some(head @ Text::Long(bytes)) if head.base_character().is_some_and(is_component) => {
            out.extend_from_slice(bytes)
        }
        Some(Text::Long(bytes @ [b'{', name @ .., b'}'])) if is_name(name) => out.extend_from_slice(bytes),
        Some(Text::Long(name)) if is_name(name) => out.extend([b"&", name, b";"].concat()),
        Some(_) | None => _ = push_char(UNKNOWN, out),
    }
}

pub struct PlainIds {
    depth: Depth,
    /// The line of the item that was last admitted.
    line: Vec<u8>,
    seen: HashSet<Box<[u8]>>,
}

impl PlainIds {
    pub fn new(depth: Depth) -> Self {
        PlainIds { depth, line: Vec::new(), seen: HashSet::default() }
    }
}

impl Format for PlainIds {
    fn wants(&self) -> Wants {
        Wants { head: true, structure: true, ..Wants::default() }
    }

    fn admits(&mut self, item: &Item<'_>) -> bool {
        self.line.clear();
        item.head.into_iter().for_each(|head| push_in_column(head, &mut self.line));
        self.line.push(b'\t');
        push_ids(item.subtree(), self.depth, &mut self.line);
        self.line.push(b'\n');
        self.seen.insert(self.line[..].into())
    }

    fn write(&mut self, _: &Item<'_>, out: &mut Out) -> Printed {
        out.push(&self.line)
    }

    fn start_answer(&mut self, _: &str) {
        self.seen.clear();
    }
}
