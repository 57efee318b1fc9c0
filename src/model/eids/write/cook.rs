//! Writes trees as EIDS, in some [`Style`].
//!
//! Output is made of *tokens*: bracketed strings and bare characters. A wrapped line breaks only
//! between tokens. A token's width is not known until it has been escaped, so it is written first,
//! and a line break is put in before it if it proves too wide.

use super::cook_cache::CookCache;
use super::style::{EscapeForm, EscapeLevel, LineLayout, Style};
use super::tokens::{push_bracket, push_char, push_escape};
use crate::model::eids::node::fingerprint_of;
use crate::model::eids::syntax::{self, Brackets, Role};
use crate::model::eids::text::Text;
use crate::model::eids::tree::{NodeId, Tree};
use crate::model::eids::width::text_width;

/// The margin of wrapped output, in terminal cells.
const WRAP_COLUMN: usize = 76;
/// The margin of output that is not wrapped.
const NO_MARGIN: usize = usize::MAX;

/// What ends a wrapped line and indents the next.
const WRAP_BREAK: &[u8] = b"\n   ";
const COLUMN_AFTER_WRAP: usize = WRAP_BREAK.len() - 1;

/// The brackets of a label such as a file's name, which are those of a unary functor.
const PREFIX_BRACKETS: Brackets = (':', ':');

/// Sees the output just before each node is written, to add colour or to drain it.
pub trait Observer {
    fn before_node(&mut self, id: NodeId, out: &mut Vec<u8>);
}

/// The observer that does nothing.
impl Observer for () {
    #[inline]
    fn before_node(&mut self, _: NodeId, _: &mut Vec<u8>) {}
}

/// Whether a node is the first of what is written, or inside it. A style may treat the two apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Top,
    Inner,
}

impl Level {
    /// The level of a node that has so many ancestors in what is written.
    #[inline]
    pub fn at(depth: usize) -> Level {
        if depth == 0 { Level::Top } else { Level::Inner }
    }
}

/// Where a cook's output had reached at some moment.
#[derive(Clone, Copy)]
pub struct OutputMark {
    column: usize,
    wrapped_lines: usize,
}

/// What an indented layout puts before a node, for each level of its depth.
#[derive(Clone, Copy)]
struct Indentation {
    fill: u8,
    per_level: usize,
}

impl Indentation {
    #[inline]
    fn of(layout: LineLayout) -> Option<Indentation> {
        match layout {
            LineLayout::Spaces(count) => Some(Indentation { fill: b' ', per_level: count }),
            LineLayout::Tabs => Some(Indentation { fill: b'\t', per_level: 1 }),
            LineLayout::Flat | LineLayout::Wrapped => None,
        }
    }

    #[inline]
    fn start_line(self, depth: usize, out: &mut Vec<u8>) {
        out.push(b'\n');
        out.resize(out.len() + depth * self.per_level, self.fill);
    }
}

/// A writer of trees. It has a style, and keeps track of the column that its output has reached.
#[derive(Clone, Debug)]
pub struct Cook {
    style: Style,
    column: usize,
    /// The column that no token may pass.
    margin: usize,
    /// How many lines have been wrapped.
    wrapped_lines: usize,
    /// The ends of the subtrees around the node being written. This is kept only for indenting.
    ancestor_ends: Vec<NodeId>,
    cache: CookCache,
}

impl Cook {
    pub fn new(style: Style) -> Self {
        let margin = if style.layout == LineLayout::Wrapped { WRAP_COLUMN } else { NO_MARGIN };
        Cook {
            style,
            column: 0,
            margin,
            wrapped_lines: 0,
            ancestor_ends: Vec::new(),
            cache: CookCache::default(),
        }
    }

    /// Writes the subtree of `top`, without the separator.
    pub fn tree(&mut self, tree: Tree<'_>, top: NodeId, out: &mut Vec<u8>, observer: &mut impl Observer) {
        let indentation = Indentation::of(self.style.layout);
        self.ancestor_ends.clear();
        if indentation.is_some() {
            self.ancestor_ends.push(tree.end(top));
        }

        observer.before_node(top, out);
        self.write_tree_node(tree, top, Level::Top, out);

        // Local copies can stay in registers while cached nodes are written.
        let mut column = self.column;
        let margin = self.margin;
        let first_inner = top + 1;
        for (index, node) in tree.nodes(first_inner..tree.end(top)).enumerate() {
            let id = first_inner + index;
            if let Some(indentation) = indentation {
                self.indent(&tree, id, indentation, out);
            }
            observer.before_node(id, out);

            if let Some(fingerprint) = node.fingerprint()
                && let Some(cached) = self.cache.get(fingerprint)
                && column + cached.width() <= margin
            {
                column += cached.width();
                cached.write(out);
            } else {
                self.column = column;
                self.write_tree_node(tree, id, Level::Inner, out);
                column = self.column;
            }
        }
        self.column = column;
    }

