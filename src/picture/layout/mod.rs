//! Puts the drawings of parts together, in the way that an operator says.
//!
//! Each function here takes parts that are drawn already, and gives one drawing of a character's full size.
//! `sequence`, `enclosure` and `overlap` each serve one kind of operator. `room` makes space in an
//! outer part. They all see shapes through `profile`, `grid` and `small_parts`.

mod enclosure;
mod grid;
mod overlap;
mod room;
mod sequence;
mod small_parts;

pub use enclosure::enclose;
pub use overlap::{lay_over, overlap};
pub use room::{grow_room, make_room, natural_room};
pub use sequence::{Member, Precedent, arrange};
pub use small_parts::is_dot;
