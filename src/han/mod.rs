//! What is known of Han characters, apart from their structure.
//!
//! `variants` has the forms of one component, and `facts` the readings, meanings, stroke counts and
//! sets. A `filter` and an `order` apply those to heads. build.rs makes the tables from dicts/ with
//! the code in `tables`, and shares `layout` and `reading` with the program.

mod facts;
mod filter;
mod layout;
mod order;
mod reading;
mod variants;

pub use facts::{Counting, Gloss, NamedSet, characters_meaning, characters_read_as};
pub use filter::Condition;
pub use layout::Language;
pub use order::{Order, SortKey};
pub use variants::{are_variants, fold, radicals, variants};

#[cfg(test)]
mod tests;
