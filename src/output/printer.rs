//! What the command layer sees of a printer.

use std::path::Path;

use anyhow::Result;

use super::write::{Out, Palette, WriteResult};
use crate::model::index::Subtree;
use crate::picture::Picture;
use crate::search::{RowLabel, Sink};

/// What the output calls the source that is being searched.
#[derive(Clone, Copy)]
pub struct SourceLabel<'a> {
    /// The source as prefixes and JSON give it.
    pub path: &'a Path,
    /// The source as counts and lists of names give it.
    pub name: &'a [u8],
    /// Whether results are to say which source they are from.
    pub is_shown: bool,
}

/// A sink that prints its hits.
///
/// An *answer* is all the output for one pattern, from every source. A batch has an answer for each
/// of its patterns, and any other search has just one.
pub trait Printer: Sink {
    /// Gives the user's own colours for counts and file names, in a search of running text.
    fn use_palette(&mut self, _palette: &Palette) {}

    /// Says that the hits that follow are from this source.
    fn start_source(&mut self, label: SourceLabel<'_>);

    /// Says that the source has been searched, and that it had `selected` hits.
    fn end_source(&mut self, selected: u64) -> WriteResult;

    /// Says that the hits that follow are the findings for this row of a proposal.
    fn start_row(&mut self, _row: RowLabel<'_>, _form: Subtree<'_>) {}

    /// Says that the hits that follow are those nearest to this picture, which the user gave.
    fn start_given(&mut self, _name: &str, _picture: Picture) -> WriteResult {
        Ok(())
    }

    /// Gives a warning that a page must carry too, since it is passed on without standard error.
    fn add_caveat(&mut self, _caveat: String) {}

    /// Starts the answer to one pattern of a batch.
    fn start_answer(&mut self, pattern: &str) -> WriteResult;

    /// Writes any results that were held back, and ends a batch's answer.
    ///
    /// `error` says why the pattern could not be answered.
    fn end_answer(&mut self, error: Option<&str>) -> WriteResult;

    /// Ends the output, after the last answer. This fails if some result could not be shown.
    fn finish(&mut self) -> Result<()> {
        Ok(())
    }

    /// Whether this answer already has all the results that `--top` allows.
    fn is_full(&self) -> bool;

    /// The buffer that the output finally goes to.
    fn out(&mut self) -> &mut Out;
}
