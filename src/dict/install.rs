//! Puts a dictionary and its index in the dictionary folder.
//!
//! Both are written in full under temporary names and then renamed. A search in progress keeps the
//! files that it has open, and one that meets the new dictionary with the old index ignores the index.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tempfile::NamedTempFile;

use super::folder::Shelf;
use super::{Unreadable, index_path};
use crate::index::{BuiltIndex, Stamp};

const TEMPORARY_PREFIX: &str = ".installing-";
/// A temporary file this old was left by an install that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

#[derive(Clone, Copy, Debug)]
pub enum Step {
    Indexing,
    Writing,
}

pub struct Destination {
    folder: PathBuf,
    pub path: PathBuf,
}

impl Destination {
    pub fn new(shelf: Shelf, name: &str) -> Result<Destination> {
        let name = name.strip_suffix(".eids").unwrap_or(name);
        let is_forbidden = |c: char| c.is_control() || matches!(c, '/' | '\\' | ':');
        ensure!(
            !name.is_empty() && !name.starts_with('.') && !name.contains(is_forbidden),
            "a name is a plain word, with no / \\ or : and no dot at the start"
        );
        let folder = shelf.folder.context("there is no home folder to install into; set IDSGREP_DICTDIR")?;
        Ok(Destination { path: folder.join(format!("{name}.eids")), folder })
    }

    /// Returns the number of entries.
    pub fn install(&self, text: &[u8], mut on_step: impl FnMut(Step)) -> Result<u32> {
        ensure!(!text.is_empty(), "there are no entries to install");
        on_step(Step::Indexing);
        let index = BuiltIndex::of(text)?;
        on_step(Step::Writing);
        self.write(text, &index)
            .map_err(Unreadable)
            .with_context(|| format!("can't write {}", self.path.display()))?;
        Ok(index.entries())
    }

    pub fn uninstall(&self) -> Result<()> {
        ensure!(
            self.path.symlink_metadata().is_ok(),
            "{} is not installed; --list-dictionaries shows what is, and the built-in one can't be removed",
            self.path.display()
        );
        // The index goes first, so that a failure leaves a dictionary that still works.
        for path in [index_path(&self.path), self.path.clone()] {
            let removed = fs::remove_file(&path)
                .or_else(|error| if error.kind() == io::ErrorKind::NotFound { Ok(()) } else { Err(error) });
            removed.map_err(Unreadable).with_context(|| format!("can't remove {}", path.display()))?;
        }
        Ok(())
    }

    fn write(&self, text: &[u8], index: &BuiltIndex) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        remove_abandoned(&self.folder);
        let (mut dictionary_file, mut index_file) =
            (self.temporary_for(&self.path)?, self.temporary_for(&index_path(&self.path))?);
        dictionary_file.as_file_mut().write_all(text)?;
        dictionary_file.as_file().sync_all()?;
        // Written now too, so that a full disk shows while nothing is yet replaced.
        index.write(None, index_file.as_file_mut())?;
        // Renaming changes a file's stamp, so the stamp comes after.
        let installed: File = dictionary_file.persist(&self.path)?;
        index_file.rewind()?;
        index.write(Stamp::settled(&installed), index_file.as_file_mut())?;
        index_file.as_file().sync_all()?;
        index_file.persist(index_path(&self.path))?;
        // A rename is on the disk only once its folder is.
        #[cfg(unix)]
        File::open(&self.folder)?.sync_all()?;
        Ok(())
    }

    /// With the permissions of the file that it is to replace.
    fn temporary_for(&self, replaced: &Path) -> io::Result<NamedTempFile> {
        // Opened here so that it gets the usual permissions, not a temporary file's private ones.
        let file = tempfile::Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .make_in(&self.folder, |path| File::create_new(path))?;
        if let Ok(earlier) = fs::metadata(replaced).or_else(|_| fs::metadata(&self.path)) {
            file.as_file().set_permissions(earlier.permissions())?;
        }
        Ok(file)
    }
}

fn remove_abandoned(folder: &Path) {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let age = entry
            .metadata()
            .and_then(|metadata| metadata.modified())
            .ok()
            .and_then(|time| time.elapsed().ok());
        if entry.file_name().to_string_lossy().starts_with(TEMPORARY_PREFIX) && age > Some(ABANDONED_AFTER) {
            // Only tidying: the install doesn't depend on it.
            let _ = fs::remove_file(entry.path());
        }
    }
}
