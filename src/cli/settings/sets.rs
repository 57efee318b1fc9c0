//! Reads the value of `--set`: the name of a standard set, or a file of characters.

use std::path::Path;

use anyhow::{Context, Result, bail};

use crate::cli::messages;
use crate::diagnostic::{excerpt, nearest};
use crate::dict::{Input, code_point};
use crate::eids::syntax::BYTE_ORDER_MARK;
use crate::han::{Condition, NamedSet};

/// A set may be all the characters of a long text, so its file may be large.
const MAX_SET_BYTES: usize = 256 << 20;

/// A standard set's name comes before a file of the same name.
pub fn set(path: &Path) -> Result<Condition> {
    let name = path.to_string_lossy();
    if let Some(set) = NamedSet::all().find(|set| set.name().eq_ignore_ascii_case(&name)) {
        return Ok(Condition::InNamedSet(set));
    }
    if name != "-" && path.symlink_metadata().is_err() {
        let names: Vec<&str> = NamedSet::all().map(NamedSet::name).collect();
        let guess = nearest(&name, &names).map(|near| format!("did you mean {near}? ")).unwrap_or_default();
        bail!("--set: '{}' is no set and no file; {guess}The sets are {}", excerpt(&name), names.join(", "));
    }
    let text = Input::named(path).read_text(MAX_SET_BYTES, messages::show_problem);
    Ok(Condition::InSet(characters_in(&text.with_context(|| format!("--set={name}"))?)))
}

/// The different characters of a text, sorted. ASCII and spaces only lay the others out, but a code
/// point such as U+660E names one.
fn characters_in(text: &str) -> Vec<char> {
    let written = text.chars().filter(|&c| !c.is_ascii() && !c.is_whitespace() && c != BYTE_ORDER_MARK);
    let named = text.split(|c: char| !c.is_ascii_alphanumeric() && c != '+').filter_map(code_point);

    let mut is_listed = vec![false; char::MAX as usize + 1];
    let mut characters = Vec::new();
    for c in written.chain(named) {
        if !is_listed[c as usize] {
            is_listed[c as usize] = true;
            characters.push(c);
        }
    }
    characters.sort_unstable();
    characters
}
