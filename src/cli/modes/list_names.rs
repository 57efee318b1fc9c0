//! `--list-names`: the names that queries and parts lists can use, with the user's own.

use anyhow::{Error, Result};

use crate::cli::args::{Arguments, Flag};
use crate::cli::settings;
use crate::cli::status::Status;
use crate::input::folder;
use crate::matching::query::Library;
use crate::output::Out;

pub struct ListNames;

impl ListNames {
    pub fn read(arguments: &Arguments) -> Result<ListNames> {
        settings::refuse_operands(arguments, Flag::ListNames)?;
        Ok(ListNames)
    }

    pub fn run(&self, out: &mut Out) -> Result<Status> {
        for (name, meaning) in Library::at(folder::library_path()).list().map_err(Error::msg)? {
            out.line(format_args!("{name}\t{meaning}"))?;
        }
        Ok(Status::Success)
    }
}
