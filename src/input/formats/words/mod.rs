//! Word lists: EDICT, EDICT2 and CC-CEDICT.
//!
//! A word becomes a comma list of its characters, with its reading and meanings at the end:
//!
//! ```text
//! 明日 [あした] /tomorrow/
//! 【明日】,<明>⿰日月,日｟[あした] tomorrow｠
//! ```
//!
//! `line` takes a line apart, `decompositions` supplies the structure of each character, and `entries`
//! puts the two together. `euc_jp` decodes the encoding that EDICT is published in.

mod decompositions;
mod entries;
mod euc_jp;
mod line;

pub use decompositions::Decompositions;
pub use entries::{MAX_LINE_BYTES, convert};
pub use euc_jp::decode_euc_jp;
pub use line::format_of;
