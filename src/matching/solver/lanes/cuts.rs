//! Matches one of a query's sequences against the distinct parts of a table.

use crate::matching::query::{Cut, CutMatcher, OpId, Query, STEPS_PER_PART, Threaded, WorkBudget};
use crate::matching::solver::predicate::GaveUp;
use crate::model::index::{OperatorId, PartId, Parts};

/// The steps that each run adds to the budget. Real rows read a few dozen parts at most.
const STEPS_PER_RUN: usize = 2000 * STEPS_PER_PART;
/// The further steps that are allowed, so that a few long rows don't use up the budget.
const SPARE_STEPS: usize = 2_000_000 * STEPS_PER_PART;

/// The working memory for one `row(…)`, `column(…)` or `word(…)`.
pub struct TableCut<'a, W: Threaded> {
    cut: Cut,
    matcher: CutMatcher<'a, W>,
    budget: WorkBudget,
}

impl<'a, W: Threaded> TableCut<'a, W> {
    pub fn new(query: &'a Query, cut: OpId) -> Self {
        let budget = WorkBudget { steps_left: SPARE_STEPS };
        TableCut { cut: Cut::new(query, cut), matcher: CutMatcher::new(query), budget }
    }

    /// The lanes in which a part with this operator matches. `in_item` gives those in which a part is in
    /// an item.
    #[inline(always)]
    pub fn matches(
        &mut self,
        table: &Parts<'_>,
        in_item: &impl Fn(usize, PartId) -> W,
        part: PartId,
        operator: OperatorId,
    ) -> Result<W, GaveUp> {
        if !self.cut.applies_to(operator) {
            return Ok(W::NONE);
        }
        self.budget.steps_left += STEPS_PER_RUN;
        Ok(self.matcher.matches(&self.cut, table, in_item, part, &mut self.budget)?)
    }
}
