//! Where `-d` looks for dictionaries, and where the user's library of queries is.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result, bail};
use etcetera::BaseStrategy;

use super::io::Glob;
use super::source::{FoundBy, Input, Unreadable};
use super::store::builtin;
use crate::support::system::file_names::comparable;

/// The dictionaries that `-d` can name.
pub struct DictionaryFolder {
    /// Where the installed dictionaries are, or `None` if the user has no home.
    pub path: Option<PathBuf>,
    /// `IDSGREP_DICTDIR` leaves the built-in dictionary out, as scripts for IDSgrep expect.
    has_built_in: bool,
}

impl DictionaryFolder {
    pub fn from_environment() -> DictionaryFolder {
        if let Some(path) = env::var_os("IDSGREP_DICTDIR")
            && !path.is_empty()
        {
            return DictionaryFolder { path: Some(path.into()), has_built_in: false };
        }
        let home = etcetera::choose_base_strategy().ok();
        DictionaryFolder { path: home.map(|home| home.data_dir().join("idsgrep")), has_built_in: true }
    }

    /// Lists the dictionaries that match the glob `NAME*.eids`: the built-in one, then the rest in name order.
    pub fn list(&self, name: &OsStr) -> Result<Vec<Input>> {
        let glob = format!("{}*.eids", name.to_string_lossy());
        let mut found = Vec::new();
        if let Some(folder) = &self.path {
            let labels =
                expand(folder, &glob).map_err(Unreadable).with_context(|| folder.display().to_string())?;
            for label in labels {
                found.push(Input::File { path: folder.join(&label), found_by: FoundBy::Installation(label) });
            }
        }
        if self.has_built_in && Glob::for_names(&glob).matches_name(builtin::NAME) {
            // An installed dictionary of the same name takes the built-in one's place.
            let first = match found.iter().position(|input| input.label() == Path::new(builtin::NAME)) {
                Some(place) => found.remove(place),
                None => Input::BuiltIn,
            };
            found.insert(0, first);
        }
        Ok(found)
    }

    pub fn list_all(&self) -> Result<Vec<Input>> {
        self.list(OsStr::new(""))
    }

    /// As [`DictionaryFolder::list`], but finding none is an error.
    pub fn find(&self, name: &OsStr) -> Result<Vec<Input>> {
        let found = self.list(name)?;
        if !found.is_empty() {
            return Ok(found);
        }
        let known_names: Vec<String> = self.list_all()?.iter().map(short_name).collect();
        let advice = if known_names.is_empty() {
            "check IDSGREP_DICTDIR, or add one with --install".to_owned()
        } else {
            format!("the names are {}", known_names.join(", "))
        };
        let name = name.to_string_lossy();
        let folder = self.path.clone().unwrap_or_default();
        bail!("-d{name}: no dictionary matches {name}*.eids in {}; {advice}", folder.display());
    }
}

/// The name by which `-d` knows a dictionary, such as `han`.
pub fn short_name(dictionary: &Input) -> String {
    dictionary.label().with_extension("").display().to_string()
}

pub fn library_path() -> Option<PathBuf> {
    let home = etcetera::choose_base_strategy().ok()?;
    Some(home.config_dir().join("idsgrep").join("library"))
}

/// Expands a glob within `folder` as a shell would. The folder's own name is never read as a glob.
fn expand(folder: &Path, glob: &str) -> io::Result<Vec<PathBuf>> {
    let mut found = vec![PathBuf::new()];
    for segment in glob.split('/').filter(|segment| !segment.is_empty()) {
        let parents = std::mem::take(&mut found);
        for parent in parents {
            for name in matching_names(&folder.join(&parent), segment)? {
                found.push(parent.join(name));
            }
        }
    }
    found.sort();
    Ok(found)
}

/// The names in one folder that match a glob with no slash in it.
fn matching_names(folder: &Path, glob: &str) -> io::Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(folder) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::NotADirectory) => {
            return Ok(Vec::new());
        }
        entries => entries?,
    };
    // A dictionary may have brackets in its name, so they are also tried as they are written.
    let glob = comparable(glob);
    let with_sets = Glob::new(&glob);
    let with_plain_brackets = Glob::new(&glob.replace('\\', r"\\").replace('[', r"\["));

    let mut names = Vec::new();
    for entry in entries {
        let name = entry?.file_name();
        let text = name.to_string_lossy();
        let is_hidden = text.starts_with('.') && !glob.starts_with('.');
        if !is_hidden && (with_sets.matches_name(&text) || with_plain_brackets.matches_name(&text)) {
            names.push(name.into());
        }
    }
    Ok(names)
}
