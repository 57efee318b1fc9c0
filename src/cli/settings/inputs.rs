//! Resolves the operands, `-d` and `-r` into the inputs to read.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use anyhow::{Error, Result, anyhow};

use crate::cli::args::{Arguments, Flag, Given};
use crate::input::folder::DictionaryFolder;
use crate::input::{FileChoice, GlobRule, Input, Wanted, expand_wildcards};
use crate::support::diagnostic::warn;

const GLOBS: [Flag; 3] = [Flag::Include, Flag::Exclude, Flag::ExcludeFolder];
/// A name after `-d` with more letters than this is hardly a bundle of options.
const MAX_BUNDLED_LETTERS: usize = 3;

/// What a mode reads when the command names no input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DefaultInput {
    Stdin,
    BuiltIn,
    /// The mode has a source of its own, such as the list that `-U` makes.
    None,
}

pub struct Inputs {
    /// The inputs in order. Globs may have left none.
    pub list: Vec<Input>,
    /// The command named no input, so the list holds the mode's default.
    pub is_default: bool,
    /// The command could have had several inputs, so by default the output names them. As in grep,
    /// that doesn't depend on how many files a folder or a glob turned out to give.
    pub may_be_several: bool,
}

impl Inputs {
    pub fn dictionaries(arguments: &Arguments, default: DefaultInput) -> Result<Inputs> {
        let mut installed = Vec::new();
        for given in arguments.all(Flag::Dictionary) {
            let found = DictionaryFolder::from_environment().find(given.value());
            installed.extend(found.map_err(|error| advise_on_letters(given, error))?);
        }
        Inputs::settle(arguments, installed, Wanted::Dictionaries, default).declared()
    }

    pub fn built_in() -> Inputs {
        Inputs::by_default(vec![Input::BuiltIn])
    }

    /// Files of any kind, such as running texts or pictures.
    pub fn running_texts(arguments: &Arguments) -> Result<Inputs> {
        Inputs::settle(arguments, Vec::new(), Wanted::AllFiles, DefaultInput::Stdin).declared()
    }

    fn declared(self) -> Result<Inputs> {
        self.list.iter().try_for_each(Input::declare)?;
        Ok(self)
    }

    /// Whether the default applies is settled first, from what was named. So a filter that leaves
    /// nothing can never bring the default in.
    fn settle(arguments: &Arguments, installed: Vec<Input>, wanted: Wanted, default: DefaultInput) -> Inputs {
        let is_recursive = arguments.has(Flag::Recursive) || arguments.has(Flag::FollowLinks);
        let mut paths: Vec<PathBuf> =
            arguments.operands.iter().map(Path::new).flat_map(expand_wildcards).collect();
        if paths.is_empty() && installed.is_empty() {
            match default {
                DefaultInput::None => return Inputs::by_default(Vec::new()),
                // An empty path is the current folder.
                DefaultInput::Stdin | DefaultInput::BuiltIn if is_recursive => paths.push(PathBuf::new()),
                DefaultInput::Stdin if arguments.implied.searches_built_in => {
                    return Inputs::by_default(vec![Input::BuiltIn]);
                }
                DefaultInput::Stdin => return Inputs::by_default(vec![Input::Stdin]),
                DefaultInput::BuiltIn => return Inputs::by_default(vec![Input::BuiltIn]),
            }
        }

        let choice = file_choice(arguments, wanted);
        let expects_dictionaries = wanted == Wanted::Dictionaries && arguments.last_of(&GLOBS).is_none();
        let may_be_several = installed.len() + paths.len() > 1;
        let mut inputs = Inputs { list: installed, is_default: false, may_be_several };
        for path in &paths {
            let is_current_folder = path.as_os_str().is_empty() && arguments.operands.is_empty();
            if path == Path::new("-") {
                inputs.list.push(Input::Stdin);
            } else if is_current_folder || (is_recursive && path.is_dir()) {
                inputs.may_be_several = true;
                if is_current_folder || choice.takes_folder(path) {
                    inputs.list.extend(walk(&choice, path, expects_dictionaries));
                }
            } else if choice.takes_file(path) || !path.is_file() {
                // What is no file is kept whatever the globs say, so that opening it reports it.
                inputs.list.push(Input::named(path));
            }
        }
        inputs
    }

    fn by_default(list: Vec<Input>) -> Inputs {
        Inputs { list, is_default: true, may_be_several: false }
    }

    /// Whether the command is about to wait for typing, which its user may not expect.
    pub fn default_to_keyboard(&self) -> bool {
        self.is_default && self.list == [Input::Stdin] && io::stdin().is_terminal()
    }
}

fn file_choice(arguments: &Arguments, wanted: Wanted) -> FileChoice {
    let mut choice = FileChoice::new(wanted, arguments.has(Flag::FollowLinks));
    for given in &arguments.given {
        let glob = || given.value().to_string_lossy();
        match given.flag {
            Flag::Include => choice.add_rule(GlobRule::Include, &glob()),
            Flag::Exclude => choice.add_rule(GlobRule::Exclude, &glob()),
            Flag::ExcludeFolder => choice.exclude_folders(&glob()),
            _ => {}
        }
    }
    choice
}

fn walk(choice: &FileChoice, folder: &Path, expects_dictionaries: bool) -> Vec<Input> {
    let walk = choice.walk(folder);
    for link in &walk.loops {
        warn(format_args!("{}: recursive directory loop", link.display()));
    }
    if walk.inputs.is_empty() && expects_dictionaries {
        let folder = Path::new(".").join(folder);
        warn(format_args!("-r: there are no *.eids files or KanjiVG drawings in {}", folder.display()));
    }
    walk.inputs
}

/// `-di` names a dictionary, but was more likely meant as two options.
fn advise_on_letters(given: &Given, error: Error) -> Error {
    let letters = given.value().to_string_lossy();
    let is_option = |letter| Flag::all().any(|flag| flag.spec().short == Some(letter));
    let may_be_bundle = given.is_short && (1..=MAX_BUNDLED_LETTERS).contains(&letters.len());
    if !may_be_bundle || !letters.chars().all(is_option) {
        return error;
    }
    anyhow!(
        "{error}. What follows -d is a dictionary's name, so for two options write -{letters}d or -d -{letters}"
    )
}
