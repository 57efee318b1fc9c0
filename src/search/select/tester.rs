//! Applies a selector to parsed entries. A selector is shared among threads, so the state that testing
//! needs is kept here, once for each thread.

use anyhow::Result;

use super::selector::{Selector, Test};
use crate::han::WordGloss;
use crate::matching::pattern::{Matcher, MemoCounts};
use crate::matching::query::{Evaluator, Query};
use crate::model::eids::{NodeId, Tree, TreeBuf};
use crate::model::index::Subtree;
use crate::search::sink::Locate;

/// Whether an entry has been screened against the selector's requirement before it is tested.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Screening {
    NotDone,
    /// The entry was let through, as by an index, so looking for anchors would seldom turn it away.
    Passed,
}

/// Tests entries on one thread. Its methods take an entry as its parsed `nodes` and its `bytes`.
pub struct Tester<'a> {
    selector: &'a Selector,
    /// One matcher serves all the patterns.
    matcher: Matcher,
    /// A slot for each test. That of a query is filled when the query is first tried.
    evaluators: Vec<Option<Box<Evaluator<'a>>>>,
    /// The numbers of the tests that may match the current entry.
    tests_to_try: Vec<usize>,
}

impl<'a> Tester<'a> {
    pub fn new(selector: &'a Selector) -> Self {
        Tester {
            selector,
            matcher: Matcher::default(),
            evaluators: selector.tests.iter().map(|_| None).collect(),
            tests_to_try: Vec::new(),
        }
    }

    /// Returns the matcher's counts since this was last called.
    pub fn take_memo_counts(&mut self) -> MemoCounts {
        std::mem::take(&mut self.matcher.counts)
    }

    /// Whether the selector selects the entry. It fails if a test runs into one of its limits.
    #[inline]
    pub fn selects(&mut self, nodes: &mut TreeBuf, bytes: &[u8], screening: Screening) -> Result<bool> {
        for condition in self.selector.conditions.iter() {
            // Only a word's tree has to be linked for this, since its gloss is at the far end.
            let is_met = if WordGloss::may_be_under(nodes.root_functor(bytes)) {
                condition.accepts_entry(Subtree::Parsed(nodes.tree(bytes), 0))
            } else {
                nodes.root_head(bytes).is_some_and(|head| condition.accepts(head))
            };
            if !is_met {
                return Ok(false);
            }
        }

        self.choose_tests(nodes, bytes, screening);
        for place in 0..self.tests_to_try.len() {
            // The tree is asked for only here, so an entry with no test to try is never linked.
            if self.matches(self.tests_to_try[place], nodes.tree(bytes))? {
                return Ok(!self.selector.invert);
            }
        }
        Ok(self.selector.invert)
    }

    /// Fills `found` with the nodes of a selected entry that any matching test singles out, in order.
    pub fn locate(
        &mut self,
        nodes: &mut TreeBuf,
        bytes: &[u8],
        what: Locate,
        found: &mut Vec<NodeId>,
    ) -> Result<()> {
        found.clear();
        self.choose_tests(nodes, bytes, Screening::Passed);
        let tree = nodes.tree(bytes);

        for place in 0..self.tests_to_try.len() {
            let test = self.tests_to_try[place];
            let found_before = found.len();
            self.locate_for_test(test, tree, what, found)?;
            // If a test matches but singles out no part, it is the whole entry that matched.
            if found.len() == found_before && self.matches(test, tree)? {
                let root: NodeId = 0;
                found.push(root);
            }
        }

        found.sort_unstable();
        found.dedup();
        Ok(())
    }

    /// Fills `tests_to_try` for an entry.
    #[inline]
    fn choose_tests(&mut self, nodes: &TreeBuf, bytes: &[u8], screening: Screening) {
        let has_one_test = self.evaluators.len() == 1;
        if screening == Screening::Passed && has_one_test {
            self.tests_to_try.clear();
            self.tests_to_try.push(0);
        } else {
            self.selector.anchors().choose_tests(nodes, bytes, &mut self.tests_to_try);
        }
    }

    #[inline]
    fn matches(&mut self, test: usize, tree: Tree<'_>) -> Result<bool> {
        match &self.selector.tests[test] {
            Test::Pattern(pattern) => self.matcher.matches(pattern, tree),
            Test::Query(query) => self.evaluator(test, query).matches(tree),
        }
    }

    #[inline]
    fn evaluator(&mut self, test: usize, query: &'a Query) -> &mut Evaluator<'a> {
        self.evaluators[test].get_or_insert_with(|| Box::new(Evaluator::new(query)))
    }

    /// Adds to `found` the nodes that one test singles out. There are none if it doesn't match.
    fn locate_for_test(
        &mut self,
        test: usize,
        tree: Tree<'_>,
        what: Locate,
        found: &mut Vec<NodeId>,
    ) -> Result<()> {
        match &self.selector.tests[test] {
            Test::Pattern(pattern) if !self.matcher.matches(pattern, tree)? => Ok(()),
            Test::Pattern(pattern) => match what {
                Locate::Parts => self.matcher.parts(pattern, tree, found),
                Locate::Marks => self.matcher.marks(pattern, tree, found),
            },
            Test::Query(query) => {
                let evaluator = self.evaluator(test, query);
                match what {
                    Locate::Parts => evaluator.parts(tree, found),
                    Locate::Marks => evaluator.marks(tree, found),
                }
            }
        }
    }
}
