//! Keeps a user's text from giving orders to a terminal.

use std::io::{self, Write};

const ESCAPE: char = '\x1b';

/// Appends `bytes`, with an escape such as `\u{1b}` for each control character that `is_allowed` refuses.
/// That is given the text from the character on. Bytes that are not UTF-8 stay as they are.
fn push_escaped(bytes: &[u8], is_allowed: impl Fn(&str) -> bool, out: &mut Vec<u8>) {
    for run in bytes.utf8_chunks() {
        let text = run.valid();
        for (offset, c) in text.char_indices() {
            if c.is_control() && !is_allowed(&text[offset..]) {
                out.extend_from_slice(c.escape_default().to_string().as_bytes());
            } else {
                out.extend_from_slice(&text.as_bytes()[offset..offset + c.len_utf8()]);
            }
        }
        out.extend_from_slice(run.invalid());
    }
}

/// A name or a head with all its control characters escaped.
pub fn without_controls(bytes: &[u8]) -> Vec<u8> {
    let mut escaped = Vec::new();
    push_escaped(bytes, |_| false, &mut escaped);
    escaped
}

/// A message with its control characters escaped, apart from its own line breaks.
pub fn message_without_controls(message: &str) -> Vec<u8> {
    let mut escaped = Vec::new();
    push_escaped(message.as_bytes(), |text| text.starts_with('\n'), &mut escaped);
    escaped
}

/// Passes on text, its layout and its colours, as `less -R` does. Any other control character is escaped.
pub struct TextAndColours<W>(pub W);

impl<W: Write> Write for TextAndColours<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_allowed = |text: &str| text.starts_with(['\n', '\r', '\t', '\0']) || starts_with_colour(text);
        let mut escaped = Vec::with_capacity(bytes.len());
        push_escaped(bytes, is_allowed, &mut escaped);
        self.0.write_all(&escaped)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// grep follows each colour with the sequence that erases the rest of the line, so that counts too.
fn starts_with_colour(text: &str) -> bool {
    let Some(sequence) = text.strip_prefix(ESCAPE).and_then(|rest| rest.strip_prefix('[')) else {
        return false;
    };
    let after_numbers = sequence.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';' || c == ':');
    after_numbers.starts_with('m') || sequence.starts_with('K')
}
