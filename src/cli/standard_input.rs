//! Leaves a standard input that can seek just after the last selected entry, as grep's `-m` does.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use crate::dict::{self, ReadOptions};

/// Standard input as a file, and where in it the search starts.
pub struct Bookmark {
    file: File,
    start: u64,
}

impl Bookmark {
    /// `None` unless it can seek, and offsets in its text are offsets in the file.
    #[cfg(unix)]
    pub fn here(options: &ReadOptions) -> Option<Bookmark> {
        use std::os::fd::AsFd;
        use std::os::unix::fs::FileExt;
        let mut file = File::from(io::stdin().as_fd().try_clone_to_owned().ok()?);
        let (start, mut signature) = (file.stream_position().ok()?, [0; 4]);
        let length = file.read_at(&mut signature, start).ok()?;
        dict::is_plain(&signature[..length], options.encoding).then_some(Bookmark { file, start })
    }

    #[cfg(not(unix))]
    pub fn here(_: &ReadOptions) -> Option<Bookmark> {
        None
    }

    pub fn leave_at(mut self, end: u64) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.start + end)).map(drop)
    }

    /// Moves to the `end` of an entry, and past the end of its line if nothing else is on that.
    pub fn leave_after_entry(mut self, end: u64) -> io::Result<()> {
        let (end, mut after) = (self.start + end, Vec::new());
        self.file.seek(SeekFrom::Start(end))?;
        (&self.file).take(4096).read_to_end(&mut after)?;
        let spaces = after.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        let line_break =
            [&b"\r\n"[..], b"\n", b"\r"].into_iter().find(|ending| after[spaces..].starts_with(ending));
        self.file
            .seek(SeekFrom::Start(end + line_break.map_or(0, |ending| spaces + ending.len()) as u64))
            .map(drop)
    }
}
