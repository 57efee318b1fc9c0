//! The table of parts: each distinct subtree of a dictionary, stored once.
//!
//! The entries `⿰木日` and `⿱日⿰木日` make five parts. First come the *inner* parts, which are the
//! children of others: 木, 日, and the `⿰木日` inside the second entry. Then comes a *root* for each
//! entry. A part names its children by their ids, and *links* lead from each child up to its parents.
//!
//! | job | files |
//! |---|---|
//! | the format | `row`, `link`, `buckets`, `strings` |
//! | making a table from a text | `build` |
//! | reading one part at a time | `table`, `part`, `numbered_nodes`, `subtree`, `checker` |
//! | finding whole sets of parts | `lookup`, `relatives` |
//! | writing parts as EIDS | `spelling`, `texts` |

mod buckets;
mod build;
mod checker;
mod link;
mod lookup;
mod numbered_nodes;
mod part;
mod relatives;
mod row;
mod spelling;
mod strings;
mod subtree;
mod table;
mod texts;

pub use build::{Interner, MIN_COMMON_OCCURRENCES, build_sections};
pub use checker::PartChecker;
pub use link::LinkFilter;
pub use numbered_nodes::NodeNumber;
pub use part::Part;
pub use row::{OperatorId, PartId, Row};
pub use spelling::{LinePieces, LineSpeller, Speller, spell_inner_parts};
pub use subtree::Subtree;
pub use table::Parts;
pub use texts::PartTexts;

#[cfg(test)]
mod tests;
