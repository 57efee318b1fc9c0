//! What an entry of a word list says of its word, and how a reading that was typed compares with that.

mod gloss;
mod reading;
mod romaji;

pub use gloss::WordGloss;
pub use reading::WordReading;
pub use romaji::romaji_as_kana;
