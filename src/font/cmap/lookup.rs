//! Finds a character's glyph, in every font that `#` can tell has it.
//!
//! ttf-parser looks only in Unicode subtables, and loses the glyphs from 32,768 up that format 4 lists.

use ttf_parser::cmap::{Format, Subtable};
use ttf_parser::{Face, GlyphId, PlatformId, Tag};

use super::big_endian::BigEndian;
use super::formats::glyph_in_segments;
use super::subtables::{PLATFORM_WINDOWS, legacy_encoding, subtable_data};

/// Real fonts have a handful, and each is searched for every character that the font lacks.
const MAX_SUBTABLES: usize = 16;

pub fn glyph_id(face: &Face<'_>, character: char) -> Option<GlyphId> {
    let subtables = face.tables().cmap?.subtables.into_iter().take(MAX_SUBTABLES);
    let mut glyphs = subtables.enumerate().filter_map(|(record, subtable)| {
        let code = if subtable.is_unicode() { character.into() } else { legacy_code(&subtable, character)? };
        match subtable.format {
            Format::SegmentMappingToDeltaValues(_) => glyph_in_format_4(face, record, code),
            _ => subtable.glyph_index(code),
        }
    });
    glyphs.find(|glyph| (1..face.number_of_glyphs()).contains(&glyph.0))
}

/// A character's code in the subtable of an old Chinese, Japanese or Korean font.
fn legacy_code(subtable: &Subtable<'_>, character: char) -> Option<u32> {
    if subtable.platform_id != PlatformId::Windows {
        return None;
    }
    let encoding = legacy_encoding(PLATFORM_WINDOWS, subtable.encoding_id.into())?;
    let mut buffer = [0; 4];
    let (bytes, _, is_unmappable) = encoding.encode(character.encode_utf8(&mut buffer));
    (!is_unmappable).then(|| bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte)))
}

fn glyph_in_format_4(face: &Face<'_>, record: usize, code: u32) -> Option<GlyphId> {
    let table = BigEndian { bytes: face.raw_face().table(Tag::from_bytes(b"cmap"))? };
    let glyph = glyph_in_segments(subtable_data(table, record)?, code as usize)?;
    glyph.try_into().ok().map(GlyphId)
}
