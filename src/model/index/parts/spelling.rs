//! Writes stored parts as EIDS.
//!
//! A [`Speller`] walks a part and writes it in any style. A [`LineSpeller`] is
//! quicker, but writes only the plain style, and only from an index that stands in for its text.

use super::part::Part;
use super::row::{MAX_ARITY, OperatorId, PartId};
use super::table::Parts;
use super::texts::PartTexts;
use crate::model::eids::syntax::FIRST_IDEOGRAPH;
use crate::model::eids::{Cook, Level, Style, Text, push_utf8};
use crate::model::ids::operator_arity;

/// Writes parts, and copies the text of those that recur.
///
/// Because it keeps texts, it must always be given the same table, and cooks that write inner
/// nodes alike.
#[derive(Default)]
pub struct Speller {
    pub texts: PartTexts,
}

impl Speller {
    /// Writes an entry, or a part in place of one, without the separator.
    #[inline]
    pub fn entry(&mut self, top: Part<'_>, cook: &mut Cook, out: &mut Vec<u8>) {
        self.spell(top, 0, cook, out);
    }

    /// Writes a part that is so many levels below the top. Its line must have been started.
    #[inline(always)]
    pub fn inner_part(&mut self, part: Part<'_>, depth: usize, cook: &mut Cook, out: &mut Vec<u8>) {
        // A kept text was not wrapped. If it doesn't fit on this line, the part must be.
        if let Some((text, width)) = self.texts.get(part, context_of(depth, cook))
            && cook.try_advance(width)
        {
            out.extend_from_slice(text);
        } else {
            self.spell_and_keep(part, depth, cook, out);
        }
    }

    #[inline(always)]
    fn spell(&mut self, part: Part<'_>, depth: usize, cook: &mut Cook, out: &mut Vec<u8>) {
        let (functor, children) = part.open();
        cook.cached_node(part.head(), functor, children.len(), Level::at(depth), out);
        for child in children {
            cook.start_child(depth + 1, out);
            self.inner_part(child, depth + 1, cook, out);
        }
    }

    /// Writes an inner part, and offers its text to the cache unless a line was wrapped in it.
    #[inline(never)]
    fn spell_and_keep(&mut self, part: Part<'_>, depth: usize, cook: &mut Cook, out: &mut Vec<u8>) {
        let start = out.len();
        let start_place = cook.place();
        self.spell(part, depth, cook, out);

        let context = context_of(depth, cook);
        if let Some(width) = cook.width_since(start_place)
            && self.texts.get(part, context).is_none()
        {
            self.texts.keep(part, context, &out[start..], width);
        }
    }
}

/// What the text of an inner part depends on, besides the part.
#[inline(always)]
fn context_of(depth: usize, cook: &Cook) -> u64 {
    if cook.indents() { depth as u64 } else { 0 }
}

/// The two sections that hold each inner part's text, in an index that stands in for its dictionary.
pub struct SpellingSections {
    pub starts: Vec<u8>,
    pub texts: Vec<u8>,
}

/// Writes every inner part in the plain style.
pub fn spell_inner_parts(table: &Parts<'_>) -> SpellingSections {
    let mut speller = Speller::default();
    let mut cook = Cook::new(Style::plain());
    let mut starts = 0u32.to_le_bytes().to_vec();
    let mut texts = Vec::new();

    for id in table.inner().iter() {
        speller.inner_part(Part { table, id }, 1, &mut cook, &mut texts);
        let next_start = texts.len() as u32;
        starts.extend(next_start.to_le_bytes());
    }
    SpellingSections { starts, texts }
}

impl<'a> Parts<'a> {
    /// Whether the table has the text of each inner part, as one that stands in for its dictionary does.
    #[inline]
    pub fn has_spellings(&self) -> bool {
        self.spellings.len() > 0
    }

    /// An inner part's text in the plain style, if the table [has such texts](Parts::has_spellings).
    #[inline(always)]
    pub fn spelling(&self, id: PartId) -> &'a [u8] {
        self.spellings.range(self.spelling_starts.group(id)).as_flattened()
    }
}

/// Writes the entries of a dictionary that has no text, from the stored texts of their children.
pub struct LineSpeller<'a> {
    table: &'a Parts<'a>,
    /// Writes the roots, which have no stored texts.
    cook: Cook,
}

/// All that has to be read from the table to write an entry.
pub struct LinePieces<'a> {
    head: Option<Text<'a>>,
    operator: OperatorId,
    /// The text of each child, and then empty ones.
    pub children: [&'a [u8]; MAX_ARITY],
}

impl<'a> LineSpeller<'a> {
    pub fn new(table: &'a Parts<'a>) -> Self {
        LineSpeller { table, cook: Cook::new(Style::plain()) }
    }

    #[inline(always)]
    pub fn pieces(&self, root: PartId) -> LinePieces<'a> {
        let row = self.table.row(root);
        let mut children: [&[u8]; MAX_ARITY] = [&[]; MAX_ARITY];
        for (text, &child) in children.iter_mut().zip(row.children()) {
            *text = self.table.spelling(child);
        }
        LinePieces { head: self.table.head(root), operator: row.operator, children }
    }

    /// Writes an entry and its line break.
    #[inline(always)]
    pub fn line(&mut self, pieces: &LinePieces<'_>, out: &mut Vec<u8>) {
        let functor = self.table.functor(pieces.operator);
        let arity = pieces.operator.arity();
        match (pieces.head, functor) {
            // Nearly every root is like `【萌】⿱`, which needs none of the cook's decisions.
            (Some(Text::Char(head @ FIRST_IDEOGRAPH..)), Text::Char(operator @ '⿰'..='⿻'))
                if operator_arity(operator) == Some(arity) =>
            {
                out.extend_from_slice("【".as_bytes());
                push_utf8(head, out);
                out.extend_from_slice("】".as_bytes());
                push_utf8(operator, out);
            }
            _ => self.cook.node(pieces.head, functor, arity, Level::Top, out),
        }

        for text in &pieces.children[..arity] {
            out.extend_from_slice(text);
        }
        out.push(b'\n');
    }

    /// Appends a line for each entry, and returns where in `out` the lines start.
    pub fn lines(&mut self, entries: impl Iterator<Item = u32>, out: &mut Vec<u8>) -> Vec<usize> {
        let (fewest_entries, _) = entries.size_hint();
        let mut line_starts = Vec::with_capacity(fewest_entries);
        for entry in entries {
            line_starts.push(out.len());
            self.line(&self.pieces(self.table.root_of(entry)), out);
        }
        line_starts
    }
}
