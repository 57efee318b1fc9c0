//! Points to `--draw` when the table on a terminal has a character that few fonts have.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::rc::Rc;

use crate::cli::settings::SearchSettings;
use crate::output::{Out, Shape};
use crate::support::diagnostic::say;

/// In UTF-8, the characters beyond the Basic Multilingual Plane start with this byte or a higher one.
const FIRST_SUPPLEMENTARY_LEAD: u8 = 0xF0;

#[derive(Default)]
pub struct DrawHint {
    has_rare_head: Rc<Cell<bool>>,
}

impl DrawHint {
    /// Standard output, which is watched only if a person will read a table there.
    pub fn stdout(&self, settings: &SearchSettings) -> Out {
        let print = &settings.print;
        let is_table = print.shape == Shape::Info && print.terminal_width.is_some();
        if !is_table || settings.no_messages || !io::stderr().is_terminal() {
            return Out::stdout();
        }
        Out::to(Watched { out: Out::stdout(), has_rare_head: Rc::clone(&self.has_rare_head) })
    }

    pub fn give(&self) {
        if self.has_rare_head.get() {
            say("if your font lacks any of these, add --draw");
        }
    }
}

struct Watched {
    out: Out,
    has_rare_head: Rc<Cell<bool>>,
}

impl Write for Watched {
    /// The table is written in whole lines, and each starts with its head.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut first_bytes = bytes.split(|&byte| byte == b'\n').filter_map(<[u8]>::first);
        if first_bytes.any(|&byte| byte >= FIRST_SUPPLEMENTARY_LEAD) {
            self.has_rare_head.set(true);
        }
        self.out.write_all(bytes)?;
        self.flush()?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Write::flush(&mut self.out)
    }
}
