//! Tries many values of a query's variables at once, with one bit for each.
//!
//! Where the evaluator has a flag for a node, this has a word of flags. Each bit is a *lane*, as in SIMD,
//! and stands for one way to bind the variables. So `$x left of $x` is one AND at each row: of the lanes
//! of the parts in its left child, and those of the parts in its right.
//!
//! There are two ways to hand out the lanes, and a search uses one after the other:
//!
//! | | lanes | works on | decides | files |
//! |---|---|---|---|---|
//! | `sieve` | a part has the same ones in every entry | each distinct part once | most entries, for one variable | `lane_map`, `columns`, `sweep` |
//! | `entries` | handed out afresh for each entry | the entry as a tree | any entry, for any query | `classes`, `bindings`, `unfolded`, `passes`, `runner` |
//!
//! Both use `branches` to know how a child lies in its parent, `tally` to count, `cuts` to match sequences,
//! and `jobs` for threads. `word` has the word of flags itself.

mod bindings;
mod branches;
mod classes;
mod columns;
mod cuts;
mod entries;
mod jobs;
mod lane_map;
mod passes;
mod runner;
mod sieve;
mod sweep;
mod tally;
mod unfolded;
mod word;

pub use cuts::CutRunner;
pub use entries::{EntrySearch, FoundNodes};
pub use sieve::sift;
