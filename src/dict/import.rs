//! Gathers inputs of any format into one EIDS text.

use std::borrow::Cow;
use std::fs;

use anyhow::{Context, Error, Result, anyhow, ensure};

use super::decode::{NotUtf8, valid_text};
use super::json_lines;
use super::kanjivg::Converter;
use super::words::{self, Decompositions};
use super::{Bytes, Format, Input, Inspector, Opened, Origin, ReadOptions, Region, Unreadable, builtin};
use crate::eids::syntax::BYTE_ORDER_MARK;
use crate::eids::{Census, Entries};
use crate::table::{RowFault, Table};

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
    /// A file of a few rows, most of them bad. It may be searched, but not imported.
    Unfit,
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
    /// The verdict goes before the file's own problems, from `first` on, so that it is always shown.
    fn judge_rows(&mut self, file: &str, first: usize, good: usize, bad: usize) {
        if let Some(why) = too_many_bad_rows(good, bad) {
            let weight = if bad < TELLING_BAD_ROWS { Weight::Unfit } else { Weight::Fault };
            self.problems.insert(first, Problem { message: format!("{file}: {why}"), weight });
        }
    }

    fn skip_row(&mut self, file: &str, line: u64, why: &str) {
        self.problems.push(Problem { message: format!("{file}:{line}: {why}"), weight: Weight::BadRow });
    }
}

/// Fewer bad rows than this say little of a file.
pub(super) const TELLING_BAD_ROWS: usize = 3;

/// Why so many bad rows make the file an error, if they do.
pub(super) fn too_many_bad_rows(good: usize, bad: usize) -> Option<String> {
    (bad > good).then(|| format!("{bad} of its {} rows are bad, which is over half", good + bad))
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

    /// One that also reports the invalid bytes that reading skips, and characters that contain themselves.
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
            Format::Table => self.add_table(&name, &text)?,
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

    fn add_table(&mut self, name: &str, text: &str) -> Result<()> {
        let is_json = json_lines::is_json(text.trim_start_matches(BYTE_ORDER_MARK).trim_start());
        let converted = is_json.then(|| json_lines::to_table(text));
        let (text, bad_lines) = converted.as_ref().map_or((text, &[][..]), |(table, bad)| (table, bad));
        let report = self.table.add_file(text).map_err(Error::msg)?;
        self.table_files.push(name.to_owned());
        let first = self.imported.problems.len();
        bad_lines.iter().for_each(|(line, why)| self.imported.skip_row(name, *line, why));
        report.faults.iter().for_each(|fault| self.imported.skip_row(name, fault.line, &fault.message));
        self.imported.judge_rows(name, first, report.good_rows, report.bad_rows + bad_lines.len());
        Ok(())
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
        let earlier = origins.len();
        let bad_lines = words::convert(text, format, decompositions, out, |line| {
            origins.push(Origin { line, ..Origin::default() })
        });
        let (good, first) =
            (origins[earlier..].chunk_by(|a, b| a.line == b.line).count(), self.imported.problems.len());
        bad_lines.iter().for_each(|&(line, why)| self.imported.skip_row(name, line, why));
        self.imported.judge_rows(name, first, good, bad_lines.len());
        Ok(())
    }

    pub fn finish(mut self) -> Result<Imported> {
        let located =
            |RowFault { file, line, message }| anyhow!("{}:{line}: {message}", self.table_files[file]);
        let Imported { text, problems, .. } = &mut self.imported;
        let remark = |fault| {
            problems.extend(
                self.strict.then(|| Problem { message: located(fault).to_string(), weight: Weight::Remark }),
            )
        };
        let entries = self.table.expand(self.options.region, text, remark).map_err(located)?;
        if let Some(region) = self.options.region.filter(|&region| self.table.lacks_region(region)) {
            self.imported.problems.push(Problem::absent_region(&self.table_files[0], region));
        }
        self.imported.origins.extend(entries.into_iter().map(|(line, regions)| Origin { line, regions }));
        Ok(self.imported)
    }
}

pub(super) fn load_decompositions(
    options: &ReadOptions,
    problems: &mut Vec<Problem>,
) -> Result<Decompositions> {
    let input = options.decompose_with.clone().map_or(Input::BuiltIn, Input::named);
    // --format and --encoding describe the word list, not this.
    let options = ReadOptions { region: options.region, ..ReadOptions::default() };
    let mut importer = Importer::new(&options);
    let read = importer.add(&input).and_then(|()| importer.finish());
    let imported = read.with_context(|| format!("--decompose-with={}", input.name()))?;
    problems.extend(imported.problems);
    Ok(Decompositions::of(&imported.text))
}
