//! Writes trees as EIDS.

use super::cook_cache::CookCache;
use super::style::{EscapeForm, Escaped, Layout, Style};
use super::syntax::{self, Brackets, Role};
use super::text::Text;
use super::tree::{NodeId, Tree};
use super::width::char_width;

const WRAP_COLUMN: usize = 76;
const WRAP_BREAK: &[u8] = b"\n   ";

/// Sees the output just before each node is written, to add colour or to drain it.
pub trait Observer {
    fn before_node(&mut self, id: NodeId, out: &mut Vec<u8>);
}

impl Observer for () {
    #[inline]
    fn before_node(&mut self, _: NodeId, _: &mut Vec<u8>) {}
}

/// A style, and the column that its output has reached.
#[derive(Clone, Debug)]
pub struct Cook {
    style: Style,
    column: usize,
    /// The column that no token may pass.
    margin: usize,
    /// How many lines have been wrapped.
    breaks: usize,
    /// The ends of the subtrees around the node being written.
    ancestors: Vec<NodeId>,
    cache: CookCache,
}

impl Cook {
    pub fn new(style: Style) -> Self {
        let margin = if style.layout == Layout::Wrapped { WRAP_COLUMN } else { usize::MAX };
        Cook { style, column: 0, margin, breaks: 0, ancestors: Vec::new(), cache: CookCache::default() }
    }

    pub fn style(&self) -> &Style {
        &self.style
    }

    /// Writes the subtree of `top`, without the separator.
    pub fn tree(&mut self, tree: Tree<'_>, top: NodeId, out: &mut Vec<u8>, observer: &mut impl Observer) {
        self.ancestors.clear();
        let indentation = match self.style.layout {
            Layout::Spaces(count) => Some((b' ', count)),
            Layout::Tabs => Some((b'\t', 1)),
            Layout::Flat | Layout::Wrapped => None,
        };
        self.ancestors.extend(indentation.map(|_| tree.end(top)));
        observer.before_node(top, out);
        self.node(tree, top, true, out);
        for (id, node) in (top + 1..).zip(tree.nodes(top + 1..tree.end(top))) {
            if let Some((fill, per_level)) = indentation {
                self.indent(tree, id, fill, per_level, out);
            }
            observer.before_node(id, out);
            match node.fingerprint().and_then(|node| self.cache.get(node)) {
                Some(cooked) if self.column + cooked.width() <= self.margin => {
                    self.column += cooked.width();
                    cooked.write(out);
                }
                _ => self.uncached_node(tree, id, out),
            }
        }
    }

    pub fn separator(&mut self, out: &mut Vec<u8>) {
        self.style.separator.bytes().for_each(|byte| out.push(byte));
        if self.style.separator.ends_with('\n') {
            self.column = 0;
        }
    }

    /// Writes what `write` does, unless `known` holds that from an earlier start of a line.
    #[inline]
    pub fn repeat(
        &mut self,
        known: &mut Option<(Vec<u8>, usize)>,
        out: &mut Vec<u8>,
        write: impl FnOnce(&mut Cook, &mut Vec<u8>),
    ) {
        match known {
            _ if self.column > 0 && self.style.layout == Layout::Wrapped => write(self, out),
            Some((text, column)) => {
                out.extend_from_slice(text);
                self.column = *column;
            }
            None => {
                let start = out.len();
                write(self, out);
                *known = Some((out[start..].to_vec(), self.column));
            }
        }
    }

    /// Writes `:label:`, which makes the tree after it the child of a unary node.
    pub fn prefix(&mut self, label: &str, out: &mut Vec<u8>) {
        self.string(Text::new(label), (':', ':'), out);
    }

    #[inline(never)]
    fn indent(&mut self, tree: Tree<'_>, id: NodeId, fill: u8, per_level: usize, out: &mut Vec<u8>) {
        while self.ancestors.pop_if(|end| *end <= id).is_some() {}
        out.push(b'\n');
        out.resize(out.len() + self.ancestors.len() * per_level, fill);
        self.ancestors.push(tree.end(id));
    }

