//! Reads a font's `cmap` table.
//!
//! ttf-parser's own subtable readers don't serve for coverage: they list characters that map to
//! the missing glyph, drop format 4 glyphs numbered from 32,768, misplace format 2's single bytes,
//! and walk a damaged format 12 range one code at a time up to four billion.

use std::ops::Range;

use anyhow::{Context, Result};
use bitvec::prelude::*;
use encoding_rs::Encoding;

/// A bit for each code point.
pub type CharSet = BitVec<u64, Lsb0>;

#[derive(Clone, Copy)]
struct Data<'a>(&'a [u8]);

impl Data<'_> {
    fn u16(self, at: usize) -> Option<usize> {
        Some(u16::from_be_bytes(*self.0.get(at..)?.first_chunk()?).into())
    }

    fn u32(self, at: usize) -> Option<usize> {
        Some(u32::from_be_bytes(*self.0.get(at..)?.first_chunk()?) as usize)
    }
}

struct Subtable<'a> {
    data: Data<'a>,
    format: usize,
    /// `None` where the codes are Unicode's.
    encoding: Option<&'static Encoding>,
    /// The lowest is the fullest account of the font.
    rank: u8,
}

/// Adds the characters of the table's best subtable, as a text renderer would choose it.
pub fn add_coverage(table: &[u8], covered: &mut CharSet) -> Result<()> {
    let count = Data(table).u16(2).unwrap_or(0);
    let best = (0..count)
        .filter_map(|index| subtable(table, 4 + 8 * index))
        .min_by_key(|subtable| subtable.rank)
        .context("it has no character map of format 0, 2, 4, 6, 12 or 13 in a known encoding")?;
    let mut add = |codes: Range<usize>| match best.encoding {
        None if codes.len() == 1 && codes.start < covered.len() => covered.set(codes.start, true),
        None => {
            let end = codes.end.min(covered.len());
            covered[codes.start.min(end)..end].fill(true);
        }
        Some(encoding) => (codes.start..codes.end.min(0x1_0000))
            .filter_map(|code| to_unicode(code as u16, encoding))
            .for_each(|c| covered.set(c as usize, true)),
    };
    let read = match best.format {
        0 => read_bytes(best.data, &mut add),
        2 => read_double_bytes(best.data, &mut add),
        4 => read_segments(best.data, &mut add),
        6 => read_trimmed(best.data, &mut add),
        format => read_groups(best.data, format == 13, &mut add),
    };
    read.context("its character map is damaged or cut off")
}

fn subtable(table: &[u8], record: usize) -> Option<Subtable<'_>> {
    let header = Data(table);
    let data = Data(table.get(header.u32(record + 4)?..)?);
    let format = data.u16(0).filter(|format| matches!(format, 0 | 2 | 4 | 6 | 12 | 13))?;
    let (rank, encoding) = match (header.u16(record)?, header.u16(record + 2)?) {
        (0 | 2, _) | (3, 1 | 10) => match format {
            12 => (0, None),
            13 => (1, None),
            4 => (2, None),
            _ => (3, None),
        },
        (3, 0) => (4, None),
        (3, 2) | (1, 1) => (5, Some(encoding_rs::SHIFT_JIS)),
        (3, 3) | (1, 25) => (5, Some(encoding_rs::GBK)),
        (3, 4) | (1, 2) => (5, Some(encoding_rs::BIG5)),
        (3, 5) | (1, 3) => (5, Some(encoding_rs::EUC_KR)),
        (1, 0) => (6, Some(encoding_rs::MACINTOSH)),
        _ => return None,
    };
    Some(Subtable { data, format, encoding, rank })
}

fn to_unicode(code: u16, encoding: &'static Encoding) -> Option<char> {
    let bytes = code.to_be_bytes();
    let text =
        encoding.decode_without_bom_handling_and_without_replacement(&bytes[usize::from(code < 256)..])?;
    text.chars().next().filter(|c| c.len_utf8() == text.len())
}

/// Format 0.
fn read_bytes(data: Data<'_>, add: &mut impl FnMut(Range<usize>)) -> Option<()> {
    let glyphs = data.0.get(6..6 + 256)?;
    (0..256).filter(|&code| glyphs[code] != 0).for_each(|code| add(code..code + 1));
    Some(())
}

/// Whether a glyph read from an array is a real one, once `delta` is added.
fn is_present(listed: usize, delta: usize) -> bool {
    listed != 0 && (listed + delta) & 0xFFFF != 0
}

/// Format 2.
fn read_double_bytes(data: Data<'_>, add: &mut impl FnMut(Range<usize>)) -> Option<()> {
    for lead in 0..256 {
        let key = data.u16(6 + 2 * lead)?;
        let header = 6 + 512 + key;
        let (first, count, delta) = (data.u16(header)?, data.u16(header + 2)?, data.u16(header + 4)?);
        let glyphs = header + 6 + data.u16(header + 6)?;
        // Key 0 marks a byte that is a whole character.
        let (base, lows) = if key == 0 { (0, lead..lead + 1) } else { (lead << 8, 0..256) };
        for low in lows.filter(|low| (first..first + count).contains(low)) {
            if is_present(data.u16(glyphs + 2 * (low - first))?, delta) {
                add(base + low..base + low + 1);
            }
        }
    }
    Some(())
}

/// Format 4.
fn read_segments(data: Data<'_>, add: &mut impl FnMut(Range<usize>)) -> Option<()> {
    let stride = data.u16(6)? & !1;
    // A code belongs to the first segment that ends at or after it.
    let mut next = 0;
    for at in (16..16 + stride).step_by(2) {
        let (last, first, delta) = (data.u16(at - 2)?, data.u16(at + stride)?, data.u16(at + 2 * stride)?);
        let offset = data.u16(at + 3 * stride)?;
        for code in first.max(next)..(last + 1).min(0xFFFF) {
            let present = match offset {
                0 => (code + delta) & 0xFFFF != 0,
                0xFFFF => false,
                _ => is_present(data.u16(at + 3 * stride + offset + 2 * (code - first))?, delta),
            };
            if present {
                add(code..code + 1);
            }
        }
        next = next.max(last + 1);
    }
    Some(())
}

/// Format 6.
fn read_trimmed(data: Data<'_>, add: &mut impl FnMut(Range<usize>)) -> Option<()> {
    let first = data.u16(6)?;
    for place in 0..data.u16(8)? {
        if data.u16(10 + 2 * place)? != 0 {
            add(first + place..first + place + 1);
        }
    }
    Some(())
}

/// Formats 12 and 13. In 13 a whole group shares one glyph.
fn read_groups(data: Data<'_>, share_glyph: bool, add: &mut impl FnMut(Range<usize>)) -> Option<()> {
    let mut groups = (0..data.u32(12)?)
        .map(|group| 16 + 12 * group)
        .map(|at| Some((data.u32(at)?, data.u32(at + 4)?.saturating_add(1), data.u32(at + 8)?)))
        .collect::<Option<Vec<_>>>()?;
    groups.sort_unstable();
    let mut next = 0;
    for (first, end, glyph) in groups.into_iter().filter(|group| group.2 != 0 || !share_glyph) {
        add(first.saturating_add(usize::from(glyph == 0)).max(next)..end);
        next = next.max(end);
    }
    Some(())
}
