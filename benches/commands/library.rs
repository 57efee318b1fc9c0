//! The cases of a library of many small texts, and that library.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use encoding_rs::SHIFT_JIS;
use walkdir::WalkDir;

use crate::case::{Case, Invocation, Program};
use crate::subject::Subject;
use crate::text::{self, Random};

// The library is beside the subjects' folders, so that both read the same files.
pub const IN_UTF_8: &str = "../library/utf-8";
pub const IN_SHIFT_JIS: &str = "../library/shift_jis";
const PHRASE_LIST: &str = "../library/phrases";

const FILES: usize = 10_000;
const PHRASES: usize = 10_000;
/// The made-up texts are about as many, and as long, as those that the real figures are for.
const MADE_UP_TEXTS: usize = 200;
const MADE_UP_PIECES: usize = 8000;
const PHRASE: &str = "自分の心";

pub fn cases(subject: &Subject) -> Result<Vec<Case>> {
    let class = |pattern| text::class(subject, pattern).map(|class| class.regex);
    let birds = class("⿰?鳥")?;
    let trees_and_grasses = class("⿰木?")? + &class("⿱艹?")?;
    let list = format!("--file={PHRASE_LIST}");
    Ok(vec![
        against_ripgrep("a character", &["鴎", IN_UTF_8], &["鴎", IN_UTF_8]),
        against_ripgrep("a phrase", &[PHRASE, IN_UTF_8], &[PHRASE, IN_UTF_8]),
        against_ripgrep("a structure", &["⿰?鳥", IN_UTF_8], &[&birds, IN_UTF_8]),
        against_ripgrep("a phrase of structures", &["⿰木?⿱艹?", IN_UTF_8], &[&trees_and_grasses, IN_UTF_8]),
        against_ripgrep("a phrase, in Shift_JIS", &[PHRASE, IN_SHIFT_JIS], &["-Esjis", PHRASE, IN_SHIFT_JIS]),
        against_ripgrep(
            "a structure, in Shift_JIS",
            &["⿰?鳥", IN_SHIFT_JIS],
            &["-Esjis", &birds, IN_SHIFT_JIS],
        ),
        against_ripgrep(
            "--loose --variants",
            &["--loose", "--variants", PHRASE, IN_UTF_8],
            &[PHRASE, IN_UTF_8],
        ),
        against_ripgrep("10,000 phrases", &["-F", &list, IN_UTF_8], &["-F", &list, IN_UTF_8])
            .with_max_rounds(3),
        Case::new(
            "--resolve, in Shift_JIS",
            Invocation::new(Program::Idsgrep, &["--resolve", "-r", IN_SHIFT_JIS]),
            Invocation::new(Program::Ripgrep, &["-c", "--no-ignore", "-Esjis", "※", IN_SHIFT_JIS]),
        ),
    ])
}

fn against_ripgrep(name: &str, ours: &[&str], theirs: &[&str]) -> Case {
    let search = Invocation::new(Program::Idsgrep, &[&["-t", "-r", "--count"], ours].concat());
    Case::new(name, search, Invocation::new(Program::Ripgrep, &[&["-c", "--no-ignore"], theirs].concat()))
}

/// Copies the texts in a folder, which are in Shift_JIS, until there are enough. With no folder, it makes some up.
pub fn write(subject: &Subject, folder: Option<&Path>) -> Result<()> {
    let texts = match folder {
        Some(folder) => read_texts(folder)?,
        None => make_up_texts(subject)?,
    };
    for (number, text) in texts.iter().cycle().take(FILES).enumerate() {
        for (library, bytes) in [(IN_SHIFT_JIS, &text[..]), (IN_UTF_8, SHIFT_JIS.decode(text).0.as_bytes())] {
            let shelf = subject.path(library).join((number / texts.len()).to_string());
            fs::create_dir_all(&shelf)?;
            fs::write(shelf.join(format!("{number}.txt")), bytes)?;
        }
    }

    let words = texts.iter().flat_map(|text| {
        let text = SHIFT_JIS.decode(text).0;
        let runs = text.split(|c: char| !c.is_alphabetic()).filter(|run| run.chars().count() >= 6);
        runs.take(PHRASES / texts.len() + 1)
            .map(|run| run.chars().take(6).collect::<String>() + "\n")
            .collect::<Vec<_>>()
    });
    Ok(fs::write(subject.path(PHRASE_LIST), words.take(PHRASES).collect::<String>())?)
}

fn read_texts(folder: &Path) -> Result<Vec<Vec<u8>>> {
    let mut texts = Vec::new();
    for entry in WalkDir::new(folder).sort_by_file_name().into_iter().take(FILES) {
        let entry = entry?;
        if entry.file_type().is_file() {
            texts.push(fs::read(entry.path())?);
        }
    }
    ensure!(!texts.is_empty(), "{} has no texts", folder.display());
    Ok(texts)
}

/// Japanese prose as Aozora Bunko has it: mostly kana, with kanji by Zipf's law, rubies and a few notes.
fn make_up_texts(subject: &Subject) -> Result<Vec<Vec<u8>>> {
    let kanji = text::heads(subject, &["--set=jis0208", "--sort=common", "?"])?;
    let kana: Vec<char> =
        "のいたしにとてはなるかをっでがうもこらりだれまあんすそきくさおつけよやめわ".chars().collect();
    let mut random = Random::new();
    let make_up = |_| {
        let mut text = String::new();
        for _ in 0..MADE_UP_PIECES {
            match random.below(4000) {
                0 => text += "※［＃「てへん＋劣」、第3水準1-84-77］",
                1..8 => text += "［＃ここから２字下げ］",
                8..60 => text += "。\r\n",
                60..300 => text.push('、'),
                300..400 => text.extend([
                    random.by_zipf(&kanji),
                    '《',
                    random.by_zipf(&kana),
                    random.by_zipf(&kana),
                    '》',
                ]),
                400..1500 => text.push(random.by_zipf(&kanji)),
                _ => text.push(kana[random.below(kana.len())]),
            }
        }
        SHIFT_JIS.encode(&text).0.into_owned()
    };
    Ok((0..MADE_UP_TEXTS).map(make_up).collect())
}
