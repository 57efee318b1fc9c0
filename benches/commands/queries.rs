//! The list of look-ups to time, read from a file or made up from the dictionary.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use crate::files::DICTIONARY;
use crate::subject::Subject;

/// This makes fifty for each of the eight forms of query.
const MADE_UP_QUERIES: usize = 400;

/// The pattern for entries that are a ⿰ or ⿱ of two parts, with one-character heads throughout.
const TWO_PART_ENTRIES: &str = "&/<^.$>(x)|⿰/<^.$>(x)/<^.$>(x)⿱/<^.$>(x)/<^.$>(x)";

pub struct Query {
    /// Queries of one kind are timed together.
    pub kind: String,
    pub pattern: String,
}

/// Reads lines of `KIND<TAB>PATTERN`.
pub fn read(path: &Path) -> Result<Vec<Query>> {
    let text = fs::read_to_string(path).with_context(|| path.display().to_string())?;
    let mut queries = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty()) {
        let (kind, pattern) =
            line.split_once('\t').with_context(|| format!("expected KIND<TAB>PATTERN, not {line}"))?;
        queries.push(Query { kind: kind.to_owned(), pattern: pattern.to_owned() });
    }
    Ok(queries)
}

/// Makes queries for entries spread through the dictionary, as someone would ask who had each
/// character before them.
pub fn make_up(subject: &Subject) -> Result<Vec<Query>> {
    subject.write_output(&["--json", TWO_PART_ENTRIES, DICTIONARY], "sample")?;
    let path = subject.path("sample");

    // The file is read twice, because it is too large to hold.
    let entry_count = BufReader::new(File::open(&path)?).lines().count();
    let stride = (entry_count / MADE_UP_QUERIES).max(1);
    let lines = BufReader::new(File::open(&path)?).lines();

    let mut queries = Vec::new();
    for line in lines.step_by(stride).take(MADE_UP_QUERIES) {
        let entry: Value = serde_json::from_str(&line?)?;
        queries.push(query_for(&entry, queries.len()));
    }
    fs::remove_file(path)?;
    Ok(queries)
}

/// A query about an entry of two parts. Successive numbers take the forms of query in turn.
fn query_for(entry: &Value, number: usize) -> Query {
    let text_at = |pointer| entry.pointer(pointer).and_then(Value::as_str).unwrap_or_default();
    let head = text_at("/head");
    let operator = text_at("/tree/functor");
    let first = text_at("/tree/children/0/head");
    let last = text_at("/tree/children/1/head");

    let query = |kind: &str, pattern| Query { kind: kind.to_owned(), pattern };
    match number % 8 {
        0 => query("head", head.to_owned()),
        1 => query("shape", format!("{operator}{first}?")),
        2 => query("shape", format!("{operator}?{last}")),
        3 => query("anywhere", format!("...{last}")),
        4 => query("and", format!("&...{first}...{last}")),
        5 => query("and", format!("&{operator}?{last}...日")),
        6 => query("unordered", format!("*{operator}{last}?")),
        _ => query("associative", format!("@{operator}{operator}??{last}")),
    }
}
