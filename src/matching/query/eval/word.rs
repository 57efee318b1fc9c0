//! A word of flags, with one for each lane.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};

const LANES_PER_WORD: usize = u64::BITS as usize;

/// A set of lanes. The default has none.
pub trait Word:
    Copy
    + Default
    + PartialEq
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + BitAndAssign
    + BitOrAssign
{
    /// How many lanes there are. It is a power of two.
    const COUNT: usize;
    const NONE: Self;
    const ALL: Self;

    /// The set of just this lane.
    fn only(lane: usize) -> Self;

    /// All the lanes if the condition holds, and otherwise none.
    fn all_if(condition: bool) -> Self;

    fn is_empty(self) -> bool;
}

/// Leaves in each word of a set only the lanes that `other` has too.
#[inline(always)]
pub fn intersect<W: Word>(set: &mut [W], other: &[W]) {
    for (lanes, &other) in set.iter_mut().zip(other) {
        *lanes &= other;
    }
}

impl Word for bool {
    const COUNT: usize = 1;
    const NONE: bool = false;
    const ALL: bool = true;

    fn only(_: usize) -> bool {
        true
    }

    #[inline(always)]
    fn all_if(condition: bool) -> bool {
        condition
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        !self
    }
}

/// A flag for each of `64 * N` lanes. No operation has a branch, so the compiler can vectorise them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lanes<const N: usize>([u64; N]);

impl<const N: usize> Word for Lanes<N> {
    const COUNT: usize = N * LANES_PER_WORD;
    const NONE: Self = Lanes([0; N]);
    const ALL: Self = Lanes([u64::MAX; N]);

    fn only(lane: usize) -> Self {
        let mut words = [0; N];
        words[lane / LANES_PER_WORD] = 1 << (lane % LANES_PER_WORD);
        Lanes(words)
    }

    #[inline(always)]
    fn all_if(condition: bool) -> Self {
        Lanes([u64::from(condition).wrapping_neg(); N])
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        let mut bits = 0;
        for word in &self.0 {
            bits |= word;
        }
        bits == 0
    }
}

impl<const N: usize> Default for Lanes<N> {
    fn default() -> Self {
        Self::NONE
    }
}

impl<const N: usize> Lanes<N> {
    #[inline(always)]
    fn combine(mut self, other: Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        for index in 0..N {
            self.0[index] = operation(self.0[index], other.0[index]);
        }
        self
    }
}

impl<const N: usize> BitAnd for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        self.combine(other, |a, b| a & b)
    }
}

impl<const N: usize> BitOr for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        self.combine(other, |a, b| a | b)
    }
}

impl<const N: usize> BitXor for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn bitxor(self, other: Self) -> Self {
        self.combine(other, |a, b| a ^ b)
    }
}

impl<const N: usize> Not for Lanes<N> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        self ^ Self::ALL
    }
}

impl<const N: usize> BitAndAssign for Lanes<N> {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        *self = *self & other;
    }
}

impl<const N: usize> BitOrAssign for Lanes<N> {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}