    #[inline(never)]
    fn uncached_node(&mut self, tree: Tree<'_>, id: NodeId, out: &mut Vec<u8>) {
        let (start, column, breaks) = (out.len(), self.column, self.breaks);
        self.node(tree, id, false, out);
        if let Some(node) = tree.node(id).fingerprint().filter(|_| self.breaks == breaks) {
            self.cache.put(node, &out[start..], self.column - column);
        }
    }

    #[inline]
    fn node(&mut self, tree: Tree<'_>, id: NodeId, is_top: bool, out: &mut Vec<u8>) {
        let (syrup, brackets) = match is_top {
            true => (self.style.root_syrup, self.style.root_head),
            false => (self.style.inner_syrup, self.style.inner_head),
        };
        match tree.head(id) {
            Some(Text::Char(c)) if syrup && tree.is_plain_leaf(id) && syntax::is_syrupy(c) => {
                let start = out.len();
                let width = self.character(c, c == '\\', out);
                return self.wrap(start, width, out);
            }
            Some(head) => self.string(head, brackets, out),
            None => {}
        }
        self.functor(tree.functor(id), tree.arity(id), out);
    }

    #[inline]
    fn functor(&mut self, functor: Text<'_>, arity: usize, out: &mut Vec<u8>) {
        let functor = match functor {
            Text::Char(c) if self.style.functors_to_aliases => {
                syntax::alias_for_functor(c, arity).map_or(functor, Text::new)
            }
            Text::Long(name) if self.style.aliases_to_functors => {
                syntax::functor_for_alias(name, arity).map_or(functor, Text::Char)
            }
            _ => functor,
        };
        match functor {
            Text::Char(c) if self.style.sugar && syntax::role(c) == (Role::Sugar { arity }) => {
                let start = out.len();
                let width = push_char(c, out);
                self.wrap(start, width, out);
            }
            _ => self.string(functor, self.style.functor[arity], out),
        }
    }

    #[inline]
    fn string(&mut self, text: Text<'_>, (open, close): Brackets, out: &mut Vec<u8>) {
        let start = out.len();
        let mut width = push_char(open, out);
        // A closing bracket that comes first closes nothing.
        let first_may_close = self.style.escaped >= Escaped::LeadingCloser;
        let mut push = |c: char, may_close: bool| {
            width += self.character(c, c == '\\' || (c == close && may_close), out);
        };
        match text {
            Text::Char(c) => push(c, first_may_close),
            Text::Long(_) => {
                text.to_str().char_indices().for_each(|(at, c)| push(c, at > 0 || first_may_close));
            }
        }
        width += push_char(close, out);
        self.wrap(start, width, out);
    }

    /// Moves the token written from `start` to a new line if it passes the margin.
    #[inline]
    fn wrap(&mut self, start: usize, width: usize, out: &mut Vec<u8>) {
        if self.column + width > self.margin && self.column > 0 {
            self.breaks += 1;
            out.extend_from_slice(WRAP_BREAK);
            out[start..].rotate_right(WRAP_BREAK.len());
            self.column = WRAP_BREAK.len() - 1;
        }
        self.column += width;
    }

    /// Writes a character, escaped if it must be or the style says so. Returns its width.
    #[inline(always)]
    fn character(&self, c: char, must_escape: bool, out: &mut Vec<u8>) -> usize {
        let escaped_from = match c {
            '\u{4E00}'..='\u{9FFF}' => Escaped::NonAscii,
            '\n' | '\r' if self.style.escape_line_breaks => {
                return push_escape(c, EscapeForm::Simplest, out);
            }
            '\0'..='\x1F' => Escaped::Controls,
            ' '..='\x7F' => Escaped::Everything,
            '\u{E000}'..='\u{F8FF}' => Escaped::PrivateUse,
            '\u{10000}'.. => Escaped::Astral,
            _ => Escaped::NonAsciiButHan,
        };
        if must_escape || self.style.escaped >= escaped_from {
            push_escape(c, self.style.escape_form, out)
        } else {
            push_char(c, out)
        }
    }
}

