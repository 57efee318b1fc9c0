//! `--output=FILE`: what a shell's `>` does, for shells whose own would change the bytes.
//!
//! The file is replaced only once the output is whole, so a mistake in the command costs nothing.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::args::{Arguments, Flag, Given};
use super::settings::split_face;
use super::status::Status;
use crate::input::{Input, Unreadable, expand_wildcards, read_decisions};
use crate::support::diagnostic::say;
use crate::support::system::inputs::{self, IS_INPUT, Reservation};
use crate::support::system::replacement::{Unfinished, chain_of_links};
use crate::support::system::{FileId, Redirection, duplicate, is_regular_file};

pub struct OutputFile {
    path: PathBuf,
    /// This is `None` if there is no file to replace.
    reservation: Option<Reservation>,
    redirection: Redirection,
    /// This is `None` for a device, a FIFO or a file that the shell has opened, which is written directly.
    temporary: Option<Unfinished>,
}

impl OutputFile {
    /// Sends standard output to the file that the arguments name, if they name one.
    pub fn open(arguments: &Arguments) -> Result<Option<OutputFile>> {
        let Some(name) = arguments.last(Flag::Output).map(Given::value).filter(|name| *name != "-") else {
            return Ok(None);
        };
        ensure!(!name.is_empty(), "--output needs a FILE after it");
        let path = Path::new(name);
        if arguments.has(Flag::Worksheet) && !arguments.has(Flag::Html) {
            check_worksheet_file(path).with_context(|| cant_write(path))?;
        }
        let reservation = Reservation::of(path);
        declare_named_inputs(arguments).with_context(|| cant_write(path))?;
        OutputFile::create(path, reservation).map(Some).map_err(Unreadable).with_context(|| cant_write(path))
    }

    fn create(path: &Path, reservation: Option<Reservation>) -> io::Result<OutputFile> {
        if let Some(stream) = open_as_stream(path)? {
            let redirection = Redirection::to(&stream)?;
            return Ok(OutputFile { path: path.into(), reservation, redirection, temporary: None });
        }
        // It is what a symbolic link leads to that is replaced.
        let path = chain_of_links(path).last().unwrap_or_default();
        let temporary = Unfinished::new(&path, &path)?;
        let redirection = Redirection::to(temporary.file())?;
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
            if temporary.file().metadata()?.len() == 0 {
                return Ok(());
            }
        }
        temporary.put_in_place(&self.path).map_err(Unreadable).with_context(|| cant_write(&self.path))?;
        Ok(())
    }
}

/// Fails if the name promises another format, or if the file holds an editor's decisions.
fn check_worksheet_file(path: &Path) -> Result<()> {
    let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
    ensure!(
        !["csv", "ods", "xls", "xlsx"].iter().any(|&other| extension == other),
        "a worksheet has tabs between its cells, so end its name in .tsv; a spreadsheet can then save it in another format"
    );
    if path.is_file() {
        let decisions = read_decisions(&Input::named(path), None, |_| ()).unwrap_or_default();
        ensure!(
            decisions.is_empty(),
            "its replacements would be lost; name another file, and give this one to --replacements"
        );
    }
    Ok(())
}

/// Opens what is to be written where it stands. Returns `None` for a file that is to be made or replaced.
fn open_as_stream(path: &Path) -> io::Result<Option<File>> {
    // Whatever else the shell sends to these streams must stay with the output.
    let is_behind = |stream| FileId::of_path(path).is_some_and(|file| file.is_same_as(stream));
    if is_behind(FileId::of_stream(io::stdout())) {
        return duplicate(io::stdout()).map(Some);
    }
    if is_behind(FileId::of_stream(io::stderr())) {
        return duplicate(io::stderr()).map(Some);
    }
    let is_descriptor = |link: PathBuf| link.starts_with("/dev/fd") || link.starts_with("/proc");
    if chain_of_links(path).any(is_descriptor) {
        return File::options().append(true).open(path).map(Some);
    }

    match File::options().write(true).open(path) {
        Ok(file) => Ok((!is_regular_file(&file)).then_some(file)),
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
    }
}

/// A file that the command names counts as an input, even if the mode has no use for it.
fn declare_named_inputs(arguments: &Arguments) -> io::Result<()> {
    for given in arguments.given.iter().filter(|given| given.flag.spec().names_input) {
        let (file, _face) = split_face(Path::new(given.value()));
        inputs::declare(file)?;
    }
    for path in arguments.operands.iter().map(Path::new).flat_map(expand_wildcards) {
        inputs::declare(&path)?;
    }
    inputs::declare_standard_input()
}

fn cant_write(path: &Path) -> String {
    format!("can't write {}", path.display())
}
