//! Makes a glyph look as it might on a screen, in a scan of a woodblock print, or drawn by hand.

use std::ops::Range;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::ocr::{Image, Raster, image_of_ink};
use crate::picture::Picture;

/// The side of a glyph before it is worn.
const GLYPH_SIDE: usize = 96;
/// The side of the canvas that it is warped onto, which leaves it room to lean.
const CANVAS: usize = 96;
/// The share of the canvas that the glyph's square takes.
const FILLED: f32 = 0.8;

#[derive(Clone, Copy)]
pub enum Wear {
    None,
    Screen,
    Woodblock,
    Hand,
}

/// Numbers that look random, and are the same in every run.
pub struct Dice {
    seed: u64,
    throws: u64,
}

impl Dice {
    pub fn new(seed: u64) -> Dice {
        Dice { seed, throws: 0 }
    }

    fn within(&mut self, range: Range<f32>) -> f32 {
        self.throws += 1;
        let bits = xxh3_64_with_seed(&self.throws.to_le_bytes(), self.seed) as u16;
        range.start + (range.end - range.start) * f32::from(bits) / 65_536.0
    }

    fn about_zero(&mut self, most: f32) -> f32 {
        self.within(-most..most)
    }

    fn chance(&mut self, share: f32) -> bool {
        self.within(0.0..1.0) < share
    }

    /// A smooth field over the canvas, with `knots` random values along each side.
    fn field(&mut self, knots: usize, most: f32) -> Raster {
        let values = Raster::from_fn(knots, knots, |_, _| self.about_zero(most));
        let height_at = |edge: usize| 0.5 + (knots - 1) as f32 * edge as f32 / CANVAS as f32;
        let edges: Vec<f32> = (0..=CANVAS).map(height_at).collect();
        values.resampled(&edges, &edges)
    }
}

pub fn glyph(picture: &Picture) -> Raster {
    Raster::of_bytes(GLYPH_SIDE, &picture.rasterise(GLYPH_SIDE))
}

pub fn worn(glyph: &Raster, wear: Wear, dice: &mut Dice) -> Image {
    let ink = match wear {
        Wear::None => glyph.clone(),
        Wear::Screen => on_screen(glyph, dice),
        Wear::Woodblock => from_woodblock(glyph, dice),
        Wear::Hand => by_hand(glyph, dice),
    };
    image_of_ink(&ink)
}

fn on_screen(glyph: &Raster, dice: &mut Dice) -> Raster {
    let mut ink = warped(glyph, dice.within(0.2..0.8), dice);
    if dice.chance(0.4) {
        ink = reweighted(&ink, dice.within(0.2..0.55), 0.0, dice);
    }
    // Small sizes are the hard ones, so they come oftener.
    let size = dice.within(0.0..1.0);
    let ink = ink.fitted((22.0 + 50.0 * size * size) as usize);
    let noise = if dice.chance(0.5) { dice.within(0.0..0.1) } else { 0.0 };
    with_noise(&ink, noise, dice)
}

fn from_woodblock(glyph: &Raster, dice: &mut Dice) -> Raster {
    let ink = warped(glyph, dice.within(0.4..1.3), dice);
    let level = dice.within(0.08..0.5);
    let ink = reweighted(&ink, level, level * dice.within(0.2..1.0), dice);
    let ink = ink.fitted(dice.within(30.0..64.0) as usize);
    let ink = with_noise(&ink, dice.within(0.0..0.3), dice);
    if dice.chance(0.15) {
        return ink;
    }
    let threshold = dice.within(0.32..0.55);
    ink.map(|value| f32::from(value > threshold))
}

fn by_hand(glyph: &Raster, dice: &mut Dice) -> Raster {
    let ink = warped(glyph, dice.within(0.8..1.8), dice);
    let ink = reweighted(&ink, dice.within(0.25..0.6), 0.0, dice);
    ink.fitted(dice.within(52.0..80.0) as usize)
}

/// Leans and stretches the glyph, and pushes its parts about. A `strength` of 1 is as much as a carver would.
fn warped(glyph: &Raster, strength: f32, dice: &mut Dice) -> Raster {
    let turn = dice.about_zero(0.07 * strength.sqrt());
    let slant = dice.about_zero(0.05 * strength);
    // A brush makes level strokes rise to the right.
    let rise = strength * dice.within(-0.03..0.08);
    let flattening = dice.about_zero(0.18 * strength);
    let (wide, tall) = (1.0 + (-flattening).max(0.0), 1.0 + flattening.max(0.0));
    let mut push = || dice.field(4, 0.045 * strength).zip(&dice.field(8, 0.018 * strength), |a, b| a + b);
    let (push_x, push_y) = (push(), push());

    Raster::from_fn(CANVAS, CANVAS, |column, row| {
        let from_centre = |pixel: usize| ((pixel as f32 + 0.5) / CANVAS as f32 - 0.5) / FILLED;
        let (x, y) = (from_centre(column), from_centre(row));
        let source_x = wide * (x + (slant - turn) * y) + push_x.at(column, row);
        let source_y = tall * (y + (rise + turn) * x) + push_y.at(column, row);
        between_pixels(glyph, source_x + 0.5, source_y + 0.5)
    })
}

/// The ink at a place that is given as shares of the glyph's sides.
#[inline]
fn between_pixels(glyph: &Raster, x: f32, y: f32) -> f32 {
    let (x, y) = (x * GLYPH_SIDE as f32 - 0.5, y * GLYPH_SIDE as f32 - 0.5);
    let inside = 0.0..(GLYPH_SIDE - 1) as f32;
    if !inside.contains(&x) || !inside.contains(&y) {
        return 0.0;
    }
    let (column, row) = (x as u16, y as u16);
    let (past_column, past_row) = (x - f32::from(column), y - f32::from(row));
    let (column, row) = (usize::from(column), usize::from(row));
    let mix = |a: f32, b: f32, share: f32| a + (b - a) * share;
    let along = |row| mix(glyph.at(column, row), glyph.at(column + 1, row), past_column);
    mix(along(row), along(row + 1), past_row)
}

/// Blurs the ink, and keeps what is then darker than `level`, give or take `unevenness`. A low level makes strokes
/// bold and clogs the gaps between them, and a high one breaks hairlines.
fn reweighted(ink: &Raster, level: f32, unevenness: f32, dice: &mut Dice) -> Raster {
    let coarse = ink.fitted((CANVAS as f32 / dice.within(1.3..3.0)) as usize);
    let blurred = coarse.fitted(CANVAS);
    let levels = dice.field(12, unevenness).map(|change| level + change);
    blurred.zip(&levels, |value, level| {
        let softly_cut = 0.5 + (value - level) / level.clamp(0.04, 0.3);
        // However low the level, bare paper stays so.
        softly_cut.clamp(0.0, 1.0).min(value * 20.0)
    })
}

fn with_noise(ink: &Raster, most: f32, dice: &mut Dice) -> Raster {
    Raster::from_fn(ink.width, ink.height, |x, y| ink.at(x, y) + dice.about_zero(most))
}
