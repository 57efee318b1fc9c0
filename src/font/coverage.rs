//! The characters that a font file covers, for the `#` operator.
//!
//! A file is a TrueType or OpenType font, or a collection of several *faces*, and may be packed as
//! WOFF or WOFF2. Only three of a face's
//! tables are read: `cmap` for its characters, `maxp` for its number of glyphs, and `name` for messages.

use std::borrow::Cow;
use std::error::Error;
use std::io::Read;
use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, ensure};
use flate2::read::ZlibDecoder;
use ttf_parser::{RawFace, Tag, name};

use super::cmap::{self, Coverage};
use crate::model::bitmap;
use crate::model::eids::Text;
use crate::model::requirement::{Feature, Positions, Requirement};
use crate::support::diagnostic::excerpt;

/// Where the `maxp` table has the number of glyphs.
const GLYPH_COUNT_OFFSET: usize = 4;

/// The limit on what a WOFF font unpacks to. The largest real fonts are a fifth of this.
const MAX_UNPACKED_BYTES: usize = 256 << 20;

/// How font files start. Where the signature is a word, the zero after it tells a font from a text.
const SIGNATURES: [&[u8]; 6] = [b"\0\x01\0\0", b"OTTO\0", b"true\0", b"ttcf\0", b"wOFF", b"wOF2"];

/// The set of characters that a font has glyphs for. Clones share it.
#[derive(Clone, Debug)]
pub struct Font {
    covered: Arc<Coverage>,
    /// The same characters as a sorted list, which is made when a requirement first asks for it.
    characters: Arc<OnceLock<Arc<[char]>>>,
}

impl Font {
    /// This is far above any real collection. It bounds the work that a damaged header can ask for.
    pub const MAX_FACES: u32 = 1024;

    /// Whether a file that starts so is a font.
    pub fn has_signature(start: &[u8]) -> bool {
        SIGNATURES.iter().any(|signature| start.starts_with(signature))
    }

    /// Takes WOFF's or WOFF2's compression off a font file. The other functions here need that done.
    pub fn unpack(data: &[u8]) -> Result<Cow<'_, [u8]>> {
        let unpacked = match data.first_chunk() {
            Some(b"wOFF") => unpack_woff(data),
            Some(b"wOF2") => wuff::decompress_woff2(data),
            _ => return Ok(Cow::Borrowed(data)),
        };
        unpacked.map(Cow::Owned).map_err(|_| anyhow!("this WOFF font is damaged or cut off"))
    }

    /// The number of faces in a font file.
    pub fn faces(data: &[u8]) -> u32 {
        ttf_parser::fonts_in_collection(data).unwrap_or(1)
    }

    /// A sentence that gives the number and the name of each face in a font file.
    pub fn list_faces(data: &[u8]) -> String {
        let mut faces = Vec::new();
        for index in 0..Font::faces(data).min(Font::MAX_FACES) {
            match face_name(data, index) {
                Some(name) => faces.push(format!("{index} {}", excerpt(&name))),
                None => faces.push(index.to_string()),
            }
        }
        format!("The faces are {}", faces.join(", "))
    }

    /// Reads a font file. With no `face` chosen, a collection covers whatever any of its faces does.
    pub fn parse(data: &[u8], face: Option<u32>) -> Result<Font> {
        let faces = Font::faces(data);
        ensure!(
            (1..=Font::MAX_FACES).contains(&faces),
            "a font collection must have 1 to {} faces",
            Font::MAX_FACES
        );
        ensure!(face.is_none_or(|face| face < faces), "there is no such face. {}", Font::list_faces(data));
        let chosen = match face {
            Some(face) => face..face + 1,
            None => 0..faces,
        };

        let mut covered = Coverage::new();
        let mut already_read = Vec::new();
        for index in chosen {
            let face = RawFace::parse(data, index)
                .map_err(|error| anyhow!("not a TrueType or OpenType font ({error})"))?;
            let table =
                face.table(Tag::from_bytes(b"cmap")).context("its character map is missing or cut off")?;
            let glyph_count = glyph_count(&face).unwrap_or(usize::MAX);

            // The faces of a collection often share one character map.
            let identity = (table.as_ptr(), glyph_count);
            if already_read.contains(&identity) {
                continue;
            }
            already_read.push(identity);
            add_all(&mut covered, &cmap::coverage(table, glyph_count)?);
        }
        Ok(Font { covered: Arc::new(covered), characters: Arc::default() })
    }

    /// Whether the head is a single character that the font has.
    #[inline]
    pub fn covers(&self, head: Option<Text<'_>>) -> bool {
        let Some(Text::Char(c)) = head else {
            return false;
        };
        bitmap::contains(self.covered.as_raw_slice(), c.into())
    }

    /// The characters that the font has, in order.
    pub fn characters(&self) -> &Arc<[char]> {
        self.characters
            .get_or_init(|| self.covered.iter_ones().filter_map(|code| char::from_u32(code as u32)).collect())
    }

    /// A font like this one, except that it has or lacks each of these characters as its pair says.
    pub fn with_coverage(&self, changes: impl IntoIterator<Item = (char, bool)>) -> Font {
        let mut covered = Coverage::clone(&self.covered);
        for (character, is_covered) in changes {
            cmap::make_room(&mut covered, character as usize + 1);
            covered.set(character as usize, is_covered);
        }
        Font { covered: Arc::new(covered), characters: Arc::default() }
    }

    /// What an entry must have if the font is to cover a head at one of `places`.
    pub fn requirement(&self, places: Positions) -> Requirement {
        Requirement::has(Feature::HeadAmong(Arc::clone(self.characters())), places)
    }
}

/// Unpacks the first version of WOFF, without trusting the sizes that the file gives for its tables.
fn unpack_woff(data: &[u8]) -> Result<Vec<u8>, wuff::WuffErr> {
    let mut room = MAX_UNPACKED_BYTES;
    wuff::decompress_woff1_with_custom_z(data, &mut |packed, size| -> Result<Vec<u8>, Box<dyn Error>> {
        room = room.checked_sub(size).ok_or("the tables are too large")?;
        let mut table = Vec::new();
        // Reading one byte too many makes the decoder reach its checksum.
        ZlibDecoder::new(packed).take(size as u64 + 1).read_to_end(&mut table)?;
        Ok(table)
    })
}

/// The full name of a face, if it has one that can be read.
fn face_name(data: &[u8], index: u32) -> Option<String> {
    let face = RawFace::parse(data, index).ok()?;
    let table = name::Table::parse(face.table(Tag::from_bytes(b"name"))?)?;
    let mut full_names = table.names.into_iter().filter(|name| name.name_id == name::name_id::FULL_NAME);
    full_names.find_map(|name| name.to_string())
}

fn glyph_count(face: &RawFace<'_>) -> Option<usize> {
    let table = face.table(Tag::from_bytes(b"maxp"))?;
    let bytes = table.get(GLYPH_COUNT_OFFSET..)?.first_chunk()?;
    Some(u16::from_be_bytes(*bytes).into())
}

/// Adds the characters of `more` to `covered`, a word at a time.
fn add_all(covered: &mut Coverage, more: &Coverage) {
    cmap::make_room(covered, more.len());
    bitmap::insert_all(covered.as_raw_mut_slice(), more.as_raw_slice());
}
