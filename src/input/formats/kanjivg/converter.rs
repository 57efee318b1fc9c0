//! Converts KanjiVG's files to EIDS, and knows them by their names.

use std::ffi::OsStr;
use std::path::Path;

use anyhow::Result;
use foldhash::HashSet;

use super::join::join_pieces;
use super::layout::push_entry;
use super::xml::read_characters;
use crate::support::system::file_names;

/// KanjiVG names a file by its character's code point, padded to this many hexadecimal digits.
const FILE_NAME_DIGITS: usize = 5;

/// Whether the file is named as KanjiVG names its own: `05712.svg`, or `05712-Kaisho.svg` for a variant.
pub fn is_kanjivg_file(path: &Path) -> bool {
    if !file_names::has_suffix(path.as_os_str(), ".svg") {
        return false;
    }
    let Some(stem) = path.file_stem().and_then(OsStr::to_str) else {
        return false;
    };

    let code = stem.split('-').next().unwrap_or_default();
    code.len() == FILE_NAME_DIGITS && code.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// Converts any number of KanjiVG files, and writes each distinct entry once.
#[derive(Debug, Default)]
pub struct KanjiVgConverter {
    /// The entries so far. Most variant drawings have the structure of their character, and add no entry.
    written: HashSet<Vec<u8>>,
}

impl KanjiVgConverter {
    /// Appends one file's entries to `out`, one a line, and tells `on_entry` the source line of each.
    /// Returns warnings, each with the number of its line.
    pub fn convert(
        &mut self,
        text: &str,
        out: &mut Vec<u8>,
        mut on_entry: impl FnMut(u64),
    ) -> Result<Vec<(u64, String)>> {
        read_characters(text, |mut character, line| {
            join_pieces(&mut character);
            let mut entry = Vec::new();
            push_entry(&character, &mut entry);

            if !self.written.contains(&entry) {
                out.extend_from_slice(&entry);
                self.written.insert(entry);
                on_entry(line);
            }
        })
    }
}