/// Returns the character's width.
#[inline(always)]
fn push_char(c: char, out: &mut Vec<u8>) -> usize {
    // Copying four bytes and dropping the spare ones beats a copy of unknown length.
    let mut bytes = [0; 4];
    let end = out.len() + c.encode_utf8(&mut bytes).len();
    out.extend_from_slice(&bytes);
    out.truncate(end);
    char_width(c)
}

/// Returns the escape's width.
fn push_escape(c: char, form: EscapeForm, out: &mut Vec<u8>) -> usize {
    use EscapeForm::*;
    let start = out.len();
    let code = c as u32;
    let mut hex = |before: &[u8], digits: usize, after: &[u8]| {
        let all: [u8; 6] =
            std::array::from_fn(|place| b"0123456789ABCDEF"[(code >> (20 - 4 * place)) as usize & 15]);
        out.extend(before.iter().chain(&all[6 - digits..]).chain(after));
    };
    match (form, code) {
        (ControlLetters | Simplest, 0x01..=0x1B) => match c {
            '\x07' => out.extend_from_slice(b"\\a"),
            '\x08' => out.extend_from_slice(b"\\b"),
            '\x1B' => out.extend_from_slice(b"\\e"),
            '\x0C' => out.extend_from_slice(b"\\f"),
            '\t' => out.extend_from_slice(b"\\t"),
            '\n' => out.extend_from_slice(b"\\n"),
            '\r' => out.extend_from_slice(b"\\r"),
            _ => out.extend_from_slice(&[b'\\', b'c', code as u8 + b'@']),
        },
        (Backslash | ControlLetters, _) | (Simplest, 0x20..=0x7E) => {
            // A backslash would give a letter another meaning.
            if !c.is_ascii_alphabetic() {
                out.push(b'\\');
            }
            return out.len() - start + push_char(c, out);
        }
        (ShortestHex | Simplest, ..=0xFF) => hex(b"\\x", 2, b""),
        (ShortestHex | Simplest | FourDigitHex, ..=0xFFFF) => hex(b"\\X", 4, b""),
        _ => hex(b"\\x{", code.max(1).ilog2() as usize / 4 + 1, b"}"),
    }
    out.len() - start
}

/// The subtree of `top` in a style, without the separator.
pub fn cooked(tree: Tree<'_>, top: NodeId, style: Style) -> String {
    let mut out = Vec::new();
    Cook::new(style).tree(tree, top, &mut out, &mut ());
    String::from_utf8_lossy(&out).into_owned()
}

/// For importers: `【head】` at the root of an entry, else `<head>`.
pub fn push_head(head: &str, is_root: bool, out: &mut Vec<u8>) {
    push_bracketed(head, syntax::HEAD_BRACKETS[usize::from(is_root)], out);
}

/// For importers: a component with no decomposition.
pub fn push_leaf(head: &str, out: &mut Vec<u8>) {
    match Text::new(head) {
        Text::Char(c) if syntax::is_syrupy(c) && c != '\\' => out.extend_from_slice(head.as_bytes()),
        _ => {
            push_head(head, false, out);
            out.push(syntax::LEAF as u8);
        }
    }
}

/// For importers: `｟text｠`.
pub fn push_nullary(text: &str, out: &mut Vec<u8>) {
    push_bracketed(text, syntax::FUNCTOR_BRACKETS[0][2], out);
}

fn push_bracketed(text: &str, (open, close): Brackets, out: &mut Vec<u8>) {
    push_char(open, out);
    let mut copied = 0;
    // Nearly no text has any of these, and bytes are quicker to look through than characters.
    let last_byte = close.encode_utf8(&mut [0; 4]).bytes().next_back();
    let is_suspect = text
        .bytes()
        .fold(false, |found, byte| found | (byte == b'\\') | (byte <= b'\r') | (Some(byte) == last_byte));
    for (at, special) in if is_suspect { text } else { "" }.match_indices(['\\', '\n', '\r', close]) {
        out.extend_from_slice(&text.as_bytes()[copied..at]);
        let form = if special.is_ascii() { EscapeForm::Simplest } else { EscapeForm::Backslash };
        special.chars().for_each(|c| _ = push_escape(c, form, out));
        copied = at + special.len();
    }
    out.extend_from_slice(&text.as_bytes()[copied..]);
    push_char(close, out);
}
