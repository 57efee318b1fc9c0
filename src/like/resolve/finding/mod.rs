//! Finds where each description in a text starts and ends.
//!
//! | what | where |
//! |---|---|
//! | skip to the next place where one may start, and say what was `found` there | `finder` |
//! | IDSes and formulas | `extent` |
//! | Aozora Bunko's notes | `notes` |
//! | entities, private-use characters, images, `<g>` and braces | `numbered` |
//! | the parts of a `document` that are not its text, and what a `tei` header declares | `document`, `tei` |
//! | tags and references | `markup` |

mod document;
pub mod extent;
pub mod finder;
pub mod found;
pub mod markup;
pub mod notes;
pub mod numbered;
mod tei;
