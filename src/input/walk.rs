//! Finds the files under a folder for `-r`, and applies `--include`, `--exclude` and `--exclude-dir`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::formats::is_kanjivg_file;
use super::io::Glob;
use super::source::{Input, is_eids_name};
use crate::support::system::file_names::comparable;
use crate::support::system::replacement::is_temporary;
use walkdir::{DirEntry, WalkDir};

/// Which files under a folder are inputs, unless a glob says otherwise.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// The `*.eids` files, and the folders of KanjiVG's drawings.
    Dictionaries,
    AllFiles,
}

/// What a glob does to the files that it matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum GlobRule {
    Include,
    Exclude,
}

pub struct FileChoice {
    wanted: Wanted,
    follows_links: bool,
    /// The globs for files, in the order in which they were given.
    rules: Vec<(GlobRule, Glob)>,
    excluded_folders: Vec<Glob>,
}

/// What a walk found.
#[derive(Default)]
pub struct Walk {
    /// The inputs in name order. Folders that can't be read and links that lead nowhere are among
    /// them, since opening one reports it.
    pub inputs: Vec<Input>,
    /// The links that lead back to a folder above them, and were not followed.
    pub loops: Vec<PathBuf>,
}

/// As in grep, a glob may match the whole of a name that was typed, or any end of it after a slash.
fn matches_an_end(glob: &Glob, path: &Path) -> bool {
    let name = path.to_string_lossy();
    let name = comparable(&name);
    let name = name.trim_end_matches('/');
    glob.matches(name) || name.match_indices('/').any(|(slash, _)| glob.matches(&name[slash + 1..]))
}

impl FileChoice {
    pub fn new(wanted: Wanted, follows_links: bool) -> Self {
        FileChoice { wanted, follows_links, rules: Vec::new(), excluded_folders: Vec::new() }
    }

    pub fn add_rule(&mut self, rule: GlobRule, glob: &str) {
        self.rules.push((rule, Glob::for_names(glob)));
    }

    pub fn exclude_folders(&mut self, glob: &str) {
        self.excluded_folders.push(Glob::new(comparable(glob).trim_end_matches('/')));
    }

    /// The last glob that matches a name decides for it.
    fn rule_for(&self, name: &Path) -> Option<GlobRule> {
        let (rule, _) = self.rules.iter().rfind(|(_, glob)| matches_an_end(glob, name))?;
        Some(*rule)
    }

    /// As in grep, a file that no glob matches is left out only if the first glob is an `--include`.
    pub fn takes_file(&self, name: &Path) -> bool {
        match self.rule_for(name) {
            Some(rule) => rule == GlobRule::Include,
            None => !matches!(self.rules.first(), Some((GlobRule::Include, _))),
        }
    }

    pub fn takes_folder(&self, name: &Path) -> bool {
        !self.excluded_folders.iter().any(|glob| matches_an_end(glob, name))
    }

    /// Lists the inputs under a folder. An empty path is the current folder, whose files get no `./`.
    pub fn walk(&self, start: &Path) -> Walk {
        let root = if start.as_os_str().is_empty() { Path::new(".") } else { start };
        let shown = |path: &Path| match path.strip_prefix(root) {
            Ok(below) if root != start && !below.as_os_str().is_empty() => below.to_owned(),
            _ => path.to_owned(),
        };
        let is_entered = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_type().is_dir() || self.takes_folder(entry.file_name().as_ref())
        };

        let mut walk = Walk::default();
        let mut paths = Vec::new();
        let mut folders_of_drawings = BTreeSet::new();
        let entries = WalkDir::new(root).follow_links(self.follows_links).sort_by_file_name();
        for entry in entries.into_iter().filter_entry(is_entered) {
            let path = match entry {
                Ok(entry) if entry.file_type().is_file() => entry.into_path(),
                // A device or a FIFO is passed over, since reading one could wait for ever.
                Ok(_) => continue,
                Err(error) => {
                    let Some(path) = error.path() else { continue };
                    if error.loop_ancestor().is_some() {
                        walk.loops.push(shown(path));
                        continue;
                    }
                    // What can't be read is kept, so that opening it reports it.
                    if path.is_dir() {
                        paths.push(shown(path));
                        continue;
                    }
                    path.to_owned()
                }
            };
            let name = Path::new(path.file_name().unwrap_or_default());
            if is_temporary(name.as_os_str()) || !self.takes_file(name) {
                continue;
            }
            if self.is_wanted(name) {
                paths.push(shown(&path));
            } else if is_kanjivg_file(name) {
                folders_of_drawings.extend(path.parent().map(shown));
            }
        }

        // A folder of drawings is one dictionary, which comes before the files in it.
        for folder in folders_of_drawings {
            let place = if folder == root { 0 } else { paths.partition_point(|path| *path < folder) };
            paths.insert(place, folder);
        }
        walk.inputs = paths.into_iter().map(Input::file).collect();
        walk
    }

    fn is_wanted(&self, name: &Path) -> bool {
        self.wanted == Wanted::AllFiles
            || is_eids_name(name)
            || self.rule_for(name) == Some(GlobRule::Include)
    }
}
