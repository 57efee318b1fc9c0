//! JSON Lines with a character and its decomposition, as Make Me a Hanzi has, turned into a table.

use serde_json::Value;

use crate::eids::numbered_lines;
use crate::eids::syntax::BYTE_ORDER_MARK;
use crate::table::Label;

/// The line as a row, with tabs between. The error says why it is none.
pub fn row(line: &str) -> Result<String, String> {
    let value: Value = serde_json::from_str(line.trim_start_matches(BYTE_ORDER_MARK))
        .map_err(|error| format!("bad JSON at column {}", error.column()))?;
    let object = value.as_object().ok_or("expected a JSON object")?;
    let strings = |label: Label| {
        let values = object
            .iter()
            .filter(move |pair| Label::of(pair.0) == label && pair.0 != "description")
            .map(|pair| pair.1);
        values
            .flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice))
            .filter_map(Value::as_str)
    };
    let character = strings(Label::Character).next().ok_or("expected a key such as \"character\"")?;
    let fields: Vec<&str> = [character].into_iter().chain(strings(Label::Forms)).collect();
    match fields.len() {
        1 => Err("expected a key such as \"decomposition\" or \"ids\"".into()),
        _ if fields.iter().any(|field| field.contains(char::is_control)) => {
            Err("it has a control character in a value".into())
        }
        _ => Ok(fields.join("\t")),
    }
}

/// A table with each row on the line of its object, and the lines that are bad.
pub fn to_table(text: &str) -> (String, Vec<(u64, String)>) {
    let (mut table, mut bad_lines, mut lines) = (String::new(), Vec::new(), 1);
    for (number, line) in numbered_lines(text).filter(|(_, line)| !line.trim().is_empty()) {
        match row(line) {
            Ok(row) => {
                table.extend((lines..number).map(|_| '\n'));
                (lines, table) = (number, table + &row);
            }
            Err(why) => bad_lines.push((number, why)),
        }
    }
    (table, bad_lines)
}

pub fn is_json(start: &str) -> bool {
    let object = start.strip_prefix('[').unwrap_or(start).trim_start().strip_prefix('{');
    let key = object.and_then(|inside| inside.trim_start().strip_prefix('"')?.split_once('"'));
    key.is_some_and(|(_, after)| after.trim_start().starts_with(':'))
}
