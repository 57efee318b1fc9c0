//! Lets any bytes be written to a Windows console, which takes only valid text.

use std::io::{self, Write};

/// Passes UTF-8 on, with U+FFFD in place of each invalid sequence.
pub struct ConsoleText<W> {
    console: W,
    /// The start of a character whose end is yet to be written.
    unfinished: Vec<u8>,
}

impl<W: Write> ConsoleText<W> {
    pub fn new(console: W) -> Self {
        ConsoleText { console, unfinished: Vec::new() }
    }
}

impl<W: Write> Write for ConsoleText<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unfinished.extend_from_slice(bytes);
        let last_invalid = self.unfinished.utf8_chunks().last().map_or(&[][..], |chunk| chunk.invalid());
        let may_go_on = str::from_utf8(last_invalid).is_err_and(|error| error.error_len().is_none());
        let ready = self.unfinished.len() - if may_go_on { last_invalid.len() } else { 0 };

        self.console.write_all(String::from_utf8_lossy(&self.unfinished[..ready]).as_bytes())?;
        self.unfinished.drain(..ready);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_invalid_bytes_are_replaced_wherever_the_writes_are_cut() {
        let bytes = ["想".as_bytes(), b"\xFF\xE6\x83", "𠮷\n".as_bytes()].concat();
        for length in 1..=bytes.len() {
            let mut console = ConsoleText::new(Vec::new());
            for piece in bytes.chunks(length) {
                console.write_all(piece).unwrap();
            }
            assert_eq!(console.console, "想\u{FFFD}\u{FFFD}𠮷\n".as_bytes());
        }
    }
}
