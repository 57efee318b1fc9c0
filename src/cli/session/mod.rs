//! TODO

mod bookmark;
mod draw_hint;
mod faults;
mod hints;
pub mod importing;
mod progress;
pub mod questions;
pub mod ranking;
mod searching;
mod selectors;
mod state;
pub mod statistics;

pub use bookmark::Bookmark;
pub use faults::Faults;
pub use hints::{ADVICE_ON_QUOTES, FoldingHint, PlainTextHint, has_single_quotes};
pub use progress::Progress;
pub use questions::BatchLine;
pub use ranking::{OpenDictionary, Ranking, RankingSettings};
pub use searching::{Answer, PatternSearch};
pub use selectors::{Criteria, Selectors};
pub use state::Session;
