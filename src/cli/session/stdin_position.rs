//! Leaves a standard input that can seek just after what was last selected, as grep's `-m` does.
//! A script can then go on reading from there.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use crate::cli::settings::SearchSettings;
use crate::input::{Input, ReadOptions, is_plain};
use crate::support::system::{duplicate, is_regular_file};

/// So much of the input is read to see whether it must be unpacked or decoded.
const OPENING_BYTES: u64 = 96 << 10;
/// How far past an entry to look for the end of its line.
const MAX_GAP_BYTES: u64 = 4096;

/// Standard input as a file, and where in it the search starts.
pub struct StdinPosition {
    file: File,
    start: u64,
}

impl StdinPosition {
    /// Notes where the input stands, if it is a standard input that the search may leave unfinished.
    pub fn before_reading(input: &Input, settings: &SearchSettings) -> Option<StdinPosition> {
        if *input != Input::Stdin || settings.limit.is_none() {
            return None;
        }
        StdinPosition::here(&settings.read)
    }

    /// There is a position only if standard input is a file, and offsets in its text are offsets in that.
    fn here(options: &ReadOptions) -> Option<StdinPosition> {
        if !is_regular_file(io::stdin()) {
            return None;
        }
        let mut file = duplicate(io::stdin()).ok()?;
        let start = file.stream_position().ok()?;

        let mut opening = Vec::new();
        let outcome = (&file).take(OPENING_BYTES).read_to_end(&mut opening);
        file.seek(SeekFrom::Start(start)).ok()?;
        (outcome.is_ok() && is_plain(&opening, options.encoding)).then_some(StdinPosition { file, start })
    }

    /// Moves to an offset in the text that was searched.
    pub fn leave_at(&mut self, offset: u64) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.start + offset))?;
        Ok(())
    }

    /// Moves to the `end` of an entry, and past the end of its line if nothing else is on that.
    pub fn leave_after_entry(&mut self, end: u64) -> io::Result<()> {
        self.leave_at(end)?;
        let mut rest = Vec::new();
        (&self.file).take(MAX_GAP_BYTES).read_to_end(&mut rest)?;

        let spaces = rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let gap = match rest[spaces..] {
            [b'\r', b'\n', ..] => spaces + 2,
            [b'\r' | b'\n', ..] => spaces + 1,
            _ => 0,
        };
        self.leave_at(end + gap as u64)
    }
}
