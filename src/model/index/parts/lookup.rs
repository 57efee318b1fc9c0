//! Finds parts by what they are: by head, by operator, or by the text in their strings.

use std::ops::Range;

use memchr::memmem::Finder;

use super::buckets;
use super::row::{self, FIRST_STRING, KIND_OPERATORS, OperatorId, PartId, RARE_KIND};
use super::table::Parts;
use crate::model::eids::Text;
use crate::model::index::file::Section;
use crate::model::index::sets::IdSet;

/// If a set has fewer than one in this many of the parts, their kinds are read one by one. For a
/// fuller set it pays to compare a run of kinds at once, though most are not wanted.
const SPARSE_SHARE: usize = 32;

/// The length of such a run, which is a word of the set's bitmap.
const KINDS_PER_WORD: usize = u64::BITS as usize;

impl<'a> Parts<'a> {
    /// The parts with this head, give or take variation selectors, and a few others.
    pub fn near_head(&self, head: Text<'_>) -> impl Iterator<Item = PartId> {
        self.bucket(Section::HeadStarts, Section::HeadParts, buckets::head_key(head))
    }

    /// The parts in the bucket for a key.
    fn bucket(&self, starts: Section, members: Section, key: u32) -> impl Iterator<Item = PartId> {
        let starts = self.file.column::<4>(starts);
        let members = self.file.column::<4>(members);

        // There is one more start than there are buckets, and the mask is one less.
        let bucket_mask = starts.len().saturating_sub(2) as u32;
        members.numbers(starts.group(key & bucket_mask)).filter(|&id| id < self.count)
    }

    /// Whether [`Parts::with_rare_functor`] lists all the parts with this operator.
    pub fn is_rare(functor: Text<'_>, arity: usize) -> bool {
        own_kind(functor, arity).is_none()
    }

    /// The parts of the rare kind with this functor and arity. For `;` with no children, those are
    /// the leaves that have no head.
    pub fn with_rare_functor(&self, functor: Text<'_>, arity: usize) -> impl Iterator<Item = PartId> {
        let key = buckets::functor_key(functor);
        let candidates = self.bucket(Section::OperatorStarts, Section::OperatorParts, key);
        candidates.filter(move |&id| {
            let operator = self.row(id).operator;
            self.kind(id) == RARE_KIND && operator.arity() == arity && self.functor(operator) == functor
        })
    }

    /// The members of `among` with this functor and arity.
    pub fn with_functor(&self, functor: Text<'_>, arity: usize, among: &IdSet) -> IdSet {
        let all_rare: IdSet = self.with_rare_functor(functor, arity).collect();
        let rare = all_rare.and(among);
        match own_kind(functor, arity) {
            Some(kind) => rare.or(&self.of_kinds(among, &[kind])),
            None => rare,
        }
    }

    /// The members of `among` whose operators pass a test. The test sees each operator that has a
    /// kind of its own only once.
    pub fn with_operator<E>(
        &self,
        among: &IdSet,
        accepts: impl Fn(OperatorId) -> Result<bool, E>,
    ) -> Result<IdSet, E> {
        let mut accepted_kinds = Vec::new();
        for (kind, operator) in (0..).zip(KIND_OPERATORS) {
            if accepts(operator)? {
                accepted_kinds.push(kind);
            }
        }

        let rare = self.of_kinds(among, &[RARE_KIND]);
        let accepted_rare = rare.try_filter(|id| accepts(self.row(id).operator))?;
        Ok(accepted_rare.or(&self.of_kinds(among, &accepted_kinds)))
    }

    /// The members of `among` that have one of these kinds.
    fn of_kinds(&self, among: &IdSet, kinds: &[u8]) -> IdSet {
        if kinds.is_empty() {
            return IdSet::EMPTY;
        }
        if among.len() < self.count as usize / SPARSE_SHARE {
            return among.filter(|id| kinds.contains(&self.kind(id)));
        }

        let mut words = among.to_words();
        let first_ids = (0..self.count as usize).step_by(KINDS_PER_WORD);
        for (first_id, word) in first_ids.zip(&mut words) {
            if *word == 0 {
                continue;
            }
            let run = self.run_of_kinds(first_id);
            let mut matching = 0;
            for &kind in kinds {
                matching |= positions_of(kind, &run);
            }
            *word &= matching;
        }
        IdSet::from_words(words)
    }

    /// The kinds of the parts from `first_id` on, with zeros past the last part.
    #[inline(always)]
    fn run_of_kinds(&self, first_id: usize) -> [u8; KINDS_PER_WORD] {
        let end = self.kinds.len().min(first_id + KINDS_PER_WORD);
        let stored = self.kinds.range(first_id..end).as_flattened();

        let mut run = [0; KINDS_PER_WORD];
        run[..stored.len()].copy_from_slice(stored);
        run
    }

    /// The longer heads and functors that have this text in them, and perhaps a few that don't.
    ///
    /// Rather than search each string, this searches all the bytes that strings can lie in, and
    /// looks up the string that each match starts in.
    pub fn strings_with(&self, needle: &Finder<'_>) -> Vec<Text<'a>> {
        let string_count = self.file.column::<8>(Section::Strings).len();
        let copies = self.file.column::<1>(Section::StringBytes).all().as_flattened();

        let mut found = Vec::new();
        // The strings are in order of their starts, so the search never goes back to an earlier one.
        let mut next_string = 0;
        // `base` is where the haystack starts in the range of offsets that spans use.
        for (haystack, base) in [(self.text, 0), (copies, self.text.len())] {
            let mut from = 0;
            while next_string < string_count {
                let Some(distance) = haystack.get(from..).and_then(|rest| needle.find(rest)) else {
                    break;
                };
                let match_start = base + from + distance;

                next_string = self.first_string_ending_after(match_start, next_string..string_count);
                if next_string == string_count {
                    break;
                }

                let span = self.string_span(next_string);
                if span.start <= match_start {
                    found.push(self.string(FIRST_STRING + next_string as u32));
                    next_string += 1;
                    from = span.end() - base;
                } else {
                    // The match lies between strings, so skip to the next one.
                    from = span.start - base;
                }
            }
        }
        found
    }

    /// The first of these strings that ends after `offset`, or the end of the range if none does.
    fn first_string_ending_after(&self, offset: usize, numbers: Range<usize>) -> usize {
        let mut low = numbers.start;
        let mut high = numbers.end;
        while low < high {
            let middle = low.midpoint(high);
            if self.string_span(middle).end() <= offset {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        low
    }
}

/// The kind that stands for this functor and arity, if they have one of their own.
fn own_kind(functor: Text<'_>, arity: usize) -> Option<u8> {
    row::kind_of_operator(OperatorId::of_char(functor.as_char()?, arity))
}

/// A bit for each kind in the run that equals `kind`.
///
/// It has no branch and no intrinsics: the comparison is a loop that the compiler can vectorise, and
/// a multiplication packs each eight answers into a byte.
#[inline]
fn positions_of(kind: u8, run: &[u8; KINDS_PER_WORD]) -> u64 {
    /// Multiplying by this moves the lowest bit of each byte of a word into its top byte.
    const GATHER_LOW_BITS: u64 = 0x0102_0408_1020_4080;

    let flags = run.map(|stored| u8::from(stored == kind));
    let (groups, _) = flags.as_chunks();

    let mut positions = 0;
    for &eight_flags in groups.iter().rev() {
        let eight_bits = u64::from_le_bytes(eight_flags).wrapping_mul(GATHER_LOW_BITS) >> 56;
        positions = (positions << 8) | eight_bits;
    }
    positions
}
