//! One view of a subtree, whether it was parsed from the text or is stored in a table.

use super::part::Part;
use super::row::MAX_ARITY;
use crate::eids::{NodeId, Text, Tree};

/// A node with all that is below it.
#[derive(Clone, Copy)]
pub enum Subtree<'a> {
    Parsed(Tree<'a>, NodeId),
    Stored(Part<'a>),
}

impl<'a> Subtree<'a> {
    #[inline]
    pub fn head(self) -> Option<Text<'a>> {
        match self {
            Subtree::Parsed(tree, id) => tree.head(id),
            Subtree::Stored(part) => part.head(),
        }
    }

    /// The top node's functor and its children.
    #[inline]
    pub fn open(self) -> (Text<'a>, impl ExactSizeIterator<Item = Subtree<'a>>) {
        // The children are copied to an array, so that both cases return one type of iterator.
        // `self` only fills the slots that are never yielded.
        let mut children = [self; MAX_ARITY];
        let (functor, arity) = match self {
            Subtree::Parsed(tree, id) => {
                for (slot, child) in children.iter_mut().zip(tree.children(id)) {
                    *slot = Subtree::Parsed(tree, child);
                }
                (tree.functor(id), tree.arity(id))
            }
            Subtree::Stored(part) => {
                let (functor, stored_children) = part.open();
                let arity = stored_children.len();
                for (slot, child) in children.iter_mut().zip(stored_children) {
                    *slot = Subtree::Stored(child);
                }
                (functor, arity)
            }
        };
        (functor, children.into_iter().take(arity))
    }
}
