//! TODO

mod columns;
mod frame;
mod lines;
mod listing;
mod sort;
mod summary;

pub use columns::Aligned;
pub use frame::{Frame, Framing, Outlet};
pub use lines::{Groups, LinePrinter, LineStyle};
pub use listing::Listing;
pub use sort::Sorted;
pub use summary::Summariser;
