//! Keeps a query from running without end.
//!
//! Work is counted in *steps*. A step is about one node's turn in one pass over a tree.

use anyhow::{Result, anyhow};

/// The steps that any entry may take. More would let costlier queries finish, and would make a
/// hopeless one take longer to fail.
const STEPS_PER_ENTRY: usize = 600_000_000;
/// The further steps for each node. They let the longest query make one pass for each of its
/// operations, however large the entry is.
const STEPS_PER_NODE: usize = 1_000;

/// The work that may still be done for the current entry.
///
/// Nothing carries over from one entry to the next. So the outcome can't depend on which entries
/// the index skipped, or on how threads shared them.
#[derive(Debug, Default)]
pub struct WorkBudget {
    steps_left: usize,
}

impl WorkBudget {
    #[inline]
    pub fn start_entry(&mut self, node_count: usize) {
        self.steps_left = STEPS_PER_NODE.saturating_mul(node_count).saturating_add(STEPS_PER_ENTRY);
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.steps_left = self.steps_left.checked_sub(steps).ok_or_else(too_much_work)?;
        Ok(())
    }
}

#[cold]
pub fn too_much_work() -> anyhow::Error {
    anyhow!(
        "the query is over the limit of work for an entry; use fewer variables, `with`s or recursive names"
    )
}
