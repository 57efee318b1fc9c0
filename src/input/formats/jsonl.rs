//! Turns JSON Lines into a table, where each object has a character and its decomposition.
//!
//! Make Me a Hanzi has such lines: `{"character":"明","decomposition":"⿰日月"}` becomes the row
//! `明<TAB>⿰日月`. A key is known by the same names as a column in a table's header.

use serde_json::{Map, Value};

use crate::model::eids::numbered_lines;
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::model::ids_table::ColumnLabel;

/// Whether the text starts as a JSON object does, or as an array of objects: with `{"key":`.
pub fn is_json(start: &str) -> bool {
    after_first_key(start).is_some_and(|rest| rest.trim_start().starts_with(':'))
}

fn after_first_key(text: &str) -> Option<&str> {
    let object = text.strip_prefix('[').unwrap_or(text);
    let members = object.trim_start().strip_prefix('{')?;
    let key = members.trim_start().strip_prefix('"')?;
    let (_, rest) = key.split_once('"')?;
    Some(rest)
}

/// Returns the text as a table, and the number of each bad line with what is wrong with it.
///
/// Each row is on the same line as its object, so that messages about the table have the right numbers.
pub fn to_table(text: &str) -> (String, Vec<(u64, String)>) {
    let mut table = String::new();
    let mut table_line = 1;
    let mut bad_lines = Vec::new();

    for (number, line) in numbered_lines(text) {
        if line.trim().is_empty() {
            continue;
        }
        match to_row(line) {
            Ok(row) => {
                while table_line < number {
                    table.push('\n');
                    table_line += 1;
                }
                table.push_str(&row);
            }
            Err(why) => bad_lines.push((number, why)),
        }
    }
    (table, bad_lines)
}

/// Returns one line as a row, with tabs between its fields. The error says why the line is not a row.
pub fn to_row(line: &str) -> Result<String, String> {
    let value: Value = serde_json::from_str(line.trim_start_matches(BYTE_ORDER_MARK))
        .map_err(|error| format!("bad JSON at column {}", error.column()))?;
    let object = value.as_object().ok_or("expected a JSON object")?;

    let Some(character) = labelled_strings(object, ColumnLabel::Character).next() else {
        return Err("expected a key such as \"character\"".into());
    };
    let mut fields = vec![character];
    fields.extend(labelled_strings(object, ColumnLabel::Forms));
    if fields.len() == 1 {
        return Err("expected a key such as \"decomposition\" or \"ids\"".into());
    }

    // A tab or a line break in a value would change the shape of the table.
    if fields.iter().any(|field| field.contains(char::is_control)) {
        return Err("it has a control character in a value".into());
    }
    Ok(fields.join("\t"))
}

/// The strings under all the keys that have this label. A value may be a string or an array of them.
fn labelled_strings(object: &Map<String, Value>, label: ColumnLabel) -> impl Iterator<Item = &str> {
    // A column called `description` may have IDSes, but a key with that name is taken for prose.
    let members =
        object.iter().filter(move |&(key, _)| ColumnLabel::of(key) == label && key != "description");
    members.flat_map(|(_, value)| as_list(value)).filter_map(Value::as_str)
}

fn as_list(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        single => std::slice::from_ref(single),
    }
}
