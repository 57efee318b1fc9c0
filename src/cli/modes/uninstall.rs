//! `--uninstall`: removes what `--install` made.

use std::io::{self, IsTerminal};

use anyhow::Result;

use crate::cli::flags::Flag;
use crate::cli::parse::Arguments;
use crate::cli::status::Status;
use crate::cli::{importing, settings};
use crate::diagnostic::say;
use crate::dict::Destination;

pub struct Uninstall {
    destination: Destination,
}

impl Uninstall {
    pub fn read(arguments: &Arguments) -> Result<Uninstall> {
        settings::refuse_operands(arguments, Flag::Uninstall)?;
        settings::check_input_options(arguments)?;
        Ok(Uninstall { destination: importing::destination(arguments, Flag::Uninstall)? })
    }

    pub fn run(&self) -> Result<Status> {
        self.destination.uninstall()?;
        if io::stderr().is_terminal() {
            say(format_args!("removed {}", self.destination.path.display()));
        }
        Ok(Status::Success)
    }
}
