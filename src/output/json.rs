//! JSON Lines. docs/options.md has the schema.

use std::io::Write;

use super::listing::{Format, Item};
use super::out::Out;
use super::{Printed, SourceLabel};
use crate::eids::{Cook, NodeId, Style, Text, Tree, push_char};
use crate::index::{Part, PartTexts, Speller};
use crate::search::Wants;

/// `text` is UTF-8.
pub fn push_string(text: &[u8], out: &mut Vec<u8>) {
    let needs_escape = |byte: &u8| (*byte < b' ') | (*byte == b'"') | (*byte == b'\\');
    if text.iter().fold(false, |found, byte| found | needs_escape(byte)) {
        serde_json::to_writer(out, &String::from_utf8_lossy(text)).expect("writing to memory can't fail");
    } else {
        out.push(b'"');
        out.extend_from_slice(text);
        out.push(b'"');
    }
}

#[inline]
fn push_text(text: Option<Text<'_>>, out: &mut Vec<u8>) {
    match text {
        None => out.extend_from_slice(b"null"),
        Some(Text::Char(c @ ('#'..='[' | ']'..))) => {
            out.push(b'"');
            push_char(c, out);
            out.push(b'"');
        }
        Some(text) => push_string(text.bytes(&mut [0; 4]), out),
    }
}

pub struct Json {
    /// The start of each record, which names the source.
    opening: Vec<u8>,
    entry_cook: Cook,
    part_cook: Cook,
    eids: Vec<u8>,
    speller: Speller,
    trees: PartTexts,
}

impl Json {
    pub fn new() -> Json {
        let (entry_cook, part_cook) = (Cook::new(Style::plain()), Cook::new(Style::plain().for_parts()));
        Json {
            opening: Vec::new(),
            entry_cook,
            part_cook,
            eids: Vec::new(),
            speller: Speller::default(),
            trees: PartTexts::default(),
        }
    }
}

impl Format for Json {
    fn wants(&self) -> Wants {
        Wants { head: true, line: true, structure: true, ..Wants::default() }
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        (self.speller, self.trees) = Default::default();
        self.opening = b"{\"file\":".to_vec();
        push_string(label.path.to_string_lossy().as_bytes(), &mut self.opening);
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        out.push(&self.opening)?;
        write!(out, ",\"line\":{},\"head\":", item.hit.line)?;
        push_text(item.head, &mut out.buffer);
        out.push(b",\"codepoints\":[")?;
        for (at, c) in item.head.map(Text::to_str).unwrap_or_default().char_indices() {
            write!(out, "{}\"U+{:04X}\"", if at == 0 { "" } else { "," }, c as u32)?;
        }
        out.push(b"],\"eids\":")?;
        self.eids.clear();
        let cook = if item.top == 0 { &mut self.entry_cook } else { &mut self.part_cook };
        match item.hit.part {
            Some(root) => self.speller.entry(root, cook, &mut self.eids),
            None => cook.tree(item.tree(), item.top, &mut self.eids, &mut ()),
        }
        push_string(&self.eids, &mut out.buffer);
        out.push(b",\"tree\":")?;
        match item.hit.part {
            Some(root) => push_part(root, &mut self.trees, &mut out.buffer),
            None => write_tree(item.tree(), item.top, out)?,
        }
        out.push(b"}")
    }
}

#[inline]
fn open_node(head: Option<Text<'_>>, functor: Text<'_>, out: &mut Vec<u8>) {
    out.extend_from_slice(b"{\"head\":");
    push_text(head, out);
    out.extend_from_slice(b",\"functor\":");
    push_text(Some(functor), out);
    out.extend_from_slice(b",\"children\":[");
}

fn push_part(part: Part<'_>, known: &mut PartTexts, out: &mut Vec<u8>) {
    if let Some((text, _)) = known.get(part) {
        return out.extend_from_slice(text);
    }
    let (start, (functor, children)) = (out.len(), part.open());
    open_node(part.head(), functor, out);
    for (position, child) in children.enumerate() {
        out.extend((position > 0).then_some(b','));
        push_part(child, known, out);
    }
    out.extend_from_slice(b"]}");
    known.keep(part, &out[start..], 0);
}

fn write_tree(tree: Tree<'_>, top: NodeId, out: &mut Out) -> Printed {
    // The ends of the subtrees whose lists of children are open.
    let mut open = Vec::new();
    for id in top..tree.end(top) {
        open_node(tree.head(id), tree.functor(id), &mut out.buffer);
        open.push(tree.end(id));
        while open.pop_if(|end| *end == id + 1).is_some() {
            out.buffer.extend_from_slice(b"]}");
        }
        if tree.arity(id) == 0 && !open.is_empty() {
            out.push(b",")?;
        }
    }
    Ok(())
}
