//! `--install`: imports the inputs and indexes them, in the folder where `-d` looks.

use std::io::{self, IsTerminal};
use std::path::Path;

use anyhow::{Result, ensure};

use crate::cli::args::{Arguments, Flag};
use crate::cli::session::{Progress, importing};
use crate::cli::settings::{DefaultInput, ToolSettings};
use crate::cli::status::Status;
use crate::input::{Destination, InstallStep};
use crate::support::diagnostic::say;

pub struct Install {
    settings: ToolSettings,
    destination: Destination,
    /// No file was named and no region either. That is as likely a slip as a wish for a copy of the
    /// built-in data.
    may_be_slip: bool,
}

impl Install {
    pub fn read(arguments: &Arguments) -> Result<Install> {
        let settings = ToolSettings::read(arguments, DefaultInput::BuiltIn)?;
        let destination = importing::destination(arguments, Flag::Install)?;
        let may_be_slip = settings.inputs.is_default && settings.read.region.is_none();
        if may_be_slip {
            // In `--install my.csv` the file has been taken for the name.
            let name_is_file =
                arguments.last(Flag::Install).is_some_and(|given| Path::new(given.value()).is_file());
            ensure!(
                !name_is_file && !destination.path.exists(),
                "expected --install=NAME FILE...; name the files to install, or - for standard input"
            );
        }
        Ok(Install { settings, destination, may_be_slip })
    }

    pub fn run(&self) -> Result<Status> {
        let ToolSettings { inputs, read } = &self.settings;
        let progress = Progress::on_terminal();
        let imported = importing::import(&inputs.list, read, &progress)?;
        let entries = self.destination.install(&imported.text, |step| match step {
            InstallStep::Indexing => progress.show("indexing"),
            InstallStep::Writing => progress.show("writing"),
        })?;
        progress.clear();

        if self.may_be_slip || io::stderr().is_terminal() {
            let kind = if inputs.is_default { "built-in entries" } else { "entries" };
            say(format_args!("installed {entries} {kind} as {}", self.destination.path.display()));
        }
        Ok(Status::Success)
    }
}
