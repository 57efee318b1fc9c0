//! The characters that a font file covers.

use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, ensure};
use ttf_parser::{RawFace, Tag, name};

use super::cmap::{self, CharSet};
use crate::diagnostic::excerpt;
use crate::eids::Text;
use crate::need::{Feature, Need, Places};

/// Far above any real collection; it bounds the work that a damaged header can ask for.
const MAX_FACES: u32 = 1024;

#[derive(Clone, Debug)]
pub struct Font {
    covered: Arc<CharSet>,
    /// The same in order, once a need has asked for them.
    characters: Arc<OnceLock<Arc<[char]>>>,
}

impl Font {
    pub fn faces(data: &[u8]) -> u32 {
        ttf_parser::fonts_in_collection(data).unwrap_or(1)
    }

    /// A sentence with the number and the name of each.
    pub fn list_faces(data: &[u8]) -> String {
        let name = |index| {
            let names =
                name::Table::parse(RawFace::parse(data, index).ok()?.table(Tag::from_bytes(b"name"))?)?.names;
            names
                .into_iter()
                .filter(|name| name.name_id == name::name_id::FULL_NAME)
                .find_map(|name| name.to_string())
        };
        let face =
            |index| name(index).map_or(format!("{index}"), |name| format!("{index} {}", excerpt(&name)));
        format!(
            "The faces are {}",
            (0..Font::faces(data).min(MAX_FACES)).map(face).collect::<Vec<_>>().join(", ")
        )
    }

    /// With no `face` chosen, a collection covers whatever any of its faces does.
    pub fn parse(data: &[u8], face: Option<u32>) -> Result<Font> {
        let faces = Font::faces(data);
        ensure!(!data.starts_with(b"wOF"), "a WOFF font is compressed; convert it to TrueType or OpenType");
        ensure!((1..=MAX_FACES).contains(&faces), "a font collection must have 1 to {MAX_FACES} faces");
        ensure!(face.is_none_or(|face| face < faces), "there is no such face. {}", Font::list_faces(data));
        let mut covered = cmap::no_characters();
        let mut read_tables = Vec::new();
        for index in face.map_or(0..faces, |face| face..face + 1) {
            let face = RawFace::parse(data, index)
                .map_err(|error| anyhow!("not a TrueType or OpenType font ({error})"))?;
            let table =
                face.table(Tag::from_bytes(b"cmap")).context("its character map is missing or cut off")?;
            let count = face.table(Tag::from_bytes(b"maxp")).and_then(|table| table.get(4..)?.first_chunk());
            let glyphs = count.map_or(usize::MAX, |count| u16::from_be_bytes(*count).into());
            if !read_tables.contains(&(table.as_ptr(), glyphs)) {
                read_tables.push((table.as_ptr(), glyphs));
                let own = cmap::coverage(table, glyphs)?;
                covered
                    .as_raw_mut_slice()
                    .iter_mut()
                    .zip(own.as_raw_slice())
                    .for_each(|(word, more)| *word |= more);
            }
        }
        Ok(Font { covered: Arc::new(covered), characters: Arc::default() })
    }

    /// Whether the head is a single character that the font has.
    #[inline]
    pub fn covers(&self, head: Option<Text<'_>>) -> bool {
        matches!(head, Some(Text::Char(c)) if self.covered.as_raw_slice()[c as usize / 64] >> (c as usize % 64) & 1 != 0)
    }

    pub fn need(&self, places: Places) -> Need {
        let characters = self.covered.iter_ones().filter_map(|code| char::from_u32(code as u32));
        Need::has(
            Feature::HeadAmong(Arc::clone(self.characters.get_or_init(|| characters.collect()))),
            places,
        )
    }
}
