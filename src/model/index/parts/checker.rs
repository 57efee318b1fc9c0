//! Reads a part through before anything is written from it.
//!
//! Damage to an index shows only when the damaged block is read. Reading a whole part first makes it
//! show before any of that part is printed, and also finds the parts too large or too deep to be
//! written from the table.

use super::numbered_nodes::NodeNumber;
use super::part::Part;

/// The text of a part is made in one piece, so this bounds the memory that it takes.
const MAX_NODES: u16 = 1000;
/// Each node must have a [`NodeNumber`]. That also makes any recursion over a part safe.
const MAX_LEVELS: u16 = NodeNumber::MAX_DEPTH as u16 + 1;

/// How large a part is. A count that is over its limit may be too low, but is still over it.
#[derive(Clone, Copy)]
struct PartSize {
    nodes: u16,
    /// A leaf has one level.
    levels: u16,
}

/// Checks the parts of one table, and reads each inner part only once.
#[derive(Default)]
pub struct PartChecker {
    /// The nodes and the levels of each inner part, or zeros if it has not been read. Unlike a list of
    /// [`PartSize`], this is allocated without touching its pages.
    sizes: Vec<[u16; 2]>,
}

impl PartChecker {
    /// Reads the part, and says whether it is small enough to be written from the table.
    #[inline]
    pub fn admits(&mut self, part: Part<'_>) -> bool {
        if self.sizes.is_empty() {
            self.sizes = vec![[0; 2]; part.table.inner_count as usize];
        }
        let size = self.measure(part, 0);
        size.nodes <= MAX_NODES && size.levels <= MAX_LEVELS
    }

    /// Reads a part that is at this depth.
    #[inline(always)]
    fn measure(&mut self, part: Part<'_>, depth: u16) -> PartSize {
        // The head is read only so that its blocks are checked.
        part.head();
        let (_, children) = part.open();

        let mut size = PartSize { nodes: 1, levels: 1 };
        for child in children {
            let child_size = match self.sizes[child.id as usize] {
                [0, _] => self.measure_and_remember(child, depth + 1),
                [nodes, levels] => PartSize { nodes, levels },
            };
            size.nodes = size.nodes.saturating_add(child_size.nodes);
            size.levels = size.levels.max(child_size.levels.saturating_add(1));
        }
        size
    }

    #[inline(never)]
    fn measure_and_remember(&mut self, part: Part<'_>, depth: u16) -> PartSize {
        // At this depth the whole is too large already, and going deeper could overflow the stack.
        let is_too_deep = depth > MAX_NODES;
        let size =
            if is_too_deep { PartSize { nodes: depth, levels: depth } } else { self.measure(part, depth) };
        self.sizes[part.id as usize] = [size.nodes, size.levels];
        size
    }
}
