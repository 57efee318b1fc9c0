//! One line on the terminal that says what a long command is doing.
//!
//! indicatif would link the maths library, which every search would then have to load.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, Write};

use crate::support::diagnostic::excerpt;
use crate::support::system::console;

const ERASE_LINE: &str = "\r\x1b[K";

pub struct Progress {
    is_shown: bool,
    /// Whether the line has text on it now.
    is_drawn: Cell<bool>,
}

impl Progress {
    pub fn hidden() -> Progress {
        Progress { is_shown: false, is_drawn: Cell::new(false) }
    }

    pub fn on_terminal() -> Progress {
        Progress { is_shown: console::prepare_errors_for_escapes(), is_drawn: Cell::new(false) }
    }

    pub fn show(&self, step: impl Display) {
        // The text is cut short, since a line that wrapped could not be erased.
        self.draw(&excerpt(&step.to_string()));
    }

    pub fn clear(&self) {
        if self.is_drawn.get() {
            self.draw("");
        }
    }

    fn draw(&self, text: &str) {
        if self.is_shown {
            self.is_drawn.set(!text.is_empty());
            // A failure to show progress is no reason to stop the work.
            let _ = io::stderr().write_all(format!("{ERASE_LINE}{text}").as_bytes());
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
