//! Finds the small part of a picture that has the character, where something else would pass for its ink.
//!
//! That may be a patch of another colour, such as paper on a desk or selected text. Or it may be a frame or a rule that
//! dwarfs the character. The ink of such a part must be separated again.

use std::ops::Range;

use super::framing::{self, SOLID};
use super::ink::Inks;
use super::neighbours::without_rules;
use super::raster::{Raster, Window};

pub struct Inset {
    /// This is in the picture's own pixels.
    pub window: Window,
    /// Whether what is round it is too large to be part of the character.
    pub is_dwarfed: bool,
}

impl Inset {
    pub fn of(inks: &Inks) -> Option<Inset> {
        inks.rasters.iter().find_map(|ink| Inset::of_raster(ink, inks))
    }

    fn of_raster(ink: &Raster, inks: &Inks) -> Option<Inset> {
        /// A smaller patch has no room for a character, and is likelier a tiny 国 than a patch with 玉 on it.
        const MIN_PATCH_PIXELS: usize = 16;

        let bounds = framing::bounds(ink)?;
        if let Some(inside) = inside_patch(ink, &bounds) {
            let window = inks.in_picture(&inside);
            return (window.shorter_side() >= MIN_PATCH_PIXELS)
                .then_some(Inset { window, is_dwarfed: false });
        }
        let rest = dwarfed_by_rules(ink, &bounds)?;
        Some(Inset { window: inks.in_picture(&rest.with_margin()), is_dwarfed: true })
    }
}

fn inside_patch(ink: &Raster, bounds: &Window) -> Option<Window> {
    /// A patch fills this share of its bounds, and only the boldest characters do.
    const FILLED: f32 = 0.6;
    /// The edge of a patch is blurred or askew, so one part in so many is left out on each side.
    const RIM: usize = 40;

    let patch = ink.cropped(bounds);
    let solid = patch.values.iter().filter(|&&value| value >= SOLID).count();
    let rim = bounds.longer_side() / RIM + 1;
    let narrow = |range: &Range<usize>| range.start + rim..range.end - rim;
    let is_patch = solid as f32 >= FILLED * patch.values.len() as f32 && bounds.shorter_side() > 4 * rim;
    is_patch.then(|| Window { columns: narrow(&bounds.columns), rows: narrow(&bounds.rows) })
}

fn dwarfed_by_rules(ink: &Raster, bounds: &Window) -> Option<Window> {
    /// No stroke is so many times as long as all the rest of its character.
    const DWARFING: usize = 4;

    let rest = framing::bounds(&without_rules(ink, bounds)?)?;
    (rest.longer_side() * DWARFING <= bounds.longer_side()).then_some(rest)
}
