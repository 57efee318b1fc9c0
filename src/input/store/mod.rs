//! A dictionary in memory, whether it is `builtin` or `loaded` from a file, and the reading of entries through its index.

pub mod builtin;
mod entry_reader;
mod indexed;
mod indexed_entry;
mod loaded;
mod origin;
pub use builtin::built_in_index;
pub use entry_reader::read_entries;
pub use indexed::{DamagedIndex, IndexedText};
pub use indexed_entry::{EntryBlock, EntryPlace, EntryRequest, IndexedEntries, Written};
pub use loaded::{IndexState, Loaded};
pub use origin::{Origin, Origins};
