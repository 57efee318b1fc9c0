//! Turns the interned parts into sections, and works out the look-ups, links and Bloom words that go
//! with them.

use super::common;
use super::draft::{DraftTable, InternedParts, NumberSection};
use crate::model::index::bloom;
use crate::model::index::file::{SECTION_COUNT, Section};
use crate::model::index::parts::buckets;
use crate::model::index::parts::link::ParentLink;
use crate::model::index::parts::row::{PartId, RARE_KIND};

/// On average a bucket lists between this many parts and half as many. Fuller buckets would make the
/// section of starts smaller, and give each look-up more parts to pass over.
const PARTS_PER_BUCKET: usize = 8;

/// The bytes of every section. Those for the offsets and the spellings are left empty.
///
/// A part must occur `min_common_occurrences` times to get a bitmap of its ancestors.
pub fn build_sections(parts: InternedParts<'_>, min_common_occurrences: usize) -> [Vec<u8>; SECTION_COUNT] {
    let table = DraftTable::new(parts);
    let mut sections = [const { Vec::new() }; SECTION_COUNT];
    let mut set = |section: Section, bytes: Vec<u8>| sections[section as usize] = bytes;

    let by_head = head_buckets(&table);
    set(Section::HeadStarts, by_head.starts.into_flattened());
    set(Section::HeadParts, by_head.values.into_flattened());

    let by_functor = rare_functor_buckets(&table);
    set(Section::OperatorStarts, by_functor.starts.into_flattened());
    set(Section::OperatorParts, by_functor.values.into_flattened());

    let common_parts = common::choose_common_parts(&table, min_common_occurrences);
    set(Section::CommonParts, common_parts.iter().flat_map(|id| id.to_le_bytes()).collect());
    set(Section::BloomWords, bloom_words(&table).into_flattened());

    let links = links_by_child(&table);
    set(Section::LinkStarts, links.starts.into_flattened());
    set(Section::Links, links.values.into_flattened());
    set(Section::CommonBitmaps, common::ancestor_bitmaps(&table, &common_parts));

    // The table's own sections come last, because this takes it apart.
    set(Section::Strings, table.strings.spans.iter().flat_map(|span| span.to_bytes()).collect());
    set(Section::StringBytes, table.strings.copies);
    set(Section::Heads, table.columns.heads.into_flattened());
    set(Section::Kinds, table.columns.kinds);
    set(Section::Operands, table.columns.operands.into_flattened());
    set(Section::Spill, table.spill.into_flattened());
    set(Section::Faults, table.faults.into_flattened());
    sections
}

/// The parts that have heads, in buckets by head.
fn head_buckets(table: &DraftTable<'_>) -> GroupedNumbers {
    fill_buckets(table, |id| table.head(id).map(buckets::head_key))
}

/// The parts of the rare kind, in buckets by functor.
fn rare_functor_buckets(table: &DraftTable<'_>) -> GroupedNumbers {
    fill_buckets(table, |id| {
        if table.columns.kinds[id] != RARE_KIND {
            return None;
        }
        let functor = table.functor(table.row(id).operator);
        Some(buckets::functor_key(functor))
    })
}

/// Sorts the parts for which `key_of` gives a key into a power of two of buckets.
#[inline]
fn fill_buckets(table: &DraftTable<'_>, key_of: impl Fn(usize) -> Option<u32>) -> GroupedNumbers {
    let mut keyed_parts = Vec::new();
    for id in 0..table.len() {
        if let Some(key) = key_of(id) {
            keyed_parts.push((key, id as PartId));
        }
    }

    let bucket_count = (keyed_parts.len() / PARTS_PER_BUCKET).next_power_of_two();
    let bucket_mask = bucket_count as u32 - 1;
    group_numbers(bucket_count, |grouper| {
        for &(key, id) in &keyed_parts {
            grouper.add(key & bucket_mask, id);
        }
    })
}

/// For each inner part, the links to its parents.
fn links_by_child(table: &DraftTable<'_>) -> GroupedNumbers {
    group_numbers(table.inner_count, |grouper| {
        for (parent, &kind) in table.columns.kinds.iter().enumerate() {
            for (position, &child) in table.row(parent).children().iter().enumerate() {
                let link = ParentLink::new(parent as PartId, kind, position);
                grouper.add(child, link.encode());
            }
        }
    })
}

/// For each inner part, the Bloom bits of all the nodes below it.
fn bloom_words(table: &DraftTable<'_>) -> NumberSection {
    let mut section = Vec::with_capacity(table.inner_count);
    // For each part so far, those bits together with its own.
    let mut subtree_bits: Vec<u32> = Vec::with_capacity(table.inner_count);

    for id in 0..table.inner_count {
        let row = table.row(id);
        let mut bits_below = 0;
        for &child in row.children() {
            bits_below |= subtree_bits[child as usize];
        }
        let own_bits = bloom::node_bits(table.head(id), table.functor(row.operator), row.operator.arity());

        subtree_bits.push(bits_below | own_bits);
        section.push(bits_below.to_le_bytes());
    }
    section
}

// Sorts numbers into groups by counting, to make a section of starts and a section of values.
//
// With 7 and 9 in group 0, nothing in group 1, and 8 in group 2, the values are 7, 9, 8 and the
// starts are 0, 2, 2, 3.

struct GroupedNumbers {
    /// Where each group starts among the values, and then where the last one ends.
    pub starts: NumberSection,
    pub values: NumberSection,
}

/// Sorts values into groups, keeping their order within each.
///
/// `add_all` must give every value to the [`Grouper`]. It is called twice: first so that the groups
/// can be measured, and then so that they can be filled.
fn group_numbers(group_count: usize, add_all: impl Fn(&mut Grouper)) -> GroupedNumbers {
    let mut grouper = Grouper { counters: vec![0; group_count + 1], values: Vec::new() };
    add_all(&mut grouper);

    // Turn each group's size into its start.
    let mut total = 0;
    for counter in &mut grouper.counters {
        let size = *counter;
        *counter = total;
        total += size;
    }

    grouper.values = vec![[0; 4]; total as usize];
    add_all(&mut grouper);

    // Each counter has now run on to the start of the next group. With the zero in front of them,
    // they are the starts.
    let starts = grouper.counters.into_iter().map(u32::to_le_bytes).collect();
    GroupedNumbers { starts, values: grouper.values }
}

/// Takes the values in both passes of [`group_numbers`].
struct Grouper {
    /// A zero, and then a counter for each group. In the first pass it is the group's size so far,
    /// and in the second it is where the group's next value goes.
    counters: Vec<u32>,
    /// The values in their groups. It is empty in the first pass, so that nothing is stored then.
    values: NumberSection,
}

impl Grouper {
    #[inline(always)]
    pub fn add(&mut self, group: u32, value: u32) {
        let counter = &mut self.counters[group as usize + 1];
        if let Some(slot) = self.values.get_mut(*counter as usize) {
            *slot = value.to_le_bytes();
        }
        *counter += 1;
    }
}
