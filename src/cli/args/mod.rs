//! The `options`, each declared once as a `spec`, and the reading of a command's arguments by them.

mod options;
mod parse;
mod spec;
mod title;

pub use options::{Flag, SECTIONS, SHELLS};
pub use parse::{Arguments, Given, parse};
pub use spec::{Effect, ModeKind, ShapeKind, Spec, Value};
pub use title::{quoted, title_of};
