//! Reads each format of `cmap` subtable.
//!
//! The formats have their names from the OpenType specification, and the numbers in each reader are
//! the offsets of that format's fields. A reader returns `None` if the subtable is cut off.

use std::ops::Range;

use super::big_endian::BigEndian;
use super::collector::CodeCollector;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SubtableFormat {
    /// Format 0 lists a glyph for each of 256 bytes.
    ByteEncoding,
    /// Format 2 is for encodings that mix codes of one byte and of two.
    HighByteMapping,
    /// Format 4 has segments of 16-bit codes.
    SegmentMapping,
    /// Format 6 lists a glyph for each of one range of 16-bit codes.
    TrimmedTable,
    /// Format 10 does the same for 32-bit codes.
    TrimmedArray,
    /// Format 12 has groups of 32-bit codes, each with consecutive glyphs.
    SegmentedCoverage,
    /// Format 13 has groups of 32-bit codes, each with one glyph for the whole group.
    ManyToOne,
}

impl SubtableFormat {
    pub fn from_number(number: usize) -> Option<SubtableFormat> {
        match number {
            0 => Some(SubtableFormat::ByteEncoding),
            2 => Some(SubtableFormat::HighByteMapping),
            4 => Some(SubtableFormat::SegmentMapping),
            6 => Some(SubtableFormat::TrimmedTable),
            10 => Some(SubtableFormat::TrimmedArray),
            12 => Some(SubtableFormat::SegmentedCoverage),
            13 => Some(SubtableFormat::ManyToOne),
            _ => None,
        }
    }

    /// Gives the collector the codes of a subtable in this format.
    pub fn read(self, data: BigEndian<'_>, collector: &mut CodeCollector) -> Option<()> {
        match self {
            SubtableFormat::ByteEncoding => read_array(0..256, |index| data.u8(6 + index), collector),
            SubtableFormat::HighByteMapping => read_high_byte_mapping(data, collector),
            SubtableFormat::SegmentMapping => read_segment_mapping(data, collector),
            SubtableFormat::TrimmedTable => {
                let first = data.u16(6)?;
                let count = data.u16(8)?;
                read_array(first..first + count, |index| data.u16(10 + 2 * index), collector)
            }
            SubtableFormat::TrimmedArray => {
                let first = data.u32(12)?;
                let count = data.u32(16)?;
                read_array(first..first.saturating_add(count), |index| data.u16(20 + 2 * index), collector)
            }
            SubtableFormat::SegmentedCoverage | SubtableFormat::ManyToOne => {
                read_groups(data, self == SubtableFormat::ManyToOne, collector)
            }
        }
    }
}

/// Reads formats 0, 6 and 10, which list a glyph for each of these codes.
fn read_array(
    codes: Range<usize>,
    glyph_at: impl Fn(usize) -> Option<usize>,
    collector: &mut CodeCollector,
) -> Option<()> {
    for (index, code) in codes.enumerate() {
        collector.add_mapping(code, glyph_at(index)?);
    }
    Some(())
}

/// Adds a delta as formats 2 and 4 do, modulo 65,536.
fn add_delta(number: usize, delta: usize) -> usize {
    (number + delta) & 0xFFFF
}

/// The glyph that an element of a glyph array stands for. The missing glyph, 0, takes no delta.
fn listed_glyph(listed: usize, delta: usize) -> usize {
    if listed == 0 { 0 } else { add_delta(listed, delta) }
}

/// Reads format 2. Each first byte has a key, which is the offset of a subheader. The subheader gives
/// the range of the last bytes that have glyphs, and where those glyphs are listed.
fn read_high_byte_mapping(data: BigEndian<'_>, collector: &mut CodeCollector) -> Option<()> {
    const KEYS: usize = 6;
    const SUBHEADERS: usize = KEYS + 2 * 256;

    for first_byte in 0..256 {
        let key = data.u16(KEYS + 2 * first_byte)?;
        let subheader = SUBHEADERS + key;
        let lowest = data.u16(subheader)?;
        let count = data.u16(subheader + 2)?;
        let delta = data.u16(subheader + 4)?;
        // The offset of the glyphs counts from the field that holds it.
        let glyphs = subheader + 6 + data.u16(subheader + 6)?;

        // Key 0 marks a byte that is a whole character.
        let codes =
            if key == 0 { first_byte..first_byte + 1 } else { first_byte * 256..(first_byte + 1) * 256 };
        for code in codes {
            let last_byte = code % 256;
            if (lowest..lowest + count).contains(&last_byte) {
                let listed = data.u16(glyphs + 2 * (last_byte - lowest))?;
                collector.add_mapping(code, listed_glyph(listed, delta));
            }
        }
    }
    Some(())
}

