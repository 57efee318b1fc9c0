//! The cases of `--resolve`, and their texts.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};

use anyhow::Result;

use crate::case::{Case, Invocation, Program, Stdin};
use crate::files::LONG_TEXT;
use crate::subject::Subject;

/// The long text with a description every [`BYTES_PER_DESCRIPTION`], from a short list and from a long one.
const FEW_DESCRIPTIONS: &str = "edition-few.txt";
const MANY_DESCRIPTIONS: &str = "edition-many.txt";
const BYTES_PER_DESCRIPTION: usize = 10_000;
/// The length of the short list.
const FEW: usize = 100;

/// Each is a file's name, and what that file repeats on its one line.
const FLOODS: [(&str, &str); 4] = [
    ("brackets.txt", "["),
    ("unclosed-notes.txt", "※［＃"),
    ("unclosed-formula.txt", "[金*"),
    ("endless-ids.txt", "⿰木"),
];
const FLOOD_BYTES: usize = 1_000_000;

pub fn cases() -> Vec<Case> {
    let mut cases = vec![
        against_cat("100 MB with no description", LONG_TEXT),
        against_cat("100 MB, a description every 10 KB, 100 different", FEW_DESCRIPTIONS),
        against_cat("100 MB, a description every 10 KB, 1,000 different", MANY_DESCRIPTIONS),
    ];

    let gigabyte = Stdin::Pipe { file: MANY_DESCRIPTIONS, times: 10 };
    let piped = Invocation::new(Program::Idsgrep, &["--resolve"]).with_stdin(gigabyte.clone());
    let cat = Invocation::new(Program::Cat, &[]).with_stdin(gigabyte);
    cases.push(Case::new("a 1 GB pipe", piped, cat).with_max_rounds(1));

    for (file, unit) in FLOODS {
        cases.push(against_cat(&format!("1 MB of {unit}"), file));
    }
    cases
}

fn against_cat(name: &str, file: &str) -> Case {
    let resolve = Invocation::new(Program::Idsgrep, &["--resolve", file]);
    Case::new(name, resolve, Invocation::new(Program::Cat, &[file]))
}

/// The long text must have been written.
pub fn write_texts(subject: &Subject, descriptions: &[String]) -> Result<()> {
    let few: Vec<String> = descriptions.iter().step_by(descriptions.len() / FEW).cloned().collect();
    write_edition(subject, FEW_DESCRIPTIONS, &few)?;
    write_edition(subject, MANY_DESCRIPTIONS, descriptions)?;
    for (file, unit) in FLOODS {
        fs::write(subject.path(file), unit.repeat(FLOOD_BYTES / unit.len()))?;
    }
    Ok(())
}

/// Copies the long text, and ends a line with the next description whenever one is due.
fn write_edition(subject: &Subject, name: &str, descriptions: &[String]) -> Result<()> {
    let mut edition = BufWriter::new(File::create(subject.path(name))?);
    let mut descriptions = descriptions.iter().cycle();
    let mut bytes_since_description = 0;
    for line in BufReader::new(File::open(subject.path(LONG_TEXT))?).lines() {
        let line = line?;
        edition.write_all(line.as_bytes())?;
        bytes_since_description += line.len() + 1;
        if bytes_since_description >= BYTES_PER_DESCRIPTION
            && let Some(description) = descriptions.next()
        {
            edition.write_all(as_in_a_text(description).as_bytes())?;
            bytes_since_description -= BYTES_PER_DESCRIPTION;
        }
        edition.write_all(b"\n")?;
    }
    Ok(edition.flush()?)
}

/// A list of Aozora Bunko's descriptions lacks the notes around them.
fn as_in_a_text(description: &str) -> String {
    if description.starts_with('「') {
        format!("※［＃{description}、12-3］")
    } else {
        description.to_owned()
    }
}