    /// Writes what the style puts after each tree.
    pub fn separator(&mut self, out: &mut Vec<u8>) {
        // There are at most two bytes, which are not worth a call to copy them.
        for byte in self.style.separator.bytes() {
            out.push(byte);
        }
        if self.style.separator.ends_with('\n') {
            self.column = 0;
        }
    }

    /// Writes something that starts many lines, such as a file's name.
    ///
    /// The first time, this calls `write`, and keeps in `known` the text and the column that it
    /// reached. Later calls copy that.
    #[inline(always)]
    pub fn repeat(
        &mut self,
        known: &mut Option<(Vec<u8>, usize)>,
        out: &mut Vec<u8>,
        write: impl FnOnce(&mut Cook, &mut Vec<u8>),
    ) {
        // In the middle of a line, the text might wrap in another place.
        if self.column > 0 && self.style.layout == LineLayout::Wrapped {
            write(self, out);
            return;
        }

        if let Some((text, column)) = known {
            out.extend_from_slice(text);
            self.column = *column;
        } else {
            let start = out.len();
            write(self, out);
            *known = Some((out[start..].to_vec(), self.column));
        }
    }

    /// Writes `:label:`, which makes the tree after it the child of a unary node.
    pub fn prefix(&mut self, label: &str, out: &mut Vec<u8>) {
        self.write_string(Text::new(label), PREFIX_BRACKETS, out);
    }

    /// Marks where the output has reached, for [`Cook::width_since`].
    pub fn place(&self) -> OutputMark {
        OutputMark { column: self.column, wrapped_lines: self.wrapped_lines }
    }

    /// The width of what has been written since `mark`, unless a line was wrapped in it.
    pub fn width_since(&self, mark: OutputMark) -> Option<usize> {
        if self.wrapped_lines != mark.wrapped_lines {
            return None;
        }
        Some(self.column - mark.column)
    }

    /// Returns whether text of this width fits on the line. If it does, the column moves on past
    /// it, and the caller must write it.
    #[inline]
    pub fn try_advance(&mut self, width: usize) -> bool {
        let fits = self.column + width <= self.margin;
        self.column += if fits { width } else { 0 };
        fits
    }

    /// Whether each node goes on a line of its own, so that a subtree's text depends on its depth.
    #[inline]
    pub fn indents(&self) -> bool {
        Indentation::of(self.style.layout).is_some()
    }

    /// Starts the line of an inner node at this depth, if the style indents.
    #[inline]
    pub fn start_child(&self, depth: usize, out: &mut Vec<u8>) {
        if let Some(indentation) = Indentation::of(self.style.layout) {
            indentation.start_line(depth, out);
        }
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
        let head_style = match level {
            Level::Top => self.style.root_head,
            Level::Inner => self.style.inner_head,
        };

        // A leaf such as `<日>(;)` may be written as just `日`.
        if let Some(Text::Char(c)) = head
            && matches!(functor, Text::Char(syntax::LEAF))
            && arity == 0
            && head_style.syrup
            && syntax::is_syrupy(c)
        {
            let start = out.len();
            let width = self.write_char(c, c == '\\', out);
            self.end_token(start, width, out);
            return;
        }

        if let Some(head) = head {
            self.write_string(head, head_style.brackets, out);
        }
        self.write_functor(functor, arity, out);
    }

    /// Like [`Cook::node`], but an inner node that was written lately is copied.
    #[inline]
    pub fn cached_node(
        &mut self,
        head: Option<Text<'_>>,
        functor: Text<'_>,
        arity: usize,
        level: Level,
        out: &mut Vec<u8>,
    ) {
        let fingerprint = if level == Level::Inner { fingerprint_of(head, functor, arity) } else { None };
        if let Some(cached) = fingerprint.and_then(|fingerprint| self.cache.get(fingerprint))
            && self.column + cached.width() <= self.margin
        {
            self.column += cached.width();
            cached.write(out);
            return;
        }

        let start = out.len();
        let mark = self.place();
        self.node(head, functor, arity, level, out);
        if let Some(fingerprint) = fingerprint
            && let Some(width) = self.width_since(mark)
        {
            self.cache.put(fingerprint, &out[start..], width);
        }
    }

    /// Starts a new line for the node `id`, indented by its depth.
    #[inline(never)]
    fn indent(&mut self, tree: &Tree<'_>, id: NodeId, indentation: Indentation, out: &mut Vec<u8>) {
        while self.ancestor_ends.last().is_some_and(|&end| end <= id) {
            self.ancestor_ends.pop();
        }
        indentation.start_line(self.ancestor_ends.len(), out);
        self.ancestor_ends.push(tree.end(id));
    }

    #[inline(never)]
    fn write_tree_node(&mut self, tree: Tree<'_>, id: NodeId, level: Level, out: &mut Vec<u8>) {
        self.cached_node(tree.head(id), tree.functor(id), tree.arity(id), level, out);
    }

