//! `--draw` and `--html`, with the fonts that are installed. Each run has to find those anew.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, BufWriter, Write};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::case::{Case, Invocation, Program};
use crate::files::{ANSWER, BUILT_IN_COPY};
use crate::inputs::Inputs;
use crate::subject::Subject;

/// The answers to these have glyphs and built pictures, in rows, columns and enclosures.
const DESCRIPTIONS: [&str; 6] = ["⿱土心", "木目心", "⿰氵胡", "⿺走鳥", "⿸广龍", "gate horse"];

const PICTURES_ON_PAGE: usize = 1000;
/// One built-in entry in so many is tried for the page. Noto CJK lacks more than enough of those.
const SAMPLE_STRIDE: usize = 50;
const SAMPLE: &str = "sample.eids";
/// The entries of the page, which no installed font has.
const UNSEEN: &str = "unseen.eids";

/// A page takes about a second, so a few rounds must do.
const ROUNDS_OF_PAGE: usize = 3;

/// There are no cases, and a message says so, if no font is installed to draw with.
pub fn against_look_up(inputs: &Inputs) -> Result<Vec<Case>> {
    if !has_han_font(&inputs.own)? {
        eprintln!("The pictures are passed over, since no CJK font is installed.");
        return Ok(Vec::new());
    }
    let mut cases = vec![drawing("--draw"), drawing("--draw=sixel"), drawing("--draw=kitty")];
    cases.extend(page(inputs)?);
    Ok(cases)
}

fn has_han_font(subject: &Subject) -> Result<bool> {
    let output = subject.command(&subject.binary).args(["-dhan", "--draw", "一"]).output()?;
    let message = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success() || message.contains("no installed font"), "--draw failed: {message}");
    Ok(output.status.success())
}

fn one_look_up() -> Invocation {
    Invocation::new(Program::Idsgrep, &["-d", "萌"])
}

fn drawing(option: &str) -> Case {
    let draw = |description| Invocation::new(Program::Idsgrep, &["--like", option, description]);
    Case::mean_of(format!("--like {option}"), DESCRIPTIONS.map(draw).into(), one_look_up())
}

/// The case's name has the page's size.
fn page(inputs: &Inputs) -> Result<Option<Case>> {
    let unseen = unseen_entries(&inputs.own)?;
    if unseen.len() < PICTURES_ON_PAGE {
        eprintln!("The page of built pictures is passed over, since the installed fonts lack too little.");
        return Ok(None);
    }
    // The entries are spread over all the blocks, so that few of them share a part.
    let spread = |place: usize| format!("{}\n", unseen[place * unseen.len() / PICTURES_ON_PAGE]);
    let entries: String = (0..PICTURES_ON_PAGE).map(spread).collect();
    for subject in [&inputs.own].into_iter().chain(&inputs.compared) {
        fs::write(subject.path(UNSEEN), &entries)?;
    }

    let command = Invocation::new(Program::Idsgrep, &["--html", "?", UNSEEN]);
    inputs.own.write_output(&command.arguments, ANSWER)?;
    let megabytes = inputs.file_size(ANSWER)? as f64 / 1e6;
    let name = format!("--html of {PICTURES_ON_PAGE} built pictures, {megabytes:.1} MB");
    Ok(Some(Case::new(name, command, one_look_up()).with_max_rounds(ROUNDS_OF_PAGE)))
}

/// The entries of a sample whose pictures have to be built.
fn unseen_entries(subject: &Subject) -> Result<Vec<String>> {
    let mut sample = BufWriter::new(File::create(subject.path(SAMPLE))?);
    for entry in BufReader::new(File::open(subject.path(BUILT_IN_COPY))?).lines().step_by(SAMPLE_STRIDE) {
        writeln!(sample, "{}", entry?)?;
    }
    sample.flush()?;

    subject.write_output(&["--draw", "--json", "?", SAMPLE], ANSWER)?;
    let mut unseen = Vec::new();
    for line in BufReader::new(File::open(subject.path(ANSWER))?).lines() {
        let record: Value = serde_json::from_str(&line?)?;
        if record["picture"]["built"] == true {
            unseen.push(record["eids"].as_str().context("a record has no entry")?.to_owned());
        }
    }
    Ok(unseen)
}
