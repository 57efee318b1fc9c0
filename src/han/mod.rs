//! What is known of Han characters, apart from their structure.
//!
//! `variants` has the forms of one component, and `facts` the readings, meanings, stroke counts and
//! sets. `resemblance` and `names` are for descriptions. A `filter` and an `order` apply those to heads. the build script makes the tables from dicts/ with
//! the code in `tables`, and shares `layout` and `reading` with the program.

mod facts;
mod filter;
mod names;
mod order;
mod resemblance;
mod variants;

pub use crate::han_layout::Language;
pub use crate::side_forms::respelling;
pub use facts::{Counting, Gloss, NamedSet, characters_meaning, characters_read_as, commonness};
pub use filter::Condition;
pub use names::{everyday_names, name_starting, parts_called, parts_shaped_like, radical_called};
pub use order::{Order, SortKey};
pub use resemblance::{Resemblance, class_of, forms_of, look_alikes, shifts_shape};
pub use variants::{are_variants, fold, radicals, variants};

#[cfg(test)]
mod tests;
