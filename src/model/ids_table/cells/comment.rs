//! Tells comments from the keys that start as they do, such as `#1`.

use super::fields::{SEPARATORS, code_point};
use super::ids::has_operator;

/// What a spreadsheet saves for a cell that it can't work out, or that holds a picture.
const SPREADSHEET_ERRORS: [&str; 7] = ["#N/A", "#VALUE!", "#REF!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!"];

/// Whether the text starts as a comment does, with `#`, `//` or `;;`.
pub fn starts_as_comment(line: &str) -> bool {
    let line = line.trim_start();
    if line.starts_with(";;") {
        // A spreadsheet writes two empty columns as `;;` too, but with no space after them.
        let is_row = !line.trim_start_matches(';').starts_with(' ') && has_operator(line);
        return !is_row;
    }
    line.starts_with('#') || line.starts_with("//")
}

/// Whether the line is a comment, as far as one line can show. `#1,⿰日月` may be a row, and so is not.
pub fn is_comment(line: &str) -> bool {
    starts_as_comment(line) && (line.is_ascii() || !starts_with_hash_cell(line))
}

/// Whether the line's first cell starts with `#`, and yet could be a cell of a row.
pub fn starts_with_hash_cell(line: &str) -> bool {
    line.split_once(SEPARATORS).is_some_and(|(first, _)| is_hash_cell(first.trim()))
}

/// Whether the cell starts with `#`, and yet is a key or a spreadsheet's error.
pub fn is_hash_cell(cell: &str) -> bool {
    cell.strip_prefix('#').is_some_and(|key| is_serial(key) || SPREADSHEET_ERRORS.contains(&cell))
}

/// Whether the cell looks like a serial number or a source reference: `12`, `A1` or `GHZR10014.07`.
pub fn is_serial(cell: &str) -> bool {
    cell.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"#+-_./:".contains(&byte))
        && cell.bytes().any(|byte| byte.is_ascii_digit())
        && code_point(cell).is_none()
}
