//! What is different inside tmux, which stands between a program and the real terminal.

use std::env;
use std::process::{Command, Stdio};

/// What tmux says of the terminal that it is shown on.
#[derive(Default)]
pub struct OuterTerminal {
    /// tmux claims sixel whenever it was built with it, but draws only a placeholder unless this is so too.
    pub has_sixel: bool,
    /// Its value of `TERM`.
    pub name: String,
    /// tmux is set to hand on sequences that it doesn't know, and it hands on colours exactly.
    pub is_reachable: bool,
}

pub fn is_inside() -> bool {
    env::var_os("TMUX").is_some_and(|socket| !socket.is_empty())
}

pub fn outer_terminal() -> OuterTerminal {
    let format = "#{client_termname} #{allow-passthrough} #{client_termfeatures}";
    let asked = Command::new("tmux").args(["display-message", "-p", format]).stdin(Stdio::null()).output();
    let Ok(output) = asked else { return OuterTerminal::default() };

    let answer = String::from_utf8_lossy(&output.stdout);
    let [name, passthrough, features] = answer.trim_end_matches('\n').split(' ').collect::<Vec<_>>()[..]
    else {
        return OuterTerminal::default();
    };
    let has = |wanted| features.split(',').any(|feature| feature == wanted);
    OuterTerminal {
        has_sixel: has("sixel"),
        name: name.to_owned(),
        is_reachable: matches!(passthrough, "1" | "on" | "all") && has("RGB"),
    }
}

/// Wraps a sequence so that tmux hands it to the terminal unread.
pub fn passed_through(sequence: &str) -> String {
    format!("\x1bPtmux;{}\x1b\\", sequence.replace('\x1b', "\x1b\x1b"))
}
