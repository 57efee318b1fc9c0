//! What each way of showing pictures must do.

use super::illustration::Illustration;
use crate::output::formats::Item;
use crate::output::printer::SourceLabel;
use crate::output::write::{Out, WriteResult};

/// How an answer ended.
#[derive(Clone, Copy)]
pub struct Ending<'a> {
    /// How many results were shown.
    pub shown: u64,
    /// There were more results than the limit allows.
    pub is_cut_short: bool,
    /// Why a batch's pattern could not be answered.
    pub error: Option<&'a str>,
}

/// A way to show results with their pictures: JSON, a page or a terminal.
pub trait View {
    /// What is kept of a result while it waits for its picture.
    type Facts;

    /// A program is given every entry, even one that looks like an earlier one, and is not told when
    /// `--top` has left some out.
    const IS_FOR_PROGRAMS: bool = false;

    /// Only the first form of each character is shown.
    const HAS_ONE_PICTURE_PER_HEAD: bool = false;

    /// Says that the items that follow are from this source.
    fn start_source(&mut self, label: SourceLabel<'_>);

    /// Notes what will be shown of an item, beside its picture.
    fn facts_of(&mut self, item: &Item<'_>) -> Self::Facts;

    /// Starts the answer to one pattern of a batch.
    fn start_answer(&mut self, pattern: &str) -> WriteResult;

    /// Says that the results that follow are the findings for this row of a proposal.
    fn start_row(&mut self, row: &ProposedRow, illustration: &Illustration) -> WriteResult;

    /// Shows one result. It has one illustration, unless it is a word.
    fn show(&mut self, facts: &Self::Facts, illustrations: &[Illustration]) -> WriteResult;

    fn add_caveat(&mut self, _caveat: String) {}

    fn end_answer(&mut self, ending: Ending<'_>) -> WriteResult;

    /// Ends the output, after the last answer.
    fn finish(&mut self) -> WriteResult {
        Ok(())
    }

    fn out(&mut self) -> &mut Out;
}

/// What is shown of a row of a proposal, or of whatever else the results are compared with, beside its picture.
#[derive(Default)]
pub struct ProposedRow {
    pub name: String,
    /// The word that sets it apart from the results, if it needs one.
    pub role: &'static str,
    /// This is empty unless the row is in a workbook with several sheets.
    pub sheet: String,
    pub ids: String,
    /// What a worksheet says of its row. A proposal's row has none.
    pub facts: Vec<(&'static str, String)>,
}
