//! What is different inside tmux, which stands between a program and the real terminal.

use std::env;
use std::process::{Command, Stdio};

pub fn is_inside() -> bool {
    env::var_os("TMUX").is_some_and(|socket| !socket.is_empty())
}

/// Whether the terminal that tmux is shown on has sixel. tmux claims sixel whenever it was built with it,
/// but it draws only a row of plus signs unless this is so too.
pub fn is_shown_with_sixel() -> bool {
    let arguments = ["display-message", "-p", "#{client_termfeatures}"];
    let Ok(output) = Command::new("tmux").args(arguments).stdin(Stdio::null()).output() else { return false };
    String::from_utf8_lossy(&output.stdout).trim_end().split(',').any(|feature| feature == "sixel")
}

/// Wraps a sequence so that tmux hands it to the terminal unread.
pub fn passed_through(sequence: &str) -> String {
    format!("\x1bPtmux;{}\x1b\\", sequence.replace('\x1b', "\x1b\x1b"))
}
