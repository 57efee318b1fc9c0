//! Expands `*` and `?` in a path on Windows, whose shells leave that to each program.
//!
//! This can't be done to all the arguments at the start, as other programs do, since both signs are operators in a pattern.

use std::fs;
use std::path::{Component, Path, PathBuf};

use super::glob::Glob;
use crate::support::system::replacement::is_temporary;

/// The paths that an operand stands for, in order. If there are none, it stays as it is, and opening it reports that.
pub fn expand_wildcards(operand: &Path) -> Vec<PathBuf> {
    let found = if has_wildcard(operand) { matches_of(operand) } else { Vec::new() };
    if found.is_empty() { vec![operand.to_owned()] } else { found }
}

/// On Windows no file has either sign in its name. The one in a prefix such as `\\?\C:` is no wildcard.
pub fn has_wildcard(path: &Path) -> bool {
    cfg!(windows) && path.components().any(|component| glob_for(component).is_some())
}

fn glob_for(component: Component<'_>) -> Option<Glob> {
    let Component::Normal(name) = component else { return None };
    let name = name.to_string_lossy();
    // Brackets are ordinary characters here.
    name.contains(['*', '?']).then(|| Glob::for_names(&name.replace('[', "[[]")))
}

fn matches_of(operand: &Path) -> Vec<PathBuf> {
    let mut found = vec![PathBuf::new()];
    for component in operand.components() {
        found = match glob_for(component) {
            Some(glob) => found.iter().flat_map(|folder| matches_in(folder, &glob)).collect(),
            None => found.iter().map(|folder| folder.join(component)).collect(),
        };
    }
    found.retain(|path| path.exists());
    found
}

fn matches_in(folder: &Path, glob: &Glob) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(".").join(folder)).into_iter().flatten().flatten();
    let mut names: Vec<_> = entries.map(|entry| entry.file_name()).collect();
    names.retain(|name| !is_temporary(name) && glob.matches_name(&name.to_string_lossy()));
    names.sort_by_key(|name| name.to_ascii_lowercase());
    names.iter().map(|name| folder.join(name)).collect()
}
