//! Bytes in: from a file, a pipe or the binary itself to EIDS that can be searched.
//!
//! An [`Input`] names a source. `input` maps or streams it, `decode` takes off gzip and other
//! encodings, and `detect` tells its [`Format`]. An [`Importer`] turns the formats other than EIDS
//! into it, through `table`, `kanjivg` and `words`. [`open`] does all this and finds the index, and
//! gives a [`Dictionary`]. `folder` is where `-d` looks, and `install` writes there.

mod builtin;
mod bytes;
mod check;
mod decode;
mod detect;
pub mod folder;
mod gunzip;
mod import;
mod input;
mod install;
mod json_lines;
mod kanjivg;
mod loaded;
mod open;
mod origin;
#[cfg(unix)]
mod truncation;
mod walk;
mod word_stream;
mod words;

pub use crate::table::{Region, code_point, entity_name, unwrap_ids};
pub use builtin::index as built_in_index;
pub use bytes::{Bytes, Holding};
pub use check::{Inspector, Severity};
pub use decode::{Coding, NotUtf8, decode, is_plain, parse_encoding, read_some};
pub use detect::{Format, TELLING_INVALID_BYTES};
pub use import::{Imported, Importer, Problem, Weight};
pub use input::{Input, Opened, Unreadable};
pub use install::{Destination, Step};
pub use loaded::{IndexState, Loaded};
pub use open::{Dictionary, index_path, open, open_text};
pub use origin::{Origin, Origins};
pub use walk::FileChoice;

use std::path::PathBuf;

/// How to read inputs, where the user says.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    pub encoding: Option<Coding>,
    pub holding: Holding,
    /// The search may stop early, and needs no line numbers.
    pub may_stop_early: bool,
    pub region: Option<Region>,
    pub decompose_with: Option<PathBuf>,
}