/// Reads format 4.
fn read_segment_mapping(data: BigEndian<'_>, collector: &mut CodeCollector) -> Option<()> {
    /// This code only closes the list of segments.
    const END_CODE: usize = 0xFFFF;

    // A code belongs to the first segment that ends at or after it.
    let mut next_code = 0;
    for index in 0..Segment::count(data)? {
        let segment = Segment::at(data, index)?;
        for code in segment.first.max(next_code)..(segment.last + 1).min(END_CODE) {
            collector.add_mapping(code, segment.glyph(data, code)?);
        }
        next_code = next_code.max(segment.last + 1);
    }
    Some(())
}

/// The glyph that a subtable of format 4 gives to one code.
pub(super) fn glyph_in_segments(data: BigEndian<'_>, code: usize) -> Option<usize> {
    let (words, _) = data.bytes.get(Segment::LAST_CODES..)?.as_chunks();
    let last_codes = words.get(..Segment::count(data)?)?;
    let index = last_codes.partition_point(|&last| usize::from(u16::from_be_bytes(last)) < code);
    if index == last_codes.len() {
        return None;
    }
    Segment::at(data, index).filter(|segment| segment.first <= code)?.glyph(data, code)
}

/// A range of codes in format 4, which has four parallel arrays with an element for each segment.
struct Segment {
    first: usize,
    last: usize,
    delta: usize,
    /// Where the segment's glyphs are listed. It counts from `offset_field`, which holds it.
    offset: usize,
    offset_field: usize,
}

impl Segment {
    const LAST_CODES: usize = 14;
    /// Some fonts give this offset to a segment that has no glyphs.
    const NO_GLYPHS: usize = 0xFFFF;

    fn count(data: BigEndian<'_>) -> Option<usize> {
        Some(data.u16(6)? / 2)
    }

    fn at(data: BigEndian<'_>, index: usize) -> Option<Segment> {
        let array_bytes = 2 * Segment::count(data)?;
        let last_field = Segment::LAST_CODES + 2 * index;
        // Two bytes of padding follow the first array.
        let first_field = last_field + array_bytes + 2;
        let delta_field = first_field + array_bytes;
        let offset_field = delta_field + array_bytes;
        Some(Segment {
            first: data.u16(first_field)?,
            last: data.u16(last_field)?,
            delta: data.u16(delta_field)?,
            offset: data.u16(offset_field)?,
            offset_field,
        })
    }

    /// The glyph of one of the segment's codes.
    #[inline]
    fn glyph(&self, data: BigEndian<'_>, code: usize) -> Option<usize> {
        match self.offset {
            0 => Some(add_delta(code, self.delta)),
            Segment::NO_GLYPHS => Some(0),
            offset => {
                let listed = data.u16(self.offset_field + offset + 2 * (code - self.first))?;
                Some(listed_glyph(listed, self.delta))
            }
        }
    }
}

/// A range of codes in format 12 or 13. Groups sort by their first codes.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct CodeGroup {
    first: usize,
    /// One past the last code.
    end: usize,
    /// The glyph of the first code.
    glyph: usize,
}

/// Reads format 12, or format 13 if each group `shares_glyph` among its codes.
fn read_groups(data: BigEndian<'_>, shares_glyph: bool, collector: &mut CodeCollector) -> Option<()> {
    let glyph_count = collector.glyph_count();
    // No code is added twice, so the overlapping groups of a damaged font make no more work.
    let mut next_code = 0;
    for group in sorted_groups(data)? {
        if group.glyph >= glyph_count || (shares_glyph && group.glyph == 0) {
            continue;
        }

        // Leave out the code that has the missing glyph, and those whose glyphs are past the font's last.
        let first = if group.glyph == 0 { group.first.saturating_add(1) } else { group.first };
        let end = if shares_glyph {
            group.end
        } else {
            group.end.min(group.first.saturating_add(glyph_count - group.glyph))
        };
        collector.add_codes(first.max(next_code)..end);
        next_code = next_code.max(end);
    }
    Some(())
}

fn sorted_groups(data: BigEndian<'_>) -> Option<Vec<CodeGroup>> {
    const GROUPS: usize = 16;
    const GROUP_BYTES: usize = 12;

    let count = data.u32(12)?;
    let mut groups = Vec::new();
    for index in 0..count {
        let offset = GROUPS + GROUP_BYTES * index;
        let first = data.u32(offset)?;
        let last = data.u32(offset + 4)?;
        let glyph = data.u32(offset + 8)?;
        groups.push(CodeGroup { first, end: last.saturating_add(1), glyph });
    }
    groups.sort_unstable();
    Some(groups)
}
