//! JSON Lines. docs/options.md has the schema.

use super::info::{Locale, push_code_point, push_number};
use super::listing::{Format, Item};
use super::out::Out;
use super::plain_ids::{Depth, is_described, push_ids};
use super::{Printed, SourceLabel};
use crate::dict::Region;
use crate::eids::{Cook, NodeId, Style, Text, Tree, push_char};
use crate::han::{Gloss, Language, NamedSet};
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
    locale: Locale,
    eids: Vec<u8>,
    speller: Speller,
    trees: PartTexts,
}

impl Json {
    pub fn new(locale: Locale) -> Json {
        let (entry_cook, part_cook) = (Cook::new(Style::plain()), Cook::new(Style::plain().for_parts()));
        Json {
            opening: Vec::new(),
            entry_cook,
            part_cook,
            locale,
            eids: Vec::new(),
            speller: Speller::default(),
            trees: PartTexts::default(),
        }
    }

    /// The keys that are there only where their values are known.
    fn push_facts(&mut self, item: &Item<'_>, out: &mut Vec<u8>) {
        let character = item.head.and_then(Text::base_character);
        if character.is_some() || is_described(item.subtree()) {
            self.eids.clear();
            push_ids(item.subtree(), Depth::TOP, &mut self.eids);
            out.extend_from_slice(b",\"ids\":");
            push_string(&self.eids, out);
        }
        if let Some(count) = item.head.and_then(|head| self.locale.counting.strokes_of_head(head)) {
            out.extend_from_slice(b",\"strokes\":");
            push_number(count.into(), out);
        }
        let regions = Region::all().filter(|&region| item.top == 0 && item.hit.origin.regions.has(region));
        push_list(b",", "regions", regions.map(Region::name), out);
        let Some(character) = character else { return };
        let (gloss, start) = (Gloss::of(Text::Char(character)), out.len());
        for language in Language::ALL {
            let before: &[u8] = if out.len() == start { b",\"readings\":{" } else { b"," };
            push_list(before, language.name(), gloss.readings(language).split_ascii_whitespace(), out);
        }
        out.extend((out.len() > start).then_some(b'}'));
        if !gloss.meaning().is_empty() {
            out.extend_from_slice(b",\"meaning\":");
            push_string(gloss.meaning().as_bytes(), out);
        }
        push_list(
            b",",
            "sets",
            NamedSet::all().filter(|set| set.contains(character)).map(NamedSet::name),
            out,
        );
    }
}

/// Writes `before` and a key with its list of strings, unless there are none.
pub fn push_list<'t>(before: &[u8], key: &str, items: impl Iterator<Item = &'t str>, out: &mut Vec<u8>) {
    let start = out.len();
    for item in items {
        match out.len() == start {
            true => [before, b"\"", key.as_bytes(), b"\":["]
                .into_iter()
                .for_each(|piece| out.extend_from_slice(piece)),
            false => out.push(b','),
        }
        push_string(item.as_bytes(), out);
    }
    out.extend((out.len() > start).then_some(b']'));
}

impl Format for Json {
    fn wants(&self) -> Wants {
        Wants { head: true, origin: true, structure: true, ..Wants::default() }
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        (self.speller, self.trees) = Default::default();
        self.opening = b"{\"file\":".to_vec();
        push_string(label.path.to_string_lossy().as_bytes(), &mut self.opening);
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        out.push(&self.opening)?;
        out.push(b",\"line\":")?;
        push_number(item.hit.origin.line, &mut out.buffer);
        out.push(b",\"head\":")?;
        push_text(item.head, &mut out.buffer);
        out.push(b",\"codepoints\":[")?;
        for (at, c) in item.head.map(Text::to_str).unwrap_or_default().char_indices() {
            out.push(if at == 0 { b"\"" } else { b",\"" })?;
            push_code_point(c, &mut out.buffer);
            out.push(b"\"")?;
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
        self.push_facts(item, &mut out.buffer);
        if let Some(count) = item.hit.occurrences {
            out.push(b",\"count\":")?;
            push_number(count, &mut out.buffer);
        }
        if let Some(likeness) = item.hit.likeness {
            out.push(b",\"distance\":")?;
            push_number(likeness.distance.into(), &mut out.buffer);
            out.push(b",\"differences\":")?;
            push_string(likeness.differences.as_bytes(), &mut out.buffer);
            if let Some(row) = likeness.row {
                out.push(b",\"row\":")?;
                push_string(row.as_bytes(), &mut out.buffer);
                out.push(b",\"verdict\":")?;
                push_string(likeness.verdict().as_bytes(), &mut out.buffer);
            }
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
