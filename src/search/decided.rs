//! Gives the entries that the table of parts has selected, without parsing them.

use anyhow::Result;

use super::feed::Feed;
use super::prefetch::{prefetch, read_ahead};
use super::{Searcher, presort};
use crate::dict::{IndexedEntry, IndexedText};
use crate::index::{IdSet, Members, PartId, Parts};

/// The sink sorts fewer hits than this sooner than the index could be checked for them.
const LEAST_PRESORTED: usize = if cfg!(test) { 2 } else { 100 };

impl Searcher<'_> {
    /// `roots` are those of the selected entries and of the faulty ones. It fails if the index
    /// proves to be damaged.
    #[inline(never)]
    pub(super) fn give_decided(
        &mut self,
        indexed: &IndexedText,
        table: &Parts<'_>,
        roots: &IdSet,
        feed: &mut Feed<'_>,
    ) -> Result<()> {
        let wants = feed.wants();
        let has_faults = !table.faults().is_empty();
        if wants.is_nothing() && !has_faults {
            indexed.check()?;
            feed.count(roots.len() as u64);
            return Ok(());
        }
        // Hits that come out of order could not be given again after damage, so none must be left to find.
        let may_sort = roots.len() >= LEAST_PRESORTED && !has_faults && indexed.is_line_by_line();
        let limit = feed.limit().try_into().unwrap_or(usize::MAX);
        let sorted =
            wants.order.filter(|_| may_sort).and_then(|order| presort::sorted(table, roots, limit, order));
        if sorted.is_some() {
            indexed.check_ahead(wants.entry_request())?;
            feed.start_sorted();
        }
        let find_entry = if wants.text { indexed.entry_finder() } else { None };
        let fetch = |root: &PartId| {
            if let Some(find_entry) = &find_entry
                && let Ok(start) = find_entry(table.entry_of(*root))
            {
                prefetch(start.text, start.offset);
            }
        };
        let roots = read_ahead(sorted.as_deref().map_or_else(|| roots.iter(), Members::of_list), fetch);
        indexed.read_entries(table, roots, wants.entry_request(), |entry| match entry {
            IndexedEntry::Read(fields) => feed.give_fields(fields),
            IndexedEntry::Unparsed(start) => self.test_in_order(start.text, &[start.offset], feed),
        })
    }
}
