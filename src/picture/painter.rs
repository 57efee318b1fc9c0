//! Gives each form its picture: a font's own glyph if there is one, and else one built from parts.

use anyhow::Result;

use super::build::build;
use super::fonts::{FontFile, Typeface, given_fonts, installed_fonts, is_for_han};
use super::form::Form;
use super::image::Picture;
use crate::dict::Region;

/// The fonts, and what has been learnt of their glyphs. Threads can share one.
pub struct Painter {
    fonts: Vec<Typeface>,
    /// Whether the user named the fonts, and so should hear of their damage.
    are_given: bool,
}

impl Painter {
    /// Draws with these fonts in order, or with the installed ones if there are none.
    pub fn new(files: &[FontFile], region: Option<Region>) -> Result<Painter> {
        let are_given = !files.is_empty();
        let fonts = if are_given { given_fonts(files, region)? } else { installed_fonts(region)? };
        Ok(Painter { fonts, are_given })
    }

    /// Whether some font has a glyph of its own for the character, so that its picture won't be built.
    pub fn has_glyph(&self, character: char) -> bool {
        self.fonts.iter().any(|font| matches!(font.outline(character), Ok(Some(_))))
    }

    /// This fails only if a glyph that it needs is damaged, in a font that was named.
    pub fn picture(&self, form: &Form) -> Result<Picture> {
        if let Some(character) = form.character() {
            for font in &self.fonts {
                match font.outline(character) {
                    Ok(Some(outline)) => {
                        let font = font.name();
                        let donors = Vec::new();
                        return Ok(Picture {
                            is_built: false,
                            has_missing_part: false,
                            font,
                            donors,
                            outline,
                        });
                    }
                    Err(error) if self.are_given => return Err(error),
                    Ok(None) | Err(_) => {}
                }
            }
        }
        build(self.fonts.iter().find(|font| is_for_han(font)).unwrap_or(&self.fonts[0]), form)
    }
}

const _: fn(&Painter) -> &dyn Sync = |painter| painter;
