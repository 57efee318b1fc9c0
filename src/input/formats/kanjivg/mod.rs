//! KanjiVG, as one XML file or as an SVG file for each character.
//!
//! KanjiVG describes a character by its strokes in writing order, gathered into nested groups. A group
//! may name the *element* that it draws, and its position in the group around it:
//!
//! ```text
//! <g id="kvg:0660e" kvg:element="明">
//!   <g kvg:element="日" kvg:position="left"> … </g>
//!   <g kvg:element="月" kvg:position="right"> … </g>
//! </g>
//! ```
//!
//! That becomes `【明】⿰日月` in three steps, which `converter` runs. `xml` reads each character as a tree
//! of `group`s, once `entities` has replaced the document's own entities. `join` puts together the
//! elements that the writing order splits. `layout` turns the groups' positions into operators.

mod converter;
mod entities;
mod group;
mod join;
mod layout;
mod xml;

pub use converter::{KanjiVgConverter, is_kanjivg_file};
