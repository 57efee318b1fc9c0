//! Tries many values of a query's variables at once, with one bit for each.
//!
//! Each bit of a word is a *lane*, and stands for one way to bind the variables. There are two ways to hand
//! out the lanes, and a search uses one after the other:
//!
//! | | lanes | works on | decides | files |
//! |---|---|---|---|---|
//! | `sieve` | a part has the same ones in every entry | each distinct part once | most entries, for one variable | `lane_map`, `columns`, `sweep`, `cuts` |
//! | `entries` | handed out afresh for each entry | the entry as a tree, by the query's runner | any entry, for any query | `classes`, `unfolded` |
//!
//! Both use `tally` to count, and `jobs` for threads.
//!
//! First the predicate that is left when the variables and outer relations are dropped rules out what it can. In a sieve,
//! each of the commonest characters then has a lane to itself, so a match there is certain. Any other part is hashed to two
//! shared lanes, as in a Bloom filter, and a match in both sends the entry on to be run. If that match is inside an inner part,
//! the query is run on that part first, which decides all the entries that have it. With `-m`, the entries are solved in rounds
//! of growing size, until there are enough hits.

mod classes;
mod columns;
mod cuts;
mod entries;
mod jobs;
mod lane_map;
mod sieve;
mod sweep;
mod tally;
mod unfolded;

pub use cuts::TableCut;
pub use entries::{EntrySearch, FoundNodes};
pub use sieve::sift;
