//! The default format: writes an entry, or a part of one, as EIDS.
//!
//! *Raw* output copies the entry's bytes from its source. *Cooked* output, which `-c` asks for, writes
//! the entry anew from its nodes, in a chosen style. Copying a whole entry is the common case, so it
//! is inlined, and every other case is kept out of line.

use super::cooked::write_cooked;
use super::format::{Item, ResultFormat};
use super::marks::marked_subtrees;
use super::prefixes::Prefixes;
use super::spans::{Reparser, Spans};
use crate::input::Written;
use crate::model::eids::{Cook, has_line_break};
use crate::model::index::Speller;
use crate::output::options::PrintOptions;
use crate::output::printer::SourceLabel;
use crate::output::write::{MATCH, Out, RESET, WriteResult};
use crate::search::{HitFields, Locate};

pub struct EntryFormat {
    options: PrintOptions,
    /// End each raw entry with exactly one line break, whatever followed it in the source.
    ends_with_line_break: bool,
    /// Keep each entry to one line, by cooking a raw one that has a line break in it.
    keeps_to_one_line: bool,
    prefixes: Prefixes,
    /// Writes the prefixes, and the entries that are not copied.
    cook: Cook,
    /// Helps `cook` to write the entries that come from a table of parts, and so have no tree.
    speller: Speller,
    /// In raw output, writes the entries that `-U` made up, which have no bytes to copy.
    made_up_entry_cook: Cook,
    /// In raw output, finds where the nodes of a file's entry are, if the search has not parsed it.
    parser: Reparser,
}

impl EntryFormat {
    pub fn new(options: PrintOptions) -> Self {
        let keeps_to_one_line = options.keeps_entries_to_one_line();
        EntryFormat {
            options,
            // Sorting could otherwise put an entry with no line break after it before another.
            ends_with_line_break: keeps_to_one_line || options.sort.is_some(),
            keeps_to_one_line,
            prefixes: Prefixes::new(options),
            cook: Cook::new(options.entry_style()),
            speller: Speller::default(),
            made_up_entry_cook: Cook::new(options.adapt_style(options.cooking.style)),
            parser: Reparser::default(),
        }
    }

    /// Writes the item for cooked output, from the table of parts or else from its tree.
    #[inline(never)]
    fn write_from_nodes(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        write_cooked(&mut self.cook, &mut self.speller, item, out)
    }

    /// Copies a whole entry as it is.
    #[inline(always)]
    fn copy_whole(&self, written: Written<'_>, out: &mut Out) -> WriteResult {
        out.push(written.entry)?;

        // The gap is nearly always one line break, and pushing a constant needs no call to `memcpy`.
        if matches!(written.gap, [b'\n']) || self.ends_with_line_break {
            out.push(b"\n")
        } else {
            out.push(written.gap)
        }
    }

    /// Writes raw output for a part, or for an entry that has marks or a line break in it.
    #[inline(never)]
    fn copy_in_pieces(&mut self, item: &Item<'_>, written: Written<'_>, out: &mut Out) -> WriteResult {
        let entry = written.entry;
        // An entry has no spans only if its file has changed since it was indexed. The table still has it.
        let Some(spans) = Spans::new(item.hit, entry, &mut self.parser) else {
            return self.write_from_nodes(item, out);
        };
        let Some(item_span) = spans.of(item.node) else {
            return self.write_from_nodes(item, out);
        };
        if self.keeps_to_one_line && has_line_break(&entry[item_span.clone()]) {
            return self.write_from_nodes(item, out);
        }

        let mut copied_until = item_span.start;
        for marked in marked_subtrees(item).filter_map(|subtree| spans.of(subtree.start)) {
            out.push(&entry[copied_until..marked.start])?;
            out.push(MATCH)?;
            out.push(&entry[marked.start..marked.end])?;
            out.push(RESET)?;
            copied_until = marked.end;
        }
        out.push(&entry[copied_until..item_span.end])?;

        out.push(if self.ends_with_line_break { b"\n" } else { written.gap })
    }
}

impl ResultFormat for EntryFormat {
    fn wanted_fields(&self) -> HitFields {
        let is_raw = self.options.cooking.raw;
        HitFields {
            head: false,
            text: is_raw,
            gap: is_raw && !self.ends_with_line_break,
            one_line: is_raw && self.keeps_to_one_line,
            origin: self.options.line_numbers,
            order: None,
            structure: !is_raw,
            glosses: false,
            locate: self.options.colour.then_some(Locate::Marks),
        }
    }

    #[inline(always)]
    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        self.prefixes.write(item.hit.origin.line, &mut self.cook, &mut out.buffer);

        if !self.options.cooking.raw {
            return self.write_from_nodes(item, out);
        }
        let Some(written) = item.hit.written else {
            return write_cooked(&mut self.made_up_entry_cook, &mut self.speller, item, out);
        };

        // The search gives the tree of any entry with a line break, so one with no tree needs no scan.
        let has_unwanted_break =
            self.keeps_to_one_line && item.hit.tree.is_some() && has_line_break(written.entry);
        if has_unwanted_break || !item.is_whole_entry() || !item.marks.is_empty() {
            return self.copy_in_pieces(item, written, out);
        }
        self.copy_whole(written, out)
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        self.prefixes.start_source(label);
        // A speller remembers parts by their numbers, which mean other parts in another source.
        self.speller = Speller::default();
        self.parser = Reparser::default();
    }

    fn start_answer(&mut self, pattern: &str) {
        self.prefixes.start_answer(pattern);
    }
}
