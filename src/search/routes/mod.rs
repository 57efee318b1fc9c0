//! The ways through a source, one of which a plan chooses.
//!
//! | file | what it reads |
//! |---|---|
//! | `from_table` | the entries that the table of parts has selected, without parsing them |
//! | `candidates` | the entries that an index lets through its lambda and BDD filters |
//! | `early_hits` | the start of a text, if only a few hits are wanted |
//! | `whole_text` | all of a text that is in memory |
//! | `stream` | a text that is still arriving |
//! | `code_points` | the entries that `-U` makes up |
//!
//! All but the first parse and test each entry with a `scanner`. They all pass what they select to the
//! `emitter`, which makes each entry a hit for the sink.

mod candidates;
mod code_points;
mod early_hits;
mod emitter;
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
pub use emitter::{Emitter, FaultListener};
pub use from_table::give_from_table;
pub use parsed::{Passage, parse_first_entry};
pub use searcher::Searcher;
pub use stream::read_stream;
pub use whole_text::scan_text;
