//! What every search has in common: opening inputs, reporting trouble, ending an answer, and
//! grep's rules for the exit status.

use std::cell::Cell;
use std::io;
use std::io::{IsTerminal, Write};
use std::rc::Rc;

use anyhow::{Error, Result};

use super::faults::Faults;
use super::progress::Progress;
use crate::cli::messages;
use crate::cli::settings::SearchSettings;
use crate::cli::status::Status;
use crate::input::{self, Dictionary, Input, ReadOptions, TextOrArchive, Unreadable};
use crate::output::{self, Out, PictureOptions, PrintOptions, Printer, Shape, WriteError};
use crate::support::diagnostic::say;
use crate::support::system::FileId;

/// The state of one command that searches, across all its inputs and answers.
pub struct Session<'a> {
    pub settings: &'a SearchSettings,
    pub printer: Box<dyn Printer>,
    has_selected: bool,
    /// How many times an input or a pattern could not be used, in whole or in part.
    troubles: u64,
    /// Some entries were faulty. That makes the status 2, but unlike trouble it leaves a batch's answer good.
    has_faults: bool,
    draw_hint: DrawHint,
}

impl<'a> Session<'a> {
    pub fn new(settings: &'a SearchSettings) -> Self {
        let draw_hint = DrawHint::default();
        let printer = match &settings.pictures {
            Some(pictures) => picture_printer(settings.print, pictures),
            None => output::printer(settings.print, draw_hint.stdout(settings)),
        };
        Session { settings, printer, has_selected: false, troubles: 0, has_faults: false, draw_hint }
    }

    pub fn has_selected(&self) -> bool {
        self.has_selected
    }

    pub fn note_selected(&mut self, count: u64) {
        self.has_selected |= count > 0;
    }

    /// Counts some trouble that has been reported already.
    pub fn note_trouble(&mut self) {
        self.troubles += 1;
    }

    pub fn troubles(&self) -> u64 {
        self.troubles
    }

    /// With `-q`, one selected entry settles the status, and nothing more need be read.
    pub fn is_settled(&self) -> bool {
        self.has_selected && self.settings.is_quiet()
    }

    pub fn status(&self) -> Status {
        if self.is_settled() {
            Status::Success
        } else if self.troubles > 0 || self.has_faults {
            Status::Trouble
        } else if self.has_selected {
            Status::Success
        } else {
            Status::NothingSelected
        }
    }

    /// Opens a dictionary. If it can't be searched, this reports why and returns `None`.
    pub fn open_dictionary(&mut self, input: &Input) -> Result<Option<Dictionary>> {
        self.open(input, |session| session.require_dictionary(input, &session.settings.read))
    }

    /// Opens running text. If it can't be searched, this reports why and returns `None`.
    pub fn open_text(&mut self, input: &Input) -> Result<Option<TextOrArchive>> {
        self.open(input, |session| input::open_text(input, &session.settings.read))
    }

    /// Opens a dictionary that the command can't do without, so a failure is the caller's error.
    pub fn require_dictionary(&mut self, input: &Input, options: &ReadOptions) -> Result<Dictionary> {
        let (dictionary, problems) = input::open(input, options, self.settings.use_index)?;
        if messages::show_problems(&problems) {
            self.troubles += 1;
        }
        Ok(dictionary)
    }

    /// Opens an input in the caller's own way. If that fails, this reports why and returns `None`.
    pub fn open<T>(&mut self, input: &Input, open: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        // Opening may wait, as for a FIFO, and the results so far shouldn't wait with it.
        self.flush()?;
        if self.would_read_own_output(input) {
            let error = Unreadable(io::Error::other("input file is also the output"));
            self.report(&input.name(), error.into())?;
            return Ok(None);
        }
        match open(self) {
            Ok(opened) => Ok(Some(opened)),
            Err(error) => {
                self.report_unopened(input, error)?;
                Ok(None)
            }
        }
    }

    fn would_read_own_output(&self, input: &Input) -> bool {
        // A look-up in the built-in dictionary is spared the system calls.
        *input != Input::BuiltIn && self.output_to_avoid().is_some_and(|output| input.is_same_file_as(output))
    }

