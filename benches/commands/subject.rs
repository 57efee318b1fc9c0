//! The binaries that are timed, and where they run.

use std::ffi::OsStr;
use std::fmt::Debug;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

/// A binary, and the folder with its own copy of the inputs and its own indices.
pub struct Subject {
    pub binary: PathBuf,
    pub folder: PathBuf,
}

impl Subject {
    /// The path of a file in the subject's folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// A command that runs `program` in the subject's folder, with none of the user's settings.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder);
        command.env_remove("IDSGREP_DICTDIR");
        command.env_remove("RIPGREP_CONFIG_PATH");
        command.env("XDG_DATA_HOME", &self.folder);
        command.env("XDG_CONFIG_HOME", &self.folder);
        // Cargo's own library path would lengthen every start.
        command.env_remove("LD_LIBRARY_PATH");
        command
    }

    /// Runs the binary, and saves what it prints as the file `name`.
    pub fn write_output(&self, arguments: &[impl AsRef<OsStr> + Debug], name: &str) -> Result<()> {
        let output = File::create(self.path(name))?;
        let status = self.command(&self.binary).args(arguments).stdout(output).status()?;
        ensure!(status.success(), "{} {arguments:?} failed", self.binary.display());
        Ok(())
    }

    /// Copies a file into the subject's folder, as `name`.
    pub fn copy_in(&self, source: &Path, name: &str) -> Result<()> {
        fs::copy(source, self.path(name)).with_context(|| source.display().to_string())?;
        Ok(())
    }
}
