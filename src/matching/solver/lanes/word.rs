//! A set of lanes, as the bits of a few machine words.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};

const LANES_PER_WORD: usize = u64::BITS as usize;

/// A flag for each of `64 * N` lanes. No operation has a branch, so the compiler can vectorise them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lanes<const N: usize>([u64; N]);

impl<const N: usize> Lanes<N> {
    pub const COUNT: usize = N * LANES_PER_WORD;
    pub const NONE: Self = Lanes([0; N]);
    pub const ALL: Self = Lanes([u64::MAX; N]);

    /// The set of just this lane.
    pub fn only(lane: usize) -> Self {
        let mut words = [0; N];
        words[lane / LANES_PER_WORD] = 1 << (lane % LANES_PER_WORD);
        Lanes(words)
    }

    /// All the lanes if the condition holds, and otherwise none.
    #[inline(always)]
    pub fn all_if(condition: bool) -> Self {
        Lanes([u64::from(condition).wrapping_neg(); N])
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        let mut bits = 0;
        for word in &self.0 {
            bits |= word;
        }
        bits == 0
    }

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
