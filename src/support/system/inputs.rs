//! The one way to open a file for reading, which keeps any input from being replaced by the output.
//!
//! `clippy.toml` forbids the other ways, so a new kind of input can't go round this check.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::file_id::FileId;

pub const IS_INPUT: &str = "it is an input, so it can't be the output too";

/// The files that the command is going to replace.
static RESERVED: Mutex<Vec<Reserved>> = Mutex::new(Vec::new());

struct Reserved {
    id: FileId,
    is_input: bool,
}

fn reserved() -> MutexGuard<'static, Vec<Reserved>> {
    RESERVED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Until this is dropped, a file that is to be replaced can't be opened as an input.
pub struct Reservation(FileId);

impl Reservation {
    /// Returns `None` if there is no regular file at the path, and so nothing to lose.
    pub fn of(path: &Path) -> Option<Reservation> {
        let id = FileId::of_path(path)?;
        reserved().push(Reserved { id, is_input: false });
        Some(Reservation(id))
    }

    /// Whether the file has proved to be an input. Its reader may have passed over the error, as it does for an index.
    pub fn is_input(&self) -> bool {
        reserved().iter().any(|file| file.is_input && file.id.is_same_as(Some(self.0)))
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        reserved().retain(|file| !file.id.is_same_as(Some(self.0)));
    }
}

#[expect(clippy::disallowed_methods, reason = "this is the one place that may")]
pub fn open(path: &Path) -> io::Result<File> {
    let file = File::open(path)?;
    check(|| FileId::of_stream(&file))?;
    Ok(file)
}

pub fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    open(path)?.read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Says that a file is an input, even if the command ends before it has opened that.
pub fn declare(path: &Path) -> io::Result<()> {
    check(|| FileId::of_path(path))
}

pub fn declare_standard_input() -> io::Result<()> {
    check(|| FileId::of_stream(io::stdin()))
}

/// Most commands replace nothing, and are spared the system calls of `identify`.
fn check(identify: impl FnOnce() -> Option<FileId>) -> io::Result<()> {
    if reserved().is_empty() {
        return Ok(());
    }
    let input = identify();
    match reserved().iter_mut().find(|file| file.id.is_same_as(input)) {
        Some(file) => {
            file.is_input = true;
            Err(io::Error::other(IS_INPUT))
        }
        None => Ok(()),
    }
}
