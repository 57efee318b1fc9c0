//! Keeps a query from running without end. A step is about one node's turn in one pass.

use anyhow::{Result, anyhow};

/// Nothing carries over from one entry to the next, so the outcome can't depend on which entries
/// the index skipped, or on how threads shared them.
const PER_ENTRY: usize = 600_000_000;
const PER_NODE: usize = 1_000;

#[derive(Debug, Default)]
pub struct Budget {
    left: usize,
}

impl Budget {
    #[inline]
    pub fn start_entry(&mut self, nodes: usize) {
        self.left = PER_NODE.saturating_mul(nodes).saturating_add(PER_ENTRY);
    }

    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.left = self.left.checked_sub(steps).ok_or_else(exhausted)?;
        Ok(())
    }
}

#[cold]
pub fn exhausted() -> anyhow::Error {
    anyhow!(
        "the query is over the limit of work for an entry; use fewer variables, `with`s or recursive names"
    )
}
