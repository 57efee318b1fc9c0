//! Splits a file into rows and cells, and reads what is in one cell.
//!
//! `records` and `fields` do the splitting, and pass over each `comment`. `markup` takes off what surrounds a form, and
//! `ids` reads the form. `roles` picks out the character and the forms of a row that fits no layout.

mod comment;
pub mod fields;
pub mod ids;
mod markup;
mod records;
mod roles;

pub use comment::{is_comment, is_hash_cell, is_serial, starts_as_comment};
pub use fields::{SEPARATORS, Separator, code_point};
pub use ids::{has_operator, is_valid_ids, lone_component, starts_as_form};
pub use markup::{bare_form, unwrap_ids};
pub use records::records;
pub use roles::{RowCells, code_to_check, is_note};
