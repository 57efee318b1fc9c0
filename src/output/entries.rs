//! Writes an entry, or a part of one, as EIDS: raw or cooked.

use std::iter::Peekable;
use std::ops::Range;

use super::colour::{self, MATCH, RESET};
use super::listing::{Format, Item};
use super::out::Out;
use super::prefixes::{self, Prefixes};
use super::{PrintOptions, Printed, SourceLabel};
use crate::eids::{Cook, Dialect, NodeId, Observer, Parser, Tree, has_line_break};
use crate::index::Speller;
use crate::search::{Locate, Wants, Written};

/// In nodes.
const SMALL_TREE: usize = 256;

pub struct Entries {
    options: PrintOptions,
    /// End each with exactly one line break, whatever followed it in the source.
    own_line: bool,
    /// And keep it to that line.
    one_line: bool,
    prefixes: Prefixes,
    cook: Cook,
    speller: Speller,
    /// For the entries that have no bytes, where the output is raw.
    made_up_cook: Cook,
}

impl Entries {
    pub fn new(options: PrintOptions) -> Self {
        let one_line = prefixes::is_one_line(options);
        Entries {
            options,
            own_line: one_line || options.sort.is_some(),
            one_line,
            prefixes: Prefixes::new(options),
            cook: Cook::new(prefixes::style_for(options)),
            speller: Speller::default(),
            made_up_cook: Cook::new(prefixes::fitted(options.cooking.style, options)),
        }
    }

    #[inline(never)]
    fn write_afresh(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        let Some(root) = item.hit.part else { return write_cooked(&mut self.cook, item, out) };
        self.speller.entry(root, &mut self.cook, &mut out.buffer);
        self.cook.separator(&mut out.buffer);
        Ok(())
    }

    /// Writes a part, or an entry that has marks or a line break in it.
    #[inline(never)]
    fn write_in_pieces(&mut self, item: &Item<'_>, written: Written<'_>, out: &mut Out) -> Printed {
        let (tree, entry) = (item.tree(), written.entry);
        let whole = span(tree, entry, item.top);
        if self.one_line && has_line_break(&entry[whole.clone()]) {
            return write_cooked(&mut self.cook, item, out);
        }
        let mut copied = whole.start;
        for marked in colour::outermost(tree, item.marks).map(|nodes| span(tree, entry, nodes.start)) {
            let pieces = [&entry[copied..marked.start], MATCH, &entry[marked.clone()], RESET];
            pieces.into_iter().try_for_each(|piece| out.push(piece))?;
            copied = marked.end;
        }
        out.push(&entry[copied..whole.end])?;
        out.push(if self.own_line { b"\n" } else { written.gap })
    }
}

impl Format for Entries {
    fn wants(&self) -> Wants {
        let PrintOptions { cooking, colour, line_numbers, .. } = self.options;
        Wants {
            head: false,
            text: cooking.raw,
            gap: cooking.raw && !self.own_line,
            one_line: cooking.raw && self.one_line,
            origin: line_numbers,
            order: None,
            structure: !cooking.raw,
            tree: !cooking.raw && prefixes::style_for(self.options).is_indented(),
            locate: colour.then_some(Locate::Marks),
        }
    }

    #[inline(always)]
    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        self.prefixes.write(item.hit.origin.line, &mut self.cook, &mut out.buffer);
        let written = match item.hit.written {
            _ if !self.options.cooking.raw => return self.write_afresh(item, out),
            None => return write_cooked(&mut self.made_up_cook, item, out),
            Some(written) => written,
        };
        let must_rewrite = self.one_line && item.hit.tree.is_some() && has_line_break(written.entry);
        if must_rewrite || item.top > 0 || !item.marks.is_empty() {
            return self.write_in_pieces(item, written, out);
        }
        out.push(written.entry)?;
        match written.gap {
            gap if gap != b"\n" && !self.own_line => out.push(gap),
            _ => out.push(b"\n"),
        }
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.prefixes.start_source(label);
        self.speller = Speller::default();
    }

    fn start_answer(&mut self, pattern: &str) {
        self.prefixes.start_answer(pattern);
    }
}

/// Where a subtree's text is in its entry.
fn span(tree: Tree<'_>, entry: &[u8], top: NodeId) -> Range<usize> {
    if top == 0 {
        return 0..entry.len();
    }
    // Nodes don't keep their ends, as only this needs them.
    let start = tree.offset(top);
    Parser::new(Dialect::DICTIONARY)
        .parse(&entry[start..], true)
        .map_or(start..entry.len(), |length| start..start + length)
}

fn write_cooked(cook: &mut Cook, item: &Item<'_>, out: &mut Out) -> Printed {
    let (tree, top, marks) = (item.tree(), item.top, item.marks);
    let mut buffer = std::mem::take(&mut out.buffer);
    let mut painter =
        Painter { marks: colour::outermost(tree, marks).peekable(), colour_ends: None, out, outcome: Ok(()) };
    // Indenting makes a deep tree's text far longer than the tree, so a large one is drained as it goes.
    if marks.is_empty() && tree.size() < SMALL_TREE {
        cook.tree(tree, top, &mut buffer, &mut ());
    } else {
        cook.tree(tree, top, &mut buffer, &mut painter);
    }
    if painter.colour_ends.is_some() {
        buffer.extend_from_slice(RESET);
    }
    cook.separator(&mut buffer);
    let outcome = painter.outcome;
    out.buffer = buffer;
    outcome.and_then(|()| out.spill())
}

struct Painter<'a, Marks: Iterator> {
    marks: Peekable<Marks>,
    colour_ends: Option<NodeId>,
    out: &'a mut Out,
    outcome: Printed,
}

impl<Marks: Iterator<Item = Range<NodeId>>> Observer for Painter<'_, Marks> {
    fn before_node(&mut self, id: NodeId, buffer: &mut Vec<u8>) {
        if self.colour_ends.take_if(|end| *end == id).is_some() {
            buffer.extend_from_slice(RESET);
        }
        if let Some(marked) = self.marks.next_if(|marked| marked.start == id) {
            buffer.extend_from_slice(MATCH);
            self.colour_ends = Some(marked.end);
        }
        std::mem::swap(buffer, &mut self.out.buffer);
        match self.outcome {
            Ok(()) => self.outcome = self.out.spill(),
            Err(_) => self.out.buffer.clear(),
        }
        std::mem::swap(buffer, &mut self.out.buffer);
    }
}
