//! Finds whole sets of parts: by head, by operator, and by what is above or below others.

use memchr::memmem::Finder;

use super::Parts;
use super::row::{self, FIRST_SLOTS, FIRST_STRING, KINDS, OperatorId, PartId, RARE, RARE_SLOT, SLOT_BITS};
use crate::eids::Text;
use crate::index::format::Section;
use crate::index::id_set::{Gathering, IdSet};

/// Which links to follow, by the parent's operator and the child's position under it.
pub struct LinkFilter<F> {
    accepts: F,
    /// A bit for each slot that it accepts.
    slots: u32,
}

impl<F: Fn(OperatorId, usize) -> bool> LinkFilter<F> {
    pub fn new(accepts: F) -> Self {
        let mut slots = 0;
        for (&operator, first) in KINDS.iter().zip(FIRST_SLOTS) {
            (0..operator.arity())
                .for_each(|place| slots |= u32::from(accepts(operator, place)) << (first + place as u32));
        }
        LinkFilter { accepts, slots }
    }
}

impl<'a> Parts<'a> {
    fn bucket(&self, starts: Section, members: Section, key: u32) -> impl Iterator<Item = PartId> {
        let starts = self.column::<4>(starts);
        let mask = starts.len().saturating_sub(2) as u32;
        self.column::<4>(members).numbers(starts.group(key & mask)).filter(|&id| id < self.count)
    }

    /// The parts with this head, give or take variation selectors, and a few others.
    pub fn near_head(&self, head: Text<'_>) -> impl Iterator<Item = PartId> {
        self.bucket(Section::HeadStarts, Section::HeadParts, row::head_key(head))
    }

    /// Whether the parts with this operator can be listed by [`Parts::with_rare_functor`].
    pub fn is_rare(functor: Text<'_>, arity: usize) -> bool {
        common_kind(functor, arity).is_none()
    }

    /// The parts with this functor and a rare operator. For `;` they include the leaves with no head.
    pub fn with_rare_functor(&self, functor: Text<'_>, arity: usize) -> impl Iterator<Item = PartId> {
        self.bucket(Section::OperatorStarts, Section::OperatorParts, row::functor_key(functor)).filter(
            move |&id| {
                let operator = self.row(id).operator;
                self.kinds.get(id as usize) == [RARE]
                    && operator.arity() == arity
                    && self.functor(operator) == functor
            },
        )
    }

    /// The members of `among` with this functor and arity.
    pub fn with_functor(&self, functor: Text<'_>, arity: usize, among: &IdSet) -> IdSet {
        let rare = self.with_rare_functor(functor, arity).collect::<IdSet>().and(among);
        rare.or(&self.of_kinds(among, common_kind(functor, arity).as_slice()))
    }

    /// The members of `among` whose operators pass a test. It sees each common operator only once.
    pub fn with_operator<E>(
        &self,
        among: &IdSet,
        accepts: impl Fn(OperatorId) -> Result<bool, E>,
    ) -> Result<IdSet, E> {
        let mut kinds = Vec::new();
        for (kind, operator) in (0..).zip(KINDS) {
            kinds.extend(accepts(operator)?.then_some(kind));
        }
        let rare = self.of_kinds(among, &[RARE]).try_filter(|id| accepts(self.row(id).operator))?;
        Ok(rare.or(&self.of_kinds(among, &kinds)))
    }

    fn of_kinds(&self, among: &IdSet, kinds: &[u8]) -> IdSet {
        if kinds.is_empty() {
            return IdSet::EMPTY;
        }
        if among.len() < self.count as usize / 32 {
            return among.filter(|id| kinds.contains(&self.kinds.get(id as usize)[0]));
        }
        let mut words = among.to_words();
        for (first, word) in (0..self.count as usize).step_by(64).zip(&mut words).filter(|pair| *pair.1 != 0)
        {
            let mut bytes = [0; 64];
            let stored = self.kinds.range(first..self.kinds.len().min(first + 64)).as_flattened();
            bytes[..stored.len()].copy_from_slice(stored);
            *word &= kinds.iter().fold(0, |found, &kind| found | places_of(kind, &bytes));
        }
        IdSet::from_words(words)
    }

