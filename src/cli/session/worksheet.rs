//! Writes the sheet that an editor fills in and `--replacements` reads, for `--resolve` and `--image`.

use anyhow::Result;

use crate::like::with_code_point;
use crate::output::Out;

pub struct SheetRow<'a> {
    pub key: &'a str,
    pub replacement: Option<char>,
    pub count: Option<u64>,
    pub place: &'a str,
    pub context: &'a str,
    pub candidates: Vec<char>,
    /// Why the replacement is left to the editor.
    pub reason: &'a str,
}

pub fn print_headings(out: &mut Out) -> Result<()> {
    Ok(out.line("description\treplacement\tcount\tplace\tcontext\tcandidates\treason")?)
}

impl SheetRow<'_> {
    pub fn print(self, out: &mut Out) -> Result<()> {
        let candidates: Vec<String> = self.candidates.into_iter().map(with_code_point).collect();
        let cells = [
            as_cell(self.key),
            self.replacement.map(String::from).unwrap_or_default(),
            self.count.map(|count| count.to_string()).unwrap_or_default(),
            as_cell(self.place),
            as_cell(self.context),
            candidates.join("  "),
            as_cell(self.reason),
        ];
        Ok(out.line(cells.join("\t"))?)
    }
}

/// The text as a cell that a spreadsheet will neither run nor take for a number or a date.
fn as_cell(text: &str) -> String {
    let mut cell = text.replace(char::is_control, " ");
    let is_risky = |c: char| "=+-@'＝＋－＠".contains(c) || c.is_ascii_digit();
    if cell.trim_start().starts_with(is_risky) {
        cell.insert(0, '\'');
    }
    // A spreadsheet may be set to split at commas and semicolons too, which would start another cell.
    let has_risky_piece =
        cell.split([',', ';']).skip(1).any(|piece| piece.trim_start().starts_with(is_risky));
    if cell.contains('"') || has_risky_piece { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell }
}
