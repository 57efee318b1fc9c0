//! Standard error.

use std::fmt::Display;
use std::io::{self, Write};

/// Writes `idsgrep: message`. If even that fails there is nobody left to tell.
pub fn say(message: impl Display) {
    let _ = io::stderr().write_all(format!("idsgrep: {message}\n").as_bytes());
}

pub fn warn(message: impl Display) {
    say(format_args!("warning: {message}"));
}
