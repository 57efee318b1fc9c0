//! Notices when what was searched as a dictionary is plain text, in which no entry has any parts.

use std::io::{self, Read};

use memchr::memmem;

use crate::cli::patterns::{Notation, PatternText};
use crate::model::ids::is_operator;

/// A dictionary with parts has one of these in it: the first two bytes of every operator, the ASCII
/// names of the two commonest, or the start of a word's entry.
const SIGNS_OF_PARTS: [&[u8]; 4] = [b"\xE2\xBF", b"[lr]", b"[tb]", "】,".as_bytes()];

#[derive(Default)]
pub struct PlainTextHint {
    has_text: bool,
    has_parts: bool,
}

impl PlainTextHint {
    pub fn see(&mut self, text: &[u8]) {
        self.has_text |= !text.is_empty();
        if !self.has_parts {
            self.has_parts = SIGNS_OF_PARTS.iter().any(|sign| memmem::find(text, sign).is_some());
        }
    }

    pub fn see_built_in(&mut self) {
        self.has_parts = true;
    }

    /// Wraps a stream, so that the hint sees all that is read from it.
    pub fn watch<R: Read>(&mut self, stream: R) -> impl Read {
        Watcher { stream, hint: self }
    }

    /// Whether some pattern asked about parts, and the inputs had none.
    pub fn applies(&self, notation: Notation, texts: &[PatternText]) -> bool {
        let asks_for_parts = |pattern: &PatternText| {
            let has_operator = pattern.text.contains(is_operator);
            notation != Notation::Eids || has_operator || pattern.text.contains("...")
        };
        self.has_text && !self.has_parts && texts.iter().any(asks_for_parts)
    }
}

struct Watcher<'h, R> {
    stream: R,
    hint: &'h mut PlainTextHint,
}

impl<R: Read> Read for Watcher<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.hint.see(&buffer[..count]);
        Ok(count)
    }
}
