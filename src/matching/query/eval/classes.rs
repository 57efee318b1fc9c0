//! Numbers the classes of equal parts, for variables to range over.
//!
//! Two parts are equal if they have the same head, however each is taken apart. Parts with no head are
//! equal if they have the same operator and equal children.

use foldhash::HashMap;

use crate::model::eids::OwnedText;
use crate::model::index::OperatorId;

pub type Class = u32;

/// What two parts have in common if they are equal.
pub enum ClassKey {
    /// The head, as `Query::head_for_variables` spells it.
    Head(OwnedText),
    /// The operator and the classes of the children, with zeros after them.
    Structure(OperatorId, [Class; 3]),
}

/// Gives the classes numbers from 0, in the order in which they are met.
#[derive(Default)]
pub struct ClassNumbers {
    of_head: HashMap<OwnedText, Class>,
    of_structure: HashMap<(OperatorId, [Class; 3]), Class>,
}

impl ClassNumbers {
    pub fn reserve(&mut self, heads: usize, structures: usize) {
        self.of_head.reserve(heads);
        self.of_structure.reserve(structures);
    }

    /// Forgets all the classes. Clearing takes time by capacity, so only room for `kept` is kept.
    pub fn clear(&mut self, kept: usize) {
        self.of_head.clear();
        self.of_head.shrink_to(kept);
        self.of_structure.clear();
        self.of_structure.shrink_to(kept);
    }

    #[inline]
    pub fn count(&self) -> usize {
        self.of_head.len() + self.of_structure.len()
    }

    /// Returns the class with this key, and numbers it if it is new.
    #[inline(always)]
    pub fn add(&mut self, key: ClassKey) -> Class {
        let new_class = self.count() as Class;
        match key {
            ClassKey::Head(head) => *self.of_head.entry(head).or_insert(new_class),
            ClassKey::Structure(operator, children) => {
                *self.of_structure.entry((operator, children)).or_insert(new_class)
            }
        }
    }

    #[inline(always)]
    pub fn get(&self, key: ClassKey) -> Option<Class> {
        match key {
            ClassKey::Head(head) => self.of_head.get(&head).copied(),
            ClassKey::Structure(operator, children) => self.of_structure.get(&(operator, children)).copied(),
        }
    }
}
