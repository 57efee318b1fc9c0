//! Notices a command that was written for another shell and typed into cmd, which passes single quotes on.

use crate::cli::args::Arguments;

pub const ADVICE_ON_QUOTES: &str =
    "cmd doesn't take single quotes as quotes; use double ones, as in idsgrep -d \"⿱?心\"";

/// Whether an operand or a value opens a single quote. Its closing one may be lost, since cmd ends a command at `|` or `&`.
pub fn has_single_quotes(arguments: &Arguments) -> bool {
    let values = arguments.given.iter().filter_map(|given| given.value.as_ref());
    let mut texts = values.chain(&arguments.operands);
    cfg!(windows) && texts.any(|text| matches!(text.as_encoded_bytes(), [b'\'', _, ..]))
}
