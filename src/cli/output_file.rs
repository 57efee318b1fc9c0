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
use crate::system::{FileId, Redirection, is_regular_file, replacement};

/// The options whose values name files that are read.
const INPUT_OPTIONS: [Flag; 5] =
    [Flag::PatternFile, Flag::Font, Flag::Set, Flag::DecomposeWith, Flag::Duplicates];

pub struct OutputFile {
    path: PathBuf,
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
        ensure!(!is_read(path, arguments), "{} is an input, so it can't be the output too", path.display());
        OutputFile::create(path).map(Some).map_err(Unreadable).with_context(|| cant_write(path))
    }

    fn create(path: &Path) -> io::Result<OutputFile> {
        match File::options().write(true).open(path) {
            Ok(device) if !is_regular_file(&device) => {
                return Ok(OutputFile {
                    path: path.into(),
                    redirection: Redirection::to(&device)?,
                    temporary: None,
                });
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        // It is what a symbolic link leads to that is replaced.
        let path = if path.is_symlink() { fs::canonicalize(path)? } else { path.to_owned() };
        let temporary = replacement::temporary_for(&path, &path)?;
        Ok(OutputFile {
            path,
            redirection: Redirection::to(temporary.as_file())?,
            temporary: Some(temporary),
        })
    }

    /// Puts the file in its place. After trouble the output may be incomplete, so it then replaces nothing.
    pub fn finish(self, status: Status) -> Result<()> {
        drop(self.redirection);
        let Some(temporary) = self.temporary else { return Ok(()) };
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

/// Whether the command names this file as one to read, or has it as its standard input.
fn is_read(path: &Path, arguments: &Arguments) -> bool {
    let Some(output) = FileId::of_path(path) else { return false };
    let values = arguments.given.iter().filter(|given| INPUT_OPTIONS.contains(&given.flag));
    let mut inputs: Vec<PathBuf> = values.map(|given| given.value().into()).collect();
    for operand in &arguments.operands {
        inputs.extend(expand_wildcards(Path::new(operand)));
    }
    output.is_same_as(FileId::of_stream(io::stdin()))
        || inputs.iter().any(|input| output.is_same_as(FileId::of_path(input)))
}

fn cant_write(path: &Path) -> String {
    format!("can't write {}", path.display())
}
