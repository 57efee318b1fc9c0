//! Mends one input: a text, or each text in an archive.

use std::fs::File;
use std::io::{self, BufWriter, Read, Write};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Error, Result, anyhow, ensure};
use flate2::Compression;
use flate2::write::GzEncoder;

use super::destinations::destination_of;
use super::writer::{Delivery, Findings, Output, Writer};
use crate::cli::messages;
use crate::cli::settings::SearchSettings;
use crate::input::{self, Archive, Holding, Input, RunningText, TextOrArchive};
use crate::like::{self, Resolver};
use crate::output::{Out, WriteError};
use crate::support::system::write_whole;

/// How each input is mended. All the threads share this.
#[derive(Clone, Copy)]
pub struct MendSettings<'a> {
    pub common: &'a SearchSettings,
    pub output: &'a Output,
    /// What `--output-dir` names.
    pub folder: Option<&'a Path>,
    /// Standard error is told of the descriptions that need a person.
    pub reports: bool,
}

pub struct Mender<'a, 'r> {
    pub settings: MendSettings<'a>,
    pub resolver: Resolver<'r>,
    pub delivery: Delivery,
}

impl Mender<'_, '_> {
    /// `out` stands for standard output. Only a failure to write that is an error, and other trouble is a finding.
    pub fn mend(
        &mut self,
        input: &Input,
        opened: TextOrArchive,
        out: &mut Out,
        findings: &mut Findings,
    ) -> Result<()> {
        let outcome = match self.settings.folder {
            Some(folder) => self.mend_to_folder(input, opened, folder, out, findings),
            None => self.mend_to_output(input, opened, out, findings),
        };
        match outcome {
            Err(error) if error.is::<WriteError>() => return Err(error),
            Err(error) => findings.troubles.push((input.name().into(), error)),
            Ok(()) => {}
        }
        Ok(())
    }

    fn mend_to_output(
        &mut self,
        input: &Input,
        opened: TextOrArchive,
        out: &mut Out,
        findings: &mut Findings,
    ) -> Result<()> {
        let common = self.settings.common;
        match opened {
            TextOrArchive::Text(text) => self.mend_text(input, text, None, out, findings),
            TextOrArchive::PassedOver => Ok(()),
            TextOrArchive::Archive(archive) => {
                ensure!(
                    !matches!(self.settings.output, Output::Text(_)),
                    "this is an archive, which can't be printed; add --output-dir=DIR to have it mended"
                );
                for member in input::members_as_inputs(&archive, common.name_of(input), &common.read) {
                    match input::open_text(&member, &common.read) {
                        Ok(opened) => self.mend(&member, opened, out, findings)?,
                        Err(error) => findings.troubles.push((member.name().into(), error)),
                    }
                }
                Ok(())
            }
        }
    }

    fn mend_to_folder(
        &mut self,
        input: &Input,
        opened: TextOrArchive,
        folder: &Path,
        out: &mut Out,
        findings: &mut Findings,
    ) -> Result<()> {
        let destination = destination_of(input, folder)?;
        let write = |mut file: Arc<File>| -> Result<()> {
            match opened {
                // A folder's pictures go with its texts.
                TextOrArchive::PassedOver => {
                    io::copy(&mut input.open(Holding::Mapped)?.into_stream()?, &mut file)?;
                }
                TextOrArchive::Archive(archive) => {
                    self.mend_archive(input, &archive, &file, out, findings)?
                }
                TextOrArchive::Text(text) if text.size().is_none() && is_gzipped(input)? => {
                    let mut mended = Out::default();
                    self.mend_text(input, text, Some(&mut mended), out, findings)?;
                    file.write_all(&gzipped(&mended.buffer)?)?;
                }
                TextOrArchive::Text(text) => {
                    self.mend_text(input, text, Some(&mut Out::to(file)), out, findings)?
                }
            }
            Ok(())
        };
        write_whole(&destination, write).map_err(|error: Error| match error.downcast_ref::<WriteError>() {
            Some(failure) if failure.is_closed_pipe() => error,
            _ => anyhow!("{error:#}; {} was not written", destination.display()),
        })
    }

    fn mend_archive(
        &mut self,
        input: &Input,
        archive: &Archive,
        file: &File,
        out: &mut Out,
        findings: &mut Findings,
    ) -> Result<()> {
        let options = &self.settings.common.read;
        archive.write_with(BufWriter::new(file), options.encoding, |name, member| {
            let original = member.unpack().with_context(|| name.to_owned())?;
            let member = input::member_as_input(input.label(), name, member);
            let in_member = |error: Error| anyhow!(messages::placed(name, &error));
            let TextOrArchive::Text(text) = input::open_text(&member, options).map_err(in_member)? else {
                return Ok(None);
            };

            let mut mended = Out::default();
            self.mend_text(&member, text, Some(&mut mended), out, findings).map_err(in_member)?;
            let content = if input::is_gzip(&original) { gzipped(&mended.buffer)? } else { mended.buffer };
            Ok((content != *original).then_some(content))
        })
    }

    fn mend_text(
        &mut self,
        input: &Input,
        text: RunningText,
        file: Option<&mut Out>,
        out: &mut Out,
        findings: &mut Findings,
    ) -> Result<()> {
        let MendSettings { common, output, reports, .. } = self.settings;
        let source = common.label_of(input);
        let mut writer = Writer { out, file, output, source, findings, reports, delivery: self.delivery };
        self.resolver.start_text(&input.file_name());
        let outcome = like::filter(text, &mut self.resolver, &mut writer);
        if let Some(gaiji) = &self.resolver.first_unsought {
            writer.warn_of_unsought(gaiji)?;
        }
        outcome
    }
}

/// A pipe has been read by now, and can't be asked.
fn is_gzipped(input: &Input) -> Result<bool> {
    let mut start = Vec::new();
    if input.is_regular_file() {
        input.open(Holding::Mapped)?.into_stream()?.take(2).read_to_end(&mut start)?;
    }
    Ok(input::is_gzip(&start))
}

fn gzipped(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes)?;
    encoder.finish()
}
