//! Sets of part ids or entry numbers, each held in whichever way is cheapest for its size.
//!
//! "Every root" is a range, the few parts with the head 木 are a sorted list, and the thousands of
//! parts that have 木 inside them are a bitmap. Callers see no difference but speed.

use std::ops::Range;

use super::members::Members;
use crate::model::bitmap::{self, WORD_BITS};

/// A set of up to this many ids is kept as a list. Sorting so short a list is quicker than clearing
/// and reading a bitmap.
pub const MAX_LISTED: usize = 256;

/// A [`IdSetBuilder`] grows its bitmap in steps of this many words. A larger step means fewer calls to
/// grow it, and more empty words to read afterwards.
const GROWTH_WORDS: usize = 256;

/// An immutable set of part ids or entry numbers.
#[derive(Clone, Debug)]
pub struct IdSet {
    repr: SetRepr,
}

#[derive(Clone, Debug)]
enum SetRepr {
    /// Consecutive ids. The start is never past the end.
    Range(Range<u32>),
    /// Distinct ids in rising order.
    List(Vec<u32>),
    /// A bit for each id, of which `len` are set. Ids past the last word are not members.
    Bitmap { words: Vec<u64>, len: usize },
}

impl IdSet {
    pub const EMPTY: IdSet = IdSet::from_sorted(Vec::new());

    const fn from_sorted(list: Vec<u32>) -> IdSet {
        IdSet { repr: SetRepr::List(list) }
    }

    /// The set of the bits that are set in a bitmap, which has its lowest bit first.
    pub fn from_words(words: Vec<u64>) -> IdSet {
        let len = bitmap::count(&words);
        if len > MAX_LISTED {
            return IdSet { repr: SetRepr::Bitmap { words, len } };
        }
        // Stopping at the last member saves reading the empty words after it.
        IdSet::from_sorted(Members::of_bitmap(&words).take(len).collect())
    }

    pub fn len(&self) -> usize {
        match &self.repr {
            SetRepr::Range(range) => range.len(),
            SetRepr::List(list) => list.len(),
            SetRepr::Bitmap { len, .. } => *len,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The memory that the set has allocated.
    pub fn heap_bytes(&self) -> usize {
        match &self.repr {
            SetRepr::Range(_) => 0,
            SetRepr::List(list) => list.capacity() * size_of::<u32>(),
            SetRepr::Bitmap { words, .. } => words.capacity() * size_of::<u64>(),
        }
    }

    #[inline(always)]
    pub fn contains(&self, id: u32) -> bool {
        match &self.repr {
            SetRepr::Range(range) => range.contains(&id),
            SetRepr::List(list) => list.binary_search(&id).is_ok(),
            SetRepr::Bitmap { words, .. } => bitmap::contains(words, id),
        }
    }

    /// The members in rising order.
    #[inline]
    pub fn iter(&self) -> Members<'_> {
        match &self.repr {
            SetRepr::Range(range) => Members::of_range(range.clone()),
            SetRepr::List(list) => Members::of_list(list),
            SetRepr::Bitmap { words, .. } => Members::of_bitmap(words),
        }
    }

    /// The members in rising order, cut into runs of about `size`.
    pub fn chunks(&self, size: usize) -> Vec<Members<'_>> {
        match &self.repr {
            SetRepr::Range(range) => {
                let chunk_from = |start: u32| start..range.end.min(start.saturating_add(size as u32));
                range.clone().step_by(size).map(chunk_from).map(Members::of_range).collect()
            }
            SetRepr::List(list) => list.chunks(size).map(Members::of_list).collect(),
            SetRepr::Bitmap { words, .. } => {
                let mut chunks = Vec::new();
                let mut start = 0;
                let mut members = 0;
                for (index, word) in words.iter().enumerate() {
                    members += word.count_ones() as usize;
                    if members >= size || index + 1 == words.len() {
                        chunks.push(Members::of_words(words, start..index + 1));
                        start = index + 1;
                        members = 0;
                    }
                }
                chunks
            }
        }
    }

