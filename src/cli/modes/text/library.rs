//! Searches many texts, on several threads and with the output in order.
//!
//! Other threads search ahead, a batch of files at a time, and keep what they would have printed. They leave to the
//! calling thread whatever is not plain sailing: a pipe, a very large file, one with too much output, or any trouble.
//! That thread does it in its turn, and prints as it goes. So the memory is bounded however slow one file is.

use std::borrow::Cow;

use anyhow::{Result, ensure};

use super::options::TextOutput;
use super::passed_over::SeenCharacters;
use super::vocabulary::Vocabulary;
use crate::cli::session::{Session, StdinPosition};
use crate::cli::settings::SearchSettings;
use crate::input::{self, Input, RunningText, TextOrArchive};
use crate::output::{Groups, LinePrinter, LineStyle, Out};
use crate::search::text::{self, Matcher, Threads};
use crate::search::{Line, LineFields, LineOptions, LineSink, Totals};
use crate::support::diagnostic::{say, warn};
use crate::support::ordered::{self, Flow};
use crate::support::system::FileId;

/// The most output that a batch may hold back.
const MAX_HELD_BYTES: usize = 2 << 20;
/// A larger text or archive is worth sharing among threads by itself.
const MAX_UNSHARED_BYTES: usize = 8 << 20;

/// How each text is searched. All the threads share this.
#[derive(Clone, Copy)]
pub struct TextSettings<'a, 'p> {
    pub common: &'a SearchSettings,
    pub output: TextOutput,
    pub lines: LineOptions,
    pub style: &'a LineStyle,
    pub new_matcher: &'a (dyn Fn() -> Matcher<'p> + Sync),
}

/// What the search of one text has found, besides the lines that it has printed.
#[derive(Default)]
struct Findings {
    totals: Totals,
    vocabulary: Vocabulary,
}

/// What has become of an input that was searched ahead.
enum Outcome<'i> {
    /// The input is a text, or a member of an archive. Its lines end at this place in its batch's output.
    Searched {
        input: Cow<'i, Input>,
        findings: Findings,
        groups: Groups,
        output_end: usize,
    },
    Left(&'i Input),
}

#[derive(Default)]
struct Batch<'i> {
    outcomes: Vec<Outcome<'i>>,
    output: Vec<u8>,
}

/// The calling thread's state, which lasts from one text to the next.
pub struct Library<'a, 'p, 's> {
    settings: TextSettings<'a, 'p>,
    session: &'a mut Session<'s>,
    matcher: Matcher<'p>,
    groups: Groups,
    pub vocabulary: Vocabulary,
    /// This is kept only by a search for what a font lacks.
    seen: Option<SeenCharacters>,
}

impl<'a, 'p, 's> Library<'a, 'p, 's> {
    pub fn new(
        settings: TextSettings<'a, 'p>,
        session: &'a mut Session<'s>,
        seen: Option<SeenCharacters>,
    ) -> Self {
        let matcher = (settings.new_matcher)();
        Library {
            settings,
            session,
            matcher,
            groups: Groups::default(),
            vocabulary: Vocabulary::default(),
            seen,
        }
    }

    pub fn search(&mut self, inputs: &[Input]) -> Result<Flow> {
        let batches = ordered::batches(inputs);
        let threads = if self.seen.is_some() { 1 } else { ordered::threads_for(batches.len()) };
        if threads == 1 {
            return self
                .take(Batch { outcomes: inputs.iter().map(Outcome::Left).collect(), output: Vec::new() });
        }

        let settings = self.settings;
        let own_output = self.session.output_to_avoid();
        let batches = &batches;
        let new_worker = || {
            let mut scout =
                Scout { settings, own_output, matcher: (settings.new_matcher)(), out: Out::default() };
            move |job: usize| scout.search_batch(batches[job])
        };
        ordered::run(batches.len(), threads, new_worker, |_, batch| self.take(batch))
    }

    fn take(&mut self, batch: Batch<'_>) -> Result<Flow> {
        let mut printed = 0;
        for outcome in batch.outcomes {
            match outcome {
                Outcome::Left(input) => self.search_in_turn(input)?,
                Outcome::Searched { input, findings, groups, output_end } => {
                    let out = self.session.printer.out();
                    if groups.has_started {
                        self.groups.separate(self.settings.style, out)?;
                    }
                    out.push(&batch.output[printed..output_end])?;
                    printed = output_end;
                    self.conclude(&input, findings)?;
                }
            }
            if self.session.is_settled() {
                return Ok(Flow::Stop);
            }
        }
        if self.settings.style.line_buffered {
            self.session.flush()?;
        }
        Ok(Flow::Continue)
    }

    fn search_in_turn(&mut self, input: &Input) -> Result<()> {
        let common = self.settings.common;
        let stdin_position = StdinPosition::before_reading(input, common);
        let mut text = match self.session.open_text(input)? {
            Some(TextOrArchive::Text(text)) => text,
            Some(TextOrArchive::Archive(archive)) => {
                let name = common.name_of(input);
                return self.search(&input::members_as_inputs(&archive, name, &common.read)).map(drop);
            }
            Some(TextOrArchive::PassedOver) | None => return Ok(()),
        };
        if let Some(seen) = &self.seen {
            text = seen.watch(text);
        }

        self.matcher.start_file(input);
        let mut findings = Findings::default();
        let mut printer = self.settings.printer(input, self.session.printer.out(), &mut self.groups);
        let outcome =
            self.settings.search(text, &mut self.matcher, Threads::AsUseful, &mut printer, &mut findings);
        if let Err(error) = outcome {
            self.vocabulary.add_all(findings.vocabulary);
            return self.session.report(&input.name(), error);
        }
        if let Some(mut stdin_position) = stdin_position
            && Some(findings.totals.selected) == self.settings.lines.limit
        {
            stdin_position.leave_at(findings.totals.end)?;
        }
        self.conclude(input, findings)
    }

