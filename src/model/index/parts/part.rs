//! A handle by which one stored part can be walked as a tree.

use super::row::{PartId, Row};
use super::table::Parts;
use crate::model::eids::Text;

/// A part, with the table that it is in.
#[derive(Clone, Copy)]
pub struct Part<'a> {
    pub table: &'a Parts<'a>,
    pub id: PartId,
}

impl<'a> Part<'a> {
    #[inline]
    pub fn head(self) -> Option<Text<'a>> {
        self.table.head(self.id)
    }

    /// The part's functor and its children, from one read of its row.
    #[inline(always)]
    pub fn open(self) -> (Text<'a>, impl ExactSizeIterator<Item = Part<'a>>) {
        let table = self.table;
        let Row { operator, children } = table.row(self.id);
        let child_ids = children.into_iter().take(operator.arity());
        (table.functor(operator), child_ids.map(move |id| Part { table, id }))
    }
}
