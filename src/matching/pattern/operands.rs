//! The two ways to rearrange a node's children: reordering them for `*`, and flattening them for `@`.

use crate::model::eids::{NodeId, Tree};

/// Every order of three children. The first two leave the third child alone, so they serve for two.
const PERMUTATIONS: &[[usize; 3]] = &[[0, 1, 2], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// Every order of two or three children, starting with the order that they have.
pub fn permutations(arity: usize) -> &'static [[usize; 3]] {
    if arity == 2 { &PERMUTATIONS[..2] } else { PERMUTATIONS }
}

/// The children of `top`, with each one that has the same operator replaced by its own children.
/// For both `⿰⿰日月木` and `⿰日⿰月木`, they are 日, 月 and 木.
pub fn flattened(tree: Tree<'_>, top: NodeId) -> impl Iterator<Item = NodeId> {
    let functor = tree.functor(top);
    let arity = tree.arity(top);
    // Nodes are numbered in prefix order. So we step into each node with the operator, and over any other.
    let mut next = top + 1;
    std::iter::from_fn(move || {
        let item = (next..tree.end(top)).find(|&node| !tree.operator_is(node, functor, arity))?;
        next = tree.end(item);
        Some(item)
    })
}
