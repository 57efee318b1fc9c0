//! Writes trees as EIDS.

use super::cook_cache::CookCache;
use super::style::{EscapeForm, Escaped, Layout, Style};
use super::syntax::{self, Brackets, Role};
use super::text::Text;
use super::tree::{NodeId, Tree};
use super::width::text_width;
use super::write::{push_bracket, push_char, push_escape};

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

/// Whether a node is the first of what is written, or inside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Top,
    Inner,
}

/// Where a cook's output had reached at some moment.
#[derive(Clone, Copy)]
pub struct Place {
    column: usize,
    breaks: usize,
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
        self.node_of(tree, top, Level::Top, out);

        let (mut column, margin) = (self.column, self.margin);
        for (place, node) in tree.nodes(top + 1..tree.end(top)).enumerate() {
            let id = top + 1 + place;
            if let Some((fill, per_level)) = indentation {
                self.indent(&tree, id, fill, per_level, out);
            }
            observer.before_node(id, out);
            match node.fingerprint().and_then(|node| self.cache.get(node)) {
                Some(cooked) if column + cooked.width() <= margin => {
                    column += cooked.width();
                    cooked.write(out);
                }
                _ => column = self.uncached_node(&tree, id, column, out),
            }
        }
        self.column = column;
    }

    pub fn separator(&mut self, out: &mut Vec<u8>) {
        self.style.separator.bytes().for_each(|byte| out.push(byte));
        if self.style.separator.ends_with('\n') {
            self.column = 0;
        }
    }

    /// Writes what `write` does, unless `known` holds that from an earlier start of a line.
    #[inline(always)]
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
    fn indent(&mut self, tree: &Tree<'_>, id: NodeId, fill: u8, per_level: usize, out: &mut Vec<u8>) {
        while self.ancestors.pop_if(|end| *end <= id).is_some() {}
        out.push(b'\n');
        out.resize(out.len() + self.ancestors.len() * per_level, fill);
        self.ancestors.push(tree.end(id));
    }

    /// Takes the column before the node, and returns the one after.
    #[inline(never)]
    fn uncached_node(&mut self, tree: &Tree<'_>, id: NodeId, column: usize, out: &mut Vec<u8>) -> usize {
        self.column = column;
        let (start, place) = (out.len(), self.place());
        self.node_of(*tree, id, Level::Inner, out);
        if let Some((node, width)) = tree.node(id).fingerprint().zip(self.width_since(place)) {
            self.cache.put(node, &out[start..], width);
        }
        self.column
    }

    pub fn place(&self) -> Place {
        Place { column: self.column, breaks: self.breaks }
    }

    /// The width of what has been written since, unless a line was wrapped in it.
    pub fn width_since(&self, place: Place) -> Option<usize> {
        (self.breaks == place.breaks).then(|| self.column - place.column)
    }

    /// Moves on past text of this width, which the caller writes, if it fits on the line.
    #[inline]
    pub fn makes_room_for(&mut self, width: usize) -> bool {
        let fits = self.column + width <= self.margin;
        self.column += if fits { width } else { 0 };
        fits
    }

    #[inline(never)]
    fn node_of(&mut self, tree: Tree<'_>, id: NodeId, level: Level, out: &mut Vec<u8>) {
        self.node(tree.head(id), tree.functor(id), tree.arity(id), level, out);
    }

    /// Writes one node, with no indentation and without its children.
    #[inline(always)]
    pub fn node(
        &mut self,
        head: Option<Text<'_>>,
        functor: Text<'_>,
        arity: usize,
        level: Level,
        out: &mut Vec<u8>,
    ) {
        let (syrup, brackets) = match level {
            Level::Top => (self.style.root_syrup, self.style.root_head),
            Level::Inner => (self.style.inner_syrup, self.style.inner_head),
        };
        match (head, functor, arity) {
            (Some(Text::Char(c)), Text::Char(syntax::LEAF), 0) if syrup && syntax::is_syrupy(c) => {
                let start = out.len();
                let width = self.character(c, c == '\\', out);
                return self.wrap(start, width, out);
            }
            (Some(head), ..) => self.string(head, brackets, out),
            (None, ..) => {}
        }
        self.functor(functor, arity, out);
    }

    #[inline(always)]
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

    #[inline(always)]
    fn string(&mut self, text: Text<'_>, (open, close): Brackets, out: &mut Vec<u8>) {
        let start = out.len();
        let mut width = push_bracket(open, out);
        // A closing bracket that comes first closes nothing.
        let first_may_close = self.style.escaped >= Escaped::LeadingCloser;
        width += match text {
            Text::Char(c) => self.character(c, c == '\\' || (c == close && first_may_close), out),
            Text::Long(_) => self.characters(&text.to_str(), close, first_may_close, out),
        };
        width += push_bracket(close, out);
        match text {
            Text::Char('\n') | Text::Long(_) if self.margin < usize::MAX && out[start..].contains(&b'\n') => {
                self.wrap_lines(start, out)
            }
            _ => self.wrap(start, width, out),
        }
    }

    /// As in IDSgrep, only the first line of a string must fit, and the column goes on from its last.
    #[cold]
    fn wrap_lines(&mut self, start: usize, out: &mut Vec<u8>) {
        let widths: Vec<usize> = String::from_utf8_lossy(&out[start..]).split('\n').map(text_width).collect();
        self.wrap(start, widths[0], out);
        (self.column, self.breaks) = (widths[widths.len() - 1], self.breaks + 1);
    }

    #[inline(never)]
    fn characters(&self, text: &str, close: char, first_may_close: bool, out: &mut Vec<u8>) -> usize {
        let must_escape = |at, c| c == '\\' || (c == close && (at > 0 || first_may_close));
        text.char_indices().map(|(at, c)| self.character(c, must_escape(at, c), out)).sum()
    }

    /// Moves the token written from `start` to a new line if it passes the margin.
    #[inline(always)]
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

/// The subtree of `top` in a style, without the separator.
pub fn cooked(tree: Tree<'_>, top: NodeId, style: Style) -> String {
    let mut out = Vec::new();
    Cook::new(style).tree(tree, top, &mut out, &mut ());
    String::from_utf8_lossy(&out).into_owned()
}
