//! `--tree`: draws an entry with box lines.
//!
//! ```text
//! 旦 U+65E6 ⿱ (tb)
//! ├── 日 U+65E5 ⿴ (enclose)
//! │   ├── 囗 U+56D7
//! │   └── 一 U+4E00
//! └── 一 U+4E00
//! ```
//!
//! The code points identify the characters that the terminal has no font for. On a terminal, a brief
//! meaning follows each part, if there is room.

use unicode_width::UnicodeWidthStr;

use super::format::{Item, ResultFormat};
use super::marks::{Colouring, MarksAhead};
use super::prefixes::Prefixes;
use crate::han::Gloss;
use crate::model::eids::syntax::{LEAF, alias_for_functor};
use crate::model::eids::{Cook, NodeId, Text};
use crate::model::index::{NodeNumber, PartTexts, Subtree};
use crate::output::options::PrintOptions;
use crate::output::printer::SourceLabel;
use crate::output::write::{
    FAINT, MATCH, Out, WriteResult, colour, cut_to_width, push_code_points, push_in_column,
};
use crate::search::{Hit, HitFields, Locate};
use crate::support::stack;

/// With fewer cells than this to spare, too little of a meaning would be left to be worth showing.
const MIN_MEANING_WIDTH: usize = 6;

/// A meaning is cut to this many cells even on a wide terminal, so that it doesn't swamp the tree.
const MAX_MEANING_WIDTH: usize = 32;

/// What separates a label from its meaning.
const MEANING_GAP: &str = "  ";

/// Each level of the margin takes this many cells.
const CELLS_PER_LEVEL: usize = 4;

pub struct TreeFormat {
    options: PrintOptions,
    prefixes: Prefixes,
    prefix_cook: Cook,
    /// The lines of the stored parts that have already been drawn, from their labels on.
    cache: PartTexts,
    /// The box lines that go before the branches to the current node's children.
    margin: Vec<u8>,
}

/// A node that is to be drawn, and where it is in the drawing.
#[derive(Clone, Copy)]
struct DrawnNode<'a> {
    subtree: Subtree<'a>,
    id: NodeId,
    depth: usize,
    /// A 1, and then a bit for each level of the margin, which is set if no line runs down it. All the bits
    /// fit for a stored part, and are of no use for any other.
    margin_bits: u64,
    colouring: Colouring,
}

impl TreeFormat {
    pub fn new(options: PrintOptions) -> Self {
        TreeFormat {
            options,
            prefixes: Prefixes::new(options),
            prefix_cook: Cook::new(options.entry_style()),
            cache: PartTexts::default(),
            margin: Vec::new(),
        }
    }

    /// Writes a node's label and the lines below it, or copies them if they were written before.
    fn draw(
        &mut self,
        node: DrawnNode<'_>,
        hit: &Hit<'_>,
        marks: &mut MarksAhead<'_>,
        out: &mut Out,
    ) -> WriteResult {
        let Subtree::Stored(part) = node.subtree else {
            // A parsed tree may be so deep that neither the stack nor the buffer should have to hold it.
            out.flush_if_full()?;
            return stack::descend(node.depth, || self.draw_afresh(node, hit, marks, out));
        };
        if node.colouring == Colouring::Partial {
            return self.draw_afresh(node, hit, marks, out);
        }

        let context = node.margin_bits << 1 | u64::from(node.colouring == Colouring::Whole);
        if let Some((lines, _width)) = self.cache.get(part, context) {
            out.buffer.extend_from_slice(lines);
            return Ok(());
        }
        let start = out.buffer.len();
        self.draw_afresh(node, hit, marks, out)?;
        self.cache.keep(part, context, &out.buffer[start..], 0);
        Ok(())
    }

