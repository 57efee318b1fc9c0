//! Says which entries a search selects: its patterns and queries, and the conditions on their heads.

use std::sync::{Arc, OnceLock};

use super::anchors::Anchors;
use crate::han::Condition;
use crate::matching::pattern::Pattern;
use crate::matching::query::Query;
use crate::model::need::{Need, Places};

/// One thing that an entry may match.
#[derive(Debug)]
pub enum Test {
    Pattern(Pattern),
    Query(Query),
}

impl Test {
    /// What an entry must have if it matches the test.
    fn need_to_match(&self) -> Need {
        match self {
            Test::Pattern(pattern) => pattern.need(true, Places::ROOT),
            Test::Query(query) => query.need(),
        }
    }

    /// What an entry must have if it doesn't match the test. For example, it fails `!木` only if it has 木.
    fn need_to_fail(&self) -> Need {
        match self {
            Test::Pattern(pattern) => pattern.need(false, Places::ROOT),
            Test::Query(_) => Need::Always,
        }
    }
}

/// Selects the entries that any test matches or, inverted, that none does.
#[derive(Debug)]
pub struct Selector {
    pub tests: Vec<Test>,
    pub invert: bool,
    /// The head of a selected entry meets all of these, whether or not the tests are inverted.
    pub conditions: Arc<[Condition]>,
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

    /// Selects only entries whose heads also meet these conditions.
    pub fn with_conditions(self, conditions: &Arc<[Condition]>) -> Selector {
        Selector { conditions: Arc::clone(conditions), ..self }
    }

    pub fn tests(&self) -> &[Test] {
        &self.tests
    }

    /// What every selected entry has.
    pub fn need(&self) -> &Need {
        self.need.get_or_init(|| {
            if self.invert {
                Need::all(self.tests.iter().map(Test::need_to_fail))
            } else {
                Need::any(self.tests.iter().map(Test::need_to_match))
            }
        })
    }

    /// The tests, filed under the heads that they can't match without.
    pub fn anchors(&self) -> &Anchors {
        self.anchors.get_or_init(|| Anchors::new(self.tests.iter().map(Test::need_to_match)))
    }
}
