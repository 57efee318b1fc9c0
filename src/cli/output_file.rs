//! `--output=FILE`: what a shell's `>` does, for shells whose own would change the bytes.
//!
//! The file is replaced only once the output is whole, so a mistake in the command costs nothing.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use super::flags::Flag;
use super::parse::{Arguments, Given};
use super::status::Status;
use crate::diagnostic::say;
use crate::dict::{Unreadable, expand_wildcards};
use crate::system::inputs::{self, IS_INPUT, Reservation};
use crate::system::{Redirection, is_regular_file, replacement};

/// The options whose values name files that are read.
const INPUT_OPTIONS: [Flag; 5] =
    [Flag::PatternFile, Flag::Font, Flag::Set, Flag::DecomposeWith, Flag::Duplicates];

pub struct OutputFile {
    path: PathBuf,
    /// This is `None` if there is no file to replace.
    reservation: Option<Reservation>,
    redirection: Redirection,
    /// This is `None` for a device or a FIFO, which is written directly.
    temporary: Option<NamedTempFile>,
}

impl OutputFile {
    /// Sends standard output to the file that the arguments name, if they name one.
    pub fn open(arguments: &Arguments) -> Result<Option<OutputFile>> {
        let Some(name) = arguments.last(Flag::Output).map(Given::value).filter(|name| *name != "-") else {
            return Ok(None);
        };
        ensure!(!name.is_empty(), "--output needs a FILE after it");
        let path = Path::new(name);
        let reservation = Reservation::of(path);
        declare_named_inputs(arguments).with_context(|| cant_write(path))?;
        OutputFile::create(path, reservation).map(Some).map_err(Unreadable).with_context(|| cant_write(path))
    }

    fn create(path: &Path, reservation: Option<Reservation>) -> io::Result<OutputFile> {
        match File::options().write(true).open(path) {
            Ok(device) if !is_regular_file(&device) => {
                let redirection = Redirection::to(&device)?;
                return Ok(OutputFile { path: path.into(), reservation, redirection, temporary: None });
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        // It is what a symbolic link leads to that is replaced.
        let path = if path.is_symlink() { fs::canonicalize(path)? } else { path.to_owned() };
        let temporary = replacement::temporary_for(&path, &path)?;
        let redirection = Redirection::to(temporary.as_file())?;
        Ok(OutputFile { path, reservation, redirection, temporary: Some(temporary) })
    }

    /// Puts the file in its place. After trouble the output may be incomplete, so it then replaces nothing.
    pub fn finish(self, status: Status) -> Result<()> {
        drop(self.redirection);
        let Some(temporary) = self.temporary else { return Ok(()) };
        let is_input = self.reservation.as_ref().is_some_and(Reservation::is_input);
        ensure!(!is_input, "{}: {IS_INPUT}", cant_write(&self.path));
        if status == Status::Trouble {
            if self.path.exists() {
                say(format_args!("{} is left as it was", self.path.display()));
                return Ok(());
            }
            if temporary.as_file().metadata()?.len() == 0 {
                return Ok(());
            }
        }
        replacement::put_in_place(temporary, &self.path)
            .map_err(Unreadable)
            .with_context(|| cant_write(&self.path))?;
        Ok(())
    }
}

/// A file that the command names counts as an input, even if the mode has no use for it.
fn declare_named_inputs(arguments: &Arguments) -> io::Result<()> {
    for given in arguments.given.iter().filter(|given| INPUT_OPTIONS.contains(&given.flag)) {
        inputs::declare(Path::new(given.value()))?;
    }
    for path in arguments.operands.iter().map(Path::new).flat_map(expand_wildcards) {
        inputs::declare(&path)?;
    }
    inputs::declare_standard_input()
}

fn cant_write(path: &Path) -> String {
    format!("can't write {}", path.display())
}
