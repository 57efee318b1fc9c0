//! What standard output is like, if it is a terminal.

use std::env;
use std::io::{self, IsTerminal};

/// The width to assume of a terminal that doesn't tell its own.
const USUAL_WIDTH: usize = 80;

/// The terminal's width in cells, or `None` if the output goes anywhere else.
pub fn width() -> Option<usize> {
    if !io::stdout().is_terminal() {
        return None;
    }
    Some(measured_width().or_else(width_from_environment).unwrap_or(USUAL_WIDTH))
}

fn width_from_environment() -> Option<usize> {
    let columns = env::var("COLUMNS").ok()?.parse().ok()?;
    (columns > 0).then_some(columns)
}

#[cfg(unix)]
fn measured_width() -> Option<usize> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes only to the `winsize` that it is given.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
    (size.ws_col > 0).then_some(size.ws_col.into())
}

#[cfg(not(unix))]
fn measured_width() -> Option<usize> {
    None
}

/// Whether the user's environment allows colour that wasn't asked for.
pub fn takes_colour() -> bool {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    !is_refused && !is_dumb
}