    /// The longer heads and functors that have this text in them, and perhaps a few that don't.
    pub fn strings_with(&self, needle: &Finder<'_>) -> Vec<Text<'a>> {
        let (count, mut found) = (self.column::<8>(Section::Strings).len(), Vec::new());
        let own = self.column::<1>(Section::StringBytes).all().as_flattened();
        // The records are in order of their starts, so each find is looked up among them.
        let mut next = 0;
        for (bytes, base) in [(self.text, 0), (own, self.text.len())] {
            let mut from = 0;
            while let Some(at) = bytes.get(from..).filter(|_| next < count).and_then(|rest| needle.find(rest))
            {
                let at = base + from + at;
                let mut beyond = count;
                while next < beyond {
                    let middle = next.midpoint(beyond);
                    let (start, length) = self.string_record(middle);
                    if start + length <= at { next = middle + 1 } else { beyond = middle }
                }
                let (start, length) = if next < count { self.string_record(next) } else { (at + 1, 0) };
                from = if start <= at { start + length } else { start } - base;
                if start <= at {
                    found.push(self.string(FIRST_STRING + next as u32));
                    next += 1;
                }
            }
        }
        found
    }

    /// How many links lead up from these parts.
    pub fn count_links(&self, children: &IdSet) -> usize {
        children.iter().take_while(|&id| id < self.inner).map(|id| self.link_starts.group(id).len()).sum()
    }

    #[inline(always)]
    fn for_each_parent<F: Fn(OperatorId, usize) -> bool>(
        &self,
        child: PartId,
        filter: &LinkFilter<F>,
        mut take: impl FnMut(PartId),
    ) {
        for link in self.links.numbers(self.link_starts.group(child)) {
            let (parent, slot) = (link >> SLOT_BITS, link % (1 << SLOT_BITS));
            let is_accepted = filter.slots >> slot & 1 != 0
                || (slot == RARE_SLOT && self.is_rare_link(child, parent, filter));
            if is_accepted && parent < self.count {
                take(parent);
            }
        }
    }

    #[inline(never)]
    fn is_rare_link<F: Fn(OperatorId, usize) -> bool>(
        &self,
        child: PartId,
        parent: PartId,
        filter: &LinkFilter<F>,
    ) -> bool {
        let row = self.row(parent);
        row.children()
            .iter()
            .enumerate()
            .any(|(place, &id)| id == child && (filter.accepts)(row.operator, place))
    }

    pub fn parents<F: Fn(OperatorId, usize) -> bool>(
        &self,
        children: &IdSet,
        filter: &LinkFilter<F>,
    ) -> IdSet {
        let mut parents = Gathering::default();
        for child in children.iter().take_while(|&id| id < self.inner) {
            self.for_each_parent(child, filter, |parent| parents.insert(parent));
        }
        parents.finish()
    }

    /// These parts, and all that lead down to one of them by links that the filter accepts.
    pub fn ancestors_by<F: Fn(OperatorId, usize) -> bool>(
        &self,
        parts: &IdSet,
        filter: &LinkFilter<F>,
    ) -> IdSet {
        self.spread(parts, filter, &[])
    }

    /// These parts, and all that have one inside them.
    pub fn ancestors(&self, parts: &IdSet) -> IdSet {
        self.spread(parts, &LinkFilter::new(|_, _| true), self.column::<4>(Section::CommonParts).all())
    }

    /// A part in `common` has all its ancestors stored as a bitmap, so no link above it is followed.
    fn spread<F: Fn(OperatorId, usize) -> bool>(
        &self,
        parts: &IdSet,
        filter: &LinkFilter<F>,
        common: &[[u8; 4]],
    ) -> IdSet {
        if parts.iter().next().is_none_or(|lowest| lowest >= self.inner) {
            return parts.clone();
        }
        let (mut reached, length) = (parts.to_words(), self.count.div_ceil(64) as usize);
        reached.resize(length, 0);
        let mut covered: Vec<u64> = Vec::new();
        // Parents have higher numbers than their children, so one pass upward reaches them all.
        for place in 0..self.inner.div_ceil(64) as usize {
            let mut visited = 0u64;
            while let unvisited @ 1.. = reached[place] & !visited & !covered.get(place).unwrap_or(&0) {
                let id = place as PartId * 64 + unvisited.trailing_zeros();
                visited |= 1 << (id % 64);
                match common.binary_search_by_key(&id, |bytes| u32::from_le_bytes(*bytes)) {
                    _ if id >= self.inner => break,
                    Ok(number) => {
                        covered.resize(length, 0);
                        let stored = self
                            .column::<8>(Section::CommonBitmaps)
                            .range(number * length..(number + 1) * length);
                        covered
                            .iter_mut()
                            .zip(stored)
                            .for_each(|(word, bytes)| *word |= u64::from_le_bytes(*bytes));
                    }
                    Err(_) => self.for_each_parent(id, filter, |parent| {
                        reached[parent as usize / 64] |= 1 << (parent % 64)
                    }),
                }
            }
        }
        reached.iter_mut().zip(covered).for_each(|(word, more)| *word |= more);
        if let Some(last) = reached.get_mut(self.count as usize / 64) {
            *last &= (1 << (self.count % 64)) - 1;
        }
        IdSet::from_words(reached)
    }

    /// These parts, and all that are inside them.
    pub fn descendants(&self, parts: &IdSet) -> IdSet {
        let (mut pending, mut reached): (Vec<PartId>, _) = (parts.iter().collect(), parts.to_words());
        while let Some(id) = pending.pop() {
            for &child in self.row(id).children() {
                let (word, bit) = (&mut reached[child as usize / 64], 1 << (child % 64));
                pending.extend((std::mem::replace(word, *word | bit) & bit == 0).then_some(child));
            }
        }
        IdSet::from_words(reached)
    }
}

fn common_kind(functor: Text<'_>, arity: usize) -> Option<u8> {
    let operator = OperatorId::new(functor.as_char()?.into(), arity);
    KINDS.iter().position(|&known| known == operator).map(|kind| kind as u8)
}

/// A bit for each of the bytes that equals `kind`.
#[inline]
fn places_of(kind: u8, bytes: &[u8; 64]) -> u64 {
    /// Multiplying by this moves the lowest bit of each byte of a word into its top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let flags = bytes.map(|byte| u8::from(byte == kind));
    let words = flags.as_chunks().0.iter().map(|eight| u64::from_le_bytes(*eight));
    words.rev().fold(0, |places, word| places << 8 | word.wrapping_mul(GATHER) >> 56)
}
