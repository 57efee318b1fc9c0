//! Prints one text with its sure descriptions replaced, or a record for each description.

use std::fmt::{self, Display, Formatter};

use anyhow::Result;

use crate::like::{Notation, Occurrence, Resolution, Solver, TextSink, with_code_point};
use crate::output::{JsonObject, Out, Palette, SourceLabel, push_array, push_code_point_list};
use crate::support::diagnostic::{excerpt, line_for_standard_error, write_to_standard_error};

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

// Words what has become of one description, for a person or as JSON.

struct Report<'r> {
    source: SourceLabel<'r>,
    occurrence: &'r Occurrence<'r>,
    resolution: &'r Resolution,
}

impl Report<'_> {
    /// The line for standard error, with its line break, if the description needs a person.
    fn message(&self) -> Option<Vec<u8>> {
        let (severity, problem) = match &self.resolution.verdict {
            Ok(_) => ("warning: ", self.warning()?),
            Err(doubt) => ("", doubt.to_string()),
        };
        let source = String::from_utf8_lossy(self.source.name);
        let position = self.occurrence.position.to_string();
        let quotation = excerpt(self.occurrence.text);
        let mut line = [severity, &source, ":", &position, ": ", &quotation, ": ", &problem].concat();

        for (index, candidate) in self.resolution.candidates.iter().enumerate() {
            line += if index == 0 { "; nearest: " } else { ", " };
            line += &with_code_point(candidate.character);
        }
        Some(line_for_standard_error(&line))
    }

    fn warning(&self) -> Option<String> {
        let coded = *self.resolution.verdict.as_ref().ok()?;
        let warning =
            || format!("the code gives {}, which doesn't fit the description", with_code_point(coded));
        self.resolution.is_contradicted.then(warning)
    }

    /// Appends the line of JSON.
    fn push_record(&self, out: &mut Vec<u8>) {
        let Report { source, occurrence, resolution } = self;
        let mut record = JsonObject::new(out);
        record.string("file", &source.path.to_string_lossy());
        record.number("line", occurrence.position.line);
        record.number("column", occurrence.position.column);
        record.number("offset", occurrence.offset);
        record.string("notation", occurrence.notation.name());
        record.string("description", occurrence.text);
        match resolution.replacement() {
            Some(replacement) => record.string("replacement", &(replacement + occurrence.kept)),
            None => record.key("replacement").extend_from_slice(b"null"),
        }
        if let Err(doubt) = &resolution.verdict {
            record.string("reason", &doubt.to_string());
        }
        if let Some(warning) = self.warning() {
            record.string("warning", &warning);
        }

        push_array(&resolution.candidates, record.key("candidates"), |candidate, out| {
            let mut object = JsonObject::new(out);
            object.string("head", &candidate.character.to_string());
            push_code_point_list(&candidate.character.to_string(), object.key("codepoints"));
            object.number("distance", candidate.distance.into());
            object.string("differences", &candidate.differences);
            object.close();
        });
        record.close();
        out.push(b'\n');
    }
}
