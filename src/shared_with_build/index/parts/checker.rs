//! Reads a part through before anything is written from it.
//!
//! Damage to an index shows only when the damaged block is read. Reading a whole part first makes it
//! show before any of that part is printed, and also finds the parts too large to recurse over.

use super::part::Part;

/// Any recursion over a part with no more nodes than this is safe.
const MAX_NODES: u16 = 1000;

/// Checks the parts of one table, and reads each inner part only once.
#[derive(Default)]
pub struct PartChecker {
    /// For each inner part, how many nodes it has, or 0 if it has not been read.
    node_counts: Vec<u16>,
}

impl PartChecker {
    /// Reads the part, and says whether it is small enough to be written from the table.
    #[inline]
    pub fn admits(&mut self, part: Part<'_>) -> bool {
        if self.node_counts.is_empty() {
            self.node_counts = vec![0; part.table.inner_count as usize];
        }
        self.count_nodes(part, 0) <= MAX_NODES
    }

    /// Reads a part at this depth. Returns how many nodes it has, or some number over [`MAX_NODES`].
    #[inline(always)]
    fn count_nodes(&mut self, part: Part<'_>, depth: u16) -> u16 {
        // The head is read only so that its blocks are checked.
        part.head();
        let (_, children) = part.open();

        let mut total = 1u16;
        for child in children {
            let mut child_count = self.node_counts[child.id as usize];
            if child_count == 0 {
                child_count = self.count_and_remember(child, depth + 1);
            }
            total = total.saturating_add(child_count);
        }
        total
    }

    #[inline(never)]
    fn count_and_remember(&mut self, part: Part<'_>, depth: u16) -> u16 {
        // At this depth the whole is too large already, and going deeper could overflow the stack.
        let count = if depth > MAX_NODES { depth } else { self.count_nodes(part, depth) };
        self.node_counts[part.id as usize] = count;
        count
    }
}
