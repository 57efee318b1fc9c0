//! The programs that are run, and where.

use std::path::{Path, PathBuf};
use std::process::Command;

/// A binary, and the folder with its own indices.
pub struct Subject {
    pub binary: PathBuf,
    pub folder: PathBuf,
}

impl Subject {
    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.folder).env_remove("IDSGREP_DICTDIR").env_remove("RIPGREP_CONFIG_PATH");
        // Cargo's own library path would lengthen every start.
        command
            .env_remove("LD_LIBRARY_PATH")
            .env("XDG_DATA_HOME", &self.folder)
            .env("XDG_CONFIG_HOME", &self.folder);
        command
    }
}
