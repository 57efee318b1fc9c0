//! Finds the files under a folder for `-r`, and applies `--include`, `--exclude` and `--exclude-dir`.

use std::collections::BTreeSet;
use std::iter;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::formats::is_kanjivg_file;
use super::io::Glob;
use super::source::{FoundBy, Input, is_eids_name};
use crate::support::ordered::{self, Flow};
use crate::support::system::file_names::comparable;
use crate::support::system::replacement::is_temporary;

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
pub struct Walk {
    /// The inputs in name order. Folders that can't be read and links that lead nowhere are among
    /// them, since opening one reports it.
    pub inputs: Vec<Input>,
    /// The links that lead back to a folder above them, and were not followed.
    pub loops: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Depth {
    /// What is in the root is listed in no order, and no folder there is entered.
    RootAlone,
    All,
}

/// What a walk has found so far.
#[derive(Default)]
struct Found {
    paths: Vec<PathBuf>,
    loops: Vec<PathBuf>,
    folders_of_drawings: BTreeSet<PathBuf>,
    /// The folders at the depth where the walk stops.
    unopened_folders: Vec<PathBuf>,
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
        let mut found = Found::default();
        // A loop of links shows only to a walk that knows all the folders above it.
        if self.follows_links {
            self.walk_below(root, Depth::All, &mut found);
        } else {
            self.walk_on_threads(root, &mut found);
        }

        // A folder of drawings is one dictionary, which comes before the files in it.
        let Found { mut paths, loops, folders_of_drawings, .. } = found;
        for folder in folders_of_drawings {
            paths.insert(paths.partition_point(|path| *path < folder), folder);
        }
        let shown = |path: PathBuf| match (root != start).then(|| path.strip_prefix(root)) {
            Some(Ok(below)) if !below.as_os_str().is_empty() => below.to_owned(),
            _ => path,
        };
        let depth = start.components().count();
        Walk {
            inputs: paths.into_iter().map(|path| Input::file(shown(path), FoundBy::Walk(depth))).collect(),
            loops: loops.into_iter().map(shown).collect(),
        }
    }

    /// No search can start until the walk has ended, so the folders in the root are shared among threads.
    fn walk_on_threads(&self, root: &Path, found: &mut Found) {
        let mut top = Found::default();
        self.walk_below(root, Depth::RootAlone, &mut top);
        top.paths.sort_by(|a, b| a.as_os_str().cmp(b.as_os_str()));
        top.unopened_folders.sort();
        found.folders_of_drawings = top.folders_of_drawings;

        let folders = &top.unopened_folders;
        let walk_folder = |job: usize| {
            let mut below = Found::default();
            self.walk_below(&folders[job], Depth::All, &mut below);
            below
        };
        let mut files = top.paths.into_iter().peekable();
        let take = |job: usize, below: Found| {
            found.paths.extend(iter::from_fn(|| files.next_if(|file| *file < folders[job])));
            found.paths.extend(below.paths);
            found.folders_of_drawings.extend(below.folders_of_drawings);
            Ok(Flow::Continue)
        };
        ordered::run(folders.len(), ordered::threads_for(folders.len()), || walk_folder, take)
            .expect("nothing here fails");
        found.paths.extend(files);
    }

    fn walk_below(&self, root: &Path, depth: Depth, found: &mut Found) {
        let is_entered = |entry: &DirEntry| {
            entry.depth() == 0 || !entry.file_type().is_dir() || self.takes_folder(entry.file_name().as_ref())
        };
        // The paths in one folder differ only in their names, and are quicker to compare than to take apart.
        let by_name = |a: &DirEntry, b: &DirEntry| a.path().as_os_str().cmp(b.path().as_os_str());
        let entries = WalkDir::new(root).follow_links(self.follows_links);
        // A sorted walk would read the folders that it doesn't enter.
        let entries = match depth {
            Depth::RootAlone => entries.max_depth(1),
            Depth::All => entries.sort_by(by_name),
        };
        for entry in entries.into_iter().filter_entry(is_entered) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => self.add_file(entry.into_path(), found),
                Ok(entry)
                    if entry.file_type().is_dir() && entry.depth() == 1 && depth == Depth::RootAlone =>
                {
                    found.unopened_folders.push(entry.into_path());
                }
                // A device or a FIFO is passed over, since reading one could wait for ever.
                Ok(_) => {}
                Err(error) => match error.path() {
                    Some(path) if error.loop_ancestor().is_some() => found.loops.push(path.into()),
                    // What can't be read is kept, so that opening it reports it.
                    Some(path) if path.is_dir() => found.paths.push(path.into()),
                    Some(path) => self.add_file(path.into(), found),
                    None => {}
                },
            }
        }
    }

    fn add_file(&self, path: PathBuf, found: &mut Found) {
        let name = Path::new(path.file_name().unwrap_or_default());
        if is_temporary(name.as_os_str()) || !self.takes_file(name) {
            return;
        }
        if self.is_wanted(name) {
            found.paths.push(path);
        } else if is_kanjivg_file(name) {
            found.folders_of_drawings.extend(path.parent().map(PathBuf::from));
        }
    }

    fn is_wanted(&self, name: &Path) -> bool {
        self.wanted == Wanted::AllFiles
            || is_eids_name(name)
            || self.rule_for(name) == Some(GlobRule::Include)
    }
}
