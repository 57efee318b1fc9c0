//! Numbers the parts of a table so that those which a variable takes as equal have the same number.
//!
//! The table's own numbers are too fine for that: two parts with the same head are equal, however each
//! is taken apart.

use crate::matching::query::{Class, ClassKey, ClassNumbers, Query};
use crate::model::index::{IdSet, PartId, Parts};

/// A root has about this many inner parts of its own. With more roots than that allows, nearly every
/// inner part is in one, and listing their descendants would save nothing.
const INNER_PARTS_PER_ROOT: usize = 2;

/// The classes of some roots and of all the parts inside them.
pub struct Classes<'s> {
    query: &'s Query,
    pub table: &'s Parts<'s>,
    /// The class of each inner part that may be inside those roots.
    of_inner: Vec<Class>,
    numbers: ClassNumbers,
}

impl<'s> Classes<'s> {
    /// A query with no variables never asks for a class, so none is worked out for it.
    pub fn new(query: &'s Query, table: &'s Parts<'s>, roots: &IdSet) -> Self {
        let mut classes = Classes { query, table, of_inner: Vec::new(), numbers: ClassNumbers::default() };
        if query.variables().is_empty() {
            return classes;
        }

        let inner = table.inner();
        classes.of_inner = vec![0; inner.len()];
        if roots.len() * INNER_PARTS_PER_ROOT < inner.len() {
            classes.classify(&table.descendants(roots).and(&inner));
        } else {
            classes.classify(&inner);
        }
        classes
    }

    /// Children have lower numbers than their parents, so each part finds their classes ready.
    fn classify(&mut self, inner_parts: &IdSet) {
        let with_head = inner_parts.iter().filter(|&part| self.table.head(part).is_some()).count();
        self.numbers.reserve(with_head, inner_parts.len() - with_head);
        for part in inner_parts.iter() {
            self.of_inner[part as usize] = self.numbers.add(self.key(part));
        }
    }

    /// How many classes there are, with the last one, which is for roots that equal no inner part.
    #[inline]
    pub fn count(&self) -> usize {
        self.numbers.count() + 1
    }

    #[inline(always)]
    pub fn of(&self, part: PartId) -> Class {
        match self.of_inner.get(part as usize) {
            Some(&class) => class,
            None => self.of_root(part),
        }
    }

    /// A head hides what is under it, so even `⿰<日>⿰日月月` equals the `⿰日月` inside it.
    fn of_root(&self, root: PartId) -> Class {
        // Entries are never compared, so those that equal no inner part can share a class.
        self.numbers.get(self.key(root)).unwrap_or(self.numbers.count() as Class)
    }

    #[inline(always)]
    fn key(&self, part: PartId) -> ClassKey {
        if let Some(head) = self.table.head(part) {
            return ClassKey::Head(self.query.head_for_variables(head));
        }
        let row = self.table.row(part);
        let mut children = [0; 3];
        for (class, &child) in children.iter_mut().zip(row.children()) {
            *class = self.of_inner[child as usize];
        }
        ClassKey::Structure(row.operator, children)
    }
}
