//! Keeps a query from running without end. A step is about one node's turn in one pass.

use anyhow::{Result, anyhow};

/// What a query may spend at once, on top of what the entries bring.
const RESERVE: usize = 600_000_000;
const PER_ENTRY: usize = 10_000;
const PER_NODE: usize = 1_000;

#[derive(Debug)]
pub struct Budget {
    left: usize,
}

impl Default for Budget {
    fn default() -> Self {
        Budget { left: RESERVE }
    }
}

impl Budget {
    #[inline]
    pub fn start_entry(&mut self, nodes: usize) {
        self.left =
            self.left.min(RESERVE).saturating_add(PER_ENTRY).saturating_add(PER_NODE.saturating_mul(nodes));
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
