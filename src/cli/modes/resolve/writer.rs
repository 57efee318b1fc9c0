//! Prints one text with its sure descriptions replaced, or a record for each description.

use std::fmt::{self, Display, Formatter};

use anyhow::Result;

use super::report::Report;
use crate::like::{Notation, Occurrence, Solver, TextSink};
use crate::output::{Out, Palette, SourceLabel};
use crate::support::diagnostic::write_to_standard_error;

/// What goes to standard output.
pub enum Output {
    /// The text, with each new character in the colour of a match.
    Text(Box<Palette>),
    /// A line of JSON for each description.
    Records,
    Nothing,
}

/// How many descriptions all the texts have had.
#[derive(Default)]
pub struct Totals {
    pub replaced: u64,
    pub left: u64,
}

impl Display for Totals {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let noun = if self.replaced == 1 { "description" } else { "descriptions" };
        write!(out, "{} {noun} replaced, {} left", self.replaced, self.left)
    }
}

pub struct Writer<'w, 'a> {
    pub out: &'w mut Out,
    pub output: &'w Output,
    pub source: SourceLabel<'w>,
    pub solver: &'w mut Solver<'a>,
    pub totals: &'w mut Totals,
    /// The lines that are due to standard error, unless none are wanted. They wait for a pause, so that on a
    /// terminal they don't break into a line of the text.
    pub messages: Option<Vec<u8>>,
}

impl TextSink for Writer<'_, '_> {
    fn text(&mut self, text: &[u8]) -> Result<()> {
        if let Output::Text(_) = self.output {
            self.out.push(text)?;
        }
        Ok(())
    }

    fn announce(&mut self, upcoming: &[(Notation, &str)]) {
        self.solver.prepare(upcoming);
    }

    fn description(&mut self, occurrence: &Occurrence<'_>) -> Result<()> {
        let resolution = self.solver.resolve(occurrence);
        let report = Report { source: self.source, occurrence, resolution: &resolution };
        match resolution.verdict {
            Ok(_) => self.totals.replaced += 1,
            Err(_) => self.totals.left += 1,
        }
        if let Some(messages) = &mut self.messages {
            messages.extend(report.message().unwrap_or_default());
        }

        match (self.output, resolution.replacement()) {
            (Output::Text(palette), Some(replacement)) => {
                palette.selected_match.write(replacement.as_bytes(), &mut self.out.buffer);
                self.out.push(occurrence.kept.as_bytes())?;
            }
            (Output::Text(_), None) => self.out.push(occurrence.text.as_bytes())?,
            (Output::Records, _) => {
                report.push_record(&mut self.out.buffer);
                self.out.flush_if_full()?;
            }
            (Output::Nothing, _) => {}
        }
        Ok(())
    }

    fn pause(&mut self) -> Result<()> {
        self.out.flush()?;
        if let Some(messages) = &mut self.messages {
            write_to_standard_error(messages);
            messages.clear();
        }
        Ok(())
    }
}
