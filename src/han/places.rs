//! Where in a character each radical takes its positional forms: 水 is 氵 on the left, and 氺 at the bottom.
//!
//! All of this comes from dicts/forms.txt, where a new form is added.

use super::pairs::{value_of, values_of};
use super::resemblance::class_of;
use crate::model::ids::Side;

// dicts/compile/places.rs writes these tables:
// - `POSITIONAL_FORMS` pairs each radical with each of its forms, and with what is known of that form.
// - `UNIFIED_OF_FORM` pairs each radical sign, stroke and compatibility ideograph with its unified ideograph.
// - `RESPELLINGS`, `GLYPHS` and `ENCLOSING_OPERATORS` pair characters with what their functions below return.
// - `ENCLOSERS_IN_NOTES` and `ENCLOSERS_IN_SENTENCES` pair the leaders of classes with how often they enclose.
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

/// How often a part is around its neighbour, when the words that join the two don't say so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encloses {
    Never,
    /// It is in some characters or typefaces, as 鬼 is, and stands beside the rest in others.
    Sometimes,
    /// It is hardly ever anywhere else, as 疒 is not.
    Always,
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

/// The usual character whose glyph looks like `c`. It is [`shape_of`], but for a few radical signs that
/// Unicode equates with characters that look otherwise.
pub fn drawn_shape(c: char) -> char {
    value_of(&GLYPHS, c).unwrap_or_else(|| shape_of(c))
}

/// The character that the built-in dictionary has in place of this form, where the form is a part.
/// Returns `None` for a form that is spelt as itself.
///
/// The source data has 訁 at the left of 語, but people search for 言, so that is what the dictionary has there.
pub fn respelling(form: char) -> Option<char> {
    value_of(&RESPELLINGS, form)
}

/// The operator by which just this character encloses others, if it is known to: ⿵ for 門.
pub fn enclosing_operator(c: char) -> Option<char> {
    value_of(&ENCLOSING_OPERATORS, c)
}

/// Whether a part, in any of its forms, is around what a note's ＋ joins to it. If it always is, then the
/// leader of its class has an [`enclosing_operator`].
pub fn encloses_in_notes(c: char) -> Encloses {
    values_of(ENCLOSERS_IN_NOTES, class_of(c)).next().unwrap_or(Encloses::Never)
}

/// Whether a part, in any of its forms, is around its neighbour however a sentence places the two. People
/// say that 广 is "on top", and 辶 "at the bottom".
pub fn encloses_in_sentences(c: char) -> Encloses {
    values_of(ENCLOSERS_IN_SENTENCES, class_of(c)).next().unwrap_or(Encloses::Never)
}
