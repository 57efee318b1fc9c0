//! Reads one node that has a longer string in it, such as `<CDP-8C4B>;` or `｟tomorrow｠`.
//!
//! This lets the indexer read most such nodes straight from the text, without building a tree. A
//! string that needs any decoding is left to the parser.

use crate::model::eids::lines::has_line_break;
use crate::model::eids::syntax::{Role, functor_for_alias, role};
use crate::model::eids::text::Text;
use crate::model::eids::utf8::{Decoded, decode};

/// A node whose strings are spelt out in the text, with no escape, line break or alias.
pub struct PlainNode<'t> {
    pub head: Option<Text<'t>>,
    pub functor: Text<'t>,
    pub arity: usize,
    /// Where the node's own text ends, and its children start.
    pub end: usize,
}

/// The node at `at`, if it is plain and starts with a bracket or a sugary character.
pub fn read_plain_node(text: &[u8], at: usize) -> Option<PlainNode<'_>> {
    let mut cursor = Cursor { text, at };

    let mut head = None;
    let mut c = cursor.read_char()?;
    if let Role::OpensHead { close } = role(c) {
        head = Some(cursor.read_string(close)?);
        c = cursor.read_char()?;
    }

    match role(c) {
        Role::Sugar { arity } => Some(PlainNode { head, functor: Text::Char(c), arity, end: cursor.at }),
        Role::OpensFunctor { arity, close } => {
            let functor = cursor.read_string(close)?;
            if functor_for_alias(functor.bytes(&mut [0; 4]), arity).is_some() {
                return None;
            }
            Some(PlainNode { head, functor, arity, end: cursor.at })
        }
        _ => None,
    }
}

/// A place in the text. Its methods return `None` at anything that is not plain.
struct Cursor<'t> {
    text: &'t [u8],
    at: usize,
}

impl<'t> Cursor<'t> {
    fn read_char(&mut self) -> Option<char> {
        let Decoded::Char(c) = decode(self.text.get(self.at..)?) else {
            return None;
        };
        self.at += c.len_utf8();
        Some(c)
    }

    /// Reads a string and its closing bracket. The opening one has been read.
    fn read_string(&mut self, close: char) -> Option<Text<'t>> {
        let mut buffer = [0; 4];
        let closer = close.encode_utf8(&mut buffer).as_bytes();
        let rest = &self.text[self.at..];
        let length = length_through(rest, closer)?;

        let content = &rest[..length - closer.len()];
        let has_escape = memchr::memchr(b'\\', content).is_some();
        if content.is_empty() || has_escape || has_line_break(content) {
            return None;
        }
        let content = simdutf8::basic::from_utf8(content).ok()?;

        self.at += length;
        Some(Text::new(content))
    }
}

/// The length of `bytes` up to the end of the first `closer` in them.
fn length_through(bytes: &[u8], closer: &[u8]) -> Option<usize> {
    // The search is for the last byte, since whole scripts share a bracket's first byte.
    let last_byte = *closer.last()?;
    for found in memchr::memchr_iter(last_byte, bytes) {
        let length = found + 1;
        if bytes[..length].ends_with(closer) {
            return Some(length);
        }
    }
    None
}
