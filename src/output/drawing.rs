//! `--tree`: an entry drawn with box lines, and with code points for the characters that the
//! terminal has no font for.

use unicode_width::UnicodeWidthStr;

use super::colour::{self, FAINT, MATCH};
use super::columns::cut_to_width;
use super::heads::push_in_column;
use super::info::push_code_points;
use super::listing::{Format, Item};
use super::out::Out;
use super::prefixes::{self, Prefixes};
use super::{PrintOptions, Printed, SourceLabel};
use crate::eids::syntax::alias_for_functor;
use crate::eids::{Cook, NodeId, Tree};
use crate::han::Gloss;
use crate::search::{Locate, Wants};

/// In cells.
const LEAST_MEANING_WIDTH: usize = 6;
const MAX_MEANING_WIDTH: usize = 32;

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
        Wants { origin: self.options.line_numbers, tree: true, locate, ..Wants::default() }
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> Printed {
        self.prefixes.write(item.hit.origin.line, &mut self.cook, &mut out.buffer);
        draw(item.tree(), item.top, item.marks, self.options, out)
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.prefixes.start_source(label);
    }

    fn start_answer(&mut self, pattern: &str) {
        self.prefixes.start_answer(pattern);
    }
}

fn draw(tree: Tree<'_>, top: NodeId, marks: &[NodeId], options: PrintOptions, out: &mut Out) -> Printed {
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
        let label = label(tree, id);
        colour::paint(colour, &mut out.buffer, |buffer| buffer.extend_from_slice(&label));
        if let Some((width, head)) = options.terminal_width.zip(tree.head(id)) {
            let room = width.saturating_sub(margin.width() + String::from_utf8_lossy(&label).width() + 2);
            let meaning = cut_to_width(Gloss::of(head).brief_meaning(), room.min(MAX_MEANING_WIDTH));
            if !meaning.is_empty() && room >= LEAST_MEANING_WIDTH {
                out.push(b"  ")?;
                colour::paint(options.colour.then_some(FAINT), &mut out.buffer, |buffer| {
                    buffer.extend(meaning.bytes())
                });
            }
        }
        out.push(b"\n")?;
    }
    Ok(())
}

fn label(tree: Tree<'_>, id: NodeId) -> Vec<u8> {
    let mut words = [const { Vec::new() }; 4];
    let [name, code_points, functor, alias] = &mut words;
    if let Some(head) = tree.head(id) {
        push_in_column(head, name);
        push_code_points(head, code_points);
    }
    if name.is_empty() || !tree.is_plain_leaf(id) {
        push_in_column(tree.functor(id), functor);
        let operator = tree.functor(id).as_char().filter(|c| !c.is_ascii());
        alias.extend(
            operator
                .and_then(|c| alias_for_functor(c, tree.arity(id)))
                .map(|alias| format!("({alias})"))
                .unwrap_or_default()
                .bytes(),
        );
    }
    words.into_iter().filter(|word| !word.is_empty()).collect::<Vec<_>>().join(&b' ')
}
