//! Lines of running text, as grep prints them. The `printer` writes them, in the colours of a `palette`.

mod palette;
mod printer;

pub use palette::Palette;
pub use printer::{Groups, LinePrinter, LineStyle};
