//! IDS tables: CJKVI's, CHISE's, BabelStone's, people's own, and the built-in data.
//!
//! An IDS, or ideographic description sequence, spells a character's structure, as `⿰日月` does for 明.
//! A *row* of a table gives a character and one or more IDSes, which are called its *forms*. A form
//! may have a *tag*, which lists the regions that write the character so:
//!
//! ```text
//! U+660E,明,⿰日月
//! U+76DF,盟,⿱明皿[GTJK]
//! ```
//!
//! A [`IdsTable`] gathers the rows of any number of files, and then writes them as EIDS with their
//! components spelt out. The second row above becomes `【盟】⿱<明>⿰日月皿`.
//!
//! No two sources agree on separators, columns or notation, so a file is read in steps:
//!
//! - `columns` works out what each column holds, and `cells` splits the file into rows and cells.
//! - `row` reads a row's forms, and their tags with `region`.
//! - `read` runs these steps and puts the rows in the `store`, from which `expand` writes them.
//!
//! `proposal` has what is special about a table of characters that may be new.

mod cells;
mod columns;
mod expand;
mod fault;
mod proposal;
mod read;
mod region;
mod row;
mod store;

pub use cells::fields::split_at as split_record;
pub use cells::{SEPARATORS, Separator, code_point, is_comment, is_serial, records, unwrap_ids};
pub use columns::{ColumnLabel, LineKind, TableSource, starts_with_form};
pub use expand::EntrySource;
pub use fault::RowFault;
pub use proposal::{ProposedRow, Speller, Spelling, SpeltToken, is_formula};
pub use read::NO_FORMS;
pub use region::{Region, RegionTag};
pub use store::IdsTable;
