//! Gives the entries that the table of parts has selected, without parsing them.

use anyhow::Result;

use super::Searcher;
use super::feed::Feed;
use super::prefetch::{prefetch, read_ahead};
use super::sink::{Flow, Hit, Written};
use crate::index::{IdSet, Index, LineSpeller, Part, PartId, Parts, Vetter};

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
            (!index.is_unwritten(), !faults.is_empty(), index.is_line_by_line());
        let (mut speller, mut spelt, mut vetter) = (LineSpeller::new(table), Vec::new(), Vetter::default());
        let fetch = |id: &PartId| {
            if wants.text && has_text {
                prefetch(text, offsets.start(table.entry_of(*id)));
            }
        };
        for id in read_ahead(roots.iter(), fetch) {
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
            let start = if must_parse || (wants.line && !is_line_by_line) { offsets.start(entry) } else { 0 };
            if index.is_damaged() {
                break;
            }
            if wants.line {
                hit.line = if is_line_by_line {
                    feed.source_line(u64::from(entry) + 1)
                } else {
                    feed.line(text, start)
                };
            }
            let flow = if must_parse { self.test_in_order(text, &[start], feed)? } else { feed.give(&hit)? };
            if flow == Flow::Stop {
                break;
            }
        }
        Ok(())
    }
}
