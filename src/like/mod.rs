//! `--like`: finds the entries that are nearest to what a person saw.
//!
//! The readers in `read` turn every notation into one [`Description`]. `draw` makes a few `figure`s
//! of that, each opened down to strokes by the built-in `splits`. A dictionary is searched as a
//! [`CandidatePool`]: its `profile` and its table of parts give the `votes` for a `shortlist`, and `score` prices each entry
//! on that by the `costs`, from how `align` pairs its parts with the figure's and what `placement`
//! says of their places. `differences` puts the result into words.

mod align;
mod costs;
mod description;
mod differences;
mod draw;
mod figure;
mod placement;
mod pool;
mod rank;
mod read;
mod score;
mod shortlist;
mod splits;
mod subtract;
mod votes;

pub use costs::{CLOSE, Cost};
pub use description::Description;
pub use pool::CandidatePool;
pub use rank::{RankedEntry, Ranker};
pub use read::read;
pub use splits::Splits;

#[cfg(test)]
mod tests;
