//! Works out the look-ups, links and Bloom words that go with a table of parts.

use super::interner::{Columns, Interner, Strings};
use super::row::{
    self, FIRST_SLOTS, FIRST_STRING, NO_HEAD, PartId, RARE, RARE_SLOT, Row, SLOT_BITS, STRING_LENGTH_BITS,
    Symbol,
};
use crate::index::format::{SECTIONS, Section};
use crate::index::keys;

/// On average a bucket lists between this many parts and half as many.
const PARTS_PER_BUCKET: usize = 8;
/// A part's ancestors get a bitmap if it occurs once for every so many parts, as the bitmap is then
/// smaller than the links that it saves following.
const COMMON_SHARE: usize = 32;
const MAX_COMMON: usize = u64::BITS as usize;

type Numbers = Vec<[u8; 4]>;

struct Table<'t> {
    columns: Columns,
    spill: Numbers,
    strings: Strings<'t>,
    inner: usize,
}

/// All the sections but the offsets.
pub fn sections(interner: Interner<'_>) -> [Vec<u8>; SECTIONS] {
    let Interner { inner: mut columns, roots, spill, strings, faults, .. } = { interner };
    let inner = columns.kinds.len();
    columns.heads.extend(roots.heads);
    columns.kinds.extend(roots.kinds);
    columns.operands.extend(roots.operands);
    let mut table = Table { columns, spill, strings, inner };
    table.sort_strings();

    let mut sections = [const { Vec::new() }; SECTIONS];
    let mut set = |section: Section, numbers: Numbers| sections[section as usize] = numbers.into_flattened();
    let (starts, parts) = table.look_up(|id| {
        let head = table.get(id).0;
        (head != NO_HEAD).then(|| row::head_key(table.strings.text_of(head)))
    });
    set(Section::HeadStarts, starts);
    set(Section::HeadParts, parts);
    let (starts, parts) = table.look_up(|id| {
        let functor = || table.strings.text_of(table.get(id).1.operator.functor());
        (table.columns.kinds[id] == RARE).then(|| row::functor_key(functor()))
    });
    set(Section::OperatorStarts, starts);
    set(Section::OperatorParts, parts);
    let common = table.common_parts();
    set(Section::CommonParts, common.iter().map(|id| id.to_le_bytes()).collect());
    set(Section::BloomWords, table.bloom_words());
    let (starts, links) = table.links();
    set(Section::LinkStarts, starts);
    set(Section::Links, links);
    sections[Section::CommonBitmaps as usize] = table.ancestor_bitmaps(&common);

    let record = |&(start, length): &(usize, usize)| {
        ((start as u64) << STRING_LENGTH_BITS | length as u64).to_le_bytes()
    };
    sections[Section::Strings as usize] = table.strings.spans.iter().flat_map(record).collect();
    sections[Section::StringBytes as usize] = table.strings.own;
    sections[Section::Heads as usize] = table.columns.heads.into_flattened();
    sections[Section::Kinds as usize] = table.columns.kinds;
    sections[Section::Operands as usize] = table.columns.operands.into_flattened();
    sections[Section::Spill as usize] = table.spill.into_flattened();
    sections[Section::Faults as usize] = faults.into_flattened();
    sections
}

/// Sorts values into groups, keeping their order. `for_each` gives each with its group, and is
/// called twice. Returns where each group starts, and the values.
fn grouped(groups: usize, for_each: impl Fn(&mut Grouper)) -> (Numbers, Numbers) {
    let mut grouper = Grouper { next: vec![0; groups + 2], values: Vec::new() };
    for_each(&mut grouper);
    let mut total = 0;
    for count in &mut grouper.next {
        total += std::mem::replace(count, total);
    }
    grouper.values = vec![[0; 4]; total as usize];
    for_each(&mut grouper);
    // Each group's cursor has run on to the start of the next.
    grouper.next.pop();
    (grouper.next.into_iter().map(u32::to_le_bytes).collect(), grouper.values)
}

struct Grouper {
    /// By group, after a leading zero: its count in the first pass, and its cursor in the second.
    next: Vec<u32>,
    values: Numbers,
}

impl Grouper {
    #[inline(always)]
    fn add(&mut self, group: u32, value: u32) {
        let next = &mut self.next[group as usize + 1];
        if let Some(slot) = self.values.get_mut(*next as usize) {
            *slot = value.to_le_bytes();
        }
        *next += 1;
    }
}

