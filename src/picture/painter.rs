//! Gives each form its picture: a font's own glyph if there is one, and else one built from parts.

use anyhow::{Context, Result};

use super::build::Builder;
use super::form::Form;
use super::image::Picture;
use super::parts::{Dictionary, DonorMemos, Donors, Glyphs};
use crate::font::{FontFile, Outline, Typeface, given_fonts, installed_fonts, main_font};
use crate::input::built_in_index;
use crate::model::ids_table::Region;

/// The fonts, and what has been learnt of their glyphs. Threads can share one.
pub struct Painter {
    fonts: Vec<Glyphs>,
    /// Which of the fonts pictures are built from, unless none has Han characters.
    main_font: Option<usize>,
    donor_memos: DonorMemos,
    /// Whether the user named the fonts, and so should hear of their damage.
    are_given: bool,
}

impl Painter {
    /// Draws with these fonts in order, or with the installed ones if there are none.
    pub fn new(files: &[FontFile], region: Option<Region>) -> Result<Painter> {
        let are_given = !files.is_empty();
        let typefaces = if are_given { given_fonts(files, region)? } else { installed_fonts(region)? };
        let main_font = main_font(&typefaces);
        let fonts = typefaces.into_iter().map(Glyphs::new).collect();
        Ok(Painter { fonts, main_font, donor_memos: DonorMemos::default(), are_given })
    }

    /// Whether some font has a glyph of its own for the character, so that its picture won't be built.
    pub fn has_glyph(&self, character: char) -> bool {
        self.fonts.iter().any(|font| font.typeface.draws(character))
    }

    /// This fails only for fonts that were named: if the glyph of the character or of one of its parts is damaged,
    /// or if there is no Han character to build from.
    pub fn picture(&self, form: &Form) -> Result<Picture> {
        if let Some(character) = form.character() {
            if let Some(selector) = form.selector
                && let Some(picture) =
                    self.first_glyph(|face| face.outline_of_sequence(character, selector))?
            {
                return Ok(picture);
            }
            if let Some(picture) = self.first_glyph(|face| face.outline(character))? {
                return Ok(picture);
            }
        }
        self.build(&Form { selector: None, ..form.clone() })
    }

    /// The picture from the first font in which `find` finds a glyph.
    fn first_glyph(&self, find: impl Fn(&Typeface) -> Result<Option<Outline>>) -> Result<Option<Picture>> {
        for Glyphs { typeface, .. } in &self.fonts {
            match find(typeface) {
                Ok(Some(outline)) => return Ok(Some(Picture::of_glyph(outline, typeface.name()))),
                Err(error) if self.are_given => return Err(error),
                Ok(None) | Err(_) => {}
            }
        }
        Ok(None)
    }

    fn build(&self, form: &Form) -> Result<Picture> {
        let main_font =
            self.main_font.context("no font given with -f has Han characters to build a picture from")?;
        let glyphs = &self.fonts[main_font];
        if self.are_given {
            for part in form.parts.iter().filter_map(Form::character) {
                glyphs.typeface.outline(part)?;
            }
        }

        // An open index can't be shared among threads, but opening this one only reads its header.
        let index = built_in_index(None);
        let table = index.parts(&[]).expect("the build script made it");
        let donors = Donors { dictionary: Dictionary { table: &table }, glyphs, memos: &self.donor_memos };
        let builder = Builder { donors, all_fonts: &self.fonts, is_rough: false.into() };
        let drawing = builder.entry(form);

        let mut names = vec![glyphs.typeface.name()];
        names.extend(drawing.other_fonts.iter().map(|&font| self.fonts[font].typeface.name()));
        Ok(Picture {
            is_built: true,
            is_rough: builder.is_rough.get(),
            has_missing_part: drawing.has_missing_part(),
            font: names.join(", "),
            donors: drawing.donors.clone(),
            outline: drawing.finish(),
            given: None,
        })
    }
}
