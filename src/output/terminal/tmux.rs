//! What is different inside tmux, which stands between a program and the real terminal.

use std::env;
use std::process::{Command, Stdio};

pub fn is_inside() -> bool {
    env::var_os("TMUX").is_some_and(|socket| !socket.is_empty())
}

/// Whether the terminal that tmux is shown on has sixel. tmux claims sixel whenever it was built with it,
/// but it draws only a row of plus signs unless this is so too.
pub fn is_shown_with_sixel() -> bool {
    expand("#{client_termfeatures}").split(',').any(|feature| feature == "sixel")
}

/// A place on the real terminal's screen. The top left is line 0, column 0.
#[derive(Clone, Copy)]
pub struct ScreenPlace {
    pub line: usize,
    pub column: usize,
}

/// Where the top left of this pane is.
pub fn pane_corner() -> Option<ScreenPlace> {
    let answer = expand("#{pane_top} #{pane_left} #{status-position} #{status}");
    let [top, left, status_position, status] = answer.split(' ').collect::<Vec<_>>()[..] else { return None };
    let status_lines_above = match (status_position, status) {
        ("top", "on") => 1,
        ("top", lines) => lines.parse().unwrap_or(0),
        _ => 0,
    };
    Some(ScreenPlace { line: top.parse::<usize>().ok()? + status_lines_above, column: left.parse().ok()? })
}

/// What tmux makes of one of its formats, for this pane. It is empty if tmux can't be asked.
fn expand(format: &str) -> String {
    let mut command = Command::new("tmux");
    command.args(["display-message", "-p"]).stdin(Stdio::null());
    if let Some(pane) = env::var_os("TMUX_PANE") {
        command.arg("-t").arg(pane);
    }
    let output = command.arg(format).output().map(|output| output.stdout).unwrap_or_default();
    String::from_utf8_lossy(&output).trim_end().to_owned()
}

/// Wraps a sequence so that tmux hands it to the terminal unread.
pub fn passed_through(sequence: &str) -> String {
    format!("\x1bPtmux;{}\x1b\\", sequence.replace('\x1b', "\x1b\x1b"))
}
