//! `--json`: prints a JSON object for each item, on a line of its own. docs/reference/options.md has the schema.
//!
//! A record is written piece by piece, with no value built first. Its first key is `file`, so each
//! function that writes later keys starts with a comma.

use super::format::{Item, ResultFormat};
use crate::han::{self, Gloss, NamedSet, Radical, WordGloss};
use crate::model::eids::{Cook, NodeId, Style, Text, Tree};
use crate::model::han_tables::layout::Language;
use crate::model::ids_table::Region;
use crate::model::index::{Part, PartTexts, Speller, Subtree};
use crate::output::locale::Locale;
use crate::output::printer::SourceLabel;
use crate::output::write::{
    Depth, Out, WriteResult, has_ids_structure, push_array, push_code_point_list, push_ids, push_list,
    push_number, push_string, push_text,
};
use crate::search::{HitFields, Nearness};

/// Ends a node's list of children, and the node.
const CLOSE_NODE: &[u8] = b"]}";

pub struct Json {
    locale: Locale,
    /// The start of each record, which names the current source.
    record_start: Vec<u8>,
    /// Writes the `eids` of a whole entry.
    entry_cook: Cook,
    /// Writes the `eids` of a part, for `-o`.
    part_cook: Cook,
    /// Helps the cooks to write the entries that come from a table of parts.
    speller: Speller,
    /// The JSON of the parts in that table that have already been written.
    tree_cache: PartTexts,
    /// Holds an EIDS or an IDS until it is escaped. It is kept here to reuse its memory.
    scratch: Vec<u8>,
}

impl Json {
    pub fn new(locale: Locale) -> Json {
        Json {
            locale,
            record_start: Vec::new(),
            entry_cook: Cook::new(Style::plain()),
            part_cook: Cook::new(Style::plain().for_parts()),
            speller: Speller::default(),
            tree_cache: PartTexts::default(),
            scratch: Vec::new(),
        }
    }

    /// Appends the key `eids`.
    fn push_eids(&mut self, item: &Item<'_>, out: &mut Vec<u8>) {
        let cook = if item.is_whole_entry() { &mut self.entry_cook } else { &mut self.part_cook };
        self.scratch.clear();
        match item.subtree() {
            Subtree::Stored(top) => self.speller.entry(top, cook, &mut self.scratch),
            Subtree::Parsed(tree, top) => cook.tree(tree, top, &mut self.scratch, &mut ()),
        }

        out.extend_from_slice(b",\"eids\":");
        push_string(&self.scratch, out);
    }

    /// Writes the key `tree`.
    fn write_tree(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        out.push(b",\"tree\":")?;
        match item.subtree() {
            Subtree::Stored(top) => push_stored_tree(top, &mut self.tree_cache, &mut out.buffer),
            Subtree::Parsed(tree, top) => write_parsed_tree(tree, top, out)?,
        }
        Ok(())
    }

    /// Appends the keys from `ids` to `radical`. Each is there only if its value is known.
    fn push_facts(&mut self, item: &Item<'_>, out: &mut Vec<u8>) {
        let character = item.head.and_then(Text::base_character);

        // A character with no parts is its own IDS, but a word has none.
        if character.is_some() || has_ids_structure(item.subtree()) {
            self.scratch.clear();
            push_ids(item.subtree(), Depth::TOP, &mut self.scratch);
            out.extend_from_slice(b",\"ids\":");
            push_string(&self.scratch, out);
        }

        if let Some(head) = item.head
            && let Some(strokes) = self.locale.counting.strokes_of_head(head)
        {
            out.extend_from_slice(b",\"strokes\":");
            push_number(strokes.into(), out);
        }

        // The regions are those of the entry's form, and say nothing about its parts.
        if item.is_whole_entry() {
            let regions = Region::all().filter(|&region| item.hit.origin.regions.has(region));
            push_list(b",", "regions", regions.map(Region::name), out);
        }

        if let Some(word) = WordGloss::of(item.subtree()) {
            push_readings(|language| word.readings(language), out);
            push_meaning(&word.meaning(), out);
        } else if let Some(character) = character {
            let gloss = Gloss::of(Text::Char(character));
            push_readings(|language| gloss.readings(language).split_ascii_whitespace(), out);
            push_meaning(gloss.meaning(), out);
        }

        if let Some(character) = character {
            let sets = NamedSet::all().filter(|set| set.contains(character));
            push_list(b",", "sets", sets.map(NamedSet::name), out);
            push_variants_and_radical(character, out);
        }
    }
}

impl ResultFormat for Json {
    fn wanted_fields(&self) -> HitFields {
        HitFields { head: true, origin: true, structure: true, ..HitFields::default() }
    }

    fn start_source(&mut self, label: SourceLabel<'_>) {
        // These remember parts by their numbers, which mean other parts in another source.
        self.speller = Speller::default();
        self.tree_cache = PartTexts::default();

        self.record_start = b"{\"file\":".to_vec();
        push_string(label.path.to_string_lossy().as_bytes(), &mut self.record_start);
    }

