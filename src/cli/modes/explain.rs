//! `--explain`: prints each pattern as it was read, and searches nothing.

use anyhow::Result;

use crate::cli::parse::Arguments;
use crate::cli::patterns::{Notation, Patterns};
use crate::cli::settings;
use crate::cli::status::Status;
use crate::diagnostic::{excerpt, warn};
use crate::output::Out;

pub struct Explain {
    patterns: Patterns,
}

impl Explain {
    pub fn read(arguments: &mut Arguments) -> Result<Explain> {
        let patterns = settings::take_patterns(arguments)?;
        if let Some(operand) = arguments.operands.first() {
            let operand = excerpt(&operand.to_string_lossy());
            warn(format_args!("--explain reads no file, so '{operand}' has no effect"));
        }
        Ok(Explain { patterns })
    }

    pub fn run(&self, out: &mut Out) -> Result<Status> {
        let compiler = self.patterns.compiler();
        for text in self.patterns.texts()? {
            // Explaining an EIDS pattern only parses it, which would let a bad regex pass.
            if self.patterns.notation == Notation::Eids {
                compiler.compile(&text)?;
            }
            out.line(compiler.explain(&text)?)?;
        }
        Ok(Status::Success)
    }
}
