//! Applies a selector to parsed entries, on one thread.

use anyhow::Result;

use super::selector::{Selector, Test};
use super::sink::Locate;
use crate::eids::{NodeId, Tree, TreeBuf};
use crate::han::Condition;
use crate::pattern::{Matcher, MemoCounts};
use crate::query::Evaluator;

/// What is known of an entry before it is tested.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Odds {
    Unknown,
    /// An index has let it through, so looking for anchors would seldom turn it away.
    Likely,
}

pub struct Tester<'a> {
    selector: &'a Selector,
    matcher: Matcher,
    /// By test, once needed.
    evaluators: Vec<Option<Box<Evaluator<'a>>>>,
    /// The tests that may match the current entry.
    admitted: Vec<usize>,
}

impl<'a> Tester<'a> {
    pub fn new(selector: &'a Selector) -> Self {
        let evaluators = selector.tests.iter().map(|_| None).collect();
        Tester { selector, matcher: Matcher::default(), evaluators, admitted: Vec::new() }
    }

    pub fn take_memo_counts(&mut self) -> MemoCounts {
        std::mem::take(&mut self.matcher.counts)
    }

    #[inline]
    pub fn selects(&mut self, entry: &mut TreeBuf, source: &[u8], odds: Odds) -> Result<bool> {
        let meets =
            |condition: &Condition| entry.root_head(source).is_some_and(|head| condition.accepts(head));
        if !self.selector.conditions.iter().all(meets) {
            return Ok(false);
        }
        self.admit(entry, source, odds);
        for place in 0..self.admitted.len() {
            if self.matches(self.admitted[place], entry.tree(source))? {
                return Ok(!self.selector.invert);
            }
        }
        Ok(self.selector.invert)
    }

    #[inline]
    fn admit(&mut self, entry: &TreeBuf, source: &[u8], odds: Odds) {
        if odds == Odds::Likely && self.evaluators.len() == 1 {
            self.admitted.resize(1, 0);
        } else {
            self.selector.anchors().admit(entry, source, &mut self.admitted);
        }
    }

    #[inline]
    fn matches(&mut self, test: usize, tree: Tree<'_>) -> Result<bool> {
        match &self.selector.tests[test] {
            Test::Pattern(pattern) => self.matcher.matches(pattern, tree),
            Test::Query(query) => {
                self.evaluators[test].get_or_insert_with(|| Box::new(Evaluator::new(query))).matches(tree)
            }
        }
    }

    /// Fills `found` for a selected entry, from all the tests that match it.
    pub fn locate(
        &mut self,
        entry: &mut TreeBuf,
        source: &[u8],
        what: Locate,
        found: &mut Vec<NodeId>,
    ) -> Result<()> {
        found.clear();
        self.admit(entry, source, Odds::Likely);
        let tree = entry.tree(source);
        for place in 0..self.admitted.len() {
            let (test, before) = (self.admitted[place], found.len());
            if !self.matches(test, tree)? {
                continue;
            }
            match (&self.selector.tests[test], &mut self.evaluators[test], what) {
                (Test::Pattern(pattern), _, Locate::Parts) => self.matcher.parts(pattern, tree, found)?,
                (Test::Pattern(pattern), _, Locate::Marks) => self.matcher.marks(pattern, tree, found)?,
                (Test::Query(_), Some(evaluator), Locate::Parts) => evaluator.parts(tree, found)?,
                (Test::Query(_), Some(evaluator), Locate::Marks) => evaluator.marks(tree, found)?,
                (Test::Query(_), None, _) => unreachable!("matching made its evaluator"),
            }
            // With no part to single out, it is the entry that matched.
            if found.len() == before {
                found.push(0);
            }
        }
        found.sort_unstable();
        found.dedup();
        Ok(())
    }
}
