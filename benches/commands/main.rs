//! Times whole commands against baselines. docs/performance.md has the method.
//!
//! `inputs` makes or finds the files, `cases` lists what to time, and `timing` runs it.

mod cases;
mod inputs;
mod timing;

use std::path::PathBuf;

use anyhow::{Result, bail};
use lexopt::prelude::*;

const USAGE: &str = "usage: cargo bench -- [OPTIONS] [WORD...]

Runs the cases whose group or name has one of the words, or all of them.
  --dictionary FILE   EIDS to search (default: the built-in data)
  --queries FILE      lines of KIND<TAB>PATTERN (default: made from the dictionary)
  --compare BINARY    another idsgrep or IDSgrep, to time beside this one
  --words FILE        EIDS of a word list, for the regex case (default: made up)
  --edict FILE        EDICT, for the import case (default: made up)
  --table FILE        an IDS table, for the import case (default: dicts/ids.txt)
  --font FILE         a font, for the -U case (default: that case is left out)
  --rounds N          how often to run each case (default: 15)";

#[derive(Default)]
pub struct Options {
    dictionary: Option<PathBuf>,
    queries: Option<PathBuf>,
    compare: Option<PathBuf>,
    words: Option<PathBuf>,
    edict: Option<PathBuf>,
    table: Option<PathBuf>,
    font: Option<PathBuf>,
    rounds: Option<usize>,
    filters: Vec<String>,
}

fn options() -> Result<Options> {
    let (mut options, mut parser) = (Options::default(), lexopt::Parser::from_env());
    while let Some(argument) = parser.next()? {
        let path = match argument {
            Long("dictionary") => &mut options.dictionary,
            Long("queries") => &mut options.queries,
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

fn main() -> Result<()> {
    let options = options()?;
    let inputs = inputs::Inputs::prepare(&options)?;
    let rounds = options.rounds.unwrap_or(15).max(1);
    let compared = if options.compare.is_some() { "  compared" } else { "" };
    println!("{}\n\n      ms    ratio  peak MB{compared}", inputs.describe()?);
    for group in cases::groups(&inputs)? {
        let is_wanted = |name: &str| {
            options.filters.is_empty()
                || options.filters.iter().any(|word| name.contains(word) || group.title.contains(word))
        };
        let cases: Vec<_> = group.cases.iter().filter(|case| is_wanted(&case.name)).collect();
        if !cases.is_empty() {
            println!("{}", group.title);
        }
        for case in cases {
            let figures = timing::measure(case, rounds, &inputs)?;
            let peak = figures.peak_bytes.map_or("-".into(), |bytes| format!("{:.1}", bytes as f64 / 1e6));
            let compared = match (&options.compare, figures.compared_ratio) {
                (None, _) => String::new(),
                (Some(_), ratio) => {
                    format!("{:>10}", ratio.map_or("-".into(), |ratio| format!("{ratio:.2}")))
                }
            };
            println!(
                "{:8.2} {:8.2} {peak:>8}{compared}  {}",
                figures.seconds * 1e3,
                figures.ratio,
                case.name
            );
        }
    }
    Ok(())
}
