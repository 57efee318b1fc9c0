//! Writes trees as EIDS. `cook` writes a whole tree in some `style`, from the `tokens` of its nodes.

mod cook;
mod cook_cache;
mod style;
mod tokens;

pub use cook::{Cook, Level, Observer, cooked};
pub use style::{Cooking, Style};
pub use tokens::{push_char, push_head, push_leaf, push_nullary, push_utf8};