    /// The file that the output goes to, if it must not be an input. As in grep, a search that prints no hits or
    /// stops at the first is sure to end, and may read it.
    pub fn output_to_avoid(&self) -> Option<FileId> {
        let prints_hits = !self.printer.wanted_fields().is_nothing();
        let may_go_on = self.settings.limit.is_none_or(|limit| limit > 1);
        if prints_hits && may_go_on { FileId::of_stream(io::stdout()) } else { None }
    }

    fn report_unopened(&mut self, input: &Input, error: Error) -> Result<()> {
        let is_unreadable = error.is::<Unreadable>();
        let is_folder = error.downcast_ref().is_some_and(Unreadable::is_folder);
        self.report(&input.name(), error)?;

        if let Some(advice) = &self.settings.advice_on_operands
            && is_unreadable
            && !self.settings.no_messages
        {
            say(advice);
        }
        // grep counts and lists a folder as a file with nothing in it.
        if is_folder && self.settings.sums_up_each_input {
            self.start_input(input);
            self.printer.end_source(0)?;
        }
        Ok(())
    }

    /// Tells of trouble with one input, which doesn't stop the others. A failed write does.
    pub fn report(&mut self, name: &str, error: Error) -> Result<()> {
        if error.is::<WriteError>() {
            return Err(error);
        }
        if self.settings.no_messages && error.is::<Unreadable>() {
            self.troubles += 1;
            return self.flush();
        }
        self.report_message(&messages::placed(name, &error))
    }

    /// Tells of trouble whose message already has its place. The results so far come before it.
    pub fn report_message(&mut self, message: &str) -> Result<()> {
        self.troubles += 1;
        self.flush()?;
        say(message);
        Ok(())
    }

    /// Sums up the faulty entries that one search of a dictionary met.
    pub fn conclude_faults(&mut self, name: &str, faults: &mut Faults) {
        self.has_faults |= faults.conclude(name);
    }

    pub fn start_input(&mut self, input: &Input) {
        self.printer.start_source(self.settings.label_of(input));
    }

    pub fn flush(&mut self) -> Result<()> {
        Ok(self.printer.out().flush()?)
    }

    /// Prints the results that were held back for sorting or alignment, and closes the answer. In
    /// a batch, `failure` says why the answer is empty or incomplete.
    pub fn end_answer(&mut self, failure: Option<&str>) -> Result<()> {
        Ok(self.printer.end_answer(failure)?)
    }

    /// Ends a command that has one answer.
    pub fn finish(&mut self) -> Result<Status> {
        self.end_answer(None)?;
        self.close()
    }

    /// Ends the command, once its last answer has ended.
    pub fn close(&mut self) -> Result<Status> {
        self.printer.finish()?;
        self.flush()?;
        self.draw_hint.give();
        Ok(self.status())
    }
}

/// A printer of pictures, which shows its progress unless the pictures themselves arrive on the terminal.
fn picture_printer(options: PrintOptions, pictures: &PictureOptions) -> Box<dyn Printer> {
    let progress =
        if options.terminal_width.is_some() { Progress::hidden() } else { Progress::on_terminal() };
    let on_progress = move |drawn| match drawn {
        Some(count) => progress.show(format_args!("drawn {count} pictures")),
        None => progress.clear(),
    };
    let out =
        if matches!(options.shape, Shape::Pictures(_)) { Out::unguarded_stdout() } else { Out::stdout() };
    output::picture_printer(options, pictures, Box::new(on_progress), out)
}

// Points to `--draw` when the table on a terminal has a character that few fonts have.

/// In UTF-8, the characters beyond the Basic Multilingual Plane start with this byte or a higher one.
const FIRST_SUPPLEMENTARY_LEAD: u8 = 0xF0;

#[derive(Default)]
struct DrawHint {
    has_rare_head: Rc<Cell<bool>>,
}

impl DrawHint {
    /// Standard output, which is watched only if a person will read a table there.
    fn stdout(&self, settings: &SearchSettings) -> Out {
        let print = &settings.print;
        let is_table = print.shape == Shape::Info && print.terminal_width.is_some();
        if !is_table || settings.no_messages || !io::stderr().is_terminal() {
            return Out::stdout();
        }
        Out::to(Watched { out: Out::stdout(), has_rare_head: Rc::clone(&self.has_rare_head) })
    }

    fn give(&self) {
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
