//! Turns a description into stroke trees. `expansion` opens its parts, with `sides`, `subtract` and `omissions` for those that are cut from others.

mod expansion;
mod omissions;
mod sides;
mod spell;
mod subtract;

pub use expansion::{SplitChoice, expand};
pub use spell::spell;
