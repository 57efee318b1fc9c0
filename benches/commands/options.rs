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
  --font FILE         a font, for the cases with -f (default: those are left out)
  --rounds N          how often to run each case (default: 15)";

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
    pub font: Option<PathBuf>,
    pub rounds: Option<usize>,
    pub filters: Vec<String>,
}

pub fn read() -> Result<Options> {
    let (mut options, mut parser) = (Options::default(), lexopt::Parser::from_env());
    while let Some(argument) = parser.next()? {
        let path = match argument {
            Long("dictionary") => &mut options.dictionary,
            Long("queries") => &mut options.queries,
            Long("descriptions") => &mut options.descriptions,
            Long("proposal") => &mut options.proposal,
            Long("compare") => &mut options.compare,
            Long("words") => &mut options.words,
            Long("edict") => &mut options.edict,
            Long("table") => &mut options.table,
            Long("font") => &mut options.font,
            Long("rounds") => {
                options.rounds = Some(parser.value()?.parse()?);
                continue;
            }
            // Cargo adds this.
            Long("bench") => continue,
            Value(word) => {
                options.filters.push(word.string()?);
                continue;
            }
            _ => bail!(USAGE),
        };
        *path = Some(std::path::absolute(parser.value()?)?);
    }
    Ok(options)
}
