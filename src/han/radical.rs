//! The Kangxi radical that a dictionary lists each character under.

use std::fmt::{self, Display, Formatter};

use super::folding::are_forms_of_one;
use super::names::{parts_called, parts_shaped_like, radical_called, radicals};
use super::other_codes::unified_ideograph;
use super::strokes::StrokeCounting;
use crate::model::han_tables::layout::slot;

/// A byte for each slot. It is 0 for what has no radical.
static RADICALS: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/radicals.bin"));

/// Its number is from 1 to 214.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Radical(u8);

impl Radical {
    #[inline]
    pub fn of(c: char) -> Option<Radical> {
        let number = RADICALS[slot(c)];
        (number > 0).then_some(Radical(number))
    }

    pub fn number(self) -> u8 {
        self.0
    }

    /// The radicals that a number, a character or a name stands for. There are two for a shape such as 阝, and none
    /// for what is no radical.
    pub fn all_called(text: &str) -> Vec<Radical> {
        if let Ok(number) = text.parse::<u8>() {
            return those(&|radical, _| radical.0 == number);
        }
        let mut shapes = parts_called(&text.to_lowercase());
        shapes.extend(radical_called(text));
        if let Ok(sign) = text.parse::<char>() {
            shapes.insert(0, unified_ideograph(sign));
            shapes.extend(parts_shaped_like(sign).unwrap_or_default().chars());
        }
        shapes.into_iter().map(Radical::all_shaped).find(|radicals| !radicals.is_empty()).unwrap_or_default()
    }

    fn all_shaped(given: char) -> Vec<Radical> {
        let strokes = |c| StrokeCounting::Unihan.strokes(c);
        let by_closeness = [
            those(&|_, character| character == given),
            those(&|_, character| are_forms_of_one(character, given)),
            // 王 is no form of 玉 wherever it stands, but it is listed under 玉 with no stroke to add.
            those(&|radical, character| {
                Radical::of(given) == Some(radical) && strokes(given) <= strokes(character)
            }),
        ];
        by_closeness.into_iter().find(|radicals| !radicals.is_empty()).unwrap_or_default()
    }
}

/// The radicals that pass a test, which is given each with its character.
fn those(is_meant: &dyn Fn(Radical, char) -> bool) -> Vec<Radical> {
    let all = radicals().zip(1..).map(|((_, character), number)| (Radical(number), character));
    all.filter(|&(radical, character)| is_meant(radical, character)).map(|(radical, _)| radical).collect()
}

/// This is the radical and its number, as in `水 85`.
impl Display for Radical {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (_, character) = radicals().nth(usize::from(self.0) - 1).expect("there are 214 radicals");
        write!(out, "{character} {}", self.0)
    }
}
