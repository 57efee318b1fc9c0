//! `--tree`: an entry drawn with box lines, and with code points for the characters that the
//! terminal has no font for.

use std::fmt::Write;

use super::colour::{self, MATCH};
use super::listing::{Format, Item};
use super::out::Out;
use super::prefixes::{self, Prefixes};
use super::{PrintOptions, Printed, SourceLabel};
use crate::eids::syntax::alias_for_functor;
use crate::eids::{Cook, NodeId, Text, Tree};
use crate::search::{Locate, Wants};

pub struct Drawing {
    options: PrintOptions,
    prefixes: Prefixes,
    /// For the prefixes.
    cook: Cook,
}

impl Drawing {
    pub fn new(options: PrintOptions) -> Self {
        Drawing { options, prefixes: Prefixes::new(options), cook: Cook::new(prefixes::style_for(options)) }
    }
}

impl Format for Drawing {
    fn wants(&self) -> Wants {
        let locate = self.options.colour.then_some(Locate::Marks);
        Wants { line: self.options.line_numbers, tree: true, locate, ..Wants::default() }
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        self.prefixes.write(item.hit.line, &mut self.cook, &mut out.buffer);
        draw(item.tree(), item.top, item.marks, out)
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.prefixes.start_source(label);
    }

    fn start_answer(&mut self, pattern: &str) {
        self.prefixes.start_answer(pattern);
    }
}

fn draw(tree: Tree<'_>, top: NodeId, marks: &[NodeId], out: &mut Out) -> Printed {
    let mut marked = colour::outermost(tree, marks).peekable();
    // For each ancestor: where its subtree ends, and how much of the margin is above its children.
    let (mut ancestors, mut margin) = (Vec::<(NodeId, usize)>::new(), String::new());
    for id in top..tree.end(top) {
        while ancestors.pop_if(|ancestor| ancestor.0 <= id).is_some() {}
        if let Some(&(end, length)) = ancestors.last() {
            let (branch, below) =
                if tree.end(id) == end { ("└── ", "    ") } else { ("├── ", "│   ") };
            margin.truncate(length);
            out.push(margin.as_bytes())?;
            out.push(branch.as_bytes())?;
            margin.push_str(below);
        }
        ancestors.push((tree.end(id), margin.len()));
        marked.next_if(|nodes| nodes.end <= id);
        let colour = marked.peek().filter(|nodes| nodes.contains(&id)).map(|_| MATCH);
        colour::paint(colour, &mut out.buffer, |buffer| buffer.extend_from_slice(label(tree, id).as_bytes()));
        out.push(b"\n")?;
    }
    Ok(())
}

fn label(tree: Tree<'_>, id: NodeId) -> String {
    let mut words = Vec::new();
    if let Some(head) = tree.head(id) {
        words.push(printable(head));
        // A name such as CDP-8C4B is no characters to look up.
        if head.as_char().is_some() || !head.to_str().is_ascii() {
            words.extend(head.to_str().chars().map(|c| format!("U+{:04X}", c as u32)));
        }
    }
    if words.is_empty() || !tree.is_plain_leaf(id) {
        let functor = tree.functor(id);
        words.push(printable(functor));
        let alias =
            functor.as_char().filter(|c| !c.is_ascii()).and_then(|c| alias_for_functor(c, tree.arity(id)));
        words.extend(alias.map(|alias| format!("({alias})")));
    }
    words.join(" ")
}

/// With control characters escaped, so that it stays on its line.
fn printable(text: Text<'_>) -> String {
    text.to_str().chars().fold(String::new(), |mut shown, c| {
        let _ = if c.is_control() { write!(shown, "{}", c.escape_default()) } else { shown.write_char(c) };
        shown
    })
}
