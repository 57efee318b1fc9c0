//! A node with all that is below it, whether it was parsed or is in a table.

use super::Part;
use crate::eids::{NodeId, Text, Tree};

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

    /// Its functor and its children.
    #[inline]
    pub fn open(self) -> (Text<'a>, impl ExactSizeIterator<Item = Subtree<'a>>) {
        let mut children = [self; 3];
        let (functor, arity) = match self {
            Subtree::Parsed(tree, id) => {
                children
                    .iter_mut()
                    .zip(tree.children(id))
                    .for_each(|(slot, child)| *slot = Subtree::Parsed(tree, child));
                (tree.functor(id), tree.arity(id))
            }
            Subtree::Stored(part) => {
                let (functor, stored) = part.open();
                (
                    functor,
                    children
                        .iter_mut()
                        .zip(stored)
                        .map(|(slot, child)| *slot = Subtree::Stored(child))
                        .count(),
                )
            }
        };
        (functor, children.into_iter().take(arity))
    }
}
