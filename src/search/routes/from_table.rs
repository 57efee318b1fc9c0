//! Gives the entries that the table of parts has selected.
//!
//! They are not parsed, unless one is faulty, is too large to write from its parts, or shares its line.

use anyhow::Result;

use super::emitter::Emitter;
use super::presort::sort_roots;
use super::searcher::Searcher;
use crate::han::WordGloss;
use crate::input::{IndexedEntries, IndexedText, read_entries};
use crate::matching::solver::Locator;
use crate::model::index::{FilterCounts, IdSet, Members, Parts};

/// Gives the entries at `roots`, which are the selected entries and the faulty ones. It fails if the
/// index proves to be damaged.
#[inline(never)]
pub fn give_from_table(
    searcher: &mut Searcher<'_>,
    indexed: &IndexedText,
    table: &Parts<'_>,
    roots: &IdSet,
    locator: Option<&Locator>,
    emitter: &mut Emitter<'_>,
) -> Result<()> {
    searcher.statistics.filters = FilterCounts::unfiltered(roots.len() as u64);
    let wanted_fields = emitter.wanted_fields();
    let has_faults = !table.faults().is_empty();
    let repeats = emitter.take_repeats();

    if wanted_fields.is_nothing() && !has_faults {
        indexed.check()?;
        emitter.count(roots.len().saturating_sub(repeats) as u64);
        return Ok(());
    }

    // A sink that looks into its entries may rank a word by its gloss, and not by its head alone.
    let may_rank_glosses =
        wanted_fields.glosses || (wanted_fields.structure && wanted_fields.order.is_some());
    let has_glosses = may_rank_glosses && !WordGloss::candidates(table, roots).is_empty();
    let request = wanted_fields.entry_request(has_glosses);

    // Sorted hits are out of the text's order. So faults could not be reported in their places, and
    // lines could not be counted on from one hit to the next.
    let may_sort = !has_faults && !has_glosses && indexed.is_line_by_line();
    let sorted = match wanted_fields.order {
        Some(order) if may_sort && roots.len() >= searcher.options.tuning.min_presorted_hits => {
            sort_roots(table, roots, emitter.limit(), order)
        }
        _ => None,
    };
    if sorted.is_some() {
        // Nor could a scan take over from sorted hits, so no damage must be left to find among them.
        indexed.check_ahead(request)?;
        emitter.start_sorted();
    }
    let mut roots_in_order = match &sorted {
        Some(sorted) => Members::of_list(sorted),
        None => roots.iter(),
    };
    // A search that sorts has sought no early hits, so the repeats are the first roots.
    for _ in 0..repeats {
        roots_in_order.next();
    }

    read_entries(indexed, table, roots_in_order, request, |entries| match entries {
        IndexedEntries::Read(block) => emitter.give_block(block, locator),
        IndexedEntries::Unparsed(start) => searcher.test_entries_at(start.text, &[start.offset], emitter),
    })
}
