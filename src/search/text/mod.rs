//! `-t`: finds the lines of running text that have one of some characters.
//!
//! The characters are a [`CharacterSet`], which is a `bitmap` that is looked for in `steps`, with the vector
//! instructions of `x86` or `neon`. `blocks` takes a text a `window` of whole lines at a time and finds the lines that
//! match, on several threads if it is large. The `selection` applies grep's rules to those, and
//! gives each line to a [`LineSink`].

mod bitmap;
mod blocks;
mod line;
#[cfg(target_arch = "aarch64")]
mod neon;
mod selection;
mod set;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod steps;
mod window;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use blocks::search;
pub use line::{BinaryFiles, Line, LineOptions, LineSink, Totals};
pub use set::CharacterSet;

#[cfg(test)]
mod tests;
