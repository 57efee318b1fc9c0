//! Writes parts as EIDS. A part that recurs is worked out once, and then copied.

use super::{Part, Parts};
use crate::eids::{Cook, Level, Style};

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

/// Writes the lines of a dictionary that has no text, in the style of our own dictionaries.
pub struct LineSpeller {
    speller: Speller,
    cook: Cook,
}

impl Default for LineSpeller {
    fn default() -> Self {
        LineSpeller { speller: Speller::default(), cook: Cook::new(Style::plain()) }
    }
}

impl LineSpeller {
    /// Without its line break.
    #[inline]
    pub fn entry(&mut self, root: Part<'_>, out: &mut Vec<u8>) {
        self.speller.entry(root, &mut self.cook, out);
    }

    /// Appends a line for each entry, and returns where they start.
    pub fn lines(
        &mut self,
        table: &Parts<'_>,
        entries: impl Iterator<Item = u32>,
        out: &mut Vec<u8>,
    ) -> Vec<usize> {
        let line = |entry| {
            let start = out.len();
            self.entry(Part { table, id: table.root_of(entry) }, out);
            out.push(b'\n');
            start
        };
        entries.map(line).collect()
    }
}
