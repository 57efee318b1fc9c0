//! Sets of part ids or entry numbers.

pub mod bitmap;
mod id_set;
mod members;

pub use bitmap::WORD_BITS;
#[cfg(test)]
pub use id_set::MAX_LISTED;
pub use id_set::{IdSet, IdSetBuilder};
pub use members::Members;
