//! Bytes in: from a file, a pipe or the binary itself to a dictionary or a text that can be searched.
//!
//! | step | where |
//! |---|---|
//! | find the files, for `-d` and `-r` | `folder`, `walk` |
//! | map an [`Input`] or open it as a stream | `source`, by way of `io` |
//! | take off gzip and other encodings | `encoding` |
//! | tell its [`Format`] | `identify` |
//! | turn another format into EIDS | `import`, by way of `formats` |
//! | keep it in memory with its index, as a [`Dictionary`] | `open`, `store` |
//!
//! `running_text` opens a text in place of a dictionary, or an `archive` of texts. `decisions` reads the sheet of `--replacements`.
//! `install` writes to the folder where `-d` looks. Nothing here prints. What is wrong in an input comes back as an
//! error or a [`Problem`].

mod archive;
mod decisions;
mod encoding;
pub mod folder;
pub mod format;
mod formats;
mod identify;
mod import;
mod install;
mod io;
mod open;
mod options;
mod proposal;
mod running_text;
mod source;
mod store;
mod walk;

pub use archive::Archive;
pub use decisions::read_decisions;
pub use encoding::{Coding, DoubleByte, ENCODING_ADVICE, NotUtf8, is_gzip, is_plain, parse_encoding};
pub use formats::{Decompositions, Inspector};
pub use import::{Imported, Importer};
pub use install::{Destination, InstallStep};
pub use io::{Bytes, Holding, PROBLEMS_SHOWN, Problem, Severity, Stream, expand_wildcards, read_some};
pub use open::{Dictionary, built_in_dictionary, open, open_for_indexing};
pub use options::ReadOptions;
pub use proposal::open_proposal;
pub use running_text::{
    EncodedText, RunningText, TextOrArchive, member_as_input, members_as_inputs, open_text,
};
pub use source::{FoundBy, Input, Unreadable};
pub use store::{
    DamagedIndex, EntryBlock, EntryPlace, EntryRequest, IndexState, IndexedEntries, IndexedText, Loaded,
    Origin, Origins, Written, built_in_index, read_entries,
};
pub use walk::{FileChoice, GlobRule, Wanted};
