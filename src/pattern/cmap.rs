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

/// Real fonts have a handful, and each takes a pass.
const MAX_COMPARED: usize = 16;
/// Subtables that rank so or better are in Unicode.
const LAST_UNICODE_RANK: u8 = 3;

pub fn no_characters() -> CharSet {
    CharSet::from_vec(vec![0; (char::MAX as usize + 1) / 64])
}

/// The characters of the table's best subtable, in a font with so many glyphs. Among those in
/// Unicode, the best is the fullest.
pub fn coverage(table: &[u8], glyphs: usize) -> Result<CharSet> {
    let count = Data(table).u16(2).unwrap_or(0);
    let mut subtables: Vec<Subtable<'_>> =
        (0..count).filter_map(|index| subtable(table, 4 + 8 * index)).collect();
    subtables.sort_by_key(|subtable| subtable.rank);
    subtables.dedup_by_key(|subtable| subtable.data.0.as_ptr());
    let (first, others) = subtables
        .split_first()
        .context("it has no character map of format 0, 2, 4, 6, 10, 12 or 13 in a known encoding")?;
    let rivals = others
        .iter()
        .take(MAX_COMPARED)
        .filter(|other| other.rank <= LAST_UNICODE_RANK && other.format != 13);
    let fuller =
        |best: CharSet, other: CharSet| if other.count_ones() > best.count_ones() { other } else { best };
    let best = read(first, glyphs).context("its character map is damaged or cut off")?;
    Ok(rivals.filter_map(|other| read(other, glyphs)).fold(best, fuller))
}

fn read(best: &Subtable<'_>, glyphs: usize) -> Option<CharSet> {
    let mut covered = no_characters();
    let is_glyph = |glyph: usize| (1..glyphs).contains(&glyph);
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
    let data = best.data;
    match best.format {
        0 => read_array(0..256, |place| data.0.get(6 + place).map(|&glyph| glyph.into()), is_glyph, &mut add),
        2 => read_double_bytes(data, is_glyph, &mut add),
        4 => read_segments(data, is_glyph, &mut add),
        6 => read_array(
            data.u16(6)?..data.u16(6)? + data.u16(8)?,
            |place| data.u16(10 + 2 * place),
            is_glyph,
            &mut add,
        ),
        10 => {
            let codes = data.u32(12)?..data.u32(12)?.saturating_add(data.u32(16)?);
            read_array(codes, |place| data.u16(20 + 2 * place), is_glyph, &mut add)
        }
        format => read_groups(data, format == 13, glyphs, &mut add),
    }?;
    Some(covered)
}

fn subtable(table: &[u8], record: usize) -> Option<Subtable<'_>> {
    let header = Data(table);
    let data = Data(table.get(header.u32(record + 4)?..)?);
    let format = data.u16(0).filter(|format| matches!(format, 0 | 2 | 4 | 6 | 10 | 12 | 13))?;
    let (rank, encoding) = match (header.u16(record)?, header.u16(record + 2)?) {
        (0 | 2, _) | (3, 1 | 10) => match format {
            10 | 12 => (0, None),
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

/// Formats 0, 6 and 10, which list a glyph for each of these codes.
fn read_array(
    codes: Range<usize>,
    glyph_at: impl Fn(usize) -> Option<usize>,
    is_glyph: impl Fn(usize) -> bool,
    add: &mut impl FnMut(Range<usize>),
) -> Option<()> {
    for (place, code) in codes.enumerate() {
        if is_glyph(glyph_at(place)?) {
            add(code..code + 1);
        }
    }
    Some(())
}

/// The glyph for one that was read from an array.
fn shifted(listed: usize, delta: usize) -> usize {
    if listed == 0 { 0 } else { (listed + delta) & 0xFFFF }
}

/// Format 2.
fn read_double_bytes(
    data: Data<'_>,
    is_glyph: impl Fn(usize) -> bool,
    add: &mut impl FnMut(Range<usize>),
) -> Option<()> {
    for lead in 0..256 {
        let key = data.u16(6 + 2 * lead)?;
        let header = 6 + 512 + key;
        let (first, count, delta) = (data.u16(header)?, data.u16(header + 2)?, data.u16(header + 4)?);
        let glyphs = header + 6 + data.u16(header + 6)?;
        // Key 0 marks a byte that is a whole character.
        let (base, lows) = if key == 0 { (0, lead..lead + 1) } else { (lead << 8, 0..256) };
        for low in lows.filter(|low| (first..first + count).contains(low)) {
            if is_glyph(shifted(data.u16(glyphs + 2 * (low - first))?, delta)) {
                add(base + low..base + low + 1);
            }
        }
    }
    Some(())
}

/// Format 4.
fn read_segments(
    data: Data<'_>,
    is_glyph: impl Fn(usize) -> bool,
    add: &mut impl FnMut(Range<usize>),
) -> Option<()> {
    let stride = data.u16(6)? & !1;
    // A code belongs to the first segment that ends at or after it.
    let mut next = 0;
    for at in (16..16 + stride).step_by(2) {
        let (last, first, delta) = (data.u16(at - 2)?, data.u16(at + stride)?, data.u16(at + 2 * stride)?);
        let offset = data.u16(at + 3 * stride)?;
        for code in first.max(next)..(last + 1).min(0xFFFF) {
            let glyph = match offset {
                0 => (code + delta) & 0xFFFF,
                0xFFFF => 0,
                _ => shifted(data.u16(at + 3 * stride + offset + 2 * (code - first))?, delta),
            };
            if is_glyph(glyph) {
                add(code..code + 1);
            }
        }
        next = next.max(last + 1);
    }
    Some(())
}

/// Formats 12 and 13. In 13 a whole group shares one glyph.
fn read_groups(
    data: Data<'_>,
    share_glyph: bool,
    glyphs: usize,
    add: &mut impl FnMut(Range<usize>),
) -> Option<()> {
    let mut groups = (0..data.u32(12)?)
        .map(|group| 16 + 12 * group)
        .map(|at| Some((data.u32(at)?, data.u32(at + 4)?.saturating_add(1), data.u32(at + 8)?)))
        .collect::<Option<Vec<_>>>()?;
    groups.sort_unstable();
    let mut next = 0;
    for (first, end, glyph) in
        groups.into_iter().filter(|group| group.2 < glyphs && (group.2 != 0 || !share_glyph))
    {
        let end = if share_glyph { end } else { end.min(first.saturating_add(glyphs - glyph)) };
        add(first.saturating_add(usize::from(glyph == 0)).max(next)..end);
        next = next.max(end);
    }
    Some(())
}
