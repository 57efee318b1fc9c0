//! Finds the parts that are above or below others: their parents, ancestors and descendants.

use super::link::{LinkFilter, ParentLink, RARE_SLOT};
use super::row::{OperatorId, PartId};
use super::table::Parts;
use crate::model::bitmap::{self, WORD_BITS};
use crate::model::index::file::Section;
use crate::model::index::sets::{IdSet, IdSetBuilder};

impl Parts<'_> {
    /// How many links lead up from these parts, which is the cost of finding their parents.
    pub fn count_links(&self, children: &IdSet) -> usize {
        self.inner_members(children).map(|id| self.link_starts.group(id).len()).sum()
    }

    /// The parts that have one of these as a child, by a link that the filter accepts.
    pub fn parents<F>(&self, children: &IdSet, filter: &LinkFilter<F>) -> IdSet
    where
        F: Fn(OperatorId, usize) -> bool,
    {
        let mut parents = IdSetBuilder::default();
        for child in self.inner_members(children) {
            self.for_each_parent(child, filter, |parent| parents.insert(parent));
        }
        parents.finish()
    }

    /// These parts, and all that lead down to one of them by links that the filter accepts.
    pub fn ancestors_by<F>(&self, parts: &IdSet, filter: &LinkFilter<F>) -> IdSet
    where
        F: Fn(OperatorId, usize) -> bool,
    {
        // The stored bitmaps follow every link, so they are of no use here.
        self.climb(parts, filter, &[])
    }

    /// These parts, and all that have one of them inside.
    pub fn ancestors(&self, parts: &IdSet) -> IdSet {
        let every_link = LinkFilter::new(|_, _| true);
        let common_parts = self.file.column::<4>(Section::CommonParts).all();
        self.climb(parts, &every_link, common_parts)
    }

    /// These parts, and all that are inside them.
    pub fn descendants(&self, parts: &IdSet) -> IdSet {
        let mut pending: Vec<PartId> = parts.iter().collect();
        // Children have lower ids than their parents, so the bitmap is long enough for them.
        let mut reached = parts.to_words();

        while let Some(id) = pending.pop() {
            for &child in self.row(id).children() {
                let word = &mut reached[bitmap::word_index(child)];
                let is_new = *word & bitmap::bit(child) == 0;
                *word |= bitmap::bit(child);
                if is_new {
                    pending.push(child);
                }
            }
        }
        IdSet::from_words(reached)
    }

    /// The members of a set that are inner parts. Only those have links.
    #[inline]
    fn inner_members(&self, parts: &IdSet) -> impl Iterator<Item = PartId> {
        parts.iter().take_while(|&id| id < self.inner_count)
    }

    /// Calls `visit` with the parent at the end of each of the child's links that the filter accepts.
    #[inline(always)]
    fn for_each_parent<F>(&self, child: PartId, filter: &LinkFilter<F>, mut visit: impl FnMut(PartId))
    where
        F: Fn(OperatorId, usize) -> bool,
    {
        for stored in self.links.numbers(self.link_starts.group(child)) {
            let ParentLink { parent, slot } = ParentLink::decode(stored);
            let is_accepted = filter.accepts_slot(slot)
                || (slot == RARE_SLOT && self.accepts_rare_link(child, parent, filter));
            if is_accepted && parent < self.count {
                visit(parent);
            }
        }
    }

    /// Asks the filter about a link to a rare parent, whose row must be read to do so.
    #[inline(never)]
    fn accepts_rare_link<F>(&self, child: PartId, parent: PartId, filter: &LinkFilter<F>) -> bool
    where
        F: Fn(OperatorId, usize) -> bool,
    {
        let row = self.row(parent);
        let mut children = row.children().iter().enumerate();
        children.any(|(position, &id)| id == child && filter.accepts(row.operator, position))
    }

    /// These parts, and all that can be reached from them by links that the filter accepts.
    ///
    /// `common_parts` is the section of that name, or is empty. A part in it has all its ancestors
    /// stored as a bitmap, so no link above it is followed.
    fn climb<F>(&self, parts: &IdSet, filter: &LinkFilter<F>, common_parts: &[[u8; 4]]) -> IdSet
    where
        F: Fn(OperatorId, usize) -> bool,
    {
        if self.inner_members(parts).next().is_none() {
            return parts.clone();
        }

        let mut reached = parts.to_words();
        reached.resize(bitmap::words_for(self.count), 0);
        // The union of the stored bitmaps that have been met. The ancestors of a part that is in it
        // are in it too, so that part needs no visit. It has no words until the first is met.
        let mut covered: Vec<u64> = Vec::new();

        // Parents have higher ids than their children, so one pass upward reaches them all.
        for word_index in 0..bitmap::words_for(self.inner_count) {
            let mut visited = 0u64;
            loop {
                // A visit may add parents to this very word, so it is read afresh each time.
                let covered_word = covered.get(word_index).copied().unwrap_or(0);
                let unvisited = reached[word_index] & !visited & !covered_word;
                if unvisited == 0 {
                    break;
                }
                let id = word_index as PartId * WORD_BITS + unvisited.trailing_zeros();
                if id >= self.inner_count {
                    break;
                }
                visited |= bitmap::bit(id);

                match common_parts.binary_search_by_key(&id, |bytes| PartId::from_le_bytes(*bytes)) {
                    Ok(number) => self.add_stored_ancestors(number, &mut covered),
                    Err(_) => self.for_each_parent(id, filter, |parent| bitmap::insert(&mut reached, parent)),
                }
            }
        }

        bitmap::insert_all(&mut reached, &covered);
        // A damaged bitmap may have bits past the last part.
        bitmap::clear_tail(&mut reached, self.count);
        IdSet::from_words(reached)
    }

    /// Adds to `words` the bitmap of the common part that is at index `number` among them.
    fn add_stored_ancestors(&self, number: usize, words: &mut Vec<u64>) {
        let length = bitmap::words_for(self.count);
        let bitmaps = self.file.column::<8>(Section::CommonBitmaps);
        let stored = bitmaps.range(number * length..(number + 1) * length);

        words.resize(length, 0);
        for (word, bytes) in words.iter_mut().zip(stored) {
            *word |= u64::from_le_bytes(*bytes);
        }
    }
}
