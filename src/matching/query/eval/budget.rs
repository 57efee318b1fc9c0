//! Keeps a query from running without end.
//!
//! Work is counted in *steps*. A step is about one node's turn in one pass over a tree.

use anyhow::{Result, anyhow};

/// The work that may still be done.
#[derive(Debug, Default)]
pub struct WorkBudget {
    pub steps_left: usize,
}

impl WorkBudget {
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
