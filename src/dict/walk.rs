//! Finds the files under a folder for `-r`, and applies `--include`, `--exclude` and `--exclude-dir`.

use std::fs;
use std::path::Path;

use glob::Pattern;

use super::folder::compile;
use super::{Input, kanjivg};

#[derive(Default)]
pub struct FileChoice {
    /// In order, each with whether it includes.
    globs: Vec<(bool, Pattern)>,
    folder_globs: Vec<Pattern>,
    /// Otherwise only dictionaries are taken from a folder, unless a glob includes more.
    takes_any_file: bool,
}

/// As in grep, a glob may match the whole of a name that was typed, or any end of it after a slash.
fn matches_an_end(glob: &Pattern, path: &Path) -> bool {
    let name = path.to_string_lossy();
    let name = name.trim_end_matches('/');
    glob.matches(name) || name.match_indices('/').any(|(at, _)| glob.matches(&name[at + 1..]))
}

impl FileChoice {
    pub fn new(takes_any_file: bool) -> Self {
        FileChoice { takes_any_file, ..FileChoice::default() }
    }

    pub fn add_glob(&mut self, includes: bool, glob: &str) {
        self.globs.push((includes, compile(glob)));
    }

    pub fn exclude_folders(&mut self, glob: &str) {
        self.folder_globs.push(compile(glob.trim_end_matches('/')));
    }

    /// The last glob that matches decides.
    fn verdict(&self, name: &Path) -> Option<bool> {
        self.globs.iter().rfind(|glob| matches_an_end(&glob.1, name)).map(|glob| glob.0)
    }

    /// What no glob matches is left out only if the first glob includes.
    pub fn takes_file(&self, name: &Path) -> bool {
        self.verdict(name).unwrap_or(self.globs.first().is_none_or(|first| !first.0))
    }

    pub fn takes_folder(&self, name: &Path) -> bool {
        !self.folder_globs.iter().any(|glob| matches_an_end(glob, name))
    }

    /// The files and the folders of drawings under a folder in name order, and the folders that can't
    /// be read. Like `grep -r`, it follows no links. An empty path is the current folder.
    pub fn walk(&self, folder: &Path) -> Vec<Input> {
        let mut found = Vec::new();
        let mut pending = vec![(folder.to_owned(), true)];
        while let Some((path, is_folder)) = pending.pop() {
            let listed = if path.as_os_str().is_empty() { Path::new(".") } else { &path };
            let Some(entries) = is_folder.then(|| fs::read_dir(listed).ok()).flatten() else {
                // Opening an unreadable folder as an input reports it.
                found.push(Input::File {
                    label: listed.to_owned(),
                    path: listed.to_owned(),
                    is_installed: false,
                });
                continue;
            };
            let (mut inside, mut has_drawings) = (Vec::new(), false);
            for (name, kind) in
                entries.flatten().filter_map(|entry| Some((entry.file_name(), entry.file_type().ok()?)))
            {
                let name = Path::new(&name);
                let is_taken = kind.is_file() && self.takes_file(name);
                let is_dictionary = name.as_os_str().as_encoded_bytes().ends_with(b".eids")
                    || self.verdict(name) == Some(true);
                if (kind.is_dir() && self.takes_folder(name))
                    || (is_taken && (self.takes_any_file || is_dictionary))
                {
                    inside.push((path.join(name), kind.is_dir()));
                } else {
                    has_drawings |= is_taken && kanjivg::is_drawing(name);
                }
            }
            // A folder of drawings is one dictionary.
            inside.extend(has_drawings.then(|| (path.clone(), false)));
            inside.sort();
            pending.extend(inside.into_iter().rev());
        }
        found
    }
}
