//! One view of a subtree, whether it was parsed from the text or is stored in a table.

use super::part::Part;
use super::row::{MAX_ARITY, PartId};
use crate::model::eids::{NodeId, Text, Tree};

/// A node with all that is below it.
#[derive(Clone, Copy)]
pub enum Subtree<'a> {
    Parsed(Tree<'a>, NodeId),
    Stored(Part<'a>),
}

impl<'a> Subtree<'a> {
    #[inline(always)]
    pub fn head(self) -> Option<Text<'a>> {
        match self {
            Subtree::Parsed(tree, id) => tree.head(id),
            Subtree::Stored(part) => part.head(),
        }
    }

    /// The top node's functor and its number of children. This reads less than [`Subtree::open`].
    #[inline(always)]
    pub fn operator(self) -> (Text<'a>, usize) {
        match self {
            Subtree::Parsed(tree, id) => (tree.functor(id), tree.arity(id)),
            Subtree::Stored(Part { table, id }) => {
                let operator = table.operator(id);
                (table.functor(operator), operator.arity())
            }
        }
    }

    /// The top node's functor and its children.
    #[inline(always)]
    pub fn open(self) -> (Text<'a>, impl ExactSizeIterator<Item = Subtree<'a>>) {
        // The children's numbers are copied to an array, so that both cases return one type of iterator.
        let mut children = [0; MAX_ARITY];
        let (functor, arity) = match self {
            Subtree::Parsed(tree, id) => {
                for (slot, child) in children.iter_mut().zip(tree.children(id)) {
                    *slot = child;
                }
                (tree.functor(id), tree.arity(id))
            }
            Subtree::Stored(Part { table, id }) => {
                let row = table.row(id);
                let [first, second, third] = row.children;
                children = [first as usize, second as usize, third as usize];
                (table.functor(row.operator), row.operator.arity())
            }
        };
        (functor, (0..arity).map(move |position| self.with_number(children[position])))
    }

    /// Another node of the same tree, or another part of the same table.
    #[inline(always)]
    fn with_number(self, number: usize) -> Subtree<'a> {
        match self {
            Subtree::Parsed(tree, _) => Subtree::Parsed(tree, number),
            Subtree::Stored(Part { table, .. }) => Subtree::Stored(Part { table, id: number as PartId }),
        }
    }
}
