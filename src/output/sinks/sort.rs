//! `--sort`: holds an answer's results back, and then passes them on in order.
//!
//! Results are ordered by the rank of their heads, such as the number of strokes, and then by the
//! heads themselves. Equal results keep their order. The texts stay where they were written, in one
//! buffer, and only small keys are moved.

use std::cmp::Ordering;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::frame::{Frame, Outlet};
use super::tally::Tally;
use crate::han::{EntryKind, Order, SortKey};
use crate::model::eids::{OwnedText, Text};
use crate::output::formats::Item;
use crate::output::write::{Out, WriteResult};

/// An outlet that sorts the results for the next one.
pub struct Sorted<O> {
    order: Order,
    next: O,
    /// The search gives this answer's results in order, so they go straight to `next`.
    is_presorted: bool,
    held: HeldResults,
}

impl<O: Outlet> Sorted<O> {
    pub fn new(order: Order, next: O) -> Self {
        Sorted { order, next, is_presorted: false, held: HeldResults::default() }
    }
}

impl<O: Outlet> Outlet for Sorted<O> {
    #[inline(always)]
    fn start_result(&mut self) -> &mut Out {
        if self.is_presorted { self.next.start_result() } else { &mut self.held.texts }
    }

    #[inline(always)]
    fn end_result(&mut self, head: Option<Text<'_>>, kind: EntryKind) -> WriteResult {
        if self.is_presorted {
            return self.next.end_result(head, kind);
        }
        self.held.end_result(head, kind, self.order);
        Ok(())
    }

    fn plain_lines(&mut self) -> Option<&mut Out> {
        if self.is_presorted { self.next.plain_lines() } else { None }
    }

    #[inline(always)]
    fn count(&mut self, item: &Item<'_>) {
        if self.order.key == SortKey::Count {
            self.held.tally.note(item);
        }
    }

    fn promote(&mut self, head: Text<'_>) {
        self.held.promoted.insert(head.into());
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.next.is_full()
    }

    fn expect_sorted(&mut self) {
        self.is_presorted = true;
    }

    fn release(&mut self) -> WriteResult {
        self.held.settle_ranks(self.order);
        self.held.sort();
        for key in &self.held.keys {
            if self.next.is_full() {
                break;
            }
            self.next.push_result(self.held.text_of(key))?;
        }

        self.held.clear();
        self.is_presorted = false;
        self.next.release()
    }

    fn frame(&mut self) -> &mut Frame {
        self.next.frame()
    }
}

/// What a result is sorted by.
#[derive(Clone, Copy)]
struct ResultKey {
    rank: u32,
    /// The first character of the result's head, or NUL if it has none.
    first_char: char,
    /// The result's place in the order of arrival.
    index: usize,
}

/// The results of one answer.
#[derive(Default)]
struct HeldResults {
    /// The texts of all the results, one after another.
    texts: Out,
    /// Where each result's text ends, by its index.
    text_ends: Vec<usize>,
    keys: Vec<ResultKey>,
    /// The heads of more than one character, by the result's index. Most dictionaries have few, so
    /// they are kept out of the keys.
    long_heads: HashMap<usize, Box<[u8]>>,
    /// The heads that rank as common words, whatever their first entries were.
    promoted: HashSet<OwnedText>,
    tally: Tally,
}

impl HeldResults {
    /// Records the result whose text has just been written to `texts`.
    #[inline(never)]
    fn end_result(&mut self, head: Option<Text<'_>>, kind: EntryKind, order: Order) {
        let index = self.keys.len();
        if let Some(Text::Long(bytes)) = head {
            self.long_heads.insert(index, bytes.into());
        }

        let first_char = head.and_then(first_char_of).unwrap_or('\0');
        self.keys.push(ResultKey { rank: order.rank_as(head, kind), first_char, index });
        self.text_ends.push(self.texts.buffer.len());
    }

    #[inline]
    fn text_of(&self, key: &ResultKey) -> &[u8] {
        &self.texts.buffer[self.text_range(key.index)]
    }

    #[inline]
    fn text_range(&self, index: usize) -> Range<usize> {
        let start = if index == 0 { 0 } else { self.text_ends[index - 1] };
        start..self.text_ends[index]
    }

    /// Corrects the ranks that depend on results that came later.
    fn settle_ranks(&mut self, order: Order) {
        if self.promoted.is_empty() && order.key != SortKey::Count {
            return;
        }
        for key in &mut self.keys {
            let head =
                self.long_heads.get(&key.index).map_or(Text::Char(key.first_char), |bytes| Text::Long(bytes));
            if order.key == SortKey::Count {
                key.rank = self.tally.rank(head);
            } else if self.promoted.contains(&OwnedText::from(head)) {
                key.rank = key.rank.min(order.rank_as(Some(head), EntryKind::CommonWord));
            }
        }
    }

    fn sort(&mut self) {
        let long_heads = &self.long_heads;

        // Dictionaries are mostly in order of their heads already. A stable sort by rank alone is then
        // enough, and it is much faster because there are few different ranks.
        if long_heads.is_empty() && self.keys.is_sorted_by_key(|key| key.first_char) {
            self.keys.sort_by_key(|key| key.rank);
            return;
        }

        let by_long_head = |a: &ResultKey, b: &ResultKey| {
            if long_heads.is_empty() {
                return Ordering::Equal;
            }
            // A single character has no long head, so it comes before the words that start with it.
            long_heads.get(&a.index).cmp(&long_heads.get(&b.index))
        };
        self.keys.sort_by(|a, b| {
            let by_key = (a.rank, a.first_char).cmp(&(b.rank, b.first_char));
            by_key.then_with(|| by_long_head(a, b))
        });
    }

    fn clear(&mut self) {
        self.texts.buffer.clear();
        self.text_ends.clear();
        self.keys.clear();
        self.long_heads.clear();
        self.promoted.clear();
        self.tally = Tally::default();
    }
}

#[inline]
fn first_char_of(head: Text<'_>) -> Option<char> {
    match head {
        Text::Char(c) => Some(c),
        Text::Long(_) => head.to_str().chars().next(),
    }
}
