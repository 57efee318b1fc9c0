//! Stand-ins for the word list, the descriptions and the proposal, when no real ones are given.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::Path;

use anyhow::{Result, ensure};

use crate::files::{DESCRIPTIONS, EDICT, HEADS, QUESTIONS};
use crate::subject::Subject;

/// About as many words as EDICT has.
const WORD_COUNT: usize = 267_000;
/// One word in so many has the gloss that the regex cases look for.
const WORDS_PER_MATCH: usize = 10_000;
/// A word's two characters step through the heads by these primes, so that they vary apart.
const FIRST_HEAD_STEP: usize = 7;
const SECOND_HEAD_STEP: usize = 7919;

const DESCRIPTION_COUNT: usize = 1000;
/// One made-up description in so many gets a wrong part, so that not all have an exact answer.
const DESCRIPTIONS_PER_MISTAKE: usize = 8;
const WRONG_PART: char = '又';

/// Writes a word list whose lines are as many and as long as EDICT's.
pub fn write_edict(subject: &Subject) -> Result<()> {
    let heads = fs::read_to_string(subject.path(HEADS))?;
    let heads: Vec<&str> = heads.lines().collect();

    let mut file = BufWriter::new(File::create(subject.path(EDICT))?);
    for number in 0..WORD_COUNT {
        let first = heads[number * FIRST_HEAD_STEP % heads.len()];
        let second = heads[number * SECOND_HEAD_STEP % heads.len()];
        let adjective = if number.is_multiple_of(WORDS_PER_MATCH) { "femoral" } else { "ordinary" };
        writeln!(
            file,
            "{first}{second}る [かきくける] /(n) {adjective} meaning number {number}/another sense/"
        )?;
    }
    Ok(file.flush()?)
}

/// Descriptions made from built-in forms, some of them with a wrong last part.
pub fn descriptions(subject: &Subject) -> Result<Vec<String>> {
    subject.write_output(&["-dhan", "--ids", "--set=big5", "?"], DESCRIPTIONS)?;
    let mut descriptions = sample_descriptions(&subject.path(DESCRIPTIONS))?;

    for description in descriptions.iter_mut().step_by(DESCRIPTIONS_PER_MISTAKE) {
        // A last part in braces is more than one character long, so it is left alone.
        if !description.is_empty() && !description.ends_with('}') {
            description.pop();
            description.push(WRONG_PART);
        }
    }
    Ok(descriptions)
}

/// Takes [`DESCRIPTION_COUNT`] descriptions, evenly spread, from the last column of a file.
pub fn sample_descriptions(path: &Path) -> Result<Vec<String>> {
    let text = fs::read_to_string(path)?;
    let all: Vec<&str> = text.lines().filter_map(|line| line.rsplit('\t').next()).collect();
    ensure!(!all.is_empty(), "there are no descriptions");

    let pick = |number: usize| all[number * all.len() / DESCRIPTION_COUNT].to_owned();
    Ok((0..DESCRIPTION_COUNT).map(pick).collect())
}

/// Forms that are like no character and no other form, as those of a sound proposal are.
pub fn new_forms() -> Vec<String> {
    let mut forms = Vec::new();
    for left in "鼎龜鹵齒鼠麥黽鬼骨革".chars() {
        for top in "雨竹髟鹿麻鼓黑魚馬食".chars() {
            for bottom in "皿巾虫衣瓦缶豆貝車酉".chars() {
                forms.push(format!("⿰{left}⿱{top}{bottom}"));
            }
        }
    }
    forms
}

/// Writes questions about characters that have two parts side by side, in each language in turn.
pub fn write_questions(subject: &Subject) -> Result<()> {
    subject.write_output(&["-dhan", "--ids", "--set=big5", "⿰??"], QUESTIONS)?;
    let mut questions = String::new();
    for (number, ids) in sample_descriptions(&subject.path(QUESTIONS))?.iter().enumerate() {
        // This leaves out operators and unencoded parts, which no question has.
        let mut parts = ids.chars().filter(|c| c.is_alphabetic());
        let left = parts.next().unwrap_or(WRONG_PART);
        let right = parts.next_back().unwrap_or(WRONG_PART);
        questions += &match number % 3 {
            0 => format!("左边一个{left}右边一个{right}念什么\n"),
            1 => format!("{left}へんに{right}と書いて何と読む\n"),
            _ => format!("What has {left} on the left and {right} on the right?\n"),
        };
    }
    Ok(fs::write(subject.path(QUESTIONS), questions)?)
}

/// Writes a table for `--duplicates`, with a numbered row for each description.
pub fn write_proposal(subject: &Subject, name: &str, descriptions: &[String]) -> Result<()> {
    let mut table = String::new();
    for (row, description) in descriptions.iter().enumerate() {
        table += &format!("{row}\t{description}\n");
    }
    Ok(fs::write(subject.path(name), table)?)
}
