//! What the modes that work on whole dictionaries share.

use anyhow::{Context, Error, Result, ensure};

use super::progress::Progress;
use crate::cli::args::{Arguments, Flag};
use crate::cli::messages;
use crate::cli::status::Status;
use crate::input::folder::DictionaryFolder;
use crate::input::{Destination, Imported, Importer, Input, ReadOptions, Severity};
use crate::output::WriteError;
use crate::support::diagnostic::say;

/// Does some work on each input. Trouble with one is reported, and doesn't stop the rest.
pub fn each_input(inputs: &[Input], mut work: impl FnMut(&Input) -> Result<Status>) -> Result<Status> {
    let mut status = Status::Success;
    for input in inputs {
        match work(input) {
            Ok(Status::Success) => {}
            Ok(other) => status = other,
            Err(error) if error.is::<WriteError>() => return Err(error),
            Err(error) => {
                say(messages::placed(&input.name(), &error));
                status = Status::Trouble;
            }
        }
    }
    Ok(status)
}

/// Makes one dictionary of all the inputs. It fails on anything worse than bad rows, so that no
/// part of a dictionary passes for the whole.
pub fn import(inputs: &[Input], options: &ReadOptions, progress: &Progress) -> Result<Imported> {
    let mut importer = Importer::new(options);
    for (place, input) in inputs.iter().enumerate() {
        let name = input.name();
        progress.show(format_args!("reading {} of {}: {name}", place + 1, inputs.len()));
        importer.add(input).map_err(|error| Error::msg(messages::placed(&name, &error)))?;
    }
    progress.show("expanding components");
    let imported = importer.finish()?;
    progress.clear();

    messages::show_problems(&imported.problems);
    let is_fit = imported.problems.iter().all(|problem| problem.severity < Severity::Unfit);
    ensure!(is_fit, "nothing was written; mend the faults first");
    Ok(imported)
}

/// The place of the dictionary that `--install=NAME` or `--uninstall=NAME` names.
pub fn destination(arguments: &Arguments, flag: Flag) -> Result<Destination> {
    let option = flag.spelling();
    let name = arguments.last(flag).and_then(|given| given.value().to_str());
    let name = name.with_context(|| format!("{option}: the name isn't UTF-8"))?;
    Destination::new(DictionaryFolder::from_environment(), name).with_context(|| format!("{option}={name}"))
}
