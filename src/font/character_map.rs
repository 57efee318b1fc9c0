//! Finds a character's glyph, in every font that `#` can tell has it.
//!
//! ttf-parser looks only in Unicode subtables, and loses the glyphs from 32,768 up that format 4 lists.

use encoding_rs::Encoding;
use ttf_parser::cmap::{Format, Subtable};
use ttf_parser::{Face, GlyphId, PlatformId, Tag};

/// The first glyph that ttf-parser takes for a negative number.
const FIRST_HIGH_GLYPH: u16 = 1 << 15;
/// Real fonts have a handful, and each is searched for every character that the font lacks.
const MAX_SUBTABLES: usize = 16;

pub fn glyph_id(face: &Face<'_>, character: char) -> Option<GlyphId> {
    let subtables = face.tables().cmap?.subtables.into_iter().take(MAX_SUBTABLES);
    let mut glyphs = subtables.enumerate().filter_map(|(record, subtable)| {
        let code = if subtable.is_unicode() { character.into() } else { legacy_code(&subtable, character)? };
        let found = subtable.glyph_index(code);
        let is_lossy = matches!(subtable.format, Format::SegmentMappingToDeltaValues(_));
        if found.is_none() && is_lossy && face.number_of_glyphs() > FIRST_HIGH_GLYPH {
            return listed_glyph(face, record, code.try_into().ok()?);
        }
        found
    });
    glyphs.find(|glyph| (1..face.number_of_glyphs()).contains(&glyph.0))
}

/// A character's code in the subtable of an old Chinese, Japanese or Korean font.
fn legacy_code(subtable: &Subtable<'_>, character: char) -> Option<u32> {
    let encoding: &Encoding = match (subtable.platform_id, subtable.encoding_id) {
        (PlatformId::Windows, 2) => encoding_rs::SHIFT_JIS,
        (PlatformId::Windows, 3) => encoding_rs::GBK,
        (PlatformId::Windows, 4) => encoding_rs::BIG5,
        (PlatformId::Windows, 5) => encoding_rs::EUC_KR,
        _ => return None,
    };
    let mut buffer = [0; 4];
    let (bytes, _, is_unmappable) = encoding.encode(character.encode_utf8(&mut buffer));
    (!is_unmappable).then(|| bytes.iter().fold(0, |code, &byte| code << 8 | u32::from(byte)))
}

/// The glyph that a subtable of format 4 lists for a code. The numbers are offsets from the specification.
fn listed_glyph(face: &Face<'_>, record: usize, code: u16) -> Option<GlyphId> {
    let table = face.raw_face().table(Tag::from_bytes(b"cmap"))?;
    let start = u32::from_be_bytes(*table.get(8 + 8 * record..)?.first_chunk()?);
    let (words, _) = table.get(start as usize..)?.as_chunks();
    let word = |index: usize| words.get(index).copied().map(u16::from_be_bytes);

    // Four arrays have a word for each segment: its last code, its first, its delta, and where its list is.
    let segments = usize::from(word(3)? / 2);
    let segment = words.get(7..7 + segments)?.partition_point(|&last| u16::from_be_bytes(last) < code);
    let [first, delta, list] = [1, 2, 3].map(|array| 8 + array * segments + segment);
    let place = list + usize::from(word(list)? / 2) + usize::from(code.checked_sub(word(first)?)?);
    let listed = word(place).filter(|&listed| listed != 0 && segment < segments)?;
    Some(GlyphId(listed.wrapping_add(word(delta)?)))
}
