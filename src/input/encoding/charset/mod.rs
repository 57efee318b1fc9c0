//! Works out the encoding of a text that has no byte-order mark.
//!
//! The same bytes are often valid in several encodings, and a wrong guess would give wrong answers in
//! silence. So each reading of them gets a `cost`, which says how surprising its characters are, and
//! one is taken only if it is clearly the cheapest.
//!
//! `utf16` judges from the first bytes. The other encodings all agree on ASCII, so `guess` judges them
//! from the `evidence`: the lines that have something else.

mod cost;
mod evidence;
mod guess;
mod utf16;

pub use evidence::{EVIDENCE_BYTES, Evidence, ascii_prefix, is_utf8_so_far};
pub use guess::{Guess, MIN_CONCLUSIVE_INVALID_BYTES, Method};
pub use utf16::{may_be_utf16, unmarked_utf16};
