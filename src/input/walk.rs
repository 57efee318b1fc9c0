//! Finds the files under a folder for `-r`, and applies `--include`, `--exclude` and `--exclude-dir`.

use std::fs::{self, DirEntry};
use std::path::{Path, PathBuf};

use super::formats;
use super::io::Glob;
use super::source::{Input, is_eids_name};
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
#[derive(Default)]
pub struct Walk {
    /// The inputs in name order. Folders that can't be read and links that lead nowhere are among
    /// them, since opening one reports it.
    pub inputs: Vec<Input>,
    /// The links that lead back to a folder above them, and were not followed.
    pub loops: Vec<PathBuf>,
}

/// Something in a folder that the walk has yet to deal with.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pending {
    path: PathBuf,
    must_list: bool,
    /// How many folders lie between it and the start of the walk.
    depth: usize,
}

enum EntryKind {
    Folder,
    File,
    /// A device, a FIFO, or a link that is not followed. Reading a FIFO could wait for ever.
    Other,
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
        let mut walk = Walk::default();
        let mut pending = vec![Pending { path: start.to_owned(), must_list: true, depth: 0 }];
        // These are the real paths of the folders above the current one, where links are followed.
        let mut ancestors: Vec<PathBuf> = Vec::new();
        while let Some(next) = pending.pop() {
            let path = if next.path.as_os_str().is_empty() { PathBuf::from(".") } else { next.path.clone() };
            let listing = if next.must_list { fs::read_dir(&path).ok() } else { None };
            let Some(listing) = listing else {
                walk.inputs.push(Input::file(path));
                continue;
            };

            if self.follows_links {
                ancestors.truncate(next.depth);
                let real_path = fs::canonicalize(&path).unwrap_or_else(|_| path.clone());
                if ancestors.contains(&real_path) {
                    walk.loops.push(path);
                    continue;
                }
                ancestors.push(real_path);
            }
            let chosen = self.choose_among(listing.flatten(), &next);
            pending.extend(chosen.into_iter().rev());
        }
        walk
    }

    /// The entries of one folder that are inputs or may hold some, in name order.
    fn choose_among(&self, entries: impl Iterator<Item = DirEntry>, folder: &Pending) -> Vec<Pending> {
        let depth = folder.depth + 1;
        let mut chosen = Vec::new();
        let mut has_drawings = false;
        for entry in entries.filter(|entry| !is_temporary(&entry.file_name())) {
            let name = PathBuf::from(entry.file_name());
            let path = folder.path.join(&name);
            match self.kind_of(&entry) {
                EntryKind::Folder if self.takes_folder(&name) => {
                    chosen.push(Pending { path, must_list: true, depth });
                }
                EntryKind::File if self.takes_file(&name) => {
                    if self.is_wanted(&name) {
                        chosen.push(Pending { path, must_list: false, depth });
                    } else {
                        has_drawings |= formats::is_kanjivg_file(&name);
                    }
                }
                EntryKind::Folder | EntryKind::File | EntryKind::Other => {}
            }
        }
        // A folder of drawings is one dictionary.
        if has_drawings {
            chosen.push(Pending { path: folder.path.clone(), must_list: false, depth });
        }
        chosen.sort();
        chosen
    }

    fn is_wanted(&self, name: &Path) -> bool {
        self.wanted == Wanted::AllFiles
            || is_eids_name(name)
            || self.rule_for(name) == Some(GlobRule::Include)
    }

    fn kind_of(&self, entry: &DirEntry) -> EntryKind {
        let Ok(mut kind) = entry.file_type() else { return EntryKind::Other };
        if kind.is_symlink() && self.follows_links {
            // A link that leads nowhere is passed on as a file, so that opening it reports it.
            let Ok(target) = fs::metadata(entry.path()) else { return EntryKind::File };
            kind = target.file_type();
        }
        if kind.is_dir() {
            EntryKind::Folder
        } else if kind.is_file() {
            EntryKind::File
        } else {
            EntryKind::Other
        }
    }
}