    /// The same set, held so that [`IdSet::contains`] needs no binary search.
    pub fn for_lookups(self) -> IdSet {
        match &self.repr {
            SetRepr::List(list) if list.len() > 1 => {
                let words = bitmap::from_sorted(list);
                IdSet { repr: SetRepr::Bitmap { words, len: list.len() } }
            }
            SetRepr::Range(_) | SetRepr::List(_) | SetRepr::Bitmap { .. } => self,
        }
    }

    /// The set as a bitmap, lowest bit first. It may end anywhere after the highest member.
    pub fn to_words(&self) -> Vec<u64> {
        match &self.repr {
            SetRepr::Range(range) => bitmap::from_range(range),
            SetRepr::List(list) => bitmap::from_sorted(list),
            SetRepr::Bitmap { words, .. } => words.clone(),
        }
    }

    /// The members that pass a test, which sees them in rising order.
    #[inline(never)]
    pub fn filter(&self, mut passes: impl FnMut(u32) -> bool) -> IdSet {
        // The test is called from one place only, so that it is inlined there. To go through the
        // same loop as a bitmap, a list gets a word for each member, with only bit 0 set.
        let list = match &self.repr {
            SetRepr::List(list) => Some(list.as_slice()),
            SetRepr::Range(_) | SetRepr::Bitmap { .. } => None,
        };
        let mut words = match list {
            Some(list) => vec![1; list.len()],
            None => self.to_words(),
        };

        for (index, word) in words.iter_mut().enumerate() {
            let first_id = match list {
                Some(list) => list[index],
                None => index as u32 * WORD_BITS,
            };
            let mut untested = *word;
            let mut passed = 0;
            while untested != 0 {
                let bit = untested.trailing_zeros();
                // Shifting the answer into place saves a branch on it.
                passed |= u64::from(passes(first_id + bit)) << bit;
                untested &= untested - 1;
            }
            *word = passed;
        }

        match list {
            Some(list) => IdSet::from_flagged(list, &words),
            None => IdSet::from_words(words),
        }
    }

    /// The members of a sorted list whose flags are not zero.
    fn from_flagged(list: &[u32], flags: &[u64]) -> IdSet {
        let mut flagged = Vec::new();
        for (&id, &flag) in list.iter().zip(flags) {
            if flag != 0 {
                flagged.push(id);
            }
        }
        IdSet::from_sorted(flagged)
    }

    /// Like [`IdSet::filter`], but the test can fail. It is not called again after its first error.
    #[inline]
    pub fn try_filter<E>(&self, mut passes: impl FnMut(u32) -> Result<bool, E>) -> Result<IdSet, E> {
        let mut first_error = None;
        let passed = self.filter(|id| {
            if first_error.is_some() {
                return false;
            }
            match passes(id) {
                Ok(answer) => answer,
                Err(error) => {
                    first_error = Some(error);
                    false
                }
            }
        });

        match first_error {
            Some(error) => Err(error),
            None => Ok(passed),
        }
    }

    /// The intersection.
    pub fn and(&self, other: &IdSet) -> IdSet {
        match (&self.repr, &other.repr) {
            (SetRepr::Range(a), SetRepr::Range(b)) => IdSet::from(a.start.max(b.start)..a.end.min(b.end)),
            (SetRepr::List(_), _) => self.filter(|id| other.contains(id)),
            (_, SetRepr::List(_)) => other.filter(|id| self.contains(id)),
            _ => self.combine_words(other, |a, b| a & b),
        }
    }

    /// The members that are not in `other`.
    pub fn without(&self, other: &IdSet) -> IdSet {
        if other.is_empty() {
            return self.clone();
        }
        match &self.repr {
            SetRepr::List(_) => self.filter(|id| !other.contains(id)),
            SetRepr::Range(_) | SetRepr::Bitmap { .. } => self.combine_words(other, |a, b| a & !b),
        }
    }

