//! Where `-d` looks, and where the user's own files are.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use anyhow::{Context, Result, bail};
use etcetera::BaseStrategy;
use glob::{MatchOptions, Pattern};

use super::{Input, Unreadable, builtin};

/// The dictionaries that `-d` can name.
pub struct Shelf {
    /// `None` if the user has no home.
    pub folder: Option<PathBuf>,
    has_built_in: bool,
}

impl Shelf {
    pub fn from_environment() -> Shelf {
        match env::var_os("IDSGREP_DICTDIR").filter(|folder| !folder.is_empty()) {
            Some(folder) => Shelf { folder: Some(folder.into()), has_built_in: false },
            None => {
                let folder =
                    etcetera::choose_base_strategy().ok().map(|home| home.data_dir().join("idsgrep"));
                Shelf { folder, has_built_in: true }
            }
        }
    }

    /// Those that match the glob `NAME*.eids`: the built-in one, then the rest in name order.
    pub fn list(&self, name: &OsStr) -> Result<Vec<Input>> {
        let glob = format!("{}*.eids", name.to_string_lossy());
        let mut found = Vec::new();
        if let Some(folder) = &self.folder {
            let labels =
                expand(folder, &glob).map_err(Unreadable).with_context(|| folder.display().to_string())?;
            found.extend(labels.into_iter().map(|label| Input::File {
                path: folder.join(&label),
                label,
                is_installed: true,
            }));
        }
        if self.has_built_in && matches(&compile(&glob), builtin::NAME) {
            let replacement = found.iter().position(|input| input.label() == Path::new(builtin::NAME));
            let first = replacement.map_or(Input::BuiltIn, |place| found.remove(place));
            found.insert(0, first);
        }
        Ok(found)
    }

    /// As [`Shelf::list`], but finding none is an error.
    pub fn find(&self, name: &OsStr) -> Result<Vec<Input>> {
        let found = self.list(name)?;
        if found.is_empty() {
            let names: Vec<_> = self
                .list(OsStr::new(""))?
                .iter()
                .map(|input| input.label().with_extension("").display().to_string())
                .collect();
            let (name, folder) = (name.to_string_lossy(), self.folder.clone().unwrap_or_default());
            let advice = match &names[..] {
                [] => "check IDSGREP_DICTDIR, or add one with --install".to_owned(),
                names => format!("the names are {}", names.join(", ")),
            };
            bail!("-d{name}: no dictionary matches {name}*.eids in {}; {advice}", folder.display());
        }
        Ok(found)
    }
}

pub fn library_path() -> Option<PathBuf> {
    etcetera::choose_base_strategy().ok().map(|home| home.config_dir().join("idsgrep").join("library"))
}

/// Reads a glob as the shell would, where the glob crate differs.
pub(super) fn compile(glob: &str) -> Pattern {
    let mut glob = glob.replace("[^", "[!");
    while glob.contains("**") {
        glob = glob.replace("**", "*");
    }
    // What is left to fail is a `[` that opens nothing, and so stands for itself.
    Pattern::new(&glob).or_else(|_| Pattern::new(&glob.replace('[', "[[]"))).unwrap_or_default()
}

/// A name with `[` in it is also taken as it is written.
fn compile_both_ways(glob: &str) -> [Pattern; 2] {
    [compile(glob), compile(&glob.replace('[', "[[]"))]
}

fn matches(pattern: &Pattern, name: &str) -> bool {
    pattern.matches_with(name, MatchOptions { require_literal_leading_dot: true, ..MatchOptions::new() })
}

/// The matching paths within `folder`, whose own name is never read as a glob.
fn expand(folder: &Path, glob: &str) -> io::Result<Vec<PathBuf>> {
    let mut found = vec![PathBuf::new()];
    for segment in glob.split('/').filter(|segment| !segment.is_empty()) {
        let patterns = compile_both_ways(segment);
        for parent in std::mem::take(&mut found) {
            let entries = match fs::read_dir(folder.join(&parent)) {
                Err(error)
                    if matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) =>
                {
                    continue;
                }
                entries => entries?,
            };
            for entry in entries {
                let name = entry?.file_name();
                let is_match = patterns.iter().any(|pattern| matches(pattern, &name.to_string_lossy()));
                found.extend(is_match.then(|| parent.join(name)));
            }
        }
    }
    found.sort();
    Ok(found)
}
