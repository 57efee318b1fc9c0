//! Sets of part ids or entry numbers.

mod id_set;
mod members;

#[cfg(test)]
pub use id_set::MAX_LISTED;
pub use id_set::{IdSet, IdSetBuilder};
pub use members::Members;
