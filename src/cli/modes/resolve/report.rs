//! Words what has become of one description, for a person or as JSON.

use crate::like::{Occurrence, Resolution, with_code_point};
use crate::output::{JsonObject, SourceLabel, push_array, push_code_point_list};
use crate::support::diagnostic::{excerpt, line_for_standard_error};

pub struct Report<'r> {
    pub source: SourceLabel<'r>,
    pub occurrence: &'r Occurrence<'r>,
    pub resolution: &'r Resolution,
}

impl Report<'_> {
    /// The line for standard error, with its line break, if the description needs a person.
    pub fn message(&self) -> Option<Vec<u8>> {
        let (severity, problem) = match &self.resolution.verdict {
            Ok(_) => ("warning: ", self.warning()?),
            Err(doubt) => ("", doubt.to_string()),
        };
        let place = format!("{}:{}", String::from_utf8_lossy(self.source.name), self.occurrence.position);
        let mut line = format!("{severity}{place}: {}: {problem}", excerpt(self.occurrence.text));

        for (index, candidate) in self.resolution.candidates.iter().enumerate() {
            line += if index == 0 { "; nearest: " } else { ", " };
            line += &with_code_point(candidate.character);
        }
        Some(line_for_standard_error(line))
    }

    fn warning(&self) -> Option<String> {
        let coded = *self.resolution.verdict.as_ref().ok()?;
        let warning =
            || format!("the code gives {}, which doesn't fit the description", with_code_point(coded));
        self.resolution.is_contradicted.then(warning)
    }

    /// Appends the line of JSON.
    pub fn push_record(&self, out: &mut Vec<u8>) {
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
