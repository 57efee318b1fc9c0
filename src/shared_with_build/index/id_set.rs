//! Sets of the numbers of parts or entries, in whichever form is cheapest for their size.

use std::ops::Range;

const WORD: u32 = u64::BITS;
/// Up to this many, sorting a list is quicker than clearing and reading a bitmap.
const MAX_LISTED: usize = if cfg!(test) { 4 } else { 256 };

#[derive(Clone, Debug)]
pub struct IdSet(Form);

#[derive(Clone, Debug)]
enum Form {
    Span(Range<u32>),
    /// In order.
    Listed(Vec<u32>),
    /// With the number of members. Any words past its end are zero.
    Bitmap(Vec<u64>, usize),
}

impl From<Range<u32>> for IdSet {
    fn from(span: Range<u32>) -> Self {
        IdSet(Form::Span(span.start..span.end.max(span.start)))
    }
}

impl IdSet {
    pub const EMPTY: IdSet = IdSet(Form::Listed(Vec::new()));

    /// From a bitmap, lowest bit first.
    pub fn from_words(words: Vec<u64>) -> IdSet {
        let count = words
            .chunks(8)
            // Most sets are sparse, and this test is much quicker than counting.
            .filter(|block| block.iter().fold(0, |any, word| any | word) != 0)
            .map(|block| block.iter().map(|word| word.count_ones() as usize).sum::<usize>())
            .sum();
        let set = IdSet(Form::Bitmap(words, count));
        if count <= MAX_LISTED { IdSet(Form::Listed(set.iter().take(count).collect())) } else { set }
    }

    pub fn len(&self) -> usize {
        match &self.0 {
            Form::Span(span) => span.len(),
            Form::Listed(list) => list.len(),
            Form::Bitmap(_, count) => *count,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline(always)]
    pub fn contains(&self, id: u32) -> bool {
        match &self.0 {
            Form::Span(span) => span.contains(&id),
            Form::Listed(list) => list.binary_search(&id).is_ok(),
            Form::Bitmap(words, _) => {
                words.get((id / WORD) as usize).is_some_and(|word| word >> (id % WORD) & 1 != 0)
            }
        }
    }

    /// The members in rising order.
    #[inline]
    pub fn iter(&self) -> Members<'_> {
        let (span, listed, words) = match &self.0 {
            Form::Span(span) => (span.clone(), &[][..], &[][..]),
            Form::Listed(list) => (0..0, &list[..], &[][..]),
            Form::Bitmap(words, _) => (0..0, &[][..], &words[..]),
        };
        Members { span, listed, words, next_word: 0, bits: 0 }
    }

    /// The same set, in a form whose [`IdSet::contains`] takes no search.
    pub fn for_lookups(self) -> IdSet {
        match &self.0 {
            Form::Listed(list) if list.len() > 1 => IdSet(Form::Bitmap(self.to_words(), list.len())),
            Form::Span(_) | Form::Listed(_) | Form::Bitmap(..) => self,
        }
    }

    pub fn to_words(&self) -> Vec<u64> {
        match &self.0 {
            Form::Bitmap(words, _) => words.clone(),
            Form::Listed(list) => {
                let mut words = vec![0; list.last().map_or(0, |last| (last / WORD) as usize + 1)];
                list.iter().for_each(|id| words[(id / WORD) as usize] |= 1 << (id % WORD));
                words
            }
            Form::Span(span) => {
                let mut words = vec![u64::MAX; span.end.div_ceil(WORD) as usize];
                words[..(span.start / WORD) as usize].fill(0);
                if let Some(first) = words.get_mut((span.start / WORD) as usize) {
                    *first <<= span.start % WORD;
                }
                if let Some(last) = words.get_mut((span.end / WORD) as usize) {
                    *last &= (1 << (span.end % WORD)) - 1;
                }
                words
            }
        }
    }

    /// The members that pass a test, which sees them in order.
    #[inline(never)]
    pub fn filter(&self, mut passes: impl FnMut(u32) -> bool) -> IdSet {
        // A list goes through the same loop, a member a word, so that the test is inlined in one place.
        let listed = if let Form::Listed(list) = &self.0 { Some(&list[..]) } else { None };
        let mut words = listed.map_or_else(|| self.to_words(), |list| vec![1; list.len()]);
        for (place, word) in words.iter_mut().enumerate() {
            let first = listed.map_or(place as u32 * WORD, |list| list[place]);
            let (mut untested, mut passed) = (*word, 0);
            while untested != 0 {
                let bit = untested.trailing_zeros();
                passed |= u64::from(passes(first + bit)) << bit;
                untested &= untested - 1;
            }
            *word = passed;
        }
        match listed {
            Some(list) => IdSet(Form::Listed(
                list.iter().zip(words).filter(|pair| pair.1 != 0).map(|pair| *pair.0).collect(),
            )),
            None => IdSet::from_words(words),
        }
    }

