//! The characters that a font file covers, for the `#` operator.
//!
//! A file is a TrueType or OpenType font, or a collection of several *faces*. Only three of a face's
//! tables are read: `cmap` for its characters, `maxp` for its number of glyphs, and `name` for messages.

use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, ensure};
use ttf_parser::{RawFace, Tag, name};

use super::cmap::{self, Coverage};
use crate::diagnostic::excerpt;
use crate::eids::Text;
use crate::need::{Feature, Need, Places};

/// This is far above any real collection. It bounds the work that a damaged header can ask for.
const MAX_FACES: u32 = 1024;
/// Where the `maxp` table has the number of glyphs.
const GLYPH_COUNT_OFFSET: usize = 4;

/// The set of characters that a font has glyphs for. Clones share it.
#[derive(Clone, Debug)]
pub struct Font {
    covered: Arc<Coverage>,
    /// The same characters as a sorted list, which is made when a need first asks for it.
    characters: Arc<OnceLock<Arc<[char]>>>,
}

impl Font {
    /// The number of faces in a font file.
    pub fn faces(data: &[u8]) -> u32 {
        ttf_parser::fonts_in_collection(data).unwrap_or(1)
    }

    /// A sentence that gives the number and the name of each face in a font file.
    pub fn list_faces(data: &[u8]) -> String {
        let mut faces = Vec::new();
        for index in 0..Font::faces(data).min(MAX_FACES) {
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
        ensure!(!data.starts_with(b"wOF"), "a WOFF font is compressed; convert it to TrueType or OpenType");
        ensure!((1..=MAX_FACES).contains(&faces), "a font collection must have 1 to {MAX_FACES} faces");
        ensure!(face.is_none_or(|face| face < faces), "there is no such face. {}", Font::list_faces(data));
        let chosen = match face {
            Some(face) => face..face + 1,
            None => 0..faces,
        };

        let mut covered = cmap::no_characters();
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
        // This runs for each node, so it reads the word directly, and not through bitvec's indexing.
        let code = c as usize;
        let word = self.covered.as_raw_slice()[code / 64];
        (word >> (code % 64)) & 1 != 0
    }

    /// What an entry must have if the font is to cover a head at one of `places`.
    pub fn need(&self, places: Places) -> Need {
        let characters = self.characters.get_or_init(|| {
            self.covered.iter_ones().filter_map(|code| char::from_u32(code as u32)).collect()
        });
        Need::has(Feature::HeadAmong(Arc::clone(characters)), places)
    }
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
    for (word, more) in covered.as_raw_mut_slice().iter_mut().zip(more.as_raw_slice()) {
        *word |= more;
    }
}
