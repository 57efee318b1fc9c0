//! `--list-sets`: the standard sets that `--set` can name.

use anyhow::Result;

use crate::cli::args::{Arguments, Flag};
use crate::cli::settings;
use crate::cli::status::Status;
use crate::han::NamedSet;
use crate::output::Out;

pub struct ListSets;

impl ListSets {
    pub fn read(arguments: &Arguments) -> Result<ListSets> {
        settings::refuse_operands(arguments, Flag::ListSets)?;
        Ok(ListSets)
    }

    pub fn run(&self, out: &mut Out) -> Result<Status> {
        for set in NamedSet::all() {
            out.line(format_args!("{}\t{}\t{}", set.name(), set.size(), set.description()))?;
        }
        Ok(Status::Success)
    }
}
