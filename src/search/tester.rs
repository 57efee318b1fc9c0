//! Applies a selector to entries, on one thread.

use anyhow::Result;

use super::selector::{Selector, Test};
use super::sink::Wants;
use crate::eids::{NodeId, Tree, TreeBuf};
use crate::pattern::{Matcher, MemoCounts};
use crate::query::Evaluator;

pub struct Tester<'a> {
    selector: &'a Selector,
    matcher: Matcher,
    /// By test, once needed.
    evaluators: Vec<Option<Box<Evaluator<'a>>>>,
    /// The tests that may match the current entry.
    admitted: Vec<usize>,
    pub parts: Vec<NodeId>,
    pub marks: Vec<NodeId>,
}

impl<'a> Tester<'a> {
    pub fn new(selector: &'a Selector) -> Self {
        let (matcher, admitted, parts, marks) = Default::default();
        Tester {
            selector,
            matcher,
            evaluators: selector.tests.iter().map(|_| None).collect(),
            admitted,
            parts,
            marks,
        }
    }

    pub fn memo_counts(&self) -> MemoCounts {
        self.matcher.counts
    }

    pub fn reset_memo_counts(&mut self) {
        self.matcher.counts = MemoCounts::default();
    }

    /// `is_likely` says that the index has already found the entry promising.
    #[inline]
    pub fn selects(&mut self, entry: &mut TreeBuf, source: &[u8], is_likely: bool) -> Result<bool> {
        if is_likely && self.evaluators.len() == 1 {
            self.admitted.resize(1, 0);
        } else {
            self.selector.gate().admit(entry, source, &mut self.admitted);
        }
        for place in 0..self.admitted.len() {
            if self.matches(self.admitted[place], entry.tree(source))? {
                return Ok(!self.selector.invert);
            }
        }
        Ok(self.selector.invert)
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

    /// Finds the parts and marks of the entry just selected, over all the tests that match it.
    pub fn locate(&mut self, tree: Tree<'_>, wants: Wants) -> Result<()> {
        self.parts.clear();
        self.marks.clear();
        for place in 0..self.admitted.len() {
            let test = self.admitted[place];
            if !self.matches(test, tree)? {
                continue;
            }
            let marked = self.marks.len();
            match (&self.selector.tests[test], &mut self.evaluators[test]) {
                (Test::Pattern(pattern), _) if wants.parts => {
                    self.matcher.parts(pattern, tree, &mut self.parts)?
                }
                (Test::Pattern(pattern), _) => self.matcher.marks(pattern, tree, &mut self.marks)?,
                (_, Some(evaluator)) if wants.parts => evaluator.parts(tree, &mut self.parts)?,
                (_, Some(evaluator)) => evaluator.marks(tree, &mut self.marks)?,
                (Test::Query(_), None) => unreachable!("matching made its evaluator"),
            }
            // With no part to single out, it is the entry that matched.
            if self.marks.len() == marked {
                self.marks.push(0);
            }
        }
        for nodes in [&mut self.parts, &mut self.marks] {
            nodes.sort_unstable();
            nodes.dedup();
        }
        Ok(())
    }
}
