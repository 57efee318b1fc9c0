//! TODO

mod align;
mod differences;
mod equivalence;
mod floor;
mod forms;
mod part_floor;
mod placement;
mod scorer;

pub use align::{Alignment, Fragments, NodeStatus};
pub use differences::Comparison;
pub use equivalence::is_equivalent;
pub use floor::{DistanceFloor, EntryFloor};
pub use placement::{ListOrder, misplacement};
pub use scorer::{Score, Scorer};
