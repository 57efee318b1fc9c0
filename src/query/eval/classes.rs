//! Which parts of a tree are equal, for variables.

use foldhash::HashMap;

use crate::eids::{NodeId, OwnedText, Tree};
use crate::query::program::folded;

#[derive(Debug, PartialEq, Eq, Hash)]
enum Identity {
    Head(OwnedText),
    /// A functor, and the classes of its children. No child is in class 0, which is the root's.
    Shape(OwnedText, [NodeId; 3]),
}

#[derive(Debug, Default)]
pub struct Classes {
    /// By node, the last node that equals it.
    pub of: Vec<NodeId>,
    known: HashMap<Identity, NodeId>,
}

impl Classes {
    pub fn find(&mut self, tree: Tree<'_>, fold_variants: bool) {
        super::reset(&mut self.of, tree.size());
        self.known.clear();
        // Clearing takes time by capacity, so one huge entry must not slow all the rest.
        self.known.shrink_to(tree.size().max(256));
        for node in (0..tree.size()).rev() {
            let identity = match tree.head(node) {
                Some(head) if fold_variants => Identity::Head(folded(head)),
                Some(head) => Identity::Head(head.into()),
                None => {
                    let mut children = [0; 3];
                    children
                        .iter_mut()
                        .zip(tree.children(node))
                        .for_each(|(class, child)| *class = self.of[child]);
                    Identity::Shape(tree.functor(node).into(), children)
                }
            };
            self.of[node] = *self.known.entry(identity).or_insert(node);
        }
    }
}
