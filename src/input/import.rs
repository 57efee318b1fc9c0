//! Gathers inputs of any format into one EIDS text.

use std::borrow::Cow;
use std::path::Path;

use anyhow::{Context, Error, Result, ensure};
use foldhash::HashMap;

use super::encoding::{NotUtf8, valid_text};
use super::format::Format;
use super::formats::{self, Decompositions, Inspector, KanjiVgConverter, Sheet};
use super::identify::identify;
use super::io::{Bytes, Problem, RowCounts, Severity};
use super::options::ReadOptions;
use super::source::{Input, Opened, Unreadable};
use super::store::{Origin, builtin};
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::eids::{Entries, Utf8Counts};
use crate::model::ids_table::{
    EntrySource, IdsTable, NO_FORMS, ProposedRow, Region, RowFault, Speller, TableSource,
};
use crate::support::system::inputs;

/// The result of an import.
#[derive(Debug, Default)]
pub struct Imported {
    /// The entries as EIDS.
    pub text: Vec<u8>,
    /// Where each converted entry came from.
    pub origins: Vec<Origin>,
    pub problems: Vec<Problem>,
    /// The rows of the tables, if they were read as a proposal.
    pub proposed_rows: Vec<ProposedRow>,
}

impl Imported {
    /// Notes the rows of one file that were skipped, each with its line and cause. If they are too
    /// many, the verdict on the file goes before them, so that it is among the few that are shown.
    fn add_bad_rows<'r>(
        &mut self,
        name: &str,
        counts: RowCounts,
        rows: impl Iterator<Item = (u64, &'r str)>,
    ) {
        if let Some(verdict) = counts.verdict() {
            self.problems.push(Problem::new(verdict.severity, format!("{name}: {verdict}")));
        }
        for (line, cause) in rows {
            self.problems.push(Problem::new(Severity::BadRow, format!("{name}:{line}: {cause}")));
        }
    }
}

/// The remark that `--region` chose among no forms.
fn absent_region(name: &str, region: Region) -> Problem {
    Problem::new(Severity::Remark, format!("{name}: no form has the region {}", region.name()))
}

/// What there is to say about reading the built-in dictionary with these options.
pub fn built_in_problems(options: &ReadOptions) -> Vec<Problem> {
    match options.region {
        Some(region) if !builtin::has_region(region) => vec![absent_region(builtin::NAME, region)],
        _ => Vec::new(),
    }
}

pub struct Importer<'a> {
    options: &'a ReadOptions,
    imported: Imported,
    /// The rows of all the tables. They are expanded together, last, since one may define another's components.
    table: IdsTable,
    /// What reads descriptions, if the table is a proposal.
    speller: Option<Speller<'a>>,
    table_names: Vec<String>,
    /// The name of each table that is one of several sheets, by its place in `table_names`.
    sheet_names: HashMap<usize, &'static str>,
    drawings: KanjiVgConverter,
    /// The splits for word lists, once one has needed them.
    decompositions: Option<Decompositions>,
    is_strict: bool,
}

