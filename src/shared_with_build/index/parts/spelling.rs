//! Writes parts as EIDS. A part that recurs is worked out once, and then copied.

use super::{Part, PartId, Parts};
use crate::eids::{Cook, Level, Style};
use crate::index::format::Section;
use crate::index::reader::Column;

/// A few results are not worth the memory of keeping their parts.
const MISSES_BEFORE_KEEPING: usize = if cfg!(test) { 8 } else { 400 };
/// Bounds the memory for a dictionary whose parts seldom recur, such as a word list.
const MAX_KEPT_BYTES: usize = 8 << 20;

#[derive(Clone, Copy)]
struct Kept {
    start: u32,
    length: u16,
    width: u16,
}

/// The texts of the inner parts of one table, in some format.
#[derive(Default)]
pub struct PartTexts {
    /// By part, one more than its place in `kept`, or 0.
    places: Vec<u32>,
    kept: Vec<Kept>,
    bytes: Vec<u8>,
    misses: usize,
}

impl PartTexts {
    /// The part's text, and the width that was kept with it.
    #[inline]
    pub fn get(&self, part: Part<'_>) -> Option<(&[u8], usize)> {
        let place = self.places.get(part.id as usize)?.checked_sub(1)?;
        let Kept { start, length, width } = self.kept[place as usize];
        Some((&self.bytes[start as usize..][..length.into()], width.into()))
    }

    pub fn keep(&mut self, part: Part<'_>, text: &[u8], width: usize) {
        self.misses += 1;
        if self.misses == MISSES_BEFORE_KEEPING {
            self.places = vec![0; part.table.inner as usize];
        }
        if let (Some(place), Ok(length), Ok(width), ..MAX_KEPT_BYTES) =
            (self.places.get_mut(part.id as usize), text.len().try_into(), width.try_into(), self.bytes.len())
        {
            self.kept.push(Kept { start: self.bytes.len() as u32, length, width });
            self.bytes.extend_from_slice(text);
            *place = self.kept.len() as u32;
        }
    }
}

/// Serves one table and one cook, whose style doesn't indent.
#[derive(Default)]
pub struct Speller(PartTexts);

impl Speller {
    /// Writes an entry, without the separator.
    #[inline]
    pub fn entry(&mut self, root: Part<'_>, cook: &mut Cook, out: &mut Vec<u8>) {
        self.spell(root, Level::Top, cook, out);
    }

    #[inline(always)]
    fn spell(&mut self, part: Part<'_>, level: Level, cook: &mut Cook, out: &mut Vec<u8>) {
        let (functor, children) = part.open();
        cook.node(part.head(), functor, children.len(), level, out);
        for child in children {
            match self.0.get(child) {
                Some((text, width)) if cook.makes_room_for(width) => out.extend_from_slice(text),
                _ => self.spell_and_keep(child, cook, out),
            }
        }
    }

    #[inline(never)]
    fn spell_and_keep(&mut self, part: Part<'_>, cook: &mut Cook, out: &mut Vec<u8>) {
        let (start, place) = (out.len(), cook.place());
        self.spell(part, Level::Inner, cook, out);
        if let Some(width) = cook.width_since(place).filter(|_| self.0.get(part).is_none()) {
            self.0.keep(part, &out[start..], width);
        }
    }
}

/// The sections that hold each inner part's text, for an index that stands in for its dictionary.
pub fn spellings(table: &Parts<'_>) -> (Vec<u8>, Vec<u8>) {
    let (mut speller, mut cook) = (Speller::default(), Cook::new(Style::plain()));
    let (mut starts, mut texts) = (0u32.to_le_bytes().to_vec(), Vec::new());
    for id in table.inner().iter() {
        speller.spell(Part { table, id }, Level::Inner, &mut cook, &mut texts);
        starts.extend((texts.len() as u32).to_le_bytes());
    }
    (starts, texts)
}

/// Writes the entries of a dictionary that has no text, from the stored texts of their children.
pub struct LineSpeller<'a> {
    table: &'a Parts<'a>,
    starts: Column<'a, 4>,
    texts: Column<'a, 1>,
    cook: Cook,
}

impl<'a> LineSpeller<'a> {
    pub fn new(table: &'a Parts<'a>) -> Self {
        let (starts, texts) = (table.column(Section::SpellingStarts), table.column(Section::Spellings));
        LineSpeller { table, starts, texts, cook: Cook::new(Style::plain()) }
    }

    /// Without its line break.
    #[inline]
    pub fn entry(&mut self, root: PartId, out: &mut Vec<u8>) {
        let (table, row) = (self.table, self.table.row(root));
        self.cook.node(table.head(root), table.functor(row.operator), row.operator.arity(), Level::Top, out);
        for &child in row.children() {
            out.extend_from_slice(self.texts.range(self.starts.group(child)).as_flattened());
        }
    }

    /// Appends a line for each entry, and returns where they start.
    pub fn lines(&mut self, entries: impl Iterator<Item = u32>, out: &mut Vec<u8>) -> Vec<usize> {
        let line = |entry| {
            let start = out.len();
            self.entry(self.table.root_of(entry), out);
            out.push(b'\n');
            start
        };
        entries.map(line).collect()
    }
}
