//! Lists the subtables of a `cmap` table, and chooses the one that tells the most.

use anyhow::{Context, Result};
use encoding_rs::Encoding;

use super::big_endian::BigEndian;
use super::collector::{CodeCollector, Coverage};
use super::formats::SubtableFormat;

/// The table starts with a version and the number of subtables. Then each has a record, with its
/// platform (2 bytes), its encoding (2) and its offset (4).
const HEADER_BYTES: usize = 4;
const RECORD_BYTES: usize = 8;

/// The most subtables that are compared with the first. Real fonts have a handful, and each takes a pass.
const MAX_COMPARED: usize = 16;

const PLATFORM_UNICODE: usize = 0;
const PLATFORM_MACINTOSH: usize = 1;
const PLATFORM_ISO: usize = 2;
pub(super) const PLATFORM_WINDOWS: usize = 3;

/// How full an account of the font a subtable is likely to give, with the fullest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum SubtableRank {
    /// Unicode in format 10 or 12, which reach every plane.
    FullUnicode,
    /// Unicode in format 13.
    ManyToOneUnicode,
    /// Unicode in format 4, which reaches only the Basic Multilingual Plane.
    BasicPlaneUnicode,
    OtherUnicode,
    /// The codes of a symbol font, which are taken as code points.
    Symbol,
    LegacyCjk,
    MacRoman,
}

struct Subtable<'a> {
    /// The bytes from the start of the subtable to the end of the table.
    data: BigEndian<'a>,
    format: SubtableFormat,
    /// The encoding of the codes, or `None` if they are Unicode's.
    encoding: Option<&'static Encoding>,
    rank: SubtableRank,
}

/// The characters of the table's best subtable, in a font with `glyph_count` glyphs. Among the
/// subtables in Unicode, the best is the one with the most characters.
pub fn coverage(table: &[u8], glyph_count: usize) -> Result<Coverage> {
    let subtables = ranked_subtables(BigEndian { bytes: table });
    let (first, others) = subtables
        .split_first()
        .context("it has no character map of format 0, 2, 4, 6, 10, 12 or 13 in a known encoding")?;

    let mut best = first.read(glyph_count).context("its character map is damaged or cut off")?;
    for other in others.iter().take(MAX_COMPARED) {
        // Format 13 gives whole ranges one stand-in glyph, so its size says little about the font.
        let is_rival = other.rank <= SubtableRank::OtherUnicode && other.format != SubtableFormat::ManyToOne;
        if is_rival
            && let Some(covered) = other.read(glyph_count)
            && covered.count_ones() > best.count_ones()
        {
            best = covered;
        }
    }
    Ok(best)
}

/// The subtables that we can read, from the best rank to the worst.
fn ranked_subtables(table: BigEndian<'_>) -> Vec<Subtable<'_>> {
    let count = table.u16(2).unwrap_or(0);
    let mut subtables: Vec<_> = (0..count).filter_map(|index| Subtable::parse(table, index)).collect();
    subtables.sort_by_key(|subtable| subtable.rank);
    // Several records may point at one subtable.
    subtables.dedup_by_key(|subtable| subtable.data.bytes.as_ptr());
    subtables
}

impl<'a> Subtable<'a> {
    /// The subtable of the record with this index, unless its format or its encoding is unknown.
    fn parse(table: BigEndian<'a>, index: usize) -> Option<Subtable<'a>> {
        let record = HEADER_BYTES + RECORD_BYTES * index;
        let platform = table.u16(record)?;
        let encoding_id = table.u16(record + 2)?;

        let data = subtable_data(table, index)?;
        let format = SubtableFormat::from_number(data.u16(0)?)?;
        let encoding = legacy_encoding(platform, encoding_id);
        let rank = match (platform, encoding_id) {
            (PLATFORM_UNICODE | PLATFORM_ISO, _) | (PLATFORM_WINDOWS, 1 | 10) => unicode_rank(format),
            (PLATFORM_WINDOWS, 0) => SubtableRank::Symbol,
            _ => legacy_rank(encoding?),
        };
        Some(Subtable { data, format, encoding, rank })
    }

    /// The characters that the subtable has glyphs for, or `None` if it is cut off.
    fn read(&self, glyph_count: usize) -> Option<Coverage> {
        let mut collector = CodeCollector::new(self.encoding, glyph_count);
        self.format.read(self.data, &mut collector)?;
        Some(collector.finish())
    }
}

/// The bytes from the start of the subtable of the record with this index to the end of the table.
pub(super) fn subtable_data(table: BigEndian<'_>, index: usize) -> Option<BigEndian<'_>> {
    let offset = table.u32(HEADER_BYTES + RECORD_BYTES * index + 4)?;
    Some(BigEndian { bytes: table.bytes.get(offset..)? })
}

/// The encoding that a record names, if it is a known one other than Unicode.
pub(super) fn legacy_encoding(platform: usize, encoding_id: usize) -> Option<&'static Encoding> {
    match (platform, encoding_id) {
        (PLATFORM_WINDOWS, 2) | (PLATFORM_MACINTOSH, 1) => Some(encoding_rs::SHIFT_JIS),
        (PLATFORM_WINDOWS, 3) | (PLATFORM_MACINTOSH, 25) => Some(encoding_rs::GBK),
        (PLATFORM_WINDOWS, 4) | (PLATFORM_MACINTOSH, 2) => Some(encoding_rs::BIG5),
        (PLATFORM_WINDOWS, 5) | (PLATFORM_MACINTOSH, 3) => Some(encoding_rs::EUC_KR),
        (PLATFORM_MACINTOSH, 0) => Some(encoding_rs::MACINTOSH),
        _ => None,
    }
}

fn unicode_rank(format: SubtableFormat) -> SubtableRank {
    match format {
        SubtableFormat::TrimmedArray | SubtableFormat::SegmentedCoverage => SubtableRank::FullUnicode,
        SubtableFormat::ManyToOne => SubtableRank::ManyToOneUnicode,
        SubtableFormat::SegmentMapping => SubtableRank::BasicPlaneUnicode,
        _ => SubtableRank::OtherUnicode,
    }
}

fn legacy_rank(encoding: &'static Encoding) -> SubtableRank {
    if encoding == encoding_rs::MACINTOSH { SubtableRank::MacRoman } else { SubtableRank::LegacyCjk }
}