    #[inline(always)]
    fn write_functor(&mut self, functor: Text<'_>, arity: usize, out: &mut Vec<u8>) {
        let functor = self.translate_alias(functor, arity);
        if let Text::Char(c) = functor
            && self.style.sugar
            && syntax::role(c) == (Role::Sugar { arity })
        {
            let start = out.len();
            let width = push_char(c, out);
            self.end_token(start, width, out);
        } else {
            self.write_string(functor, self.style.functor_brackets[arity], out);
        }
    }

    /// Swaps a functor for its alias, or an alias for its functor, if the style asks for that.
    #[inline(always)]
    fn translate_alias<'a>(&self, functor: Text<'a>, arity: usize) -> Text<'a> {
        match functor {
            Text::Char(c) if self.style.functors_to_aliases => {
                syntax::alias_for_functor(c, arity).map_or(functor, Text::new)
            }
            Text::Long(name) if self.style.aliases_to_functors => {
                syntax::functor_for_alias(name, arity).map_or(functor, Text::Char)
            }
            _ => functor,
        }
    }

    /// Writes a head or functor in brackets.
    #[inline(always)]
    fn write_string(&mut self, text: Text<'_>, (open, close): Brackets, out: &mut Vec<u8>) {
        let start = out.len();
        let mut width = push_bracket(open, out);
        width += match text {
            Text::Char(c) => self.write_char(c, self.must_escape_in_string(c, close, true), out),
            Text::Long(_) => self.write_chars(&text.to_str(), close, out),
        };
        width += push_bracket(close, out);

        let may_have_line_feed = matches!(text, Text::Char('\n') | Text::Long(_));
        if may_have_line_feed && self.margin != NO_MARGIN && out[start..].contains(&b'\n') {
            self.end_multiline_token(start, out);
        } else {
            self.end_token(start, width, out);
        }
    }

    /// Writes the inside of a string that `close` will end. Returns its width.
    #[inline(never)]
    fn write_chars(&self, text: &str, close: char, out: &mut Vec<u8>) -> usize {
        let mut width = 0;
        for (at, c) in text.char_indices() {
            let must_escape = self.must_escape_in_string(c, close, at == 0);
            width += self.write_char(c, must_escape, out);
        }
        width
    }

    /// Whether `c` needs an escape because it is in a string that `close` will end.
    #[inline(always)]
    fn must_escape_in_string(&self, c: char, close: char, is_first: bool) -> bool {
        // A closing bracket that comes first closes nothing, so only some styles escape it.
        let escapes_closer = !is_first || self.style.escape_level >= EscapeLevel::LeadingCloser;
        c == '\\' || (c == close && escapes_closer)
    }

    /// Writes a character, escaped if it must be or the style says so. Returns its width.
    #[inline(always)]
    fn write_char(&self, c: char, must_escape: bool, out: &mut Vec<u8>) -> usize {
        let lowest_level_that_escapes = match c {
            '\u{4E00}'..='\u{9FFF}' => EscapeLevel::NonAscii,
            '\n' | '\r' if self.style.escape_line_breaks => {
                return push_escape(c, EscapeForm::Simplest, out);
            }
            '\0'..='\x1F' => EscapeLevel::Controls,
            ' '..='\x7F' => EscapeLevel::Everything,
            '\u{E000}'..='\u{F8FF}' => EscapeLevel::PrivateUse,
            '\u{10000}'.. => EscapeLevel::Astral,
            _ => EscapeLevel::NonAsciiButHan,
        };
        if must_escape || self.style.escape_level >= lowest_level_that_escapes {
            push_escape(c, self.style.escape_form, out)
        } else {
            push_char(c, out)
        }
    }

    /// Counts the token written from `start`, and moves it to a new line if it passes the margin.
    #[inline(always)]
    fn end_token(&mut self, start: usize, width: usize, out: &mut Vec<u8>) {
        if self.column + width > self.margin && self.column > 0 {
            out.extend_from_slice(WRAP_BREAK);
            out[start..].rotate_right(WRAP_BREAK.len());
            self.wrapped_lines += 1;
            self.column = COLUMN_AFTER_WRAP;
        }
        self.column += width;
    }

    /// Like [`Cook::end_token`], for a string with line feeds in it. As in IDSgrep, only its first
    /// line must fit, and the column goes on from its last.
    #[cold]
    fn end_multiline_token(&mut self, start: usize, out: &mut Vec<u8>) {
        let token = String::from_utf8_lossy(&out[start..]);
        let first_width = token.split('\n').next().map_or(0, text_width);
        let last_width = token.rsplit('\n').next().map_or(0, text_width);

        self.end_token(start, first_width, out);
        self.wrapped_lines += 1;
        self.column = last_width;
    }
}

/// The subtree of `top` in a style, without the separator.
pub fn cooked(tree: Tree<'_>, top: NodeId, style: Style) -> String {
    let mut out = Vec::new();
    Cook::new(style).tree(tree, top, &mut out, &mut ());
    String::from_utf8_lossy(&out).into_owned()
}
