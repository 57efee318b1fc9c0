//! Works out how far an entry is from a description.
//!
//! `align` pairs their parts. The `scorer` prices the inexact pairs, the parts left over and the `placement` of the pairs, and
//! `differences` puts that into words. An entry is spared all this if its `lower_bound` shows that it is too far.

mod align;
mod differences;
mod equivalence;
mod forms;
mod lower_bound;
mod placement;
mod scorer;

pub use align::{Alignment, Fragments, NodeStatus};
pub use differences::Comparison;
pub use equivalence::is_equivalent;
pub use lower_bound::{DistanceLowerBound, EntryLowerBound};
pub use placement::{ListOrder, misplacement};
pub use scorer::{Score, Scorer};
