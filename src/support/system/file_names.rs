//! The rules for the names of files.

use std::borrow::Cow;
use std::ffi::OsStr;

/// Windows takes each of these for a device, whatever extension follows.
const DEVICES: [&str; 6] = ["con", "prn", "aux", "nul", "conin$", "conout$"];
/// So it does with each of these and a digit.
const NUMBERED_DEVICES: [&str; 2] = ["com", "lpt"];
const FORBIDDEN_ON_WINDOWS: [char; 6] = ['<', '>', '"', '|', '?', '*'];

/// A path, or a glob for one, in the form in which they are compared. On Windows case doesn't count, and
/// `\` is the same as `/`.
pub fn comparable(path: &str) -> Cow<'_, str> {
    if cfg!(windows) { path.to_lowercase().replace('\\', "/").into() } else { path.into() }
}

/// Whether a name ends so, by the system's rule for case. The suffix must be ASCII.
pub fn has_suffix(name: &OsStr, suffix: &str) -> bool {
    let name = name.as_encoded_bytes();
    let end = &name[name.len().saturating_sub(suffix.len())..];
    if cfg!(windows) { end.eq_ignore_ascii_case(suffix.as_bytes()) } else { end == suffix.as_bytes() }
}

/// Why this system allows no file to have a name that starts so, if it doesn't.
pub fn objection_to(stem: &str) -> Option<String> {
    if !cfg!(windows) {
        return None;
    }
    if let Some(forbidden) = stem.chars().find(|c| FORBIDDEN_ON_WINDOWS.contains(c)) {
        return Some(format!("Windows allows no {forbidden} in a file's name"));
    }
    let first_word = stem.split('.').next().unwrap_or(stem).trim_end();
    is_device(&first_word.to_lowercase()).then(|| format!("Windows keeps the name {first_word} for a device"))
}

fn is_device(name: &str) -> bool {
    let without_digit = name.strip_suffix(|c: char| c.is_ascii_digit() || "¹²³".contains(c));
    DEVICES.contains(&name) || without_digit.is_some_and(|kind| NUMBERED_DEVICES.contains(&kind))
}
