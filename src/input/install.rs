//! Puts a dictionary and its index in the dictionary folder.
//!
//! Both are written in full under temporary names and then renamed. A search in progress keeps the
//! files that it has open, and one that meets the new dictionary with the old index ignores the index.

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};

use super::folder::DictionaryFolder;
use super::io::settled_stamp;
use super::open::index_path;
use super::source::Unreadable;
use crate::model::index::{BuiltIndex, Stamp};
use crate::support::system::replacement::{self, Unfinished};
use crate::support::system::{FileId, file_names, inputs};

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
        if let Some(objection) = file_names::objection_to(name) {
            bail!("{objection}; choose another name");
        }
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
            replacement::remove(&path)
                .map_err(Unreadable)
                .with_context(|| format!("can't remove {}", path.display()))?;
        }
        Ok(())
    }

    fn write(&self, text: &[u8], index: &BuiltIndex) -> io::Result<()> {
        fs::create_dir_all(&self.folder)?;
        replacement::remove_leftovers(&self.folder);
        let index_path = index_path(&self.path);
        let index_model = if index_path.exists() { &index_path } else { &self.path };
        let dictionary_file = Unfinished::new(&self.path, &self.path)?;
        let index_file = Unfinished::new(&index_path, index_model)?;

        dictionary_file.file().write_all(text)?;
        dictionary_file.file().sync_all()?;
        // The index is written now too, so that a full disk shows while nothing is yet replaced.
        index.write(None, &mut index_file.file())?;
        let installed = dictionary_file.put_in_place(&self.path)?;

        // Renaming changes a file's stamp, so only now can the index be written with it.
        index_file.file().rewind()?;
        index.write(self.stamp_of(installed), &mut index_file.file())?;
        index_file.file().sync_all()?;
        index_file.put_in_place(&index_path)?;

        // A rename is on the disk only once its folder is.
        #[cfg(unix)]
        inputs::open(&self.folder)?.sync_all()?;
        Ok(())
    }

    /// On Windows a file has no stamp while it is open for writing, so it is opened again to be read.
    fn stamp_of(&self, installed: File) -> Option<Stamp> {
        let reopened = inputs::open(&self.path).ok()?;
        // Another install may have replaced it already.
        if !FileId::of_stream(&installed)?.is_same_as(FileId::of_stream(&reopened)) {
            return None;
        }
        drop(installed);
        settled_stamp(&reopened)
    }
}
