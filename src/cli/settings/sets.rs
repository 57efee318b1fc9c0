//! Reads the value of `--set`: the name of a standard set, a file of characters, or a font.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::fonts::{read_font, split_face};
use super::set_text::{characters_in, unclear_range};
use crate::cli::messages;
use crate::font::Font;
use crate::han::{Condition, NamedSet};
use crate::input::{Coding, Input};
use crate::support::diagnostic::{excerpt, nearest, warn};
use crate::support::system::inputs;

/// A set may be all the characters of a long text, so its file may be large.
const MAX_SET_BYTES: usize = 256 << 20;
/// This is more than any font's signature.
const SIGNATURE_BYTES: u64 = 8;

/// A standard set's name comes before a file of the same name.
pub fn set(path: &Path, encoding: Option<Coding>) -> Result<Condition> {
    let name = path.to_string_lossy();
    if let Some(set) = NamedSet::all().find(|set| set.name().eq_ignore_ascii_case(&name)) {
        return Ok(Condition::InNamedSet(set));
    }

    let (file, _) = split_face(path);
    let characters = if name != "-" && is_font(file) {
        read_font(path, "--set=").context("--set")?.characters().to_vec()
    } else if name == "-" || path.symlink_metadata().is_ok() {
        read_list(path, encoding).with_context(|| format!("--set={name}"))?
    } else {
        let names: Vec<&str> = NamedSet::all().map(NamedSet::name).collect();
        let guess = nearest(&name, &names).map(|near| format!("did you mean {near}? ")).unwrap_or_default();
        bail!("--set: '{}' is no set and no file; {guess}The sets are {}", excerpt(&name), names.join(", "));
    };

    if characters.is_empty() {
        warn(format_args!(
            "--set={name} has no characters, so nothing can match; \
             write them as they are, or as U+6728, U+4E00-4E02 or uni6728"
        ));
    }
    Ok(Condition::InSet(characters))
}

/// Only a regular file is looked into, since what is read from a pipe is gone.
fn is_font(path: &Path) -> bool {
    let mut start = Vec::new();
    path.is_file()
        && inputs::open(path).and_then(|file| file.take(SIGNATURE_BYTES).read_to_end(&mut start)).is_ok()
        && Font::has_signature(&start)
}

fn read_list(path: &Path, encoding: Option<Coding>) -> Result<Vec<char>> {
    let text = Input::named(path).read_text(MAX_SET_BYTES, encoding, messages::show_problem)?;
    if let Some((first, last)) = unclear_range(&text) {
        let name = path.display();
        warn(format_args!(
            "--set={name}: {first}-{last} is taken as two characters; for a range, write [{first}-{last}]"
        ));
    }
    characters_in(&text)
}
