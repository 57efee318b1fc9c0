//! The characters that a font file covers.

use std::sync::{Arc, OnceLock};

use anyhow::{Context, Result, anyhow, ensure};
use ttf_parser::{RawFace, Tag};

use super::cmap::{self, CharSet};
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
    /// A collection covers whatever any of its faces does.
    pub fn parse(data: &[u8]) -> Result<Font> {
        let faces = ttf_parser::fonts_in_collection(data).unwrap_or(1);
        ensure!(!data.starts_with(b"wOF"), "a WOFF font is compressed; convert it to TrueType or OpenType");
        ensure!((1..=MAX_FACES).contains(&faces), "a font collection must have 1 to {MAX_FACES} faces");
        let mut covered = CharSet::from_vec(vec![0; (char::MAX as usize + 1) / 64]);
        let mut read_tables = Vec::new();
        for index in 0..faces {
            let face = RawFace::parse(data, index)
                .map_err(|error| anyhow!("not a TrueType or OpenType font ({error})"))?;
            let table =
                face.table(Tag::from_bytes(b"cmap")).context("its character map is missing or cut off")?;
            if !read_tables.contains(&table.as_ptr()) {
                read_tables.push(table.as_ptr());
                cmap::add_coverage(table, &mut covered)?;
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
