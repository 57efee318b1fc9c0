//! Where in a character each radical takes its positional forms: 水 is 氵 on the left, and 氺 at the bottom.

use super::pairs::{value_of, values_of};
use super::resemblance::class_of;
use crate::model::ids::Side;

// dicts/compile/places.rs writes these tables:
// - `POSITIONAL_FORMS` pairs each radical with each of its forms, and with what is known of that form.
// - `UNIFIED_OF_FORM` pairs each radical sign, stroke and compatibility ideograph with its unified ideograph.
include!(concat!(env!("OUT_DIR"), "/places.rs"));

/// A shape that a radical takes only in some places.
#[derive(Clone, Copy, Debug)]
pub struct PositionalForm {
    /// The first of the characters that are drawn in this shape: 辶 for ⻌ too.
    pub shape: char,
    pub places: &'static [Side],
    pub change: ShapeChange,
}

/// How a radical changes into a positional form, in that form's places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ShapeChange {
    /// It changes so little that dictionaries write either for the other, as they do 言 and 訁.
    Slight,
    /// It nearly always changes, as 水 does to 氵.
    Usual,
    /// It is as likely to stay whole: 老 is on top of 耆, and 耂 on top of 者.
    Seldom,
}

/// Tells where a radical is written as `form`. Returns `None` if that is no positional form of it, as the
/// radical's own shape is not.
pub fn positional_form(radical: char, form: char) -> Option<PositionalForm> {
    let listed_as = |wanted: char| values_of(POSITIONAL_FORMS, radical).find(|&(listed, _)| listed == wanted);
    let (_, positional) = listed_as(form).or_else(|| listed_as(unified_form(form)))?;
    Some(positional)
}

/// The usual character for the shape that `c` has: 氵 for ⺡, and 𭕄 for ⺍, though Unicode equates that with 小.
pub fn shape_of(c: char) -> char {
    positional_form(class_of(c), c).map_or_else(|| unified_form(c), |form| form.shape)
}

/// The unified ideograph that a radical sign, a stroke or a compatibility ideograph is another code for: 氵
/// for ⺡. Any other character is returned as it is.
pub fn unified_form(c: char) -> char {
    value_of(&UNIFIED_OF_FORM, c).unwrap_or(c)
}
