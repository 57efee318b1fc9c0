//! Leaves a standard input that can seek just after what was last selected, as grep's `-m` does.
//! A script can then go on reading from there.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::settings::SearchSettings;
use crate::dict::{Input, ReadOptions};

/// How far past an entry to look for the end of its line.
const MAX_GAP_BYTES: u64 = 4096;

/// Standard input as a file, and where in it the search starts.
pub struct Bookmark {
    file: File,
    start: u64,
}

impl Bookmark {
    /// Notes where the input stands, if it is a standard input that the search may leave unfinished.
    pub fn before_reading(input: &Input, settings: &SearchSettings) -> Option<Bookmark> {
        if *input != Input::Stdin || settings.limit.is_none() {
            return None;
        }
        Bookmark::here(&settings.read)
    }

    /// There is a bookmark only if standard input can seek, and offsets in its text are offsets in the file.
    #[cfg(unix)]
    fn here(options: &ReadOptions) -> Option<Bookmark> {
        use std::os::fd::AsFd;
        use std::os::unix::fs::FileExt;

        let mut file = File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
        let start = file.stream_position().ok()?;
        let mut opening = vec![0; crate::dict::EVIDENCE_BYTES];
        let length = file.read_at(&mut opening, start).ok()?;
        crate::dict::is_plain(&opening[..length], options.encoding).then_some(Bookmark { file, start })
    }

    #[cfg(not(unix))]
    fn here(_: &ReadOptions) -> Option<Bookmark> {
        None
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
