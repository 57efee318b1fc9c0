//! The benchmark's own arguments.

use std::path::PathBuf;

use anyhow::{Result, bail};
use lexopt::prelude::*;

const USAGE: &str = "usage: cargo bench -- [OPTIONS] [WORD...]

Runs the cases whose group or name has one of the words, or all of them.
  --dictionary FILE   EIDS to search (default: the built-in data)
  --queries FILE      lines of KIND<TAB>PATTERN (default: made from the dictionary)
  --descriptions FILE lines that end in a description (default: made from the built-in data)
  --proposal FILE     a table for --duplicates (default: those descriptions)
  --compare BINARY    another idsgrep or IDSgrep, to time beside this one
  --words FILE        EIDS of a word list, for the regex case (default: made up)
  --edict FILE        EDICT, for the import case (default: made up)
  --table FILE        an IDS table, for the import case (default: dicts/ids.txt)
  --library FOLDER    texts in Shift_JIS, which are copied to make 10,000 (default: made up)
  --images FOLDER     pictures that --image can read (default: made up)
  --font FILE         a font, for the cases with -f (default: those are left out)
  --rounds N          how often to run each case (default: 15)";

/// More rounds give steadier medians, and take longer.
const DEFAULT_ROUNDS: usize = 15;

/// The arguments, which [`USAGE`] describes.
#[derive(Default)]
pub struct Options {
    pub dictionary: Option<PathBuf>,
    pub queries: Option<PathBuf>,
    pub descriptions: Option<PathBuf>,
    pub proposal: Option<PathBuf>,
    pub compare: Option<PathBuf>,
    pub words: Option<PathBuf>,
    pub edict: Option<PathBuf>,
    pub table: Option<PathBuf>,
    pub library: Option<PathBuf>,
    pub images: Option<PathBuf>,
    pub font: Option<PathBuf>,
    rounds: Option<usize>,
    /// The words that choose which cases to run.
    filters: Vec<String>,
}

impl Options {
    pub fn rounds(&self) -> usize {
        self.rounds.unwrap_or(DEFAULT_ROUNDS).max(1)
    }

    /// Whether a case is to be run.
    pub fn selects(&self, group_title: &str, case_name: &str) -> bool {
        if self.filters.is_empty() {
            return true;
        }
        self.filters.iter().any(|word| case_name.contains(word) || group_title.contains(word))
    }
}

pub fn read() -> Result<Options> {
    let mut options = Options::default();
    let mut parser = lexopt::Parser::from_env();
    while let Some(argument) = parser.next()? {
        match argument {
            Long("dictionary") => options.dictionary = Some(read_path(&mut parser)?),
            Long("queries") => options.queries = Some(read_path(&mut parser)?),
            Long("descriptions") => options.descriptions = Some(read_path(&mut parser)?),
            Long("proposal") => options.proposal = Some(read_path(&mut parser)?),
            Long("compare") => options.compare = Some(read_path(&mut parser)?),
            Long("words") => options.words = Some(read_path(&mut parser)?),
            Long("edict") => options.edict = Some(read_path(&mut parser)?),
            Long("table") => options.table = Some(read_path(&mut parser)?),
            Long("library") => options.library = Some(read_path(&mut parser)?),
            Long("images") => options.images = Some(read_path(&mut parser)?),
            Long("font") => options.font = Some(read_path(&mut parser)?),
            Long("rounds") => options.rounds = Some(parser.value()?.parse()?),
            // Cargo adds this.
            Long("bench") => {}
            Value(word) => options.filters.push(word.string()?),
            _ => bail!(USAGE),
        }
    }
    Ok(options)
}

/// Reads an option's value as an absolute path, since the commands run in another folder.
fn read_path(parser: &mut lexopt::Parser) -> Result<PathBuf> {
    Ok(std::path::absolute(parser.value()?)?)
}