    fn conclude(&mut self, input: &Input, findings: Findings) -> Result<()> {
        let Findings { totals, vocabulary } = findings;
        let common = self.settings.common;
        self.session.note_selected(totals.selected);
        if totals.has_binary_match && !totals.is_skipped {
            self.session.flush()?;
            say(format_args!("{}: binary file matches", common.name_of(input).display()));
        }
        match self.settings.output {
            TextOutput::Lines => {}
            TextOutput::Characters if !totals.is_skipped => self.vocabulary.add_all(vocabulary),
            TextOutput::Characters if input.is_named() && !common.no_messages => {
                warn(format_args!(
                    "{}: nothing is listed from a binary file; -a reads it as text",
                    input.name()
                ));
            }
            TextOutput::Characters => {}
            TextOutput::Totals => {
                self.session.start_input(input);
                self.session.printer.end_source(totals.selected)?;
            }
        }
        Ok(())
    }
}

impl TextSettings<'_, '_> {
    fn printer<'o>(&'o self, input: &'o Input, out: &'o mut Out, groups: &'o mut Groups) -> LinePrinter<'o> {
        let label = self.common.label_of(input);
        let file_name = label.is_shown.then(|| self.common.print.shown_name(label.name));
        LinePrinter { out, style: self.style, file_name, groups }
    }

    fn search(
        &self,
        text: RunningText,
        matcher: &mut Matcher<'_>,
        threads: Threads,
        printer: &mut dyn LineSink,
        findings: &mut Findings,
    ) -> Result<()> {
        let sink: Option<&mut dyn LineSink> = match self.output {
            TextOutput::Lines => Some(printer),
            TextOutput::Characters => Some(&mut findings.vocabulary),
            TextOutput::Totals => None,
        };
        findings.totals = text::search(text, matcher, self.lines, threads, sink)?;
        Ok(())
    }
}

/// Searches files ahead of their turn, on one thread.
struct Scout<'a, 'p> {
    settings: TextSettings<'a, 'p>,
    /// The file that the output goes to, which must be refused as an input.
    own_output: Option<FileId>,
    matcher: Matcher<'p>,
    out: Out,
}

impl Scout<'_, '_> {
    fn search_batch<'i>(&mut self, inputs: &'i [Input]) -> Batch<'i> {
        let mut outcomes = Vec::with_capacity(inputs.len());
        for input in inputs {
            let (outcome_count, output_length) = (outcomes.len(), self.out.buffer.len());
            // The calling thread will meet the same trouble, and report it in its place.
            if self.search(Cow::Borrowed(input), &mut outcomes).is_err() {
                outcomes.truncate(outcome_count);
                self.out.buffer.truncate(output_length);
                outcomes.push(Outcome::Left(input));
            }
        }
        Batch { outcomes, output: std::mem::take(&mut self.out.buffer) }
    }

    fn search<'i>(&mut self, input: Cow<'i, Input>, outcomes: &mut Vec<Outcome<'i>>) -> Result<()> {
        let common = self.settings.common;
        ensure!(input.is_regular_file(), "it can be read only once");
        ensure!(!self.own_output.is_some_and(|output| input.is_same_file_as(output)), "it is the output");

        let text = match input::open_text(&input, &common.read)? {
            TextOrArchive::Text(text) => text,
            TextOrArchive::Archive(archive) => {
                ensure!(archive.unpacked_bytes() <= MAX_UNSHARED_BYTES as u128, "it is worth sharing");
                let members = input::members_as_inputs(&archive, common.name_of(&input), &common.read);
                return members.into_iter().try_for_each(|member| self.search(Cow::Owned(member), outcomes));
            }
            TextOrArchive::PassedOver => return Ok(()),
        };
        let is_large = matches!(&text, RunningText::Plain { bytes, .. } if bytes.len() > MAX_UNSHARED_BYTES);
        ensure!(!is_large || !self.matcher.can_share_text() || input.is_member(), "it is worth sharing");

        self.matcher.start_file(&input);
        let mut findings = Findings::default();
        let mut groups = Groups::default();
        let mut printer = Capped(self.settings.printer(&input, &mut self.out, &mut groups));
        self.settings.search(text, &mut self.matcher, Threads::One, &mut printer, &mut findings)?;
        outcomes.push(Outcome::Searched { input, findings, groups, output_end: self.out.buffer.len() });
        Ok(())
    }
}

/// A printer that fails once too much is held back.
struct Capped<'a>(LinePrinter<'a>);

impl LineSink for Capped<'_> {
    fn line(&mut self, line: &Line<'_>) -> Result<()> {
        ensure!(self.0.out.buffer.len() + line.text.len() <= MAX_HELD_BYTES, "it has too much output");
        self.0.line(line)
    }

    fn wanted_fields(&self) -> LineFields {
        self.0.wanted_fields()
    }
}
