//! What standard output is, if it is a terminal.

use std::env;
use std::io::{self, IsTerminal};

const USUAL_WIDTH: usize = 80;

/// In cells. `None` if the output goes anywhere else.
pub fn width() -> Option<usize> {
    let named = || env::var("COLUMNS").ok()?.parse().ok().filter(|&columns| columns > 0);
    io::stdout().is_terminal().then(|| measured_width().or_else(named).unwrap_or(USUAL_WIDTH))
}

#[cfg(unix)]
fn measured_width() -> Option<usize> {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: this request writes only to the `winsize` that it is given.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &mut size) };
    Some(size.ws_col.into()).filter(|&columns| columns > 0)
}

#[cfg(not(unix))]
fn measured_width() -> Option<usize> {
    None
}

pub fn takes_colour() -> bool {
    env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
        && env::var_os("TERM").is_none_or(|name| name != "dumb")
}