    fn draw_afresh(
        &mut self,
        node: DrawnNode<'_>,
        hit: &Hit<'_>,
        marks: &mut MarksAhead<'_>,
        out: &mut Out,
    ) -> WriteResult {
        self.end_line(node, &mut out.buffer);

        let (_, children) = node.subtree.open();
        let arity = children.len();
        for (position, subtree) in children.enumerate() {
            let id = match subtree {
                Subtree::Parsed(_, id) => id,
                Subtree::Stored(_) => NodeNumber(node.id).child(position).0,
            };
            let colouring = match node.colouring {
                Colouring::Partial => marks.colouring_of(id..hit.end(id)),
                inherited => inherited,
            };

            let is_last_child = position + 1 == arity;
            let margin_length = self.margin.len();
            out.buffer.extend_from_slice(&self.margin);
            if is_last_child {
                out.buffer.extend_from_slice("└── ".as_bytes());
                self.margin.extend_from_slice("    ".as_bytes());
            } else {
                out.buffer.extend_from_slice("├── ".as_bytes());
                self.margin.extend_from_slice("│   ".as_bytes());
            }

            let margin_bits = node.margin_bits << 1 | u64::from(is_last_child);
            self.draw(
                DrawnNode { subtree, id, depth: node.depth + 1, margin_bits, colouring },
                hit,
                marks,
                out,
            )?;
            self.margin.truncate(margin_length);
        }
        Ok(())
    }

    /// Appends the rest of a node's own line, which is its label and perhaps its meaning.
    fn end_line(&self, node: DrawnNode<'_>, out: &mut Vec<u8>) {
        let mut label_width = 0;
        colour::paint((node.colouring == Colouring::Whole).then_some(MATCH), out, |out| {
            let start = out.len();
            push_label(node.subtree, out);
            if self.options.terminal_width.is_some() {
                label_width = String::from_utf8_lossy(&out[start..]).width();
            }
        });

        if let Some(terminal_width) = self.options.terminal_width
            && let Some(head) = node.subtree.head()
        {
            let used_width = node.depth * CELLS_PER_LEVEL + label_width;
            self.push_meaning(head, terminal_width.saturating_sub(used_width + MEANING_GAP.len()), out);
        }
        out.push(b'\n');
    }

    /// Appends what `head` means, if that is known and `room` cells are enough.
    fn push_meaning(&self, head: Text<'_>, room: usize, out: &mut Vec<u8>) {
        if room < MIN_MEANING_WIDTH {
            return;
        }
        let meaning = cut_to_width(Gloss::of(head).brief_meaning(), room.min(MAX_MEANING_WIDTH));
        if meaning.is_empty() {
            return;
        }

        out.extend_from_slice(MEANING_GAP.as_bytes());
        colour::paint_text(self.options.colour.then_some(FAINT), meaning.as_bytes(), out);
    }
}

impl ResultFormat for TreeFormat {
    fn wanted_fields(&self) -> HitFields {
        let locate = self.options.colour.then_some(Locate::Marks);
        HitFields { origin: self.options.line_numbers, structure: true, locate, ..HitFields::default() }
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        self.prefixes.write(item.hit.origin.line, &mut self.prefix_cook, &mut out.buffer);

        let mut marks = MarksAhead(item.marks);
        let colouring = marks.colouring_of(item.node..item.hit.end(item.node));
        let top = DrawnNode { subtree: item.subtree(), id: item.node, depth: 0, margin_bits: 1, colouring };
        self.draw(top, item.hit, &mut marks, out)
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.prefixes.start_source(label);
        // The cache knows parts by their numbers, which mean other parts in another source.
        self.cache = PartTexts::default();
    }

    fn start_answer(&mut self, pattern: &str) {
        self.prefixes.start_answer(pattern);
    }
}

/// Appends a node's head, code points, functor and the functor's alias, such as `旦 U+65E6 ⿱ (tb)`.
fn push_label(node: Subtree<'_>, out: &mut Vec<u8>) {
    let (functor, arity) = node.operator();
    if let Some(head) = node.head() {
        push_in_column(head, out);
        let name_end = out.len();
        out.push(b' ');
        push_code_points(head, out);
        let has_code_points = out.len() > name_end + 1;
        if !has_code_points {
            out.truncate(name_end);
        }

        // The `;` of a plain leaf says nothing, so it is shown only if the label would be empty without it.
        if functor == Text::Char(LEAF) && arity == 0 {
            return;
        }
        out.push(b' ');
    }

    push_in_column(functor, out);
    if let Some(alias) = alias_of(functor, arity) {
        out.extend_from_slice(b" (");
        out.extend_from_slice(alias.as_bytes());
        out.push(b')');
    }
}

/// The ASCII name of a functor, such as `tb` for ⿱. A functor that is ASCII itself needs none.
fn alias_of(functor: Text<'_>, arity: usize) -> Option<&'static str> {
    let functor = functor.as_char()?;
    if functor.is_ascii() {
        return None;
    }
    alias_for_functor(functor, arity)
}
