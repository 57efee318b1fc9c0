//! Draws every character in every style, wears it in several ways, and writes the features of each picture.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::Result;

use super::fonts::{STYLES, Style};
use super::wear::{self, Dice, Wear};
use crate::han::commonness;
use crate::ocr::features::{FEATURES, Features, features};
use crate::ocr::framing;
use crate::ocr::ink::Inks;
use crate::picture::{Form, Painter};
use crate::support::ordered::{self, Flow};

const CHARACTERS_PER_JOB: usize = 64;
/// A character is drawn in more ways from this commonness on, which takes in those of everyday use.
const COMMON: u8 = 30;

/// A sample in the file has its character in 32 bits, and then a byte each for its style, its wear, its flaws and
/// its character's commonness. Its features follow.
pub const SAMPLE_BYTES: usize = 8 + FEATURES;

pub struct Sample<'a> {
    pub character: u32,
    pub wear: u8,
    /// This is 0 for a font's own glyph, 1 for one that was built, and 2 if that is rough or lacks a part.
    pub flaws: u8,
    pub features: &'a Features,
}

impl Sample<'_> {
    pub fn read(bytes: &[u8; SAMPLE_BYTES]) -> Sample<'_> {
        let &[a, b, c, d, _, wear, flaws, _, ref features @ ..] = bytes;
        Sample { character: u32::from_le_bytes([a, b, c, d]), wear, flaws, features }
    }
}

pub fn write(characters: &[char], path: &Path) -> Result<()> {
    let painters: Vec<Painter> = STYLES.iter().map(Style::painter).collect::<Result<_>>()?;
    let jobs: Vec<&[char]> = characters.chunks(CHARACTERS_PER_JOB).collect();
    let work = |job: usize| -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        for &character in jobs[job] {
            add_samples(character, &painters, &mut bytes)?;
        }
        Ok(bytes)
    };

    let mut file = BufWriter::new(File::create(path)?);
    ordered::run(
        jobs.len(),
        ordered::threads_for(jobs.len()),
        || work,
        |_, bytes| {
            file.write_all(&bytes?)?;
            Ok(Flow::Continue)
        },
    )?;
    Ok(file.flush()?)
}

fn add_samples(character: char, painters: &[Painter], bytes: &mut Vec<u8>) -> Result<()> {
    let mut dice = Dice::new(character.into());
    let real_glyphs = painters.iter().filter(|painter| painter.has_glyph(character)).count();
    for (number, (style, painter)) in STYLES.iter().zip(painters).enumerate() {
        // Where there are real glyphs enough, built ones would only blur them.
        let is_wanted = painter.has_glyph(character) || (style.builds && real_glyphs < 3);
        if !is_wanted {
            continue;
        }
        let picture = painter.picture(&Form::of_character(character))?;
        let glyph = wear::glyph(&picture);
        for &wear in wears(style, character) {
            let image = wear::worn(&glyph, wear, &mut dice);
            let Some(ink) = Inks::of(&image).rasters.into_iter().next() else { continue };
            let Some(bounds) = framing::bounds(&ink) else { continue };
            bytes.extend(u32::from(character).to_le_bytes());
            let flaws = u8::from(picture.is_built) + u8::from(picture.is_rough || picture.has_missing_part);
            bytes.extend([number as u8, wear as u8, flaws, commonness(character)]);
            bytes.extend(features(&ink.cropped(&bounds)));
        }
    }
    Ok(())
}

fn wears(style: &Style, character: char) -> &'static [Wear] {
    use Wear::*;
    match style.is_handwriting {
        true if commonness(character) >= COMMON => &[None, Screen, Woodblock, Hand, Hand, Hand, Hand, Hand],
        true => &[None, Woodblock, Hand],
        false if commonness(character) >= COMMON => {
            &[None, Screen, Screen, Screen, Woodblock, Woodblock, Hand]
        }
        false => &[None, Screen, Woodblock, Woodblock],
    }
}
