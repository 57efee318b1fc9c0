//! The things that a command can do. Each is one module, with its own settings and one way to run.
//!
//! A mode's `read` checks the values of its options, and its `run` starts by compiling any patterns. So
//! a mistake in the command is reported before an input is read.

mod batch;
mod check;
mod document;
mod duplicates;
mod explain;
mod generate_index;
mod image;
mod import;
mod install;
mod like;
mod like_batch;
mod list_dictionaries;
mod list_names;
mod list_sets;
mod resolve;
mod search;
mod text;
mod uninstall;

use anyhow::Result;

use crate::cli::args::{Arguments, ModeKind};
use crate::cli::mode_choice;
use crate::cli::status::Status;
use crate::output::Out;

pub enum Mode {
    Document(document::Document),
    Search(search::Search),
    Batch(batch::Batch),
    Like(like::Like),
    LikeBatch(like_batch::LikeBatch),
    Duplicates(duplicates::Duplicates),
    Image(Box<image::ImageSearch>),
    Text(Box<text::TextSearch>),
    Resolve(Box<resolve::Resolve>),
    Explain(explain::Explain),
    Import(import::Import),
    Install(install::Install),
    Check(check::Check),
    GenerateIndex(generate_index::GenerateIndex),
    Uninstall(uninstall::Uninstall),
    ListDictionaries(list_dictionaries::ListDictionaries),
    ListNames(list_names::ListNames),
    ListSets(list_sets::ListSets),
}

impl Mode {
    pub fn read(mut arguments: Arguments) -> Result<Mode> {
        if let Some(document) = document::Document::read(&arguments)? {
            return Ok(Mode::Document(document));
        }
        let arguments = &mut arguments;
        Ok(match mode_choice::check(arguments)? {
            ModeKind::Search => Mode::Search(search::Search::read(arguments)?),
            ModeKind::Batch => Mode::Batch(batch::Batch::read(arguments)?),
            ModeKind::Like => Mode::Like(like::Like::read(arguments)?),
            ModeKind::LikeBatch => Mode::LikeBatch(like_batch::LikeBatch::read(arguments)?),
            ModeKind::Duplicates => Mode::Duplicates(duplicates::Duplicates::read(arguments)?),
            ModeKind::Image | ModeKind::ImageBatch => {
                Mode::Image(Box::new(image::ImageSearch::read(arguments)?))
            }
            ModeKind::Text => Mode::Text(Box::new(text::TextSearch::read(arguments)?)),
            ModeKind::Resolve => Mode::Resolve(Box::new(resolve::Resolve::read(arguments)?)),
            ModeKind::Explain => Mode::Explain(explain::Explain::read(arguments)?),
            ModeKind::Import => Mode::Import(import::Import::read(arguments)?),
            ModeKind::Install => Mode::Install(install::Install::read(arguments)?),
            ModeKind::Check => Mode::Check(check::Check::read(arguments)?),
            ModeKind::GenerateIndex => Mode::GenerateIndex(generate_index::GenerateIndex::read(arguments)?),
            ModeKind::Uninstall => Mode::Uninstall(uninstall::Uninstall::read(arguments)?),
            ModeKind::ListDictionaries => {
                Mode::ListDictionaries(list_dictionaries::ListDictionaries::read(arguments)?)
            }
            ModeKind::ListNames => Mode::ListNames(list_names::ListNames::read(arguments)?),
            ModeKind::ListSets => Mode::ListSets(list_sets::ListSets::read(arguments)?),
        })
    }

    pub fn start(&self) -> Result<Status> {
        match self {
            Mode::Document(document) => with_output(|out| document.run(out)),
            Mode::Search(search) => search.run(),
            Mode::Batch(batch) => batch.run(),
            Mode::Like(like) => like.run(),
            Mode::LikeBatch(batch) => batch.run(),
            Mode::Duplicates(duplicates) => duplicates.run(),
            Mode::Image(search) => search.run(),
            Mode::Text(search) => search.run(),
            Mode::Resolve(resolve) => resolve.run(),
            Mode::Explain(explain) => with_output(|out| explain.run(out)),
            Mode::Import(import) => with_output(|out| import.run(out)),
            Mode::Install(install) => install.run(),
            Mode::Check(check) => check.run(),
            Mode::GenerateIndex(generate) => with_output(|out| generate.run(out)),
            Mode::Uninstall(uninstall) => uninstall.run(),
            Mode::ListDictionaries(list) => with_output(|out| list.run(out)),
            Mode::ListNames(list) => with_output(|out| list.run(out)),
            Mode::ListSets(list) => with_output(|out| list.run(out)),
        }
    }
}

/// Lends standard output to a mode that prints, but is no search and so has no session.
fn with_output(work: impl FnOnce(&mut Out) -> Result<Status>) -> Result<Status> {
    let mut out = Out::stdout();
    let status = work(&mut out)?;
    out.flush()?;
    Ok(status)
}