impl Table<'_> {
    fn len(&self) -> usize {
        self.columns.kinds.len()
    }

    #[inline(always)]
    fn get(&self, id: usize) -> (Symbol, Row) {
        self.columns.get(id, &self.spill)
    }

    /// Numbers the strings in order of their starts, so that a place in the text leads to its string.
    fn sort_strings(&mut self) {
        let spans = &mut self.strings.spans;
        if spans.is_sorted() {
            return;
        }
        let mut order: Vec<u32> = (0..spans.len() as u32).collect();
        order.sort_by_key(|&number| spans[number as usize]);
        spans.sort();
        let mut renumbered = vec![0; order.len()];
        order.into_iter().zip(FIRST_STRING..).for_each(|(old, new)| renumbered[old as usize] = new);
        let renumber =
            |symbol: Symbol| *renumbered.get(symbol.wrapping_sub(FIRST_STRING) as usize).unwrap_or(&symbol);
        for head in &mut self.columns.heads {
            *head = renumber(u32::from_le_bytes(*head)).to_le_bytes();
        }
        for id in (0..self.columns.kinds.len()).filter(|&id| self.columns.kinds[id] == RARE) {
            let operands = &mut self.columns.operands[id];
            let operator = row::OperatorId(u64::from_le_bytes(*operands) as u32);
            operands[..4].copy_from_slice(
                &row::OperatorId::new(renumber(operator.functor()), operator.arity()).0.to_le_bytes(),
            );
        }
    }

    /// Lists the parts that have keys, in a power of two of buckets.
    #[inline]
    fn look_up(&self, key_of: impl Fn(usize) -> Option<u32>) -> (Numbers, Numbers) {
        let keyed: Vec<(u32, PartId)> =
            (0..self.len()).filter_map(|id| Some((key_of(id)?, id as PartId))).collect();
        let buckets = (keyed.len() / PARTS_PER_BUCKET).next_power_of_two();
        grouped(buckets, |grouper| {
            keyed.iter().for_each(|&(key, id)| grouper.add(key & (buckets as u32 - 1), id))
        })
    }

    fn links(&self) -> (Numbers, Numbers) {
        grouped(self.inner, |grouper| {
            for (id, &kind) in self.columns.kinds.iter().enumerate() {
                for (&child, slot) in self.get(id).1.children().iter().zip(FIRST_SLOTS[usize::from(kind)]..) {
                    grouper.add(child, (id as u32) << SLOT_BITS | slot.min(RARE_SLOT));
                }
            }
        })
    }

    /// By inner part, the Bloom bits of all the nodes below it.
    fn bloom_words(&self) -> Numbers {
        let (mut below, mut with_own) =
            (Vec::with_capacity(self.inner), Vec::<u32>::with_capacity(self.inner));
        for (head, row) in (0..self.inner).map(|id| self.get(id)) {
            let word = row.children().iter().fold(0, |word, &child| word | with_own[child as usize]);
            let head = (head != NO_HEAD).then(|| self.strings.text_of(head));
            let functor = self.strings.text_of(row.operator.functor());
            with_own.push(word | keys::node_bits(head, functor, row.operator.arity()));
            below.push(word.to_le_bytes());
        }
        below
    }

    /// The inner parts that occur most often, in order.
    fn common_parts(&self) -> Vec<PartId> {
        let mut occurrences = vec![0u32; self.inner];
        for id in (0..self.len()).rev() {
            let own = occurrences.get(id).copied().unwrap_or(1);
            for &child in self.get(id).1.children() {
                occurrences[child as usize] = occurrences[child as usize].saturating_add(own);
            }
        }
        let least = (self.len() / COMMON_SHARE).max(if cfg!(test) { 8 } else { 1000 }) as u32;
        let mut common: Vec<PartId> =
            (0..self.inner as PartId).filter(|&id| occurrences[id as usize] >= least).collect();
        common.sort_by_key(|&id| std::cmp::Reverse(occurrences[id as usize]));
        common.truncate(MAX_COMMON);
        common.sort_unstable();
        common
    }

    /// For each common part, a bitmap of it and its ancestors.
    fn ancestor_bitmaps(&self, common: &[PartId]) -> Vec<u8> {
        if common.is_empty() {
            return Vec::new();
        }
        // By inner part, a bit for each common part that it has in it.
        let mut has = vec![0u64; self.inner];
        common.iter().enumerate().for_each(|(bit, &id)| has[id as usize] = 1 << bit);
        let words = self.len().div_ceil(64);
        let mut bitmaps = vec![[0; 8]; words * common.len()];
        for word in 0..words {
            let mut square = [0; 64];
            for (bits, id) in square.iter_mut().zip(word * 64..self.len()) {
                *bits = self.get(id).1.children().iter().fold(0, |bits, &child| bits | has[child as usize]);
                if let Some(own) = has.get_mut(id) {
                    *own |= *bits;
                    *bits = *own;
                }
            }
            transpose(&mut square);
            (0..common.len()).for_each(|bit| bitmaps[bit * words + word] = square[bit].to_le_bytes());
        }
        bitmaps.into_flattened()
    }
}

/// Flips a square of bits about its diagonal, by swapping ever smaller off-diagonal blocks.
fn transpose(square: &mut [u64; 64]) {
    let mut low_halves = u64::MAX;
    for size in [32, 16, 8, 4, 2, 1] {
        low_halves ^= low_halves << size;
        for block in square.chunks_exact_mut(2 * size) {
            let (upper, lower) = block.split_at_mut(size);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let differing = (*upper >> size ^ *lower) & low_halves;
                (*upper, *lower) = (*upper ^ differing << size, *lower ^ differing);
            }
        }
    }
}
