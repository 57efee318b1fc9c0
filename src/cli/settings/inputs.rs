//! Resolves the operands, `-d` and `-r` into the inputs to read.

use std::path::Path;

use anyhow::{Error, Result, anyhow, ensure};

use crate::cli::flags::{Flag, specs};
use crate::cli::parse::{Arguments, Given};
use crate::diagnostic::warn;
use crate::dict::folder::Shelf;
use crate::dict::{FileChoice, Input};

/// Also returns whether there may be several, so that output names them.
pub fn inputs(arguments: &Arguments, is_text: bool) -> Result<(Vec<Input>, bool)> {
    let mut inputs = Vec::new();
    for given in arguments.all(Flag::Dictionary) {
        ensure!(
            !is_text || given.value.is_none(),
            "with -t, name another dictionary with --decompose-with=FILE"
        );
        if !is_text {
            inputs.extend(
                Shelf::from_environment()
                    .find(given.value())
                    .map_err(|error| advise_on_letters(given, error))?,
            );
        }
    }
    let (choice, is_recursive) = (file_choice(arguments, is_text), arguments.has(Flag::Recursive));
    let walk = |folder: &Path| {
        let found = choice.walk(folder);
        if found.is_empty() && !is_text && arguments.last_of(&GLOBS).is_none() {
            warn(format_args!(
                "-r: there are no *.eids files or KanjiVG drawings in {}",
                Path::new(".").join(folder).display()
            ));
        }
        found
    };
    let mut has_folder = is_recursive
        && arguments.operands.is_empty()
        && inputs.is_empty()
        && !arguments.has(Flag::CodePoints);
    if has_folder {
        inputs = walk(Path::new(""));
    }
    let named = inputs.len() + arguments.operands.len();
    for path in arguments.operands.iter().map(Path::new) {
        if is_recursive && path != Path::new("-") && path.is_dir() {
            has_folder = true;
            inputs.extend(choice.takes_folder(path).then(|| walk(path)).into_iter().flatten());
        } else if path == Path::new("-") || choice.takes_file(path) || !path.is_file() {
            inputs.push(Input::named(path));
        }
    }
    Ok((inputs, has_folder || named > 1))
}

const GLOBS: [Flag; 3] = [Flag::Include, Flag::Exclude, Flag::ExcludeFolder];

fn file_choice(arguments: &Arguments, is_text: bool) -> FileChoice {
    let mut choice = FileChoice::new(is_text);
    for given in arguments.given.iter().filter(|given| GLOBS.contains(&given.flag)) {
        match (given.flag, given.value().to_string_lossy()) {
            (Flag::ExcludeFolder, glob) => choice.exclude_folders(&glob),
            (flag, glob) => choice.add_glob(flag == Flag::Include, &glob),
        }
    }
    choice
}

/// `-di` names a dictionary, but was more likely meant as two options.
fn advise_on_letters(given: &Given, error: Error) -> Error {
    let letters = given.value().to_string_lossy();
    let is_option = |letter| specs().any(|spec| spec.short == Some(letter));
    match given.is_short && letters.len() <= 3 && letters.chars().all(is_option) {
        true => anyhow!(
            "{error}. What follows -d is a dictionary's name, so for two options write -{letters}d or -d -{letters}"
        ),
        false => error,
    }
}
