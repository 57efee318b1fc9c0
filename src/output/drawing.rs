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

use super::colour::{self, FAINT, MATCH};
use super::cutting::cut_to_width;
use super::escape::push_in_column;
use super::format::{Item, ResultFormat};
use super::numbers::push_code_points;
use super::options::PrintOptions;
use super::out::{Out, WriteResult};
use super::prefixes::Prefixes;
use super::printer::SourceLabel;
use crate::eids::syntax::alias_for_functor;
use crate::eids::{Cook, NodeId, Text, Tree};
use crate::han::Gloss;
use crate::search::{Locate, Wants};

/// With fewer cells than this to spare, too little of a meaning would be left to be worth showing.
const MIN_MEANING_WIDTH: usize = 6;

/// A meaning is cut to this many cells even on a wide terminal, so that it doesn't swamp the tree.
const MAX_MEANING_WIDTH: usize = 32;

/// What separates a label from its meaning.
const MEANING_GAP: &str = "  ";

pub struct Drawing {
    options: PrintOptions,
    prefixes: Prefixes,
    prefix_cook: Cook,
}

impl Drawing {
    pub fn new(options: PrintOptions) -> Self {
        Drawing { options, prefixes: Prefixes::new(options), prefix_cook: Cook::new(options.entry_style()) }
    }

    /// Writes a line for each node of the item.
    fn draw(&self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        let tree = item.tree();
        let mut marked = colour::marked_subtrees(tree, item.marks).peekable();
        let mut margin = Margin::default();

        for node in item.node..tree.end(item.node) {
            margin.write(tree, node, out)?;

            // Move on from a marked subtree that has ended.
            marked.next_if(|subtree| subtree.end <= node);
            let is_marked = marked.peek().is_some_and(|subtree| subtree.contains(&node));
            let label = label_of(tree, node);
            colour::paint_text(is_marked.then_some(MATCH), &label, &mut out.buffer);

            if let Some(terminal_width) = self.options.terminal_width
                && let Some(head) = tree.head(node)
            {
                let used_width = margin.width() + String::from_utf8_lossy(&label).width();
                let room = terminal_width.saturating_sub(used_width + MEANING_GAP.len());
                self.write_meaning(head, room, out)?;
            }
            out.push(b"\n")?;
        }
        Ok(())
    }

    /// Writes what `head` means, if that is known and `room` cells are enough.
    fn write_meaning(&self, head: Text<'_>, room: usize, out: &mut Out) -> WriteResult {
        if room < MIN_MEANING_WIDTH {
            return Ok(());
        }
        let meaning = cut_to_width(Gloss::of(head).brief_meaning(), room.min(MAX_MEANING_WIDTH));
        if meaning.is_empty() {
            return Ok(());
        }

        out.push(MEANING_GAP.as_bytes())?;
        colour::paint_text(self.options.colour.then_some(FAINT), meaning.as_bytes(), &mut out.buffer);
        Ok(())
    }
}

impl ResultFormat for Drawing {
    fn wants(&self) -> Wants {
        let locate = self.options.colour.then_some(Locate::Marks);
        Wants { origin: self.options.line_numbers, tree: true, locate, ..Wants::default() }
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        self.prefixes.write(item.hit.origin.line, &mut self.prefix_cook, &mut out.buffer);
        self.draw(item, out)
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.prefixes.start_source(label);
    }

    fn start_answer(&mut self, pattern: &str) {
        self.prefixes.start_answer(pattern);
    }
}

/// The box lines to the left of the labels. It must be shown every node, in order.
#[derive(Default)]
struct Margin {
    /// The latest node and its ancestors, from the top down.
    path: Vec<Ancestor>,
    /// What goes before the branches to the latest node's children.
    text: String,
}

/// A node that may still have children to draw.
struct Ancestor {
    /// The first node after its subtree.
    end: NodeId,
    /// How many bytes of the margin's text go before the branches to its children.
    margin_length: usize,
}

impl Margin {
    /// Writes the lines that lead to `node`. The top node has none.
    fn write(&mut self, tree: Tree<'_>, node: NodeId, out: &mut Out) -> WriteResult {
        while self.path.last().is_some_and(|ancestor| ancestor.end <= node) {
            self.path.pop();
        }

        let end = tree.end(node);
        if let Some(parent) = self.path.last() {
            let is_last_child = end == parent.end;
            let branch = if is_last_child { "└── " } else { "├── " };
            let below_branch = if is_last_child { "    " } else { "│   " };

            self.text.truncate(parent.margin_length);
            out.push(self.text.as_bytes())?;
            out.push(branch.as_bytes())?;
            self.text.push_str(below_branch);
        }

        self.path.push(Ancestor { end, margin_length: self.text.len() });
        Ok(())
    }

    /// The width in cells of what was last written.
    fn width(&self) -> usize {
        self.text.width()
    }
}

/// A node's head, code points, functor and the functor's alias, such as `旦 U+65E6 ⿱ (tb)`.
fn label_of(tree: Tree<'_>, node: NodeId) -> Vec<u8> {
    let mut name = Vec::new();
    let mut code_points = Vec::new();
    if let Some(head) = tree.head(node) {
        push_in_column(head, &mut name);
        push_code_points(head, &mut code_points);
    }

    // The `;` of a plain leaf says nothing, so it is shown only if the label would be empty without it.
    let mut functor = Vec::new();
    let mut alias = Vec::new();
    if name.is_empty() || !tree.is_plain_leaf(node) {
        push_in_column(tree.functor(node), &mut functor);
        if let Some(word) = alias_of(tree, node) {
            alias = format!("({word})").into_bytes();
        }
    }

    let mut words = vec![name, code_points, functor, alias];
    words.retain(|word| !word.is_empty());
    words.join(&b' ')
}

/// The ASCII name of a node's functor, such as `tb` for ⿱. A functor that is ASCII itself needs none.
fn alias_of(tree: Tree<'_>, node: NodeId) -> Option<&'static str> {
    let functor = tree.functor(node).as_char()?;
    if functor.is_ascii() {
        return None;
    }
    alias_for_functor(functor, tree.arity(node))
}
