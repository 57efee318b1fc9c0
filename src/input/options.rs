//! How to read inputs, where the user has said.

use std::path::PathBuf;

use super::encoding::Coding;
use super::format::Format;
use super::io::{Holding, ProblemListener};
use crate::model::ids_table::Region;

#[derive(Clone, Debug)]
pub struct ReadOptions {
    /// The format of the named files. With `None`, each file's is detected.
    pub format: Option<Format>,
    /// The encoding of the named files. With `None`, each file's is worked out.
    pub encoding: Option<Coding>,
    pub holding: Holding,
    /// The search may stop early and needs no line numbers, so a word list is converted as it is read.
    pub may_stop_early: bool,
    /// The region whose forms to keep, in a table that has several forms of a character.
    pub region: Option<Region>,
    /// The dictionary that splits the characters of a word list, in place of the built-in one.
    pub decompose_with: Option<PathBuf>,
    /// Running text is read as it is, even if it is an archive or a PDF.
    pub takes_all_as_text: bool,
    /// A binary file in a folder is no running text.
    pub passes_over_binary: bool,
    pub on_problem: ProblemListener,
}

impl Default for ReadOptions {
    fn default() -> Self {
        ReadOptions {
            format: None,
            encoding: None,
            holding: Holding::Mapped,
            may_stop_early: false,
            region: None,
            decompose_with: None,
            takes_all_as_text: false,
            passes_over_binary: false,
            on_problem: |_| {},
        }
    }
}

impl ReadOptions {
    /// The options for the dictionary of `--decompose-with`. The user's format and encoding
    /// describe the other inputs, and not that one.
    pub fn for_decompositions(&self) -> ReadOptions {
        ReadOptions { region: self.region, on_problem: self.on_problem, ..ReadOptions::default() }
    }
}
