//! Prints one text with its sure descriptions replaced, or a record for each description.

use std::fmt::{self, Display, Formatter};

use anyhow::{Error, Result};

use super::worksheet::Worksheet;
use crate::like::{Occurrence, Resolution, TextSink, with_code_point};
use crate::output::{JsonObject, Out, Palette, SourceLabel, push_array, push_code_point_list};
use crate::support::diagnostic::{excerpt, line_for_standard_error, write_to_standard_error};

/// What goes to standard output.
pub enum Output {
    /// The text, with each new character in the colour of a match.
    Text(Box<Palette>),
    /// A line of JSON for each description.
    Records,
    /// A row for each different description that is left, once all the texts have been read.
    Worksheet,
    Nothing,
}

impl Output {
    pub fn is_printed_as_found(&self) -> bool {
        matches!(self, Output::Text(_) | Output::Records)
    }
}

/// When the messages go to standard error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    /// They wait for a pause, so that on a terminal they don't break into a line of the text.
    AtEachPause,
    /// The text is being mended ahead of its turn.
    Held,
}

/// What mending one input has found, besides what it has printed.
#[derive(Default)]
pub struct Findings {
    pub totals: Totals,
    /// The lines that are due to standard error.
    pub messages: Vec<u8>,
    pub worksheet: Worksheet,
    /// Each error, with the name of the file or the member that it is about.
    pub troubles: Vec<(String, Error)>,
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

pub struct Writer<'w, 'f> {
    pub out: &'w mut Out,
    /// Where `--output-dir` wants the text.
    pub file: Option<&'f mut Out>,
    pub output: &'w Output,
    pub source: SourceLabel<'w>,
    pub findings: &'w mut Findings,
    pub reports: bool,
    pub delivery: Delivery,
}

impl Writer<'_, '_> {
    pub fn warn_of_unsought(&mut self, gaiji: &str) -> Result<()> {
        if self.reports {
            let source = String::from_utf8_lossy(self.source.name);
            let line = format!(
                "warning: {source}: gaiji such as {} are passed over; add --resolve=all",
                excerpt(gaiji)
            );
            self.findings.messages.extend(line_for_standard_error(&line));
        }
        self.pause()
    }
}

impl TextSink for Writer<'_, '_> {
    fn text(&mut self, text: &[u8]) -> Result<()> {
        match (&mut self.file, self.output) {
            (Some(file), _) => file.push(text)?,
            (None, Output::Text(_)) => self.out.push(text)?,
            (None, _) => {}
        }
        Ok(())
    }

    fn edit(&mut self, _old: &[u8], new: &str) -> Result<()> {
        self.text(new.as_bytes())
    }

    fn description(&mut self, occurrence: &Occurrence<'_>) -> Result<()> {
        let resolution = &*occurrence.decision.resolution;
        let report = Report { source: self.source, occurrence, resolution };
        let is_left = resolution.verdict.is_err();
        self.findings.totals.left += u64::from(is_left);
        self.findings.totals.replaced += u64::from(!is_left);

        if is_left && matches!(self.output, Output::Worksheet) {
            self.findings.worksheet.add(occurrence, self.source);
        } else if self.reports {
            self.findings.messages.extend(report.message().unwrap_or_default());
        }
        if let Output::Records = self.output {
            report.push_record(&mut self.out.buffer);
            self.out.flush_if_full()?;
        }

        let mended = occurrence.mended.as_deref().unwrap_or(occurrence.text);
        if let (Output::Text(palette), Some(characters)) = (self.output, &occurrence.decision.replacement)
            && let Some(rest) = mended.strip_prefix(characters)
        {
            palette.selected_match.write(characters.as_bytes(), &mut self.out.buffer);
            return self.text(rest.as_bytes());
        }
        self.text(mended.as_bytes())
    }

    fn pause(&mut self) -> Result<()> {
        if let Some(file) = &mut self.file {
            file.flush()?;
        }
        if self.delivery == Delivery::AtEachPause {
            self.out.flush()?;
            write_to_standard_error(&self.findings.messages);
            self.findings.messages.clear();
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
        let quotation = self.quotation();
        let mut line = [severity, &source, ":", &position, ": ", &quotation, ": ", &problem].concat();

        for (index, candidate) in self.resolution.candidates.iter().enumerate() {
            line += if index == 0 { "; nearest: " } else { ", " };
            line += &with_code_point(candidate.character);
        }
        Some(line_for_standard_error(&line))
    }

    /// A private-use character would show as a box, and a `<g>` is better known by what its header says.
    fn quotation(&self) -> String {
        let Occurrence { text, decision, .. } = self.occurrence;
        let written = if decision.is_numbered() { excerpt(&self.occurrence.key()) } else { excerpt(text) };
        match &decision.replacement {
            Some(listed) if self.resolution.verdict.is_err() => format!("{written}, now {}", excerpt(listed)),
            _ => written,
        }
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
        record.string("notation", occurrence.decision.found.notation.name());
        record.string("description", occurrence.text);
        match &occurrence.mended {
            Some(mended) => record.string("replacement", mended),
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
