//! `--sort`: holds the results back, and gives them in order of their heads.

use std::cmp::Ordering;
use std::ops::Range;

use foldhash::HashMap;

use super::frame::{Frame, Outlet};
use super::out::Out;
use super::{Printed, WriteError};
use crate::eids::Text;
use crate::han::Order;

/// A result that is held back.
#[derive(Clone, Copy)]
struct Held {
    rank: u32,
    /// The first character of its head.
    initial: char,
    /// Its place among the results.
    number: usize,
}

pub struct Sorted<O> {
    order: Order,
    next: O,
    /// The results are known to come in order, and go straight on.
    is_idle: bool,
    /// The text of all the results, and where each one's ends.
    text: Out,
    ends: Vec<usize>,
    results: Vec<Held>,
    /// By number, the heads that have more than one character.
    long_heads: HashMap<usize, Box<[u8]>>,
}

impl<O: Outlet> Sorted<O> {
    pub fn new(order: Order, next: O) -> Self {
        let (text, ends, results, long_heads) = Default::default();
        Sorted { order, next, is_idle: false, text, ends, results, long_heads }
    }

    #[inline(never)]
    fn hold(&mut self, head: Option<Text<'_>>) {
        let number = self.results.len();
        let initial = match head {
            Some(Text::Char(c)) => Some(c),
            Some(head @ Text::Long(bytes)) => {
                self.long_heads.insert(number, bytes.into());
                head.to_str().chars().next()
            }
            None => None,
        };
        let rank = self.order.rank(head);
        self.results.push(Held { rank, initial: initial.unwrap_or_default(), number });
        self.ends.push(self.text.buffer.len());
    }

    fn span(&self, number: usize) -> Range<usize> {
        number.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[number]
    }

    /// Equal results keep their order.
    fn sort(&mut self) {
        let by_long_head = |a: &Held, b: &Held| match self.long_heads.is_empty() {
            true => Ordering::Equal,
            false => self.long_heads.get(&a.number).cmp(&self.long_heads.get(&b.number)),
        };
        // Dictionaries are mostly in order of their heads, and few different ranks sort much faster.
        if self.long_heads.is_empty() && self.results.is_sorted_by_key(|held| held.initial) {
            self.results.sort_by_key(|held| held.rank);
        } else {
            self.results.sort_by(|a, b| {
                (a.rank, a.initial).cmp(&(b.rank, b.initial)).then_with(|| by_long_head(a, b))
            });
        }
    }
}

impl<O: Outlet> Outlet for Sorted<O> {
    #[inline(always)]
    fn start_result(&mut self) -> &mut Out {
        if self.is_idle { self.next.start_result() } else { &mut self.text }
    }

    #[inline(always)]
    fn end_result(&mut self, head: Option<Text<'_>>) -> Printed {
        if self.is_idle {
            return self.next.end_result(head);
        }
        self.hold(head);
        Ok(())
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.next.is_full()
    }

    fn expect_sorted(&mut self) {
        self.is_idle = true;
    }

    fn release(&mut self) -> Result<&mut Frame, WriteError> {
        self.sort();
        for place in 0..self.results.len() {
            if self.next.is_full() {
                break;
            }
            let text = &self.text.buffer[self.span(self.results[place].number)];
            self.next.result(text)?;
        }
        self.text.buffer.clear();
        self.ends.clear();
        self.results.clear();
        self.long_heads.clear();
        self.is_idle = false;
        self.next.release()
    }

    fn frame(&mut self) -> &mut Frame {
        self.next.frame()
    }
}
