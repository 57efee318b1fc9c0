//! `--html`: one page that needs no network, script or font.
//!
//! `document` writes what goes round the cards, and `cards` writes each card. All text from a user or a
//! font passes through `escape`.

mod cards;
mod document;
mod escape;

pub use document::Page;
