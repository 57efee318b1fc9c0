//! The command line: options in, messages and an exit status out.
//!
//! | step | where |
//! |---|---|
//! | read the arguments, by the one declaration of each option | `args` |
//! | at a prompt, fill in what a person leaves unsaid | `prompt` |
//! | find the mode, and refuse or warn of the options that it has no use for | `mode_choice` |
//! | check every value, before any work starts | the mode's own file in `modes`, and `settings` |
//! | do the work | the mode's own file, in a `session` |
//!
//! No mode imports another.

mod args;
mod messages;
mod mode_choice;
mod modes;
mod output_file;
mod patterns;
mod prompt;
mod session;
mod settings;
mod status;
mod terminal;

use std::ffi::OsString;

use anyhow::{Result, bail};

use crate::output::WriteError;
use crate::support::diagnostic::{say, warn};
use args::{Arguments, Flag};
use modes::Mode;
use output_file::OutputFile;
use session::{ADVICE_ON_QUOTES, has_single_quotes};
use status::Status;

/// Runs `idsgrep` with these arguments, which don't include the program's name.
///
/// It uses the process's standard streams and environment, and returns grep's exit status: 0 if an
/// entry was selected, 1 if none was, and 2 on trouble.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let status = match read_and_start(arguments) {
        Ok(status) => status,
        Err(error) if error.downcast_ref().is_some_and(WriteError::is_closed_pipe) => Status::Success,
        Err(error) => {
            say(format_args!("{error:#}"));
            Status::Trouble
        }
    };
    status as u8
}

fn read_and_start(arguments: impl IntoIterator<Item = OsString>) -> Result<Status> {
    let arguments = args::parse(arguments)?;
    if !has_single_quotes(&arguments) {
        return start(arguments);
    }
    match start(arguments) {
        Ok(Status::Success) => Ok(Status::Success),
        Ok(status) => {
            warn(ADVICE_ON_QUOTES);
            Ok(status)
        }
        Err(error) if error.is::<WriteError>() => Err(error),
        // The error would be about the syntax of what the user never meant to write.
        Err(_) => bail!(ADVICE_ON_QUOTES),
    }
}

fn start(mut arguments: Arguments) -> Result<Status> {
    // This comes first, since much depends on whether the output is a terminal.
    let output_file = OutputFile::open(&arguments)?;
    if arguments.has(Flag::Html) {
        arguments.implied.title = args::title_of(&arguments);
    }
    prompt::rewrite(&mut arguments)?;
    let status = Mode::read(arguments)?.start()?;
    if let Some(file) = output_file {
        file.finish(status)?;
    }
    Ok(status)
}
