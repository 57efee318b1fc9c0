//! grep's colours, which can be read on light and dark terminals alike.

use std::ops::Range;

use crate::eids::{NodeId, Tree};

pub const MATCH: &[u8] = b"\x1b[1;31m";
pub const SOURCE: &[u8] = b"\x1b[35m";
pub const LINE: &[u8] = b"\x1b[32m";
pub const SEPARATOR: &[u8] = b"\x1b[36m";
/// The terminal blends this from its own two colours.
pub const FAINT: &[u8] = b"\x1b[2m";
pub const RESET: &[u8] = b"\x1b[0m";

/// Lets `write` add to `out`, in a colour if there is one.
pub fn paint(colour: Option<&[u8]>, out: &mut Vec<u8>, write: impl FnOnce(&mut Vec<u8>)) {
    out.extend_from_slice(colour.unwrap_or_default());
    write(out);
    out.extend_from_slice(colour.map_or(&[], |_| RESET));
}

/// The subtrees of the marks that are not inside another. `marks` are in order.
pub fn outermost(tree: Tree<'_>, marks: &[NodeId]) -> impl Iterator<Item = Range<NodeId>> {
    let mut covered = 0;
    marks.iter().filter_map(move |&mark| {
        let is_outermost = mark >= covered;
        covered = covered.max(tree.end(mark));
        is_outermost.then(|| mark..tree.end(mark))
    })
}
