//! Where the parts of a picture come from.
//!
//! A part looks right when it is cut from a *donor*: a character of the font that has it in the same place,
//! beside something of about the same size.
//!
//! | file | job |
//! |---|---|
//! | `ink` | splits a glyph into its separate blobs of ink |
//! | `signature` | says how alike two shapes are |
//! | `glyphs` | finds and measures the glyph of a part, under any of its codes |
//! | `dictionary` | finds the characters that have a part |
//! | `cut` | divides a donor's blobs between its parts |
//! | `donors` | chooses the donor, by comparing its cut with others |

mod cut;
mod dictionary;
mod donors;
mod glyphs;
mod ink;
mod signature;

pub use cut::without_strokes;
pub use dictionary::Dictionary;
pub use donors::{Donation, DonorMemos, Donors};
pub use glyphs::Glyphs;
pub use ink::Ink;
