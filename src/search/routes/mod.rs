//! TODO

mod candidates;
mod code_points;
mod early_hits;
mod feed;
mod from_table;
mod needle_lines;
mod parsed;
mod presort;
mod scanner;
mod searcher;
mod stream;
mod whole_text;

pub use candidates::{Candidates, test_candidates};
pub use code_points::{CodePoints, test_code_points};
pub use early_hits::give_early_hits;
pub use feed::{FaultListener, Feed};
pub use from_table::give_from_table;
pub use parsed::{Passage, parse_first_entry};
pub use searcher::Searcher;
pub use stream::read_stream;
pub use whole_text::scan_text;
