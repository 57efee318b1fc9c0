//! Which entries a search selects.

use std::sync::{Arc, OnceLock};

use super::anchors::Anchors;
use crate::han::Condition;
use crate::need::{Need, Places};
use crate::pattern::Pattern;
use crate::query::Query;

#[derive(Debug)]
pub enum Test {
    Pattern(Pattern),
    Query(Query),
}

impl Test {
    fn need(&self, matches: bool) -> Need {
        match self {
            Test::Pattern(pattern) => pattern.need(matches, Places::ROOT),
            Test::Query(query) if matches => query.need(),
            Test::Query(_) => Need::Always,
        }
    }
}

/// Selects the entries that any test matches or, inverted, that none does.
#[derive(Debug)]
pub struct Selector {
    pub(super) tests: Vec<Test>,
    pub(super) invert: bool,
    /// The head of a selected entry meets all of these, inverted or not.
    pub(super) conditions: Arc<[Condition]>,
    // Only some routes have a use for these two, so they are made on demand.
    need: OnceLock<Need>,
    anchors: OnceLock<Anchors>,
}

impl Selector {
    pub fn new(tests: Vec<Test>, invert: bool) -> Selector {
        Selector {
            tests,
            invert,
            conditions: Arc::default(),
            need: OnceLock::new(),
            anchors: OnceLock::new(),
        }
    }

    pub fn with_conditions(self, conditions: &Arc<[Condition]>) -> Selector {
        Selector { conditions: Arc::clone(conditions), ..self }
    }

    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// What every selected entry has.
    pub(super) fn need(&self) -> &Need {
        self.need.get_or_init(|| {
            let needs = self.tests.iter().map(|test| test.need(!self.invert));
            if self.invert { Need::all(needs) } else { Need::any(needs) }
        })
    }

    pub(super) fn anchors(&self) -> &Anchors {
        self.anchors.get_or_init(|| Anchors::new(self.tests.iter().map(|test| test.need(true))))
    }
}
