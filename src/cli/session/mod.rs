//! What the modes share as they run.
//!
//! `state` opens inputs, reports trouble, ends an answer and gives the exit status, for every search. `searching` and `ranking` put one
//! question to the dictionaries, `questions` reads those of a batch, and `importing` serves the modes that work on whole dictionaries.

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
mod stdin_position;
pub mod worksheet;

pub use faults::Faults;
pub use hints::{ADVICE_ON_QUOTES, FoldingHint, PlainTextHint, has_single_quotes};
pub use progress::Progress;
pub use questions::BatchLine;
pub use ranking::{OpenDictionary, Ranking, RankingSettings};
pub use searching::{Answer, PatternSearch};
pub use selectors::{Criteria, Selectors};
pub use state::Session;
pub use stdin_position::StdinPosition;