    fn write(&mut self, item: &Item<'_>, out: &mut Out) -> WriteResult {
        out.push(&self.record_start)?;
        out.push(b",\"line\":")?;
        push_number(item.hit.origin.line, &mut out.buffer);
        if let Some(sheet) = item.hit.origin.sheet {
            out.push(b",\"sheet\":")?;
            push_string(sheet.as_bytes(), &mut out.buffer);
        }

        push_head(item.head, &mut out.buffer);
        self.push_eids(item, &mut out.buffer);
        self.write_tree(item, out)?;
        self.push_facts(item, &mut out.buffer);

        if let Some(occurrences) = item.hit.occurrences {
            out.push(b",\"count\":")?;
            push_number(occurrences, &mut out.buffer);
        }
        if let Some(nearness) = item.hit.nearness {
            push_likeness(nearness, &mut out.buffer);
        }
        out.push(b"}")
    }
}

/// Appends the keys `head` and `codepoints`.
fn push_head(head: Option<Text<'_>>, out: &mut Vec<u8>) {
    out.extend_from_slice(b",\"head\":");
    push_text(head, out);

    out.extend_from_slice(b",\"codepoints\":");
    match head {
        Some(head) => push_code_point_list(&head.to_str(), out),
        None => push_code_point_list("", out),
    }
}

/// Appends the key `readings`, with a list for each language that has some.
fn push_readings<'t, R: Iterator<Item = &'t str>>(readings_in: impl Fn(Language) -> R, out: &mut Vec<u8>) {
    let start = out.len();
    for language in Language::ALL {
        // The first list that is written opens the object, so that there is never an empty one.
        let before: &[u8] = if out.len() == start { b",\"readings\":{" } else { b"," };
        push_list(before, language.name(), readings_in(language), out);
    }

    if out.len() > start {
        out.push(b'}');
    }
}

fn push_variants_and_radical(character: char, out: &mut Vec<u8>) {
    let variants = han::other_variants(character);
    if !variants.is_empty() {
        out.extend_from_slice(b",\"variants\":");
        push_array(variants, out, |variant, out| push_text(Some(Text::Char(variant)), out));
    }
    if let Some(radical) = Radical::of(character) {
        out.extend_from_slice(b",\"radical\":");
        push_number(radical.number().into(), out);
    }
}

/// Appends the key `meaning`, unless that is empty.
fn push_meaning(meaning: &str, out: &mut Vec<u8>) {
    if !meaning.is_empty() {
        out.extend_from_slice(b",\"meaning\":");
        push_string(meaning.as_bytes(), out);
    }
}

/// Appends the keys that `--like`, `--image` and `--duplicates` add.
fn push_likeness(nearness: Nearness<'_>, out: &mut Vec<u8>) {
    out.extend_from_slice(b",\"distance\":");
    push_number(nearness.distance.into(), out);
    out.extend_from_slice(b",\"differences\":");
    push_string(nearness.differences.as_bytes(), out);
    if let Some(doubts) = nearness.doubts {
        push_list(b",", "set_aside", doubts.set_aside.iter().map(String::as_str), out);
        out.extend_from_slice(format!(",\"doubtful\":{}", doubts.is_doubtful).as_bytes());
    }
    if let Some(is_sure) = nearness.is_sure {
        out.extend_from_slice(format!(",\"sure\":{is_sure}").as_bytes());
    }

    if let Some(row) = nearness.row {
        out.extend_from_slice(b",\"row\":");
        push_string(row.name.as_bytes(), out);
        if let Some(sheet) = row.sheet {
            out.extend_from_slice(b",\"row_sheet\":");
            push_string(sheet.as_bytes(), out);
        }
        out.extend_from_slice(b",\"verdict\":");
        push_string(nearness.verdict().as_bytes(), out);
    }
}

/// Appends a node as far as the opening bracket of its children.
#[inline]
fn open_node(head: Option<Text<'_>>, functor: Text<'_>, out: &mut Vec<u8>) {
    out.extend_from_slice(b"{\"head\":");
    push_text(head, out);
    out.extend_from_slice(b",\"functor\":");
    push_text(Some(functor), out);
    out.extend_from_slice(b",\"children\":[");
}

/// Appends a tree from a table of parts. A part that recurs is copied from `cache`.
fn push_stored_tree(part: Part<'_>, cache: &mut PartTexts, out: &mut Vec<u8>) {
    // A part's JSON is the same wherever the part is.
    let context = 0;
    cache.copy_or_write(part, context, out, |cache, out| {
        let (functor, children) = part.open();
        open_node(part.head(), functor, out);
        for (position, child) in children.enumerate() {
            if position > 0 {
                out.push(b',');
            }
            push_stored_tree(child, cache, out);
        }
        out.extend_from_slice(CLOSE_NODE);
    });
}

/// Writes the subtree at `top` of a parsed tree. This doesn't recurse, since the tree may be very deep.
fn write_parsed_tree(tree: Tree<'_>, top: NodeId, out: &mut Out) -> WriteResult {
    // For each node whose list of children is still open, the first node after its subtree.
    let mut open_ends = Vec::new();

    for node in top..tree.end(top) {
        open_node(tree.head(node), tree.functor(node), &mut out.buffer);
        open_ends.push(tree.end(node));

        let next = node + 1;
        while open_ends.last() == Some(&next) {
            open_ends.pop();
            out.buffer.extend_from_slice(CLOSE_NODE);
        }

        // After a leaf, the next node is a later child of the innermost node that is still open.
        if tree.arity(node) == 0 && !open_ends.is_empty() {
            out.push(b",")?;
        }
    }
    Ok(())
}