impl<'a> Importer<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Importer {
            options,
            imported: Imported::default(),
            table: IdsTable::default(),
            speller: None,
            table_names: Vec::new(),
            sheet_names: HashMap::default(),
            drawings: KanjiVgConverter::default(),
            decompositions: None,
            is_strict: false,
        }
    }

    /// An importer that also reports the invalid bytes that reading skips, and characters that contain themselves.
    pub fn strict(options: &'a ReadOptions) -> Self {
        Importer { is_strict: true, ..Importer::new(options) }
    }

    /// An importer of one proposal, whose cells `speller` reads if they are not IDSes.
    pub fn for_proposal(options: &'a ReadOptions, speller: Speller<'a>) -> Self {
        Importer { table: IdsTable::proposal(), speller: Some(speller), ..Importer::new(options) }
    }

    pub fn add(&mut self, input: &Input) -> Result<()> {
        if *input == Input::BuiltIn {
            self.imported.text.extend(builtin::text(self.options.region));
            self.imported.problems.extend(built_in_problems(self.options));
            return Ok(());
        }
        let opened = input.open(self.options.holding)?;
        let (decoded, format) = identify(opened, input, self.options)?;
        self.add_identified(input, decoded, format)
    }

    pub fn add_identified(&mut self, input: &Input, opened: Opened, format: Format) -> Result<()> {
        if let Opened::Drawings(paths) = opened {
            for path in paths {
                let file_name = || path.file_name().unwrap_or_default().to_string_lossy().into_owned();
                self.add_drawing_file(&path).with_context(file_name)?;
            }
            return Ok(());
        }

        let name = input.name();
        let bytes = opened.into_bytes()?;
        if formats::is_workbook(&bytes) {
            self.add_workbook(&name, &bytes)?;
            return bytes.verify();
        }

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
        if format == Format::Edict
            && let Some(text) = formats::decode_euc_jp(bytes)
        {
            return Ok(Cow::Owned(text));
        }
        let counts = Utf8Counts::of(bytes);
        ensure!(!counts.is_mostly_invalid(), NotUtf8);
        if self.is_strict && counts.invalid_bytes() > 0 {
            self.imported.problems.extend(Inspector::new(name, bytes).invalid_bytes());
        }
        Ok(valid_text(bytes))
    }

    fn add_eids(&mut self, name: &str, text: &[u8]) {
        let mut entries = Entries::new(text);
        let mut inspector = Inspector::new(name, text);
        while let Some(entry) = entries.next_entry() {
            if let Some(problem) = inspector.inspect(&entry) {
                // The entry is left out, so even a remark about it is a fault here.
                self.imported.problems.push(Problem { severity: Severity::Fault, ..problem });
            } else {
                self.imported.text.extend_from_slice(&text[entry.span]);
                self.imported.text.push(b'\n');
            }
        }
    }

    fn add_table(&mut self, name: &str, text: &str) -> Result<()> {
        if formats::is_json(text.trim_start_matches(BYTE_ORDER_MARK).trim_start()) {
            let (rows, bad_lines) = formats::to_table(text);
            self.add_rows(name, &rows, TableSource::Text, &bad_lines)
        } else {
            self.add_rows(name, text, TableSource::Text, &[])
        }
    }

    /// Adds each sheet that is a table of IDSes. The others hold instructions, totals and the like.
    fn add_workbook(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let mut sheets = formats::read_sheets(bytes)?;
        let has_several = sheets.len() > 1;
        let place_of =
            |sheet: &Sheet| if has_several { format!("{name}[{}]", sheet.name) } else { name.to_owned() };
        for sheet in sheets.iter().filter(|sheet| !sheet.is_hidden) {
            if let [first, ..] = sheet.rows_with_unsaved_formulas[..] {
                let message = format!(
                    "{}:{first}: a formula has no saved value, so it reads as empty ({} in this sheet); \
                     open the workbook in a spreadsheet, and save it again",
                    place_of(sheet),
                    sheet.rows_with_unsaved_formulas.len()
                );
                // This can't wait with the other problems, since it may be why the sheet is refused.
                (self.options.on_problem)(&Problem::new(Severity::Remark, message));
            }
        }
        if has_several {
            sheets.retain(|sheet| self.table.could_add(&sheet.csv, TableSource::Sheet));
            ensure!(!sheets.is_empty(), NO_FORMS);
        }

        for sheet in sheets {
            let place = place_of(&sheet);
            if sheet.is_hidden {
                let message = format!("{place}: this sheet is hidden, so it is not read");
                self.imported.problems.push(Problem::new(Severity::Remark, message));
            } else {
                if has_several {
                    // Every entry's origin has the name, and must stay cheap to copy.
                    self.sheet_names.insert(self.table_names.len(), sheet.name.leak());
                }
                self.add_rows(&place, &sheet.csv, TableSource::Sheet, &[])?;
            }
        }
        Ok(())
    }

    /// `bad_lines` are the lines of the file that could not even be made into rows.
    fn add_rows(
        &mut self,
        name: &str,
        rows: &str,
        source: TableSource,
        bad_lines: &[(u64, String)],
    ) -> Result<()> {
        let report = self.table.add_file(rows, source, self.speller).map_err(Error::msg)?;
        self.table_names.push(name.to_owned());

        let counts = RowCounts { good: report.good_rows, bad: report.bad_rows + bad_lines.len() };
        let bad_lines = bad_lines.iter().map(|(line, cause)| (*line, cause.as_str()));
        let bad_rows = report.faults.iter().map(|fault| (fault.line, fault.message.as_str()));
        self.imported.add_bad_rows(name, counts, bad_lines.chain(bad_rows));
        Ok(())
    }

    fn add_drawing_file(&mut self, path: &Path) -> Result<()> {
        let bytes = inputs::read(path).map_err(Unreadable)?;
        self.add_drawings(&path.to_string_lossy(), &valid_text(&bytes))
    }

    fn add_drawings(&mut self, name: &str, xml: &str) -> Result<()> {
        let Imported { text, origins, problems, .. } = &mut self.imported;
        let remarks = self.drawings.convert(xml, text, |line| origins.push(Origin::at_line(line)))?;
        for (line, remark) in remarks {
            problems.push(Problem::new(Severity::Remark, format!("{name}:{line}: {remark}")));
        }
        Ok(())
    }

    fn add_words(&mut self, name: &str, list: &str, format: Format) -> Result<()> {
        let decompositions = match &mut self.decompositions {
            Some(decompositions) => decompositions,
            unloaded => unloaded.insert(load_decompositions(self.options, &mut self.imported.problems)?),
        };
        let Imported { text, origins, .. } = &mut self.imported;
        let earlier_entries = origins.len();
        let note_origin = |line| origins.push(Origin::at_line(line));
        let bad_lines = formats::convert(list, format, decompositions, text, note_origin);

        // One row makes an entry for each spelling of its word.
        let good_rows = origins[earlier_entries..].chunk_by(|a, b| a.line == b.line).count();
        let counts = RowCounts { good: good_rows, bad: bad_lines.len() };
        self.imported.add_bad_rows(name, counts, bad_lines.into_iter());
        Ok(())
    }

    /// Expands the tables, and gives all that was added.
    pub fn finish(self) -> Result<Imported> {
        let Importer { options, mut imported, table, table_names, sheet_names, is_strict, .. } = self;
        let placed = |severity, fault: RowFault| {
            Problem::new(severity, format!("{}:{}: {}", table_names[fault.file], fault.line, fault.message))
        };
        let note_remark = |fault| {
            if is_strict {
                imported.problems.push(placed(Severity::Remark, fault));
            }
        };
        let expanded = if table.is_proposal() {
            table.expand_proposal(options.region, &mut imported.text, &mut imported.proposed_rows)
        } else {
            table.expand(options.region, &mut imported.text, note_remark)
        };
        for EntrySource { file, line, regions } in expanded.map_err(|fault| placed(Severity::Fatal, fault))? {
            imported.origins.push(Origin { line, regions, sheet: sheet_names.get(&file).copied() });
        }

        if let Some(region) = options.region
            && table.lacks_region(region)
        {
            imported.problems.push(absent_region(&table_names[0], region));
        }
        Ok(imported)
    }
}

/// Reads the dictionary that splits the characters of a word list.
pub fn load_decompositions(options: &ReadOptions, problems: &mut Vec<Problem>) -> Result<Decompositions> {
    let input = options.decompose_with.clone().map_or(Input::BuiltIn, Input::named);
    let options = options.for_decompositions();
    let mut importer = Importer::new(&options);
    let outcome = importer.add(&input).and_then(|()| importer.finish());
    let imported = outcome.with_context(|| format!("--decompose-with={}", input.name()))?;
    problems.extend(imported.problems);
    Ok(Decompositions::of(&imported.text))
}
