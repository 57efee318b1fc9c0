//! `--uninstall`: removes what `--install` made.

use std::io::{self, IsTerminal};

use anyhow::Result;

use crate::cli::args::{Arguments, Flag};
use crate::cli::session::importing;
use crate::cli::settings;
use crate::cli::status::Status;
use crate::input::Destination;
use crate::support::diagnostic::say;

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
