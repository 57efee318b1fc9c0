//! Gathers inputs of any format into one EIDS text.

use std::borrow::Cow;
use std::fs;

use anyhow::{Context, Result, anyhow, ensure};

use super::decode::{NotUtf8, valid_text};
use super::kanjivg::Converter;
use super::table::{RowFault, Table};
use super::words::{self, Decompositions};
use super::{Bytes, Format, Input, Inspector, Opened, Origin, ReadOptions, Region, Unreadable, builtin};
use crate::eids::{Census, Entries};

/// Something wrong at one place in an input, which did not stop the reading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// `FILE:LINE: what`
    pub message: String,
    pub weight: Weight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    /// Nothing was lost.
    Remark,
    /// Tables and word lists have these as a matter of course.
    BadRow,
    /// Faulty EIDS is trouble.
    Fault,
}

impl Problem {
    pub(super) fn absent_region(name: &str, region: Region) -> Problem {
        Problem {
            message: format!("{name}: no form has the region {}", region.name()),
            weight: Weight::Remark,
        }
    }
}

#[derive(Debug, Default)]
pub struct Imported {
    pub text: Vec<u8>,
    /// By entry.
    pub origins: Vec<Origin>,
    pub problems: Vec<Problem>,
}

impl Imported {
    fn skip_row(&mut self, file: &str, line: u64, why: &str) {
        self.problems.push(Problem { message: format!("{file}:{line}: {why}"), weight: Weight::BadRow });
    }
}

pub struct Importer<'a> {
    options: &'a ReadOptions,
    imported: Imported,
    /// All tables are expanded together, last, since their components may be in each other.
    table: Table,
    table_files: Vec<String>,
    drawings: Converter,
    decompositions: Option<Decompositions>,
    /// Count each line's invalid bytes as a problem.
    strict: bool,
}

impl<'a> Importer<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        let (imported, table, table_files, drawings) = Default::default();
        Importer { options, imported, table, table_files, drawings, decompositions: None, strict: false }
    }

    /// One that also reports the invalid bytes that reading skips.
    pub fn strict(options: &'a ReadOptions) -> Self {
        Importer { strict: true, ..Importer::new(options) }
    }

    pub fn add(&mut self, input: &Input) -> Result<()> {
        if *input == Input::BuiltIn {
            self.imported.text.extend(builtin::text(self.options.region));
            let absent = self.options.region.filter(|&region| !builtin::has_region(region));
            self.imported.problems.extend(absent.map(|region| Problem::absent_region(builtin::NAME, region)));
            return Ok(());
        }
        let (opened, format) = input.open(false, self.options.holding)?.identify(input, self.options)?;
        self.add_identified(input, opened, format)
    }

    pub(super) fn add_identified(&mut self, input: &Input, opened: Opened, format: Format) -> Result<()> {
        if let Opened::Drawings(paths) = opened {
            return paths.iter().try_for_each(|path| {
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                let bytes = fs::read(path).map_err(Unreadable).with_context(|| name.to_string())?;
                self.add_drawings(&path.to_string_lossy(), &valid_text(&bytes))
                    .with_context(|| name.to_string())
            });
        }
        let (name, bytes) = (input.name(), opened.into_bytes()?);
        let text = self.text_of(&name, &bytes, format)?;
        match format {
            Format::Eids => self.add_eids(&name, text.as_bytes()),
            Format::Table => self.add_table(&name, &text),
            Format::KanjiVg => self.add_drawings(&name, &text)?,
            Format::Edict | Format::Cedict => self.add_words(&name, &text, format)?,
        }
        bytes.verify()
    }

    fn text_of<'b>(&mut self, name: &str, bytes: &'b Bytes, format: Format) -> Result<Cow<'b, str>> {
        if let Some(text) = (format == Format::Edict).then(|| words::decode_euc_jp(bytes)).flatten() {
            return Ok(Cow::Owned(text));
        }
        let census = Census::of(bytes);
        ensure!(!census.is_mostly_invalid(), NotUtf8);
        if self.strict && census.invalid_bytes() > 0 {
            let problem = |finding| Problem { message: format!("{name}:{finding}"), weight: Weight::Fault };
            self.imported.problems.extend(Inspector::invalid_bytes(bytes).into_iter().map(problem));
        }
        Ok(valid_text(bytes))
    }

    fn add_eids(&mut self, name: &str, text: &[u8]) {
        let (mut entries, mut inspector) = (Entries::new(text), Inspector::new(text));
        while let Some(entry) = entries.next_entry() {
            match inspector.inspect(&entry) {
                Some(finding) => self
                    .imported
                    .problems
                    .push(Problem { message: format!("{name}:{finding}"), weight: Weight::Fault }),
                None => {
                    self.imported.text.extend_from_slice(&text[entry.span]);
                    self.imported.text.push(b'\n');
                }
            }
        }
    }

    fn add_table(&mut self, name: &str, text: &str) {
        self.table_files.push(name.to_owned());
        for fault in self.table.add_file(text) {
            self.imported.skip_row(name, fault.line, &fault.message);
        }
    }

    fn add_drawings(&mut self, name: &str, xml: &str) -> Result<()> {
        let Imported { text, origins, .. } = &mut self.imported;
        let remarks =
            self.drawings.convert(xml, text, |line| origins.push(Origin { line, ..Origin::default() }))?;
        let problem =
            |(line, remark)| Problem { message: format!("{name}:{line}: {remark}"), weight: Weight::Remark };
        self.imported.problems.extend(remarks.into_iter().map(problem));
        Ok(())
    }

    fn add_words(&mut self, name: &str, text: &str, format: Format) -> Result<()> {
        let decompositions = match &mut self.decompositions {
            Some(decompositions) => decompositions,
            empty => empty.insert(load_decompositions(self.options, &mut self.imported.problems)?),
        };
        let Imported { text: out, origins, .. } = &mut self.imported;
        for (line, why) in words::convert(text, format, decompositions, out, |line| {
            origins.push(Origin { line, ..Origin::default() })
        }) {
            self.imported.skip_row(name, line, why);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Imported> {
        let located =
            |RowFault { file, line, message }| anyhow!("{}:{line}: {message}", self.table_files[file]);
        let entries = self.table.expand(self.options.region, &mut self.imported.text).map_err(located)?;
        if let Some(region) = self.options.region.filter(|&region| self.table.lacks_region(region)) {
            self.imported.problems.push(Problem::absent_region(&self.table_files[0], region));
        }
        self.imported.origins.extend(entries.into_iter().map(|(line, regions)| Origin { line, regions }));
        Ok(self.imported)
    }
}

fn load_decompositions(options: &ReadOptions, problems: &mut Vec<Problem>) -> Result<Decompositions> {
    let input = options.decompose_with.clone().map_or(Input::BuiltIn, Input::named);
    // --format and --encoding describe the word list, not this.
    let options = ReadOptions { region: options.region, ..ReadOptions::default() };
    let mut importer = Importer::new(&options);
    let read = importer.add(&input).and_then(|()| importer.finish());
    let imported = read.with_context(|| format!("--decompose-with={}", input.name()))?;
    problems.extend(imported.problems);
    Ok(Decompositions::of(&imported.text))
}
