//! Follows a locator's steps down a stored entry.

use std::slice;

use super::steps::{Inside, Nesting, Walk, WalkId};
use crate::matching::query::Ordinal;
use crate::matching::solver::lanes::FoundNodes;
use crate::model::eids::NodeId;
use crate::model::index::{IdSet, NodeNumber, Part, PartId, Parts, Subtree};

/// Finds nodes in the entries that it was made for.
pub struct Locator {
    pub(super) steps: Vec<Walk>,
    pub(super) sets: Vec<IdSet>,
    pub(super) lists: Vec<FoundNodes>,
    /// The step to take at a root.
    pub(super) top: WalkId,
}

impl Locator {
    /// Appends the [`NodeNumber`]s of the nodes that are found in an entry, in order.
    pub fn locate(&self, root: Part<'_>, found: &mut Vec<NodeId>) {
        let start = found.len();
        let mut walker = Walker { locator: self, table: root.table, found };
        walker.take_step(self.top, root.id, NodeNumber::ROOT);
        walker.put_in_order(start);
    }
}

/// One walk. An entry's depth and a locator's size both have limits, so the recursion has too.
struct Walker<'a> {
    locator: &'a Locator,
    table: &'a Parts<'a>,
    found: &'a mut Vec<NodeId>,
}

impl Walker<'_> {
    fn take_step(&mut self, step: WalkId, part: PartId, place: NodeNumber) {
        let start = self.found.len();
        match self.locator.steps[step] {
            Walk::Nothing => {}
            Walk::Take => self.found.push(place.0),
            Walk::Each(ref steps) => {
                for &step in steps {
                    self.take_step(step, part, place);
                }
            }
            Walk::If { set, then, otherwise } => {
                let chosen = if self.locator.sets[set].contains(part) { then } else { otherwise };
                self.take_step(chosen, part, place);
            }
            Walk::Children(ref steps) => {
                let row = self.table.row(part);
                for (position, (&step, &child)) in steps.iter().zip(row.children()).enumerate() {
                    self.take_step(step, child, place.child(position));
                }
            }
            Walk::Flattened(ref steps) => self.walk_flattened(&mut steps.iter(), part, place),
            Walk::Inside(ref inside) => self.walk_inside(inside, part, place),
            Walk::Listed(list) => self.found.extend(self.locator.lists[list].in_entry(part)),
            Walk::Pick(ordinal, step) => {
                self.take_step(step, part, place);
                self.keep_one(start, ordinal);
            }
            Walk::OrWhole(step) => {
                self.take_step(step, part, place);
                if self.found.len() == start {
                    self.found.push(place.0);
                }
            }
            Walk::UnlessWhole { first, instead } => {
                self.take_step(first, part, place);
                if self.found[start..].contains(&place.0) {
                    self.found.truncate(start);
                    self.take_step(instead, part, place);
                }
            }
        }
    }

    fn walk_inside(&mut self, inside: &Inside, part: PartId, place: NodeNumber) {
        if self.locator.sets[inside.members].contains(part) {
            self.take_step(inside.then, part, place);
            if inside.nesting == Nesting::Outermost {
                return;
            }
        }

        let holders = &self.locator.sets[inside.holders];
        let row = self.table.row(part);
        for (position, &child) in row.children().iter().enumerate() {
            if holders.contains(child) && inside.descent.allows(row.operator, position) {
                self.walk_inside(inside, child, place.child(position));
            }
        }
    }

    /// Takes the next of `steps` at each of the part's flattened children.
    fn walk_flattened(&mut self, steps: &mut slice::Iter<'_, WalkId>, part: PartId, place: NodeNumber) {
        let table = self.table;
        let operator_of = |id| Subtree::Stored(Part { table, id }).operator();
        for (position, &child) in table.row(part).children().iter().enumerate() {
            if operator_of(child) == operator_of(part) {
                self.walk_flattened(steps, child, place.child(position));
            } else if let Some(&step) = steps.next() {
                self.take_step(step, child, place.child(position));
            }
        }
    }

    /// Of the nodes that were found from `start` on, keeps only the one that the ordinal names.
    fn keep_one(&mut self, start: usize, ordinal: Ordinal) {
        self.put_in_order(start);
        let candidates = &self.found[start..];
        let picked = match ordinal {
            Ordinal::Nth(number) => candidates.get(number as usize - 1).copied(),
            Ordinal::Last => candidates.last().copied(),
        };
        self.found.truncate(start);
        self.found.extend(picked);
    }

    /// Sorts the nodes that were found from `start` on, and drops their repeats. Most walks need neither.
    #[inline]
    fn put_in_order(&mut self, start: usize) {
        if self.found[start..].is_sorted_by(|earlier, later| earlier < later) {
            return;
        }
        let mut latest = self.found.split_off(start);
        latest.sort_unstable();
        latest.dedup();
        self.found.append(&mut latest);
    }
}
