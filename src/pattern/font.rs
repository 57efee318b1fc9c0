//! The characters that a font file covers.

use std::sync::Arc;

use anyhow::{Context, Result, anyhow, ensure};
use bitvec::prelude::*;
use ttf_parser::{RawFace, Tag};

use super::cmap::{self, CharSet};
use crate::eids::Text;
use crate::need::{Feature, Need, Places};

/// Far above any real collection; it bounds the work that a damaged header can ask for.
const MAX_FACES: u32 = 1024;

#[derive(Clone, Debug)]
pub struct Font {
    covered: Arc<CharSet>,
    characters: Arc<[char]>,
}

impl Font {
    /// A collection covers whatever any of its faces does.
    pub fn parse(data: &[u8]) -> Result<Font> {
        let faces = ttf_parser::fonts_in_collection(data).unwrap_or(1);
        ensure!(!data.starts_with(b"wOF"), "a WOFF font is compressed; convert it to TrueType or OpenType");
        ensure!((1..=MAX_FACES).contains(&faces), "a font collection must have 1 to {MAX_FACES} faces");
        let mut covered = bitvec![u64, Lsb0; 0; char::MAX as usize + 1];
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
        let characters = covered.iter_ones().filter_map(|code| char::from_u32(code as u32)).collect();
        Ok(Font { covered: Arc::new(covered), characters })
    }

    /// Whether the head is a single character that the font has.
    #[inline]
    pub fn covers(&self, head: Option<Text<'_>>) -> bool {
        matches!(head, Some(Text::Char(c)) if self.covered[c as usize])
    }

    pub fn need(&self, places: Places) -> Need {
        Need::has(Feature::HeadAmong(Arc::clone(&self.characters)), places)
    }
}
