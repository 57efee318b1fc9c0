//! Mends many inputs, on several threads and with the output in order.
//!
//! Other threads mend small files ahead of their turn, and keep what they would have printed. They leave the rest to the
//! calling thread, which prints as it goes.

use anyhow::Result;

use super::mender::{MendSettings, Mender};
use super::worksheet::Worksheet;
use super::writer::{Delivery, Findings, Totals};
use crate::cli::session::Session;
use crate::input::{self, Input, TextOrArchive};
use crate::like::Resolver;
use crate::output::Out;
use crate::support::diagnostic::write_to_standard_error;
use crate::support::ordered::{self, Flow};
use crate::support::system::FileId;

/// The most text that a batch may hold back.
const MAX_HELD_BYTES: usize = 2 << 20;

/// What has become of an input that was tried ahead of its turn.
enum Outcome<'i> {
    Mended { output: Vec<u8>, findings: Findings },
    Left(&'i Input),
}

/// The calling thread's state, which lasts from one input to the next.
pub struct Library<'a, 'r, 's> {
    session: &'a mut Session<'s>,
    mender: Mender<'a, 'r>,
    pub totals: Totals,
    pub worksheet: Worksheet,
}

impl<'a, 'r, 's> Library<'a, 'r, 's> {
    pub fn new(settings: MendSettings<'a>, resolver: Resolver<'r>, session: &'a mut Session<'s>) -> Self {
        let mender = Mender { settings, resolver, delivery: Delivery::AtEachPause };
        Library { session, mender, totals: Totals::default(), worksheet: Worksheet::default() }
    }

    /// `new_resolver` makes one for each of the threads that work ahead.
    pub fn mend(&mut self, inputs: &[Input], new_resolver: &(dyn Fn() -> Resolver<'r> + Sync)) -> Result<()> {
        let batches = &ordered::batches(inputs);
        let threads = ordered::threads_for(batches.len());
        if threads == 1 {
            return self.take(inputs.iter().map(Outcome::Left).collect()).map(drop);
        }
        let settings = self.mender.settings;
        let own_output = self.session.output_to_avoid();
        let new_worker = || {
            let mut mender = Mender { settings, resolver: new_resolver(), delivery: Delivery::Held };
            move |job: usize| mend_ahead(batches[job], &mut mender, own_output)
        };
        ordered::run(batches.len(), threads, new_worker, |_, outcomes| self.take(outcomes)).map(drop)
    }

    fn take(&mut self, outcomes: Vec<Outcome<'_>>) -> Result<Flow> {
        for outcome in outcomes {
            let findings = match outcome {
                Outcome::Mended { output, findings } => {
                    self.session.printer.out().push(&output)?;
                    findings
                }
                Outcome::Left(input) => {
                    let mut findings = Findings::default();
                    if let Some(opened) = self.session.open_text(input)? {
                        self.mender.mend(input, opened, self.session.printer.out(), &mut findings)?;
                    }
                    findings
                }
            };
            self.conclude(findings)?;
        }
        Ok(Flow::Continue)
    }

    fn conclude(&mut self, findings: Findings) -> Result<()> {
        if !findings.messages.is_empty() {
            self.session.flush()?;
            write_to_standard_error(&findings.messages);
        }
        self.totals.replaced += findings.totals.replaced;
        self.totals.left += findings.totals.left;
        self.worksheet.add_all(findings.worksheet);
        findings.troubles.into_iter().try_for_each(|(name, error)| self.session.report(&name, error))
    }
}

/// `own_output` is the file that the output goes to, which must be refused as an input.
fn mend_ahead<'i>(
    inputs: &'i [Input],
    mender: &mut Mender<'_, '_>,
    own_output: Option<FileId>,
) -> Vec<Outcome<'i>> {
    let mut room = MAX_HELD_BYTES;
    let mut try_ahead = |input: &Input| {
        if !input.is_regular_file() || own_output.is_some_and(|output| input.is_same_file_as(output)) {
            return None;
        }
        // The calling thread will meet the same trouble, and report it in its place.
        let opened = input::open_text(input, &mender.settings.common.read).ok()?;
        let size = match &opened {
            TextOrArchive::Text(text) => text.size().unwrap_or(usize::MAX),
            TextOrArchive::Archive(archive) => archive.unpacked_bytes().try_into().unwrap_or(usize::MAX),
            TextOrArchive::PassedOver => 0,
        };
        if size > room && mender.settings.output.is_printed_as_found() {
            return None;
        }
        let mut out = Out::default();
        let mut findings = Findings::default();
        mender.mend(input, opened, &mut out, &mut findings).expect("writing to memory can't fail");
        room = room.saturating_sub(out.buffer.len());
        Some(Outcome::Mended { output: out.buffer, findings })
    };
    inputs.iter().map(|input| try_ahead(input).unwrap_or(Outcome::Left(input))).collect()
}
