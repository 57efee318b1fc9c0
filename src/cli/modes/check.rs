//! `--check`: reports everything that is wrong in each input.

use anyhow::Result;

use crate::cli::args::Arguments;
use crate::cli::session::importing;
use crate::cli::settings::{DefaultInput, ToolSettings};
use crate::cli::status::Status;
use crate::input::{Importer, Input, Severity};
use crate::support::diagnostic::{say, warn};

pub struct Check {
    settings: ToolSettings,
}

impl Check {
    pub fn read(arguments: &Arguments) -> Result<Check> {
        Ok(Check { settings: ToolSettings::read(arguments, DefaultInput::Stdin)? })
    }

    pub fn run(&self) -> Result<Status> {
        if self.settings.inputs.default_to_keyboard() {
            say("checking what is typed at the terminal; name a file to check that");
        }
        importing::each_input(&self.settings.inputs.list, |input| self.check(input))
    }

    /// A search passes over a bad row with a warning, but here even that is trouble.
    fn check(&self, input: &Input) -> Result<Status> {
        let mut importer = Importer::strict(&self.settings.read);
        importer.add(input)?;
        let mut status = Status::Success;
        for problem in importer.finish()?.problems {
            if problem.severity == Severity::Remark {
                warn(problem);
            } else {
                say(problem);
                status = Status::Trouble;
            }
        }
        Ok(status)
    }
}
