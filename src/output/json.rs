//! JSON Lines. docs/options.md has the schema.

use std::io::{self, Write};

use super::out::Out;
use crate::eids::{self, NodeId, Style, Text, Tree};
use crate::search::Hit;

pub fn write_string(text: &str, out: &mut Out) -> io::Result<()> {
    Ok(serde_json::to_writer(out, text)?)
}

fn write_optional(text: Option<Text<'_>>, out: &mut Out) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &text.map(Text::to_str))?)
}

/// The record of the subtree of `top`, with no line break after it.
pub fn write_record(hit: &Hit<'_>, top: NodeId, file: &str, out: &mut Out) -> io::Result<()> {
    let head = hit.tree.head(top);
    out.write_all(b"{\"file\":")?;
    write_string(file, out)?;
    write!(out, ",\"line\":{},\"head\":", hit.line)?;
    write_optional(head, out)?;
    out.write_all(b",\"codepoints\":[")?;
    for (at, c) in head.map(Text::to_str).unwrap_or_default().char_indices() {
        write!(out, "{}\"U+{:04X}\"", if at == 0 { "" } else { "," }, c as u32)?;
    }
    out.write_all(b"],\"eids\":")?;
    let style = if top == 0 { Style::plain() } else { Style::plain().for_parts() };
    write_string(&eids::cooked(hit.tree, top, style), out)?;
    out.write_all(b",\"tree\":")?;
    write_tree(hit.tree, top, out)?;
    out.write_all(b"}")
}

fn write_tree(tree: Tree<'_>, top: NodeId, out: &mut Out) -> io::Result<()> {
    // The ends of the subtrees whose lists of children are open.
    let mut open = Vec::new();
    for id in top..tree.end(top) {
        out.write_all(b"{\"head\":")?;
        write_optional(tree.head(id), out)?;
        out.write_all(b",\"functor\":")?;
        write_optional(Some(tree.functor(id)), out)?;
        out.write_all(b",\"children\":[")?;
        open.push(tree.end(id));
        while open.pop_if(|end| *end == id + 1).is_some() {
            out.write_all(b"]}")?;
        }
        if tree.arity(id) == 0 && !open.is_empty() {
            out.write_all(b",")?;
        }
    }
    Ok(())
}
