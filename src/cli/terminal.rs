//! What standard output is like, if it is a terminal.

use std::env;
use std::io::{self, IsTerminal};

// The size to assume of a terminal that doesn't tell its own.
const USUAL_WIDTH: usize = 80;
const USUAL_HEIGHT: usize = 24;

/// A terminal's size in cells. What is not known is 0.
#[derive(Default)]
struct ScreenSize {
    width: usize,
    height: usize,
}

/// The terminal's width in cells, or `None` if the output goes anywhere else.
pub fn width() -> Option<usize> {
    io::stdout().is_terminal().then(|| best_known(measured_size().width, "COLUMNS", USUAL_WIDTH))
}

/// The terminal's height in lines, or `None` if the output goes anywhere else.
pub fn height() -> Option<usize> {
    io::stdout().is_terminal().then(|| best_known(measured_size().height, "LINES", USUAL_HEIGHT))
}

/// A length as it was measured, or else as a variable of the environment gives it, or else the usual one.
fn best_known(measured: usize, variable: &str, usual: usize) -> usize {
    if measured > 0 {
        return measured;
    }
    let declared = env::var(variable).ok().and_then(|value| value.parse().ok());
    declared.filter(|&length| length > 0).unwrap_or(usual)
}

#[cfg(unix)]
fn measured_size() -> ScreenSize {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes only to the `winsize` that it is given.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
    ScreenSize { width: size.ws_col.into(), height: size.ws_row.into() }
}

#[cfg(not(unix))]
fn measured_size() -> ScreenSize {
    ScreenSize::default()
}

/// Whether the user's environment allows colour that wasn't asked for.
pub fn takes_colour() -> bool {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    !is_refused && !is_dumb
}
