//! Reads one node that has a longer string in it, if that needs no decoding.

use super::chars::{Decoded, decode};
use super::lines::has_line_break;
use super::syntax::{Role, functor_for_alias, role};
use super::text::Text;

/// A node whose strings are spelt out in the text, with no escape, line break or alias.
pub struct PlainNode<'t> {
    pub head: Option<Text<'t>>,
    pub functor: Text<'t>,
    pub arity: usize,
    pub end: usize,
}

/// The node at `at`, if it is plain and starts with a bracket.
pub fn read_plain_node(text: &[u8], at: usize) -> Option<PlainNode<'_>> {
    let (head, at) = match first_character(text, at)? {
        (_, Role::OpensHead { close }, content) => {
            string(text, content, close).map(|(head, end)| (Some(head), end))?
        }
        _ => (None, at),
    };
    match first_character(text, at)? {
        (functor, Role::Sugar { arity }, end) => {
            Some(PlainNode { head, functor: Text::Char(functor), arity, end })
        }
        (_, Role::OpensFunctor { arity, close }, content) => {
            let (functor, end) = string(text, content, close)?;
            functor_for_alias(functor.bytes(&mut [0; 4]), arity).is_none().then_some(PlainNode {
                head,
                functor,
                arity,
                end,
            })
        }
        _ => None,
    }
}

/// Also returns its role, and where it ends.
fn first_character(text: &[u8], at: usize) -> Option<(char, Role, usize)> {
    let Decoded::Char(c) = decode(text.get(at..)?) else { return None };
    Some((c, role(c), at + c.len_utf8()))
}

/// The string that starts at `at`, and where its closing bracket ends.
fn string(text: &[u8], at: usize, close: char) -> Option<(Text<'_>, usize)> {
    let (rest, mut buffer) = (&text[at..], [0; 4]);
    let closer = close.encode_utf8(&mut buffer).as_bytes();
    let end = memchr::memchr_iter(*closer.last()?, rest)
        .map(|last| last + 1)
        .find(|&end| rest[..end].ends_with(closer))?;
    let content = &rest[..end - closer.len()];
    let is_plain =
        !content.is_empty() && memchr::memchr(b'\\', content).is_none() && !has_line_break(content);
    Some((Text::new(simdutf8::basic::from_utf8(content).ok().filter(|_| is_plain)?), at + end))
}
