//! Errors that know their place, and the means to quote a user's text in a message.

use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;

use super::system::terminal_text::message_without_controls;
use crate::model::eids::{LineCounter, text_width};

/// How many characters are quoted on each side of a place, so that the quotation fits on one line.
const QUOTED_CHARACTERS: usize = 36;
/// A word is taken for a slip if it has at most one wrong letter in every so many bytes.
const BYTES_PER_SLIP: usize = 3;

/// A message about one place in a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Where the place is, in bytes from the start of the pattern.
    pub offset: usize,
    pub message: String,
}

impl Diagnostic {
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        Diagnostic { offset, message: message.into() }
    }

    /// Writes the message with its place, then the line of `text` that it is about, then a caret.
    /// The pattern `text` starts on `first_line` of `origin`.
    ///
    /// ```text
    /// pattern:1:3: ⿰ lacks 1 operand
    ///   ⿱木⿰日
    ///       ^
    /// ```
    pub fn render(&self, origin: &str, first_line: u64, text: &str) -> String {
        let mut offset = self.offset.min(text.len());
        while !text.is_char_boundary(offset) {
            offset -= 1;
        }
        let mut position = LineCounter::default().position(text.as_bytes(), offset);
        position.line += first_line - 1;

        let line_before = text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
        let line_after = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
        let before = excerpt_of_end(line_before);
        let after = excerpt(line_after);
        let indent = " ".repeat(text_width(&before));
        format!("{origin}:{position}: {}\n  {before}{after}\n  {indent}^", self.message)
    }
}

/// An error on one line of an input. Whoever knows the input's name can write `NAME:LINE: cause`.
#[derive(Debug)]
pub struct LineError {
    pub line: u64,
    pub cause: anyhow::Error,
}

impl LineError {
    /// Finds the line error that `error` is. One that has been given more context since is about
    /// some other input, such as a file inside a folder, and doesn't count.
    pub fn outermost(error: &anyhow::Error) -> Option<&LineError> {
        error.chain().next()?.downcast_ref()
    }
}

impl Display for LineError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.line)
    }
}

impl std::error::Error for LineError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.cause.as_ref())
    }
}

/// The start of a user's text, safe and short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(QUOTED_CHARACTERS) {
        Some((cut, _)) => format!("{}…", printable(&text[..cut])),
        None => printable(text),
    }
}

fn excerpt_of_end(text: &str) -> String {
    match text.char_indices().rev().nth(QUOTED_CHARACTERS) {
        Some((cut, _)) => format!("…{}", printable(&text[cut..])),
        None => printable(text),
    }
}

/// Control characters could move the cursor or recolour the terminal, so they become spaces.
fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The known word that `word` is most likely a slip for, if any is close. Case is ignored.
pub fn nearest<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let word = word.to_lowercase();
    let distance = |other: &S| strsim::osa_distance(&word, &other.as_ref().to_lowercase());
    let best = known.into_iter().min_by_key(distance)?;
    let is_close = distance(&best) <= word.len().div_ceil(BYTES_PER_SLIP);
    is_close.then_some(best)
}

/// Writes `idsgrep: message`.
pub fn say(message: impl Display) {
    write_to_standard_error(&line_for_standard_error(&message.to_string()));
}

/// The line that [`say`] writes. On a terminal, a control character in a file's name must stay text.
pub fn line_for_standard_error(message: &str) -> Vec<u8> {
    static IS_TERMINAL: LazyLock<bool> = LazyLock::new(|| io::stderr().is_terminal());
    let line = ["idsgrep: ", message, "\n"].concat();
    if *IS_TERMINAL { message_without_controls(&line) } else { line.into() }
}

/// If even this fails, there is nobody left to tell.
pub fn write_to_standard_error(lines: &[u8]) {
    let _ = io::stderr().write_all(lines);
}

pub fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}
