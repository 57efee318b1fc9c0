//! Messages on standard error, and those about one place in a pattern, with a caret under that place.

use std::fmt::Display;
use std::io::{self, Write};

use crate::eids::{LineCounter, text_width};

/// Characters shown on each side of the place.
const CONTEXT: usize = 36;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// In bytes.
    pub offset: usize,
    pub message: String,
}

impl Diagnostic {
    pub fn new(offset: usize, message: impl Into<String>) -> Self {
        Diagnostic { offset, message: message.into() }
    }

    /// `text` starts on `first_line` of `origin`.
    pub fn render(&self, origin: &str, first_line: u64, text: &str) -> String {
        let offset = (0..=self.offset.min(text.len())).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
        let mut position = LineCounter::default().position(text.as_bytes(), offset);
        position.line += first_line - 1;
        let before = text[..offset].rsplit(['\n', '\r']).next().unwrap_or_default();
        let after = text[offset..].split(['\n', '\r']).next().unwrap_or_default();
        let before = match before.char_indices().rev().nth(CONTEXT) {
            Some((cut, _)) => format!("…{}", printable(&before[cut..])),
            None => printable(before),
        };
        let (message, after, indent) = (&self.message, excerpt(after), text_width(&before));
        format!("{origin}:{position}: {message}\n  {before}{after}\n  {:indent$}^", "")
    }
}

/// The start of a user's text, safe and short enough to quote in a message.
pub fn excerpt(text: &str) -> String {
    match text.char_indices().nth(CONTEXT) {
        Some((cut, _)) => format!("{}…", printable(&text[..cut])),
        None => printable(text),
    }
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The known word that `word` is most likely a slip for, if any is close. Case is ignored.
pub fn nearest<S: AsRef<str>>(word: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let word = word.to_lowercase();
    let distance = |other: &S| strsim::osa_distance(&word, &other.as_ref().to_lowercase());
    known.into_iter().min_by_key(distance).filter(|best| distance(best) <= word.len().div_ceil(3))
}

/// Writes `idsgrep: message`. If even that fails there is nobody left to tell.
pub fn say(message: impl Display) {
    let _ = io::stderr().write_all(format!("idsgrep: {message}\n").as_bytes());
}

pub fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}
