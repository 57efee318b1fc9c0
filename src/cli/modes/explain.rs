//! `--explain`: prints each pattern as it was read, and searches nothing.

use anyhow::Result;

use crate::cli::args::{Arguments, Flag};
use crate::cli::patterns::{Notation, Patterns};
use crate::cli::settings;
use crate::cli::status::Status;
use crate::like::comparer;
use crate::model::ids_table::Region;
use crate::output::Out;
use crate::support::diagnostic::{excerpt, warn};

pub struct Explain {
    patterns: Patterns,
    /// The region, which says what language a question's spelt parts are in.
    region: Option<Region>,
}

impl Explain {
    pub fn read(arguments: &mut Arguments) -> Result<Explain> {
        let patterns = settings::take_patterns(arguments)?;
        if let Some(operand) = arguments.operands.first() {
            let operand = excerpt(&operand.to_string_lossy());
            warn(format_args!("--explain reads no file, so '{operand}' has no effect"));
        }
        Ok(Explain { patterns, region: arguments.read(Flag::Region, str::parse)? })
    }

    pub fn run(&self, out: &mut Out) -> Result<Status> {
        let compiler = self.patterns.compiler();
        for text in self.patterns.texts()? {
            if self.patterns.notation == Notation::Description {
                let question = compiler.read_question(&text, self.region)?;
                let reading = comparer::with_built_in(|mut built_in| Ok(built_in.winning_reading(question)))?;
                text.warn(&reading.all_warnings());
                out.line(reading.shape)?;
                continue;
            }
            out.line(compiler.explain(&text)?)?;
        }
        Ok(Status::Success)
    }
}
