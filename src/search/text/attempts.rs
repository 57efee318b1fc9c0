//! Follows every attempt at a match through the graph at once, so that no character is read twice.
//!
//! An attempt starts at each character. Two that reach one node have the same future, so only the earlier is kept. That
//! bounds their number by the size of the graph, and the time is in step with the text whatever is sought.
//!
//! As in grep, the matches are the leftmost and then the longest, and don't overlap. A match is noted as soon as it is
//! complete, and is struck out if an attempt that started no later succeeds afterwards.

use std::collections::VecDeque;
use std::mem;
use std::ops::Range;

use super::characters::Character;
use super::phrases::{Node, Phrases};

/// A stretch of a text, by its offsets.
pub type Span = Range<u64>;

#[derive(Clone, Copy)]
pub struct Attempt {
    node: Node,
    pub start: u64,
    /// Where the last character that it took ends.
    pub end: u64,
    /// It started inside an earlier match. Its lines count if it succeeds, but it is no match of its own.
    is_overlapped: bool,
    pub lines: Lines,
}

/// How far an attempt has got from the line that it started in. This is kept only where there is a limit to that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Lines {
    InFirst,
    /// It has taken no character since its first line ended.
    AfterFirst,
    InSecond,
}

/// What becomes of the attempts that have no use for a character.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Others {
    Fail,
    /// They pass over it. So do those that have a use for it, since a later one may serve them better.
    PassOver,
}

pub struct Attempts<'p> {
    phrases: &'p Phrases,
    /// The attempts that may yet succeed, in the order of their starts.
    pub live: Vec<Attempt>,
    next: Vec<Attempt>,
    /// For each node, a bit for each kind of attempt that `next` has there.
    taken: Vec<u8>,
    /// The matches so far. One is final once no attempt is left that started as early.
    pub matches: VecDeque<Span>,
    /// All that any attempt has matched, overlapped or not.
    pub covered: VecDeque<Span>,
}

impl<'p> Attempts<'p> {
    pub fn new(phrases: &'p Phrases) -> Self {
        Attempts {
            phrases,
            live: Vec::new(),
            next: Vec::new(),
            taken: vec![0; phrases.node_count()],
            matches: VecDeque::new(),
            covered: VecDeque::new(),
        }
    }

    pub fn clear(&mut self) {
        self.live.clear();
        self.matches.clear();
        self.covered.clear();
    }

    /// Gives every attempt the next character, which is written in `span`. Returns whether any took it.
    #[inline]
    pub fn step(&mut self, character: Character, span: Span, others: Others) -> bool {
        let may_start = self.phrases.places_of(character.base) & 1 != 0;
        if self.phrases.symbols_of(character.base).is_empty() || (self.live.is_empty() && !may_start) {
            if others == Others::Fail {
                self.live.clear();
            }
            return false;
        }
        self.advance(character, span, others, may_start)
    }

    fn advance(&mut self, character: Character, span: Span, others: Others, may_start: bool) -> bool {
        let phrases = self.phrases;
        let mut live = mem::take(&mut self.live);
        let passing = if others == Others::PassOver { live.len() } else { 0 };
        for &node in if may_start { phrases.starts() } else { &[] } {
            live.push(Attempt {
                node,
                start: span.start,
                end: span.start,
                is_overlapped: false,
                lines: Lines::InFirst,
            });
        }

        let symbols = phrases.symbols_of(character.base);
        let mut is_taken = false;
        let mut match_start = u64::MAX;
        for (index, mut attempt) in live.iter().copied().enumerate() {
            attempt.is_overlapped |= attempt.start > match_start;
            for &symbol in symbols {
                let Some(target) = phrases.edge(attempt.node, symbol, character.selector) else { continue };
                is_taken = true;
                if target.accepts {
                    self.cover(attempt.start..span.end);
                }
                if target.accepts && !attempt.is_overlapped {
                    self.note_match(attempt.start..span.end);
                    match_start = attempt.start;
                }
                if target.goes_on {
                    let lines =
                        if attempt.lines == Lines::AfterFirst { Lines::InSecond } else { attempt.lines };
                    self.keep(Attempt { node: target.node, end: span.end, lines, ..attempt });
                }
            }
            if index < passing {
                self.keep(attempt);
            }
        }

        for attempt in &self.next {
            self.taken[attempt.node as usize] = 0;
        }
        live.clear();
        self.live = mem::replace(&mut self.next, live);
        is_taken
    }

    /// Keeps an attempt for the next step, unless an earlier one is just like it.
    #[inline]
    fn keep(&mut self, attempt: Attempt) {
        let kind = 1 << (2 * attempt.lines as u8 + u8::from(attempt.is_overlapped));
        let taken = &mut self.taken[attempt.node as usize];
        if *taken & kind == 0 {
            *taken |= kind;
            self.next.push(attempt);
        }
    }

    fn note_match(&mut self, span: Span) {
        while self.matches.back().is_some_and(|last| last.start >= span.start) {
            self.matches.pop_back();
        }
        self.matches.push_back(span);
    }

    fn cover(&mut self, mut span: Span) {
        while let Some(last) = self.covered.back().filter(|last| last.end >= span.start) {
            span.start = span.start.min(last.start);
            self.covered.pop_back();
        }
        self.covered.push_back(span);
    }
}
