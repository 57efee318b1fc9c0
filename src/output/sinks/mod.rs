//! The printers, and the stages that their results go through.
//!
//! `listing` prints something for each hit, `summary` prints counts and names, and `lines` prints running text. `sort` holds
//! results back for `--sort`, with a `tally` if it goes by count, and `columns` does so to align `--info` on a terminal. The `frame` puts separators
//! between the results, and counts them for `--top`.

mod columns;
mod frame;
mod lines;
mod listing;
mod sort;
mod summary;
mod tally;

pub use columns::Aligned;
pub use frame::{Frame, Framing, Outlet};
pub use lines::{Groups, LinePrinter, LineStyle};
pub use listing::Listing;
pub use sort::Sorted;
pub use summary::Summariser;
pub use tally::Tally;
