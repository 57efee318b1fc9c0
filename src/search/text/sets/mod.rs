//! A set of characters, and the search for its members.
//!
//! A [`CharacterSet`] is a `bitmap` that is looked for in `steps`, with the vector instructions of `x86` or `neon`.

mod bitmap;
#[cfg(target_arch = "aarch64")]
mod neon;
mod set;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod steps;
#[cfg(target_arch = "x86_64")]
mod x86;

pub use set::CharacterSet;
