//! Sets of entry numbers: a sorted list while small, a bitmap when that is smaller.

#[derive(Debug)]
pub enum EntrySet {
    Listed(Vec<u32>),
    Bitmap(Vec<u64>),
}

impl EntrySet {
    /// An empty set that will get about `expected` of `entries` entries.
    pub fn expecting(expected: usize, entries: u32) -> EntrySet {
        if expected <= entries as usize / 256 {
            EntrySet::Listed(Vec::with_capacity(expected))
        } else {
            EntrySet::Bitmap(vec![0; entries.div_ceil(64) as usize])
        }
    }

    pub fn everything(entries: u32) -> EntrySet {
        let mut words = vec![u64::MAX; entries as usize / 64];
        words.push((1 << (entries % 64)) - 1);
        EntrySet::Bitmap(words)
    }

    /// From a bitmap as the file has it. `None` unless that is one of exactly `entries` entries.
    pub fn from_bits(bits: &[u8], entries: u32) -> Option<EntrySet> {
        let (whole, rest) = bits.as_chunks();
        let mut words: Vec<u64> = whole.iter().copied().map(u64::from_le_bytes).collect();
        words.extend(
            (!rest.is_empty()).then(|| rest.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))),
        );
        let has_strays =
            !entries.is_multiple_of(8) && bits.last().is_some_and(|last| last >> (entries % 8) != 0);
        (bits.len() == entries.div_ceil(8) as usize && !has_strays).then_some(EntrySet::Bitmap(words))
    }

    pub fn add_all(&mut self, other: EntrySet) {
        match (self, other) {
            (EntrySet::Bitmap(words), EntrySet::Bitmap(others)) => {
                words.iter_mut().zip(others).for_each(|(word, other)| *word |= other);
            }
            (set, other) => other.into_entries().for_each(|entry| set.insert(entry)),
        }
    }

    /// Call [`EntrySet::tidy`] after the last.
    #[inline]
    pub fn insert(&mut self, entry: u32) {
        match self {
            EntrySet::Listed(list) => list.push(entry),
            EntrySet::Bitmap(words) => words[entry as usize / 64] |= 1 << (entry % 64),
        }
    }

    pub fn tidy(&mut self) {
        if let EntrySet::Listed(list) = self {
            list.sort_unstable();
            list.dedup();
        }
    }

    pub fn count(&self) -> usize {
        match self {
            EntrySet::Listed(list) => list.len(),
            EntrySet::Bitmap(words) => words.iter().map(|word| word.count_ones() as usize).sum(),
        }
    }

    fn contains(&self, entry: u32) -> bool {
        match self {
            EntrySet::Listed(list) => list.binary_search(&entry).is_ok(),
            EntrySet::Bitmap(words) => words[entry as usize / 64] >> (entry % 64) & 1 != 0,
        }
    }

    pub fn intersect(self, other: EntrySet) -> EntrySet {
        match (self, other) {
            (EntrySet::Bitmap(mut words), EntrySet::Bitmap(others)) => {
                words.iter_mut().zip(others).for_each(|(word, other)| *word &= other);
                EntrySet::Bitmap(words)
            }
            (EntrySet::Listed(mut list), other) | (other, EntrySet::Listed(mut list)) => {
                list.retain(|&entry| other.contains(entry));
                EntrySet::Listed(list)
            }
        }
    }

    pub fn into_entries(self) -> Entries {
        Entries { set: self, place: 0, word: 0 }
    }
}

/// A set's entries in rising order.
pub struct Entries {
    set: EntrySet,
    /// The next item or word.
    place: usize,
    /// What is left of the word before.
    word: u64,
}

impl Iterator for Entries {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        match &self.set {
            EntrySet::Listed(list) => {
                self.place += 1;
                list.get(self.place - 1).copied()
            }
            EntrySet::Bitmap(words) => {
                while self.word == 0 {
                    self.word = *words.get(self.place)?;
                    self.place += 1;
                }
                let bit = self.word.trailing_zeros();
                self.word &= self.word - 1;
                Some((self.place as u32 - 1) * 64 + bit)
            }
        }
    }
}
