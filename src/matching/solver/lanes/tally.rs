//! Counts a set's members in every lane at once, as for `contains 3` and `contains exactly 3`.
//!
//! The counts are binary numbers that are stored digit by digit: one word has the lowest digit of every
//! lane, the next has the second digit, and so on. Adding them is then a few ANDs and XORs.

use std::mem;

use crate::matching::query::{Lanes, Word};
use crate::matching::solver::predicate::Counted;

/// The counts of each node of a tree or a table.
pub struct Tally<const N: usize> {
    counted: Counted,
    /// The counts that are wanted are from `least` up to, but not including, `too_many`.
    least: u64,
    too_many: Option<u64>,
    /// The digits of a count. The last is never cleared by a carry, so it means "this many or more".
    width: usize,
    /// The digits of each node, the lowest first.
    digits: Vec<Lanes<N>>,
    /// The digits of the node that is being added.
    newest: Vec<Lanes<N>>,
}

impl<const N: usize> Tally<N> {
    pub fn new(counted: Counted, least: u32, most: Option<u32>) -> Self {
        let mut tally =
            Tally { counted, least: 0, too_many: None, width: 0, digits: Vec::new(), newest: Vec::new() };
        tally.restart(least, most);
        tally
    }

    /// Forgets all the nodes, and sets the counts that are wanted.
    #[inline]
    pub fn restart(&mut self, least: u32, most: Option<u32>) {
        self.least = u64::from(least);
        self.too_many = most.map(|most| u64::from(most) + 1);
        let highest = self.too_many.unwrap_or(self.least).next_power_of_two();
        self.width = highest.ilog2() as usize + 1;
        self.digits.clear();
        self.newest.resize(self.width, Lanes::NONE);
    }

    /// How many digits a count has.
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn reserve(&mut self, nodes: usize) {
        self.digits.reserve(nodes * self.width);
    }

    /// Adds a node, whose children are among those added before. Returns the lanes in which its count
    /// is a wanted one.
    #[inline(always)]
    pub fn push(&mut self, children: impl Iterator<Item = usize>, is_member: Lanes<N>) -> Lanes<N> {
        let mut count = mem::take(&mut self.newest);
        let is_wanted = self.count(children, is_member, &mut count);
        self.digits.extend_from_slice(&count);
        self.newest = count;
        is_wanted
    }

    /// Like [`Tally::push`], but it only leaves the node's digits in `count`.
    #[inline(always)]
    pub fn count(
        &self,
        children: impl Iterator<Item = usize>,
        is_member: Lanes<N>,
        count: &mut [Lanes<N>],
    ) -> Lanes<N> {
        count.fill(Lanes::NONE);
        if self.counted == Counted::All {
            count[0] = is_member;
        }
        for child in children {
            add(count, &self.digits[child * self.width..][..self.width]);
        }
        if self.counted == Counted::Innermost {
            let has_inside = count.iter().fold(Lanes::NONE, |any, &digit| any | digit);
            count[0] |= is_member & !has_inside;
        }

        let has_enough = at_least(count, self.least);
        match self.too_many {
            Some(too_many) => has_enough & !at_least(count, too_many),
            None => has_enough,
        }
    }
}

#[inline(always)]
fn add<const N: usize>(sum: &mut [Lanes<N>], other: &[Lanes<N>]) {
    let last = sum.len() - 1;
    let mut carry = Lanes::NONE;
    for (digit, &other) in sum[..last].iter_mut().zip(other) {
        let differ = *digit ^ other;
        let next_carry = (*digit & other) | (differ & carry);
        *digit = differ ^ carry;
        carry = next_carry;
    }
    sum[last] |= other[last] | carry;
}

/// The lanes in which the count is at least `threshold`, which is no more than its last digit is worth.
#[inline(always)]
fn at_least<const N: usize>(count: &[Lanes<N>], threshold: u64) -> Lanes<N> {
    // Each digit overrules the lower ones, unless it equals the threshold's.
    let mut is_enough = Lanes::ALL;
    for (place, &digit) in count.iter().enumerate() {
        if (threshold >> place) & 1 == 1 {
            is_enough &= digit;
        } else {
            is_enough |= digit;
        }
    }
    is_enough
}
