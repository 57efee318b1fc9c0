//! The pictures that an input stands for: itself, or each private-use glyph of a font.

use std::io::Read;
use std::slice;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};

use crate::font::{Font, FontFile, Typeface, given_fonts};
use crate::input::{Holding, Input, Unreadable};
use crate::model::ids::is_private_use;
use crate::ocr::{self, Image, Raster};
use crate::picture::Picture;
use crate::support::system::inputs;

/// A glyph is drawn with so many pixels along a side.
const GLYPH_SIDE: usize = 96;
/// So much of a file shows what kind it is.
const SIGNATURE_BYTES: u64 = 16;

pub struct Subject {
    pub input: Input,
    glyph: Option<(Arc<Typeface>, char)>,
}

impl Subject {
    pub fn of_picture(input: Input) -> Subject {
        Subject { input, glyph: None }
    }

    /// A file that is neither a picture nor a font is passed over if it was only found in a folder.
    pub fn all_in(input: &Input) -> Result<Vec<Subject>> {
        let Some(start) = start_of(input) else { return Ok(vec![Subject::of_picture(input.clone())]) };
        if Font::has_signature(&start) {
            return glyphs_of(input);
        }
        let is_wanted = input.is_named() || ocr::is_image(&start);
        Ok(is_wanted.then(|| Subject::of_picture(input.clone())).into_iter().collect())
    }

    pub fn is_glyph(&self) -> bool {
        self.glyph.is_some()
    }

    /// What a text would refer to it by: its code point, or its file's name without the suffix.
    pub fn key(&self) -> String {
        match &self.glyph {
            Some((_, character)) => format!("U+{:04X}", u32::from(*character)),
            None => self.input.label().file_stem().unwrap_or_default().to_string_lossy().into(),
        }
    }

    pub fn image(&self) -> Result<Image> {
        if let Some((typeface, character)) = &self.glyph {
            let outline = typeface.outline(*character)?.context("the glyph is blank")?;
            let ink = Picture::of_glyph(outline, String::new()).rasterise(GLYPH_SIDE);
            return Ok(ocr::image_of_ink(&Raster::of_bytes(GLYPH_SIDE, &ink)));
        }
        let bytes = self.input.open(Holding::Copied)?.into_bytes().map_err(Unreadable)?;
        ensure!(!bytes.is_empty(), "it is empty, so it has no picture");
        if Font::has_signature(&bytes) {
            bail!("a font stands for many pictures, so name its file as an operand");
        }
        ocr::decode(&bytes)
    }
}

pub fn is_font(input: &Input) -> bool {
    start_of(input).is_some_and(|start| Font::has_signature(&start))
}

/// The first bytes of a file that can be read twice. Any trouble with it is met again when it is read.
fn start_of(input: &Input) -> Option<Vec<u8>> {
    let Input::File { path, .. } = input else { return None };
    let file = input.is_regular_file().then(|| inputs::open(path))?.ok()?;
    let mut start = Vec::new();
    file.take(SIGNATURE_BYTES).read_to_end(&mut start).ok()?;
    Some(start)
}

fn glyphs_of(input: &Input) -> Result<Vec<Subject>> {
    let file = FontFile { path: input.label().into(), face: None };
    let typeface = Arc::new(given_fonts(slice::from_ref(&file), None)?.remove(0));
    // A blank glyph is no gaiji, but a damaged one is kept, so as to be reported.
    let has_ink =
        |&character: &char| is_private_use(character) && !matches!(typeface.outline(character), Ok(None));
    let subject =
        |character| Subject { input: input.clone(), glyph: Some((Arc::clone(&typeface), character)) };
    let glyphs: Vec<Subject> = typeface.characters()?.iter().copied().filter(has_ink).map(subject).collect();
    ensure!(!glyphs.is_empty(), "the font has no private-use glyphs");
    Ok(glyphs)
}
