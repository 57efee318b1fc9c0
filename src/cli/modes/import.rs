//! `--import`: writes the inputs, or else the built-in data, as one EIDS dictionary.

use anyhow::Result;

use crate::cli::args::Arguments;
use crate::cli::session::{Progress, importing};
use crate::cli::settings::{DefaultInput, ToolSettings};
use crate::cli::status::Status;
use crate::output::Out;

pub struct Import {
    settings: ToolSettings,
}

impl Import {
    pub fn read(arguments: &Arguments) -> Result<Import> {
        Ok(Import { settings: ToolSettings::read(arguments, DefaultInput::BuiltIn)? })
    }

    pub fn run(&self, out: &mut Out) -> Result<Status> {
        let ToolSettings { inputs, read } = &self.settings;
        let imported = importing::import(&inputs.list, read, &Progress::hidden())?;
        out.push(&imported.text)?;
        Ok(Status::Success)
    }
}
