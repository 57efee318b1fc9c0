//! The options, and the reading of a command's arguments by them.

mod flags;
pub mod parse;
pub mod title;
mod usage_table;

pub use flags::{Flag, SECTIONS, Spec, Value, specs};
pub use parse::{Arguments, Given, parse};
pub use title::quoted;
pub use usage_table::{Cell, MODES, ModeColumn, ModeKind, ShapeKind, in_mode, in_shape};
