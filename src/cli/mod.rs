//! The command line: options in, messages and an exit status out.
//!
//! `flags` is the one table of options, from which `parse` reads arguments and `help` writes the
//! help, the manual page and the completions. `settings` resolves what was parsed into a
//! `Command`. A search compiles its `patterns` and is carried out by `run`, or by `batch` many
//! times over. `like`, `duplicates` and `text` carry out the other kinds of search, and `tools` has
//! the commands that work on dictionaries.

mod batch;
mod conditions;
mod duplicates;
mod faults;
mod flags;
mod help;
mod hints;
mod like;
mod parse;
mod patterns;
mod progress;
mod run;
mod same_file;
mod selectors;
mod settings;
mod standard_input;
mod statistics;
mod status;
mod terminal;
mod text;
mod tools;

use std::ffi::OsString;

use anyhow::Result;

use crate::diagnostic::say;
use crate::output::{Out, WriteError};
use settings::Command;
use status::Status;

/// Runs `idsgrep` with these arguments, which don't include the program's name.
///
/// It uses the process's standard streams and environment, and returns grep's exit status: 0 if an
/// entry was selected, 1 if none was, and 2 on trouble.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let status = dispatch(arguments).unwrap_or_else(|error| {
        if error.downcast_ref().is_some_and(WriteError::is_closed_pipe) {
            return Status::Success;
        }
        say(format_args!("{error:#}"));
        Status::Trouble
    });
    status as u8
}

fn dispatch(arguments: impl IntoIterator<Item = OsString>) -> Result<Status> {
    let command = settings::resolve(parse::parse(arguments)?)?;
    let mut out = Out::stdout();
    let status = match command {
        Command::Search(search) if search.print.batch => return batch::run(&search, out),
        Command::Search(search) => return run::run(&search, out),
        Command::Explain(patterns) => patterns::explain(&patterns, &mut out)?,
        Command::ListNames => patterns::list_names(&mut out)?,
        Command::ListSets => conditions::list_sets(&mut out)?,
        Command::Document(document) => help::write(document, &mut out)?,
        Command::Tool(tool, inputs, options) => tools::run(&tool, &inputs, &options, &mut out)?,
    };
    out.flush()?;
    Ok(status)
}
