//! What is reported about a bad row.

/// How many characters of a bad field a message quotes. More would bury the message.
const MAX_QUOTED_CHARACTERS: usize = 24;

/// A row that was skipped, or one at which a conversion gave up.
#[derive(Debug, PartialEq, Eq)]
pub struct RowFault {
    /// Which of the table's files has the row, counting from 0 in the order in which they were added.
    pub file: usize,
    pub line: u64,
    pub message: String,
}

/// Puts the start of a field in quotes for a message, without its control characters.
pub fn quote(field: &str) -> String {
    let start: String = field.chars().take(MAX_QUOTED_CHARACTERS).filter(|c| !c.is_control()).collect();
    let is_cut_short = field.chars().nth(MAX_QUOTED_CHARACTERS).is_some();
    let ellipsis = if is_cut_short { "…" } else { "" };
    format!("'{start}{ellipsis}'")
}
