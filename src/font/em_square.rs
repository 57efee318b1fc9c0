//! Finds where a font's em square lies, which few fonts say in a way that can be trusted.

use ttf_parser::{Face, GlyphId};

/// The share of the em square that is above the baseline, in CJK fonts that don't say.
const USUAL_ASCENT: f32 = 0.88;
/// So many glyphs are measured, from all over the font.
const SAMPLES: u32 = 16;
/// Fewer than this may be off centre by chance.
const MIN_FULL_SIZE_SAMPLES: usize = 5;
/// A glyph with at least this share of the em's height is taken to be centred in the square.
const FULL_HEIGHT: f32 = 0.75;
/// The font is believed if its glyphs are off centre by less than this share of the em.
const TOLERANCE: f32 = 0.02;

/// The height of the top of the em square above the baseline, in the font's units.
///
/// WenQuanYi Zen Hei and Droid Sans Fallback declare the ascender of their Latin letters, which cuts off the
/// tops of Han characters. So the claim is checked against the glyphs.
pub fn ascent(face: &Face<'_>) -> f32 {
    let em = f32::from(face.units_per_em());
    let declared = declared_ascent(face).unwrap_or(USUAL_ASCENT * em);
    match middle_of_glyphs(face) {
        Some(middle) if (middle + em / 2.0 - declared).abs() > TOLERANCE * em => middle + em / 2.0,
        _ => declared,
    }
}

fn declared_ascent(face: &Face<'_>) -> Option<f32> {
    let ascender = face.typographic_ascender()?;
    let height = i32::from(ascender) - i32::from(face.typographic_descender()?);
    (height == i32::from(face.units_per_em())).then_some(ascender.into())
}

/// The median height of the middles of some glyphs that fill their squares.
fn middle_of_glyphs(face: &Face<'_>) -> Option<f32> {
    let count = u32::from(face.number_of_glyphs());
    let samples = SAMPLES.min(count);
    let em = face.units_per_em();

    let mut middles = Vec::new();
    for sample in 0..samples {
        let glyph = GlyphId(((2 * sample + 1) * count / (2 * samples)) as u16);
        if face.glyph_hor_advance(glyph) == Some(em)
            && let Some(bounds) = face.glyph_bounding_box(glyph)
        {
            let [top, bottom] = [bounds.y_max, bounds.y_min].map(f32::from);
            if top - bottom >= FULL_HEIGHT * f32::from(em) {
                middles.push(top.midpoint(bottom));
            }
        }
    }
    middles.sort_by(f32::total_cmp);
    (middles.len() >= MIN_FULL_SIZE_SAMPLES).then(|| middles[middles.len() / 2])
}
