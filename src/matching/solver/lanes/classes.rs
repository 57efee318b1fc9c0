//! Numbers the parts of a table so that those which a variable takes as equal have the same number.
//!
//! The table's own numbers are too fine for that: two parts with the same head are equal, however each
//! is taken apart. Parts with no head are equal if they have the same operator and equal children.

use foldhash::HashMap;

use crate::matching::query::Query;
use crate::matching::solver::predicate::MAX_ARITY;
use crate::model::eids::OwnedText;
use crate::model::index::{IdSet, OperatorId, PartId, Parts};

pub type Class = u32;

/// The class of a root that equals no inner part. Entries are never compared, so they can share it.
const LONE_ROOT: Class = 0;

/// A root has about this many inner parts of its own. With more roots than that allows, nearly every
/// inner part is in one, and listing their descendants would save nothing.
const INNER_PARTS_PER_ROOT: usize = 2;

/// What two parts with no head have in common if they are equal: the operator, and the children's classes.
type Structure = (OperatorId, [Class; MAX_ARITY]);

/// The classes of some roots and of all the parts inside them.
pub struct Classes<'s> {
    query: &'s Query,
    pub table: &'s Parts<'s>,
    /// The class of each inner part that may be inside those roots.
    of_inner: Vec<Class>,
    of_head: HashMap<OwnedText, Class>,
    of_structure: HashMap<Structure, Class>,
}

impl<'s> Classes<'s> {
    /// A query with no variables never asks for a class, so none is worked out for it.
    pub fn new(query: &'s Query, table: &'s Parts<'s>, roots: &IdSet) -> Self {
        let mut classes = Classes {
            query,
            table,
            of_inner: Vec::new(),
            of_head: HashMap::default(),
            of_structure: HashMap::default(),
        };
        if query.variables().is_empty() {
            return classes;
        }

        let inner = table.inner();
        classes.of_inner = vec![LONE_ROOT; inner.len()];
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
        self.of_head.reserve(with_head);
        self.of_structure.reserve(inner_parts.len() - with_head);

        for part in inner_parts.iter() {
            let new_class = self.count() as Class;
            self.of_inner[part as usize] = match self.table.head(part) {
                Some(head) => *self.of_head.entry(self.query.head_for_variables(head)).or_insert(new_class),
                None => {
                    let structure = self.structure(part);
                    *self.of_structure.entry(structure).or_insert(new_class)
                }
            };
        }
    }

    /// How many classes there are, with that of the lone roots.
    #[inline]
    pub fn count(&self) -> usize {
        1 + self.of_head.len() + self.of_structure.len()
    }

    #[inline(always)]
    pub fn of(&self, part: PartId) -> Class {
        match self.of_inner.get(part as usize) {
            Some(&class) => class,
            None => self.of_root(part),
        }
    }

    fn of_root(&self, root: PartId) -> Class {
        let class = match self.table.head(root) {
            Some(head) => self.of_head.get(&self.query.head_for_variables(head)),
            // A head hides what is under it, so `⿰<日>⿰日月月` equals the `⿰日月` inside it.
            None => self.of_structure.get(&self.structure(root)),
        };
        class.copied().unwrap_or(LONE_ROOT)
    }

    #[inline]
    fn structure(&self, part: PartId) -> Structure {
        let row = self.table.row(part);
        let mut children = [LONE_ROOT; MAX_ARITY];
        for (class, &child) in children.iter_mut().zip(row.children()) {
            *class = self.of_inner[child as usize];
        }
        (row.operator, children)
    }
}
