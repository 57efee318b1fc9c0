//! `-G`: writes the index of an EIDS file.

use std::io::{self, IsTerminal};

use anyhow::{Result, ensure};

use crate::cli::args::Arguments;
use crate::cli::messages;
use crate::cli::session::importing;
use crate::cli::settings::{DefaultInput, ToolSettings};
use crate::cli::status::Status;
use crate::input::{self, Input, Inspector, PROBLEMS_SHOWN, Severity};
use crate::model::eids::Entries;
use crate::model::index::BuiltIndex;
use crate::output::{Out, WriteError};
use crate::support::diagnostic::warn;

pub struct GenerateIndex {
    settings: ToolSettings,
}

impl GenerateIndex {
    pub fn read(arguments: &Arguments) -> Result<GenerateIndex> {
        Ok(GenerateIndex { settings: ToolSettings::read(arguments, DefaultInput::Stdin)? })
    }

    pub fn run(&self, out: &mut Out) -> Result<Status> {
        ensure!(
            !io::stdout().is_terminal(),
            "an index is binary; send it to a file, as in idsgrep -G x.eids --output=x.bvec"
        );
        importing::each_input(&self.settings.inputs.list, |input| self.write_index(input, out))
    }

    /// A dictionary with faulty entries still gets its index, which then lets each search report them.
    fn write_index(&self, input: &Input, out: &mut Out) -> Result<Status> {
        let name = input.name();
        let dictionary = input::open_for_indexing(input, &self.settings.read)?;
        let mut inspector = Inspector::new(&name, &dictionary.text);
        let mut problem_count = 0;
        let mut status = Status::Success;

        let index = BuiltIndex::inspecting(&mut Entries::new(&dictionary.text), |entry| -> Result<()> {
            let Some(problem) = inspector.inspect(entry) else { return Ok(()) };
            if problem.severity == Severity::Fatal {
                return Err(problem.into());
            }
            if problem.severity == Severity::Fault {
                status = Status::Trouble;
            }
            problem_count += 1;
            if problem_count <= PROBLEMS_SHOWN {
                messages::show_problem(&problem);
            }
            Ok(())
        })?;
        if problem_count > PROBLEMS_SHOWN {
            warn(format_args!("{name}: {problem_count} faults in all; --check lists them"));
        }

        dictionary.text.verify()?;
        index.write(dictionary.stamp, out).map_err(WriteError::from)?;
        Ok(status)
    }
}
