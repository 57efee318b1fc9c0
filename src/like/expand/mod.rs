//! TODO

mod expansion;
mod omissions;
mod sides;
mod spell;
mod subtract;

pub use expansion::{SplitChoice, expand};
pub use spell::spell;
