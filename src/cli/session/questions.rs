//! Reads the questions of a `--batch` from standard input, and frames an answer for each.

use std::io::{self, BufRead, BufReader};
use std::mem;
use std::rc::Rc;

use anyhow::{Context, Result, anyhow, ensure};

use super::state::Session;
use crate::cli::messages;
use crate::cli::patterns::{MAX_PATTERN_BYTES, PatternText, is_blank};
use crate::cli::settings::SearchSettings;
use crate::cli::status::Status;
use crate::input::{ENCODING_ADVICE, Holding, Input, Stream};
use crate::model::eids::has_line_break;
use crate::model::eids::syntax::BYTE_ORDER_MARK;
use crate::support::ordered::Flow;

/// Makes the settings of a search those of a batch.
pub fn settle_for_batch(settings: &mut SearchSettings) -> Result<()> {
    ensure!(
        !settings.inputs.list.contains(&Input::Stdin),
        "--batch reads its patterns from standard input, so name a file to search, or add -d"
    );
    settings.print.batch = true;
    settings.read.holding = Holding::Copied;
    settings.sums_up_each_input = false;
    Ok(())
}

/// A line of the batch that is not blank.
pub struct BatchLine {
    pattern: PatternText,
    is_utf8: bool,
}

impl BatchLine {
    pub fn text(&self) -> &str {
        &self.pattern.text
    }

    /// Understands the line with `read`, and then has `answer` print and end its answer. A line that can't be
    /// read gets an empty answer, and the batch goes on.
    pub fn answer<Question>(
        self,
        session: &mut Session<'_>,
        read: impl FnOnce(&PatternText) -> Result<Question>,
        answer: impl FnOnce(Question, PatternText, &mut Session<'_>) -> Result<()>,
    ) -> Result<Flow> {
        let PatternText { text, origin, line } = &self.pattern;
        session.printer.start_answer(text)?;
        let question = if self.is_utf8 {
            read(&self.pattern)
        } else {
            Err(anyhow!("{origin}:{line}:1: the pattern isn't UTF-8; {ENCODING_ADVICE}"))
        };
        match question {
            Ok(question) => answer(question, self.pattern, session)?,
            Err(error) => {
                let message = error.to_string();
                session.report_message(&message)?;
                // The other lines of the message only show the place.
                session.end_answer(message.lines().next())?;
            }
        }
        if session.settings.print.line_buffered {
            session.flush()?;
        }
        Ok(if session.is_settled() { Flow::Stop } else { Flow::Continue })
    }
}

/// Answers each line of standard input in turn, as [`BatchLine::answer`] does.
pub fn answer_each<Question>(
    session: &mut Session<'_>,
    read: impl Fn(&PatternText) -> Result<Question>,
    mut answer: impl FnMut(Question, PatternText, &mut Session<'_>) -> Result<()>,
) -> Result<Status> {
    answer_in_groups(session, |group, session| {
        for line in group {
            if line.answer(session, &read, &mut answer)? == Flow::Stop {
                return Ok(Flow::Stop);
            }
        }
        Ok(Flow::Continue)
    })
}

/// Gives `answer` the lines of standard input, in groups of those that have arrived together. No line waits for
/// a later one, so a program that asks one question at a time makes groups of one.
pub fn answer_in_groups(
    session: &mut Session<'_>,
    mut answer: impl FnMut(Vec<BatchLine>, &mut Session<'_>) -> Result<Flow>,
) -> Result<Status> {
    let origin = Rc::<str>::from(Input::Stdin.name());
    let encoding = session.settings.read.encoding;
    let stream = Input::Stdin.open_questions(encoding, messages::show_problem).context(origin.to_string())?;
    let mut lines = Lines { input: BufReader::new(stream), follows_return: false };

    let mut group = Vec::new();
    for line in 1.. {
        if !lines.has_next() {
            if answer(mem::take(&mut group), session)? == Flow::Stop {
                break;
            }
            // The asker may be waiting for the answers so far.
            session.flush()?;
        }
        let Some(bytes) = lines.next().with_context(|| format!("{origin}:{line}"))? else { break };
        let text = String::from_utf8_lossy(&bytes).trim_start_matches(BYTE_ORDER_MARK).to_owned();
        if !is_blank(&text) {
            let pattern = PatternText { text, origin: Rc::clone(&origin), line };
            group.push(BatchLine { pattern, is_utf8: str::from_utf8(&bytes).is_ok() });
        }
    }
    session.close()
}

/// Lines that end in LF, CRLF or CR. Each is given at once, without waiting to see whether an LF follows its CR.
struct Lines {
    input: BufReader<Stream>,
    /// The last line ended in CR, so an LF that comes next is the rest of that line break.
    follows_return: bool,
}

impl Lines {
    /// Whether another line has surely arrived. A first line break may only end the last line's CRLF.
    fn has_next(&self) -> bool {
        self.input.buffer().get(1..).is_some_and(has_line_break)
    }

    fn next(&mut self) -> Result<Option<Vec<u8>>> {
        let mut line = Vec::new();
        loop {
            let available = match self.input.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Ok([]) if line.is_empty() => return Ok(None),
                Ok([]) => return Ok(Some(line)),
                available => available?,
            };
            let ends_crlf = self.follows_return && available[0] == b'\n';
            self.follows_return = false;
            if ends_crlf {
                self.input.consume(1);
                continue;
            }

            let line_break = memchr::memchr2(b'\n', b'\r', available);
            let length = line_break.unwrap_or(available.len());
            line.extend_from_slice(&available[..length]);
            let limit = MAX_PATTERN_BYTES >> 20;
            ensure!(line.len() <= MAX_PATTERN_BYTES, "the line is over the limit of {limit} MiB");
            if line_break.is_some() {
                self.follows_return = available[length] == b'\r';
                self.input.consume(length + 1);
                return Ok(Some(line));
            }
            self.input.consume(length);
        }
    }
}
