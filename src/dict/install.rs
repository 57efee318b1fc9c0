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

use super::folder::DictionaryFolder;
use super::input::Unreadable;
use super::open::index_path;
use crate::index::{BuiltIndex, Stamp};

const TEMPORARY_PREFIX: &str = ".installing-";
/// A temporary file this old was left by an install that was killed.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);

/// The steps of an install that take long enough to be shown.
#[derive(Clone, Copy, Debug)]
pub enum InstallStep {
    Indexing,
    Writing,
}

/// The place of one dictionary in the dictionary folder.
pub struct Destination {
    folder: PathBuf,
    pub path: PathBuf,
}

impl Destination {
    pub fn new(folder: DictionaryFolder, name: &str) -> Result<Destination> {
        let name = name.strip_suffix(".eids").unwrap_or(name);
        let is_forbidden = |c: char| c.is_control() || matches!(c, '/' | '\\' | ':');
        ensure!(
            !name.is_empty() && !name.starts_with('.') && !name.contains(is_forbidden),
            "a name is a plain word, with no / \\ or : and no dot at the start"
        );
        let folder = folder.path.context("there is no home folder to install into; set IDSGREP_DICTDIR")?;
        Ok(Destination { path: folder.join(format!("{name}.eids")), folder })
    }

    /// Returns the number of entries.
    pub fn install(&self, text: &[u8], mut on_step: impl FnMut(InstallStep)) -> Result<u32> {
        ensure!(!text.is_empty(), "there are no entries to install");
        on_step(InstallStep::Indexing);
        let index = BuiltIndex::of(text)?;
        on_step(InstallStep::Writing);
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
            remove_if_present(&path).with_context(|| format!("can't remove {}", path.display()))?;
        }
        Ok(())
    }

    fn write(&self, text: &[u8], index: &BuiltIndex) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        remove_abandoned(&self.folder);
        let mut dictionary_file = self.temporary_for(&self.path)?;
        let mut index_file = self.temporary_for(&index_path(&self.path))?;

        dictionary_file.as_file_mut().write_all(text)?;
        dictionary_file.as_file().sync_all()?;
        // The index is written now too, so that a full disk shows while nothing is yet replaced.
        index.write(None, index_file.as_file_mut())?;
        let installed: File = dictionary_file.persist(&self.path)?;

        // Renaming changes a file's stamp, so only now can the index be written with it.
        index_file.rewind()?;
        index.write(Stamp::settled(&installed), index_file.as_file_mut())?;
        index_file.as_file().sync_all()?;
        index_file.persist(index_path(&self.path))?;

        // A rename is on the disk only once its folder is.
        #[cfg(unix)]
        File::open(&self.folder)?.sync_all()?;
        Ok(())
    }

    /// Makes a temporary file with the permissions of the file that it is to replace.
    fn temporary_for(&self, replaced: &Path) -> io::Result<NamedTempFile> {
        // It is opened here so that it gets the usual permissions, not a temporary file's private ones.
        let file = tempfile::Builder::new()
            .prefix(TEMPORARY_PREFIX)
            .make_in(&self.folder, |path| File::create_new(path))?;
        if let Ok(earlier) = fs::metadata(replaced).or_else(|_| fs::metadata(&self.path)) {
            file.as_file().set_permissions(earlier.permissions())?;
        }
        Ok(file)
    }
}

fn remove_if_present(path: &Path) -> Result<(), Unreadable> {
    match fs::remove_file(path) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Unreadable(error)),
        _ => Ok(()),
    }
}

/// Removes what killed installs have left. This is only tidying, so its errors are ignored.
fn remove_abandoned(folder: &Path) {
    let Ok(entries) = fs::read_dir(folder) else { return };
    for entry in entries.flatten() {
        let is_temporary = entry.file_name().to_string_lossy().starts_with(TEMPORARY_PREFIX);
        if is_temporary && age_of(&entry).is_some_and(|age| age > ABANDONED_AFTER) {
            let _ = fs::remove_file(entry.path());
        }
    }
}

fn age_of(entry: &fs::DirEntry) -> Option<Duration> {
    entry.metadata().ok()?.modified().ok()?.elapsed().ok()
}
