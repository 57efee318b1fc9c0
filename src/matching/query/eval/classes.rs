//! Sorts the parts of a tree into classes of equal parts, for variables to range over.
//!
//! Two parts are equal if they have the same head. Parts with no head are equal if they have the
//! same functor and equal children. A class is known by its *representative*, its last node.

use foldhash::HashMap;

use super::flags::{ROOT, reset};
use crate::matching::query::program::fold_head;
use crate::model::eids::{NodeId, OwnedText, Tree};

/// The room that the table may always keep. It is enough that ordinary entries never reallocate,
/// and little enough to clear quickly.
const KEPT_CAPACITY: usize = 256;

/// What two parts have in common if they are equal.
#[derive(Debug, PartialEq, Eq, Hash)]
enum ClassKey {
    Head(OwnedText),
    Headless {
        functor: OwnedText,
        /// The classes of the children. Unused places hold the root, which represents no child.
        children: [NodeId; 3],
    },
}

#[derive(Debug, Default)]
pub struct EqualityClasses {
    /// For each node, the last node that equals it.
    representatives: Vec<NodeId>,
    by_key: HashMap<ClassKey, NodeId>,
}

impl EqualityClasses {
    /// Finds the classes of `tree`, in place of the last tree's.
    pub fn classify(&mut self, tree: Tree<'_>, fold_variants: bool) {
        reset(&mut self.representatives, tree.size());
        self.by_key.clear();
        // Clearing takes time by capacity, so one huge entry must not slow all the rest.
        self.by_key.shrink_to(tree.size().max(KEPT_CAPACITY));

        // Going backwards classifies children before their parents.
        for node in (0..tree.size()).rev() {
            let key = self.key_of(tree, node, fold_variants);
            self.representatives[node] = *self.by_key.entry(key).or_insert(node);
        }
    }

    #[inline]
    fn key_of(&self, tree: Tree<'_>, node: NodeId, fold_variants: bool) -> ClassKey {
        match tree.head(node) {
            Some(head) if fold_variants => ClassKey::Head(fold_head(head)),
            Some(head) => ClassKey::Head(head.into()),
            None => {
                let mut children = [ROOT; 3];
                for (class, child) in children.iter_mut().zip(tree.children(node)) {
                    *class = self.class_of(child);
                }
                ClassKey::Headless { functor: tree.functor(node).into(), children }
            }
        }
    }

    /// Returns the representative of the node's class.
    #[inline]
    pub fn class_of(&self, node: NodeId) -> NodeId {
        self.representatives[node]
    }

    #[inline]
    pub fn is_representative(&self, node: NodeId) -> bool {
        self.class_of(node) == node
    }
}