    /// As [`IdSet::filter`], but it ends with the test's first error.
    #[inline]
    pub fn try_filter<E>(&self, mut passes: impl FnMut(u32) -> Result<bool, E>) -> Result<IdSet, E> {
        let mut error = None;
        let passed =
            self.filter(|id| error.is_none() && passes(id).map_err(|found| error = Some(found)) == Ok(true));
        error.map_or(Ok(passed), Err)
    }

    pub fn and(&self, other: &IdSet) -> IdSet {
        match (&self.0, &other.0) {
            (Form::Span(a), Form::Span(b)) => (a.start.max(b.start)..a.end.min(b.end)).into(),
            (Form::Listed(_), _) => self.filter(|id| other.contains(id)),
            (_, Form::Listed(_)) => other.filter(|id| self.contains(id)),
            _ => self.combine(other, |a, b| a & b),
        }
    }

    pub fn without(&self, other: &IdSet) -> IdSet {
        match &self.0 {
            _ if other.is_empty() => self.clone(),
            Form::Listed(_) => self.filter(|id| !other.contains(id)),
            Form::Span(_) | Form::Bitmap(..) => self.combine(other, |a, b| a & !b),
        }
    }

    pub fn or(&self, other: &IdSet) -> IdSet {
        match (&self.0, &other.0) {
            _ if other.is_empty() => self.clone(),
            _ if self.is_empty() => other.clone(),
            (Form::Span(a), Form::Span(b)) if a.start <= b.end && b.start <= a.end => {
                (a.start.min(b.start)..a.end.max(b.end)).into()
            }
            (Form::Listed(_), Form::Listed(_)) => self.iter().chain(other.iter()).collect(),
            _ => self.combine(other, |a, b| a | b),
        }
    }

    #[inline]
    fn combine(&self, other: &IdSet, rule: impl Fn(u64, u64) -> u64) -> IdSet {
        let (mut words, mut others) = (self.to_words(), other.to_words());
        let length = words.len().max(others.len());
        words.resize(length, 0);
        others.resize(length, 0);
        words.iter_mut().zip(others).for_each(|(word, other)| *word = rule(*word, other));
        IdSet::from_words(words)
    }
}

pub struct Members<'a> {
    span: Range<u32>,
    listed: &'a [u32],
    words: &'a [u64],
    next_word: u32,
    /// What is left of the word before that.
    bits: u64,
}

impl<'a> Members<'a> {
    /// These, in the order that they have.
    pub fn of_list(listed: &'a [u32]) -> Self {
        Members { span: 0..0, listed, words: &[], next_word: 0, bits: 0 }
    }
}

impl Iterator for Members<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        while self.bits == 0 {
            let Some(&word) = self.words.get(self.next_word as usize) else {
                return self.listed.split_off_first().copied().or_else(|| self.span.next());
            };
            (self.bits, self.next_word) = (word, self.next_word + 1);
        }
        let bit = self.bits.trailing_zeros();
        self.bits &= self.bits - 1;
        Some((self.next_word - 1) * WORD + bit)
    }
}

/// Takes members in any order, and with repeats.
#[derive(Default)]
pub struct Gathering {
    listed: Vec<u32>,
    /// Used once the list is too long.
    words: Vec<u64>,
}

impl Gathering {
    #[inline]
    pub fn insert(&mut self, id: u32) {
        if let Some(word) = self.words.get_mut((id / WORD) as usize) {
            *word |= 1 << (id % WORD);
        } else if self.words.is_empty() && self.listed.len() < MAX_LISTED {
            self.listed.push(id);
        } else {
            self.grow_for(id);
        }
    }

    #[inline(never)]
    fn grow_for(&mut self, id: u32) {
        let highest = self.listed.iter().fold(id, |highest, &other| highest.max(other));
        self.words.resize(((highest / WORD) as usize + 1).next_multiple_of(256), 0);
        self.listed.drain(..).chain([id]).for_each(|id| self.words[(id / WORD) as usize] |= 1 << (id % WORD));
    }

    pub fn add_all(&mut self, set: &IdSet) {
        if set.len() <= MAX_LISTED {
            return set.iter().for_each(|id| self.insert(id));
        }
        let others = set.to_words();
        self.words.resize(self.words.len().max(others.len()), 0);
        self.words.iter_mut().zip(others).for_each(|(word, other)| *word |= other);
        std::mem::take(&mut self.listed).into_iter().for_each(|id| self.insert(id));
    }

    pub fn finish(mut self) -> IdSet {
        if !self.words.is_empty() {
            return IdSet::from_words(self.words);
        }
        self.listed.sort_unstable();
        self.listed.dedup();
        IdSet(Form::Listed(self.listed))
    }
}

impl FromIterator<u32> for IdSet {
    fn from_iter<I: IntoIterator<Item = u32>>(ids: I) -> IdSet {
        let mut gathering = Gathering::default();
        ids.into_iter().for_each(|id| gathering.insert(id));
        gathering.finish()
    }
}
