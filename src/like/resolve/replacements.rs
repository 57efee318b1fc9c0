//! The editor's own decisions, and the keys by which a gaiji is known in them and in a worksheet.

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;
use percent_encoding::percent_decode_str;

use super::case::Case;
use super::finding::extent::note_length;
use super::finding::finder::{Finder, Finding};
use super::finding::found::{Found, Notation, Notations};
use super::finding::numbered::private_use_at;
use crate::model::ids::is_private_use;
use crate::model::ids_table::code_point;
use crate::support::diagnostic::excerpt;

#[derive(Default)]
pub struct Replacements {
    /// Each key's replacement, and the place of the row that gave it.
    rows: HashMap<String, (String, String)>,
}

impl Replacements {
    pub fn is_empty(&self) -> bool {
        self.rows.is_empty()
    }

    /// Adds a row. `place` says where it is, as in `sheet.tsv:12`.
    pub fn add(&mut self, description: &str, replacement: &str, place: String) -> Result<()> {
        let key = key_of_cell(description);
        let Some(replacement) = text_of_cell(replacement) else {
            bail!(
                "{place}: {} is not one character with its own code; leave just the character",
                excerpt(replacement)
            );
        };
        ensure!(!replacement.contains(char::is_control), "{place}: a replacement must be on one line");
        ensure!(
            replacement.contains(|c| c != '?'),
            "{place}: the replacement is {replacement}, so it was likely lost when the sheet was saved; save that as UTF-8 or .xlsx"
        );
        match self.rows.get(&key) {
            Some((earlier, earlier_place)) if *earlier != replacement => bail!(
                "{place}: {} is to be {}, but {earlier_place} has {}",
                excerpt(&key),
                excerpt(&replacement),
                excerpt(earlier)
            ),
            Some(_) => {}
            None => drop(self.rows.insert(key, (replacement, place))),
        }
        Ok(())
    }

    /// The replacement for the first of a gaiji's keys that has one.
    pub fn get(&self, keys: &[String]) -> Option<&str> {
        keys.iter().find_map(|key| self.rows.get(key)).map(|(replacement, _)| replacement.as_str())
    }
}

/// The keys that a table may have for a gaiji. The first is the one that a worksheet shows.
pub fn keys_of(found: &Found, case: &Case, text: &[u8], file_name: &str) -> Vec<String> {
    let written = |range| String::from_utf8_lossy(&text[range]).replace(char::is_control, " ");
    let name = written(found.name.clone());
    let private =
        private_use_at(text[found.content.clone()].trim_ascii_start()).map(|(c, _)| key_of_private(c));

    let mut keys = Vec::new();
    match found.notation {
        // What was decided for a sound note must not be applied to one that may be about another ※.
        Notation::Aozora if found.flaw.is_some() => keys.push(written(found.whole.clone())),
        Notation::Aozora if !case.text.is_empty() => {
            keys.extend([key_of_note(case), written(found.whole.clone())])
        }
        Notation::Aozora => {}
        Notation::Code if found.content.is_empty() => {}
        Notation::Code => keys.push(private.unwrap_or_else(|| written(found.whole.clone()))),
        Notation::Ids | Notation::Cbeta | Notation::Braces => {
            keys.extend([written(found.whole.clone()), case.text.clone()]);
        }
        Notation::Tei => {
            keys.extend(found.declared.as_ref().and_then(|declared| declared.description.clone()));
            // Each file has ids of its own, such as g1.
            keys.push(format!("{file_name}#{name}"));
            keys.extend(private);
        }
    }
    if !name.is_empty() {
        keys.extend([name.clone(), format!("&{name};"), format!("#{name}")]);
        // An image's address may have escapes that the name of its file lacks.
        keys.push(percent_decode_str(&name).decode_utf8_lossy().into());
    }
    keys.extend(keys.is_empty().then(|| written(found.whole.clone())));
    keys
}

fn key_of_private(c: char) -> String {
    format!("U+{:04X}", u32::from(c))
}

/// A note without its page and line. Two notes may have one description and different codes.
fn key_of_note(case: &Case) -> String {
    let note = case.text.replace(char::is_control, " ");
    match (case.code.filter(|code| !code.is_bare), note.strip_suffix('］')) {
        (Some(code), Some(open)) => format!("{open}、U+{:04X}］", u32::from(code.character)),
        _ => note,
    }
}

/// The key for what a cell has, which may be any kind of gaiji just as a text has it.
fn key_of_cell(cell: &str) -> String {
    if let Some(c) = code_point(cell).filter(|&c| is_private_use(c)) {
        return key_of_private(c);
    }
    // A note may be given without its brackets.
    let is_bare_note = cell.starts_with('「');
    let text = if is_bare_note { format!("※［＃{cell}］") } else { cell.to_owned() };
    // Without its ※, a note means what it does only in its own place.
    let is_note_alone = note_length(text.as_bytes()).is_some();
    let bytes = text.as_bytes();
    match Finder::new(&Notations::all()).next(bytes, bytes.len(), &mut |_| true) {
        Some(Finding::Description(found)) if found.whole == (0..bytes.len()) && !is_note_alone => {
            // A glyph's tag is of no one file, so its key is just `#` and its id.
            keys_of(&found, &Case::of(&found, bytes), bytes, "").swap_remove(0)
        }
        _ => text,
    }
}

/// A replacement may be code points, or a candidate as a worksheet gives it: `申 U+7533`. Returns `None` for any other
/// mix of text and codes, which is a slip in copying a candidate.
fn text_of_cell(cell: &str) -> Option<String> {
    // A note has its code as a part of it.
    let is_note = cell.contains(['＃', '#', '※']);
    let Some(start) = cell.find("U+").or_else(|| cell.find("u+")).filter(|_| !is_note) else {
        return Some(cell.to_owned());
    };
    let (text, codes) = cell.split_at(start);
    let coded: String = codes.split_whitespace().map(code_point).collect::<Option<_>>()?;
    (text.trim().is_empty() || text.trim() == coded).then_some(coded)
}
