//! Bytes in: from a file, a pipe or the binary itself to EIDS that can be searched.
//!
//! An [`Input`] names a source, and `input` maps it or opens it as a `stream`. `unpack` takes off
//! gzip and other encodings, which `charset` tells apart, and `identify` tells the [`Format`]. An [`Importer`] turns the other
//! formats into EIDS, through `table`, `kanjivg` and `words`. [`open`] does all this and finds the
//! index, and gives a [`Dictionary`].
//!
//! `folder` is where `-d` looks, `install` writes there, and `walk` finds the files for `-r`.
//! Nothing here prints. What is wrong in an input comes back as an error or a [`Problem`].

mod builtin;
mod bytes;
mod charset;
mod check;
mod cp950;
mod decode;
mod detect;
mod encoding;
mod entry_reader;
pub mod folder;
mod glob;
mod gunzip;
mod identify;
mod import;
mod indexed;
mod indexed_entry;
mod input;
mod install;
mod json_lines;
mod kanjivg;
mod loaded;
mod lost_characters;
mod open;
mod options;
mod origin;
mod prefetch;
mod problem;
mod proposal;
mod sniff;
mod stamping;
mod stream;
#[cfg(unix)]
mod truncation;
mod unpack;
mod walk;
mod wildcards;
mod word_stream;
mod words;
mod workbook;

pub use crate::table::{ProposedRow, Region, Spelling, SpeltToken, code_point, entity_name, unwrap_ids};
pub use builtin::index as built_in_index;
pub use bytes::{Bytes, Holding};
pub use charset::EVIDENCE_BYTES;
pub use check::Inspector;
pub use decode::{ENCODING_ADVICE, NotUtf8};
pub use detect::Format;
pub use encoding::{Coding, parse_encoding};
pub use entry_reader::read_entries;
pub use import::{Imported, Importer};
pub use indexed::{DamagedIndex, IndexedText};
pub use indexed_entry::{EntryBlock, EntryPlace, EntryRequest, IndexedEntries, Written};
pub use input::{Input, Opened, Unreadable};
pub use install::{Destination, InstallStep};
pub use loaded::{IndexState, Loaded};
pub use open::{Dictionary, RunningText, open, open_for_indexing, open_text};
pub use options::ReadOptions;
pub use origin::{Origin, Origins};
pub use prefetch::prefetch_each;
pub use problem::{PROBLEMS_SHOWN, Problem, Severity};
pub use proposal::open_proposal;
pub use stream::{Stream, read_some};
pub use unpack::is_plain;
pub use walk::{FileChoice, GlobRule, Wanted};
pub use wildcards::expand_wildcards;
