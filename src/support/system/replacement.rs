//! Replaces a file in one step, so that a reader gets all of the old one or all of the new.
//!
//! Windows won't remove or overwrite a file that a search has mapped, but lets it be renamed. So there such a
//! file is set aside under a temporary name, and is removed by a later call once nothing uses it.

use std::ffi::OsStr;
use std::fs::{self, DirEntry, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::time::Duration;

use tempfile::{Builder, NamedTempFile};

use super::interruption::OnInterruption;

/// How the name of a file starts while it is being written.
const UNFINISHED_PREFIX: &str = ".idsgrep-new-";
/// How it starts once it has been replaced, if it could not be removed.
const SET_ASIDE_PREFIX: &str = ".idsgrep-old-";
/// What earlier releases had in place of [`UNFINISHED_PREFIX`].
const FORMER_PREFIX: &str = ".installing-";
/// An unfinished file that has not been written to for so long was left by a process that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

/// Windows' codes for access denied, a sharing violation, and a file that is mapped.
const IN_USE_CODES: [i32; 3] = [5, 32, 1224];

/// More links than this in a row are a loop. It is Linux's own limit.
const MAX_LINKS: usize = 40;

/// A file that is being written under a temporary name. Unless it is put in place, it is removed, even by a signal.
pub struct Unfinished {
    file: NamedTempFile,
    _removal: OnInterruption,
}

impl Unfinished {
    /// Starts a file that is to replace `path`, with the owner and the permissions of `model` if that exists.
    pub fn new(path: &Path, model: &Path) -> io::Result<Unfinished> {
        let create = |path: &Path| {
            let removal = OnInterruption::remove_file(path.to_owned());
            // It is opened here so that it gets the usual permissions, not a temporary file's private ones.
            Ok((File::create_new(path)?, removal))
        };
        let made = unfinished_names().make_in(folder_of(path), create)?;
        let ((file, removal), name) = made.into_parts();
        copy_owner_and_permissions(model, &file)?;
        Ok(Unfinished { file: NamedTempFile::from_parts(file, name), _removal: removal })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    /// Gives the file its lasting name, and returns it still open.
    pub fn put_in_place(self, path: &Path) -> io::Result<File> {
        let refusal = match self.file.persist(path) {
            Ok(file) => return Ok(file),
            Err(refusal) if is_in_use(&refusal.error) && path.is_file() => refusal,
            Err(refusal) => return Err(refusal.error),
        };
        let old = set_aside(path)?;
        match refusal.file.persist(path) {
            Ok(file) => {
                remove_leftovers(folder_of(path));
                Ok(file)
            }
            Err(refusal) => {
                fs::rename(old, path)?;
                Err(refusal.error)
            }
        }
    }
}

/// Makes the names that files have until they are put in place.
pub fn unfinished_names() -> Builder<'static, 'static> {
    let mut names = Builder::new();
    names.prefix(UNFINISHED_PREFIX);
    names
}

/// Does nothing if there is no file at `model`.
pub fn copy_owner_and_permissions(model: &Path, file: &File) -> io::Result<()> {
    let Ok(earlier) = fs::metadata(model) else { return Ok(()) };
    #[cfg(unix)]
    keep_owner(file, &earlier);
    file.set_permissions(earlier.permissions())
}

/// Only root may give a file away, and others only to a group of their own. A refusal leaves the file ours.
#[cfg(unix)]
fn keep_owner(file: &File, earlier: &fs::Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    let _ = fchown(file, None, Some(earlier.gid()));
    let _ = fchown(file, Some(earlier.uid()), None);
}

/// Whether a file of this name is one of ours that is being written or removed, and so is nobody's input.
pub fn is_temporary(name: &OsStr) -> bool {
    [UNFINISHED_PREFIX, SET_ASIDE_PREFIX]
        .iter()
        .any(|prefix| name.as_encoded_bytes().starts_with(prefix.as_bytes()))
}

/// The path, and then each that its symbolic links lead to. The last need not exist.
pub fn chain_of_links(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), follow).take(MAX_LINKS + 1)
}

/// Removes a file, if there is one.
pub fn remove(path: &Path) -> io::Result<()> {
    match fs::remove_file(path) {
        Err(error) if is_in_use(&error) && path.is_file() => set_aside(path).map(drop),
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        outcome => outcome,
    }
}

/// Removes the files that were set aside or abandoned. This is only tidying, so its errors are ignored.
pub fn remove_leftovers(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_unfinished = name.starts_with(UNFINISHED_PREFIX) || name.starts_with(FORMER_PREFIX);
        let is_abandoned = is_unfinished && age_of(&entry).is_some_and(|age| age > ABANDONED_AFTER);
        if is_abandoned || name.starts_with(SET_ASIDE_PREFIX) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

/// Renames a file that is in use, and returns its new path.
fn set_aside(path: &Path) -> io::Result<PathBuf> {
    let mut names = Builder::new();
    names.prefix(SET_ASIDE_PREFIX).disable_cleanup(true);
    match names.make_in(folder_of(path), |aside| fs::rename(path, aside)) {
        Ok(aside) => Ok(aside.path().to_owned()),
        Err(_) => Err(io::Error::other("another program has it open, or its folder may not be changed")),
    }
}

fn is_in_use(error: &io::Error) -> bool {
    cfg!(windows) && error.raw_os_error().is_some_and(|code| IN_USE_CODES.contains(&code))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn age_of(entry: &DirEntry) -> Option<Duration> {
    entry.metadata().ok()?.modified().ok()?.elapsed().ok()
}