    /// The union.
    pub fn or(&self, other: &IdSet) -> IdSet {
        if other.is_empty() {
            return self.clone();
        }
        if self.is_empty() {
            return other.clone();
        }
        match (&self.repr, &other.repr) {
            // Two ranges that touch or overlap make one.
            (SetRepr::Range(a), SetRepr::Range(b)) if a.start <= b.end && b.start <= a.end => {
                IdSet::from(a.start.min(b.start)..a.end.max(b.end))
            }
            (SetRepr::List(_), SetRepr::List(_)) => self.iter().chain(other.iter()).collect(),
            _ => self.combine_words(other, |a, b| a | b),
        }
    }

    /// Turns both sets into bitmaps, and applies a bitwise operation to them.
    #[inline]
    fn combine_words(&self, other: &IdSet, operation: impl Fn(u64, u64) -> u64) -> IdSet {
        let mut words = self.to_words();
        let mut other_words = other.to_words();
        let length = words.len().max(other_words.len());
        words.resize(length, 0);
        other_words.resize(length, 0);

        for (word, other_word) in words.iter_mut().zip(other_words) {
            *word = operation(*word, other_word);
        }
        IdSet::from_words(words)
    }
}

impl From<Range<u32>> for IdSet {
    fn from(range: Range<u32>) -> Self {
        let end = range.end.max(range.start);
        IdSet { repr: SetRepr::Range(range.start..end) }
    }
}

impl FromIterator<u32> for IdSet {
    fn from_iter<I: IntoIterator<Item = u32>>(ids: I) -> IdSet {
        let mut gathering = IdSetBuilder::default();
        gathering.extend(ids);
        gathering.finish()
    }
}

impl Extend<u32> for IdSetBuilder {
    fn extend<I: IntoIterator<Item = u32>>(&mut self, ids: I) {
        for id in ids {
            self.insert(id);
        }
    }
}

/// Builds an [`IdSet`] from ids that come in any order, and with repeats.
///
/// It starts with a list, and changes to a bitmap for good once the list is full.
#[derive(Default)]
pub struct IdSetBuilder {
    /// The ids so far, until the bitmap takes over.
    list: Vec<u32>,
    /// The bitmap, which has no words while the list is in use.
    words: Vec<u64>,
}

impl IdSetBuilder {
    #[inline]
    pub fn insert(&mut self, id: u32) {
        if let Some(word) = self.words.get_mut(bitmap::word_index(id)) {
            *word |= bitmap::bit(id);
        } else if self.words.is_empty() && self.list.len() < MAX_LISTED {
            self.list.push(id);
        } else {
            self.grow_and_insert(id);
        }
    }

    /// Makes the bitmap long enough for `id` and for all that is in the list, and moves them there.
    #[inline(never)]
    fn grow_and_insert(&mut self, id: u32) {
        let highest = self.list.iter().copied().fold(id, u32::max);
        let needed_words = bitmap::word_index(highest) + 1;
        self.words.resize(needed_words.next_multiple_of(GROWTH_WORDS), 0);

        for listed in self.list.drain(..) {
            bitmap::insert(&mut self.words, listed);
        }
        bitmap::insert(&mut self.words, id);
    }

    /// Inserts every member of a set.
    pub fn add_all(&mut self, set: &IdSet) {
        if set.len() <= MAX_LISTED {
            for id in set.iter() {
                self.insert(id);
            }
            return;
        }

        let new_words = set.to_words();
        if self.words.len() < new_words.len() {
            self.words.resize(new_words.len(), 0);
        }
        bitmap::insert_all(&mut self.words, &new_words);

        // The bitmap is in use now, so the list must be emptied into it.
        for id in std::mem::take(&mut self.list) {
            self.insert(id);
        }
    }

    pub fn finish(mut self) -> IdSet {
        if !self.words.is_empty() {
            return IdSet::from_words(self.words);
        }
        self.list.sort_unstable();
        self.list.dedup();
        IdSet::from_sorted(self.list)
    }
}
