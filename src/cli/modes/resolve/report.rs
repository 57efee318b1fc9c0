//! Words what has become of one description, for a person or as JSON.

use serde_json::Value;

use crate::like::{Occurrence, Resolution, with_code_point};
use crate::output::SourceLabel;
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

    /// The line of JSON, without its line break.
    pub fn record(&self) -> String {
        let Report { source, occurrence, resolution } = self;
        let mut fields = vec![
            ("file", json(source.path.to_string_lossy())),
            ("line", json(occurrence.position.line)),
            ("column", json(occurrence.position.column)),
            ("offset", json(occurrence.offset)),
            ("notation", json(occurrence.notation.name())),
            ("description", json(occurrence.text)),
            ("replacement", json(resolution.replacement().map(|text| text + occurrence.kept))),
        ];
        if let Err(doubt) = &resolution.verdict {
            fields.push(("reason", json(doubt.to_string())));
        }
        if let Some(warning) = self.warning() {
            fields.push(("warning", json(warning)));
        }

        let mut candidates = Vec::new();
        for candidate in &resolution.candidates {
            candidates.push(object(&[
                ("head", json(candidate.character.to_string())),
                ("codepoints", json([format!("U+{:04X}", u32::from(candidate.character))])),
                ("distance", json(candidate.distance)),
                ("differences", json(candidate.differences.as_str())),
            ]));
        }
        fields.push(("candidates", format!("[{}]", candidates.join(","))));
        object(&fields)
    }
}

fn json(value: impl Into<Value>) -> String {
    value.into().to_string()
}

/// Joins keys and their values in JSON. serde_json's own objects would sort the keys.
fn object(fields: &[(&str, String)]) -> String {
    let members: Vec<String> = fields.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
    format!("{{{}}}", members.join(","))
}
