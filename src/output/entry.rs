//! Writes an entry, or a part of one, as EIDS: raw or cooked.

use std::iter::Peekable;
use std::ops::Range;

use super::colour::{self, MATCH, RESET};
use super::out::{Out, WriteError};
use crate::eids::{Cook, Cooking, Dialect, NodeId, Observer, Parser, Style, has_line_break};
use crate::search::{Hit, Written};

/// In nodes.
const SMALL_TREE: usize = 256;

#[derive(Clone)]
pub struct EntryWriter {
    raw: bool,
    /// End each with exactly one line break, whatever followed it in the source.
    own_line: bool,
    /// And keep it to that line.
    one_line: bool,
    cook: Cook,
    /// For raw output: its prefixes, and the entries that it can't copy as they are.
    plain: Cook,
    prefixes: Vec<(Vec<u8>, Option<&'static [u8]>)>,
    written_prefixes: Option<(Vec<u8>, usize)>,
}

impl EntryWriter {
    pub fn new(cooking: Cooking, only_parts: bool, own_line: bool, one_line: bool) -> Self {
        let fitted = |style: Style| {
            let style = if only_parts { style.for_parts() } else { style };
            if one_line { style.on_one_line() } else { style }
        };
        EntryWriter {
            raw: cooking.raw,
            own_line,
            one_line,
            cook: Cook::new(fitted(cooking.style)),
            plain: Cook::new(fitted(Style::plain())),
            prefixes: Vec::new(),
            written_prefixes: None,
        }
    }

    /// Writes a raw entry as it is.
    #[inline]
    pub fn copy(&self, written: Written<'_>, out: &mut Out) -> Result<(), WriteError> {
        out.push(written.entry)?;
        match written.gap {
            gap if gap != b"\n" && !self.own_line => out.push(gap),
            _ => out.push(b"\n"),
        }
    }

    pub fn hits_are_independent(&self) -> bool {
        self.cook.style().trees_are_independent()
    }

    /// Sets the labels that go before each entry until further notice, with their colours.
    pub fn set_prefixes(&mut self, prefixes: Vec<(Vec<u8>, Option<&'static [u8]>)>) {
        (self.prefixes, self.written_prefixes) = (prefixes, None);
    }

    #[inline]
    pub fn write_prefixes(&mut self, line: Option<(u64, Option<&[u8]>)>, out: &mut Vec<u8>) {
        let cook = if self.raw { &mut self.plain } else { &mut self.cook };
        if !self.prefixes.is_empty() {
            cook.repeat(&mut self.written_prefixes, out, |cook, out| {
                for (label, colour) in &self.prefixes {
                    colour::paint(*colour, out, |out| match str::from_utf8(label) {
                        Err(_) if self.raw => push_as_it_is(label, out),
                        _ => cook.prefix(&String::from_utf8_lossy(label), out),
                    });
                }
            });
        }
        if let Some((line, colour)) = line {
            colour::paint(colour, out, |out| cook.prefix(&line.to_string(), out));
        }
    }

    /// Writes the subtree of `top`, with `marks` in colour.
    #[inline]
    pub fn write(
        &mut self,
        hit: &Hit<'_>,
        top: NodeId,
        marks: &[NodeId],
        out: &mut Out,
    ) -> Result<(), WriteError> {
        match hit.written.filter(|_| self.raw) {
            Some(written)
                if marks.is_empty() && top == 0 && !(self.one_line && has_line_break(written.entry)) =>
            {
                self.copy(written, out)
            }
            Some(written) => self.write_raw(hit, written, top, marks, out),
            None => write_cooked(&mut self.cook, hit, top, marks, out),
        }
    }

    fn write_raw(
        &mut self,
        hit: &Hit<'_>,
        written: Written<'_>,
        top: NodeId,
        marks: &[NodeId],
        out: &mut Out,
    ) -> Result<(), WriteError> {
        let whole = span(hit, written.entry, top);
        if self.one_line && has_line_break(&written.entry[whole.clone()]) {
            return write_cooked(&mut self.plain, hit, top, marks, out);
        }
        let mut copied = whole.start;
        for marked in colour::outermost(hit.tree, marks).map(|nodes| span(hit, written.entry, nodes.start)) {
            let pieces = [&written.entry[copied..marked.start], MATCH, &written.entry[marked.clone()], RESET];
            pieces.into_iter().try_for_each(|piece| out.push(piece))?;
            copied = marked.end;
        }
        out.push(&written.entry[copied..whole.end])?;
        out.push(if self.own_line { b"\n" } else { written.gap })
    }
}

/// A prefix for a file name that isn't UTF-8. As in grep's output, its bytes still name the file.
fn push_as_it_is(label: &[u8], out: &mut Vec<u8>) {
    out.push(b':');
    for &byte in label {
        out.extend(matches!(byte, b':' | b'\\').then_some(b'\\').into_iter().chain([byte]));
    }
    out.push(b':');
}

/// Where a subtree's text is in its entry.
fn span(hit: &Hit<'_>, entry: &[u8], top: NodeId) -> Range<usize> {
    if top == 0 {
        return 0..entry.len();
    }
    // Nodes don't keep their ends, as only this needs them.
    let start = hit.tree.offset(top);
    Parser::new(Dialect::DICTIONARY)
        .parse(&entry[start..], true)
        .map_or(start..entry.len(), |length| start..start + length)
}

fn write_cooked(
    cook: &mut Cook,
    hit: &Hit<'_>,
    top: NodeId,
    marks: &[NodeId],
    out: &mut Out,
) -> Result<(), WriteError> {
    let mut buffer = std::mem::take(&mut out.buffer);
    let mut painter = Painter {
        marks: colour::outermost(hit.tree, marks).peekable(),
        colour_ends: None,
        out,
        outcome: Ok(()),
    };
    // Indenting makes a deep tree's text far longer than the tree, so a large one is drained as it goes.
    if marks.is_empty() && hit.tree.size() < SMALL_TREE {
        cook.tree(hit.tree, top, &mut buffer, &mut ());
    } else {
        cook.tree(hit.tree, top, &mut buffer, &mut painter);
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
    outcome: Result<(), WriteError>,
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
