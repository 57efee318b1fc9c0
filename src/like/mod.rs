//! `--like`: finds the entries that are nearest to what a person saw.
//!
//! A description such as `⿱土心` goes through five steps.
//!
//! 1. **Read.** `read` turns every notation into one [`Description`]. A sentence has several readings, and
//!    `choose` keeps those that fit some character best.
//! 2. **Expand.** `expand` opens the description's parts down to strokes, as the built-in [`Splits`]
//!    split them. The result is a few `StrokeTree`s, since a step can often be taken in several ways.
//! 3. **Shortlist.** A dictionary is searched as a [`CandidatePool`]. Every entry of it gets `votes` for the
//!    described parts that it has, and the `shortlist` is those with the most. 志 gets votes for 心.
//! 4. **Align.** Each entry on the shortlist is opened into a stroke tree too, and `align` pairs its parts
//!    with the described ones: 心 with 心, and 士 with its look-alike 土. An entry is spared that if its `floor`
//!    shows that it is too far to be a result.
//! 5. **Score.** `score` prices the inexact pairs, the parts left over and the `placement` of the pairs, by
//!    the table in `costs`. The sum is the entry's distance.
//!
//! The [`Ranker`] runs steps 2 to 5, and has `differences` put each result into words: "has 士 for 土".
//!
//! Three terms are used throughout. A *form* is one character, such as 氵. A *class* is all the positional
//! forms of one part, such as 水, 氵 and 氺. A *split* is one way to divide a character into parts.

mod align;
mod best;
mod bounds;
mod chains;
mod choose;
mod costs;
mod describe_entry;
mod described_tree;
mod description;
mod differences;
mod entry_set;
mod equivalence;
mod exact;
mod exact_finder;
mod expand;
mod facts;
mod floor;
mod forms;
mod leaf_index;
mod memo;
mod omissions;
mod operand;
mod part_floor;
mod part_key;
mod placement;
mod pool;
mod preference;
mod rank;
mod read;
mod score;
mod set_cache;
mod shortlist;
mod sides;
mod spell;
mod splits;
mod stroke_tree;
mod subtract;
mod vote_terms;
mod votes;

pub use costs::{CLOSE, Cost, PROBABLY_WRONG};
pub use description::{Description, Question};
pub use exact_finder::{ExactFinder, ExactMatch};
pub use pool::CandidatePool;
pub use rank::{RankedEntry, Ranker, longest_shortlist};
pub use read::{
    MAX_CHARACTERS, NOTE_END_TAG, NOTE_START_TAG, NoteBody, NoteCode, read as read_formal, read_question,
};
pub use spell::spell;
pub use splits::Splits;

#[cfg(test)]
mod tests;
