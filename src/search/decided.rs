//! Gives the entries that the table of parts has selected, without parsing them.

use anyhow::Result;

use super::feed::Feed;
use super::prefetch::{prefetch, read_ahead};
use super::sink::{Hit, Written};
use super::{Searcher, presort};
use crate::index::{IdSet, Index, LineSpeller, Members, Part, PartChecker, PartId, Parts};
use crate::ordered::Flow;

/// The sink sorts fewer hits than this sooner than the index could be checked for them.
const LEAST_PRESORTED: usize = if cfg!(test) { 2 } else { 100 };

impl Searcher<'_> {
    /// `roots` are those of the selected entries and of the faulty ones. It stops if the index
    /// proves to be damaged.
    #[inline(never)]
    pub(super) fn give_decided(
        &mut self,
        (index, text): (&Index, &[u8]),
        table: &Parts<'_>,
        roots: &IdSet,
        feed: &mut Feed<'_>,
    ) -> Result<()> {
        let (wants, faults, offsets) = (feed.wants(), table.faults(), index.offsets());
        if wants.is_nothing() && faults.is_empty() && !index.is_damaged() {
            feed.count(roots.len() as u64);
            return Ok(());
        }
        let (has_text, has_faults, is_line_by_line) =
            (!index.is_textless(), !faults.is_empty(), index.is_line_by_line());
        let (mut speller, mut spelt, mut vetter) =
            (LineSpeller::new(table), Vec::new(), PartChecker::default());
        // Hits that come out of order could not be given again after damage, so none must be left to find.
        let may_sort = roots.len() >= LEAST_PRESORTED && !has_faults && is_line_by_line;
        let limit = feed.limit().try_into().unwrap_or(usize::MAX);
        let sorted =
            wants.order.filter(|_| may_sort).and_then(|order| presort::sorted(table, roots, limit, order));
        let sorted = sorted.filter(|_| index.has_sound_entries(wants.text, wants.structure));
        if sorted.is_some() {
            feed.start_sorted();
        }
        let fetch = |id: &PartId| {
            if wants.text && has_text {
                prefetch(text, offsets.start(table.entry_of(*id)));
            }
        };
        for id in read_ahead(sorted.as_deref().map_or_else(|| roots.iter(), Members::of_list), fetch) {
            let (root, entry) = (Part { table, id }, table.entry_of(id));
            let mut hit = Hit { head: if wants.head { root.head() } else { None }, ..Hit::default() };
            let mut must_parse = has_faults && faults.contains(id);
            if wants.text && has_text {
                hit.written = offsets.line(entry).map(|line| Written::line(&text[line]));
                must_parse |= hit.written.is_none();
            } else if wants.text {
                spelt.clear();
                speller.entry(id, &mut spelt);
                hit.written = Some(Written { entry: &spelt, gap: b"\n" });
            }
            if wants.structure {
                hit.part = Some(root);
                must_parse |= has_text && !vetter.admits(root);
            }
            let start =
                if must_parse || (wants.origin && !is_line_by_line) { offsets.start(entry) } else { 0 };
            if index.is_damaged() {
                break;
            }
            if wants.origin {
                hit.origin =
                    if is_line_by_line { feed.origin_of_entry(entry) } else { feed.origin(text, start) };
            }
            let flow = if must_parse { self.test_in_order(text, &[start], feed)? } else { feed.give(&hit)? };
            if flow == Flow::Stop {
                break;
            }
        }
        Ok(())
    }
}
