//! What standard output is like, if it is a terminal.

use std::env;
use std::io::{self, IsTerminal};

use crate::support::system::console;

// The size to assume of a terminal that doesn't tell its own.
const USUAL_WIDTH: usize = 80;
const USUAL_HEIGHT: usize = 24;

/// The terminal's width in cells, or `None` if the output goes anywhere else.
pub fn width() -> Option<usize> {
    io::stdout().is_terminal().then(|| best_known(console::screen_size().width, "COLUMNS", USUAL_WIDTH))
}

/// The terminal's height in lines, or `None` if the output goes anywhere else.
pub fn height() -> Option<usize> {
    io::stdout().is_terminal().then(|| best_known(console::screen_size().height, "LINES", USUAL_HEIGHT))
}

/// A length as it was measured, or else as a variable of the environment gives it, or else the usual one.
fn best_known(measured: usize, variable: &str, usual: usize) -> usize {
    if measured > 0 {
        return measured;
    }
    let declared = env::var(variable).ok().and_then(|value| value.parse().ok());
    declared.filter(|&length| length > 0).unwrap_or(usual)
}

/// Whether the terminal and the user's environment allow colour that wasn't asked for.
pub fn takes_colour() -> bool {
    let is_refused = env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = env::var_os("TERM").is_some_and(|name| name == "dumb");
    !is_refused && !is_dumb && console::prepare_output_for_escapes()
}
